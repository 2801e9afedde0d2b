"""Models that tests vary."""

import random


def roads(**replaced) -> dict:
    """Three projects, three criteria and one budget, as parsed JSON."""
    levels = [{"name": "Poor", "score": 10}, {"name": "Good", "score": 80}]
    return {
        "name": "Roads",
        "criteria": [
            {"id": "damage", "name": "Damage", "worst": 0, "best": 100},
            {"id": "delay", "name": "Delay", "worst": 24, "best": 0},
            {"id": "safety", "name": "Safety", "worst": 0, "best": 100, "levels": levels},
        ],
        "resources": [{"id": "cost", "unit": "EUR", "budget": 3_000_000}],
        "projects": [
            _project("A", "Ring road", "North", 1_500_000, [[80, 90], 3, "Good"]),
            _project("B", "Bridge", "North", 1_400_000, [60, [12, 18], ["Poor", "Good"]]),
            _project("C", "Bypass", "South", 1_300_000, [20, 6, 40]),
        ],
        **replaced,
    }


def _project(key, name, region, cost, scores):
    return {
        "id": key,
        "name": name,
        "tags": {"region": region},
        "costs": {"cost": cost},
        "scores": dict(zip(("damage", "delay", "safety"), scores, strict=True)),
    }


def too_hard() -> dict:
    """A model that no exact search finishes: many projects, wide scores and free weights."""
    draw = random.Random(1).randint
    criteria = "uvwxyz"
    return {
        "criteria": [{"id": key, "worst": 0, "best": 100} for key in criteria],
        "resources": [{"id": "cost", "budget": 3_000}],
        "projects": [
            {
                "id": f"P{number}",
                "costs": {"cost": draw(10, 100)},
                "scores": {key: [low := draw(0, 80), low + 20] for key in criteria},
            }
            for number in range(120)
        ],
    }
