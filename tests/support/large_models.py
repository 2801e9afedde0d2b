"""Synthetic models that are too large to list, in the ways that real ones are."""

import numpy as np


def scored(scores, costs=None, scale=(0, 100), share=0.5, **more):
    ids = [f"c{column}" for column in range(len(scores[0]))]
    model = {
        "criteria": [{"id": key, "worst": scale[0], "best": scale[1]} for key in ids],
        "projects": [
            {"id": f"P{row}", "scores": dict(zip(ids, marks, strict=True))}
            for row, marks in enumerate(scores)
        ],
    }
    if costs is not None:
        model["resources"] = [{"id": "cost", "budget": round(share * sum(costs))}]
        for project, cost in zip(model["projects"], costs, strict=True):
            project["costs"] = {"cost": cost}
    return model | more


def ideas(width=0):
    """166 ideas on scales of 1 to 7, of which 30 are picked."""
    marks = np.random.default_rng(1).binomial(6, 0.55, size=(166, 3)) + 1
    scores = [[[mark, min(7, mark + width)] for mark in row] for row in marks.tolist()]
    return scored(scores, scale=(1, 7), rules=[{"kind": "count", "max": 30}])


def identical():
    return scored([[60, 40]] * 30, [10] * 30)


def many_criteria(statement):
    """404 projects on 13 skewed, sparse criteria: with no statement, a "ranking" or the "most"."""
    random = np.random.default_rng(2)
    scores = 100 * random.beta(0.4, 6, size=(404, 13)) * (random.random((404, 13)) < 0.7)
    costs = (random.lognormal(15.5, 1.2, 404) // 1).tolist()
    ids = [f"c{column}" for column in range(13)]
    orders = {"none": [], "ranking": [ids], "most": [[ids[0], ids[1:]]]}[statement]
    weights = [{"kind": "rank", "order": order} for order in orders]
    return scored(scores.round(4).tolist(), costs, share=0.15, weights=weights)


def regional(projects=300):
    """Ranges, two budgets, bounds by region, and dependencies."""
    random = np.random.default_rng(3)
    marks = random.integers(5, 95, size=(projects, 4)).tolist()
    costs = random.integers(30_000, 180_000, projects).tolist()
    model = scored([[[mark, mark + 4] for mark in row] for row in marks], costs)
    model["resources"].append({"id": "staff", "budget": 5 * projects // 2})
    for row, project in enumerate(model["projects"]):
        project["costs"]["staff"] = int(random.integers(1, 10))
        project["tags"] = {"region": f"R{row % 6}"}
    share, regions = sum(costs) // 13, [{"region": f"R{number}"} for number in range(6)]
    model["rules"] = [
        *({"kind": "spend", "resource": "cost", "tags": tags, "min": share} for tags in regions),
        *({"kind": "count", "tags": tags, "max": projects // 11} for tags in regions),
        *(
            {"kind": "requires", "project": f"P{row}", "needs": [f"P{row + 7}"]}
            for row in range(0, projects - 7, 12)
        ),
    ]
    model["weights"] = [{"kind": "rank", "order": ["c0", "c1", "c2", "c3"]}]
    return model


AWKWARD = {
    "166 ideas, pick 30": ideas,
    "166 ideas with ranges": lambda: ideas(width=1),
    "30 identical projects": identical,
    "404 by 13, no statement": lambda: many_criteria("none"),
    "404 by 13, a ranking": lambda: many_criteria("ranking"),
    "404 by 13, one matters most": lambda: many_criteria("most"),
    "300 with 2 budgets, 37 rules": regional,
}
