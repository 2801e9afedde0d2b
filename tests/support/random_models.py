"""Small synthetic models, made to be awkward: coarse scores for ties, and every kind of rule."""

import random


def random_model(seed, projects=(3, 9), *, rules=True):
    draw = random.Random(seed)
    criteria = [_criterion(draw, number) for number in range(draw.choice([1, 2, 2, 3, 3, 4]))]
    resources = [f"r{number}" for number in range(draw.choice([0, 1, 1, 1, 1, 2, 2, 3]))]
    step, width = draw.choice([1, 1, 2.5, 5]), draw.choice([0, 0, 1, 1, 3])
    lowest, cheapest = draw.choice([0, 0, -4]), draw.choice([1, 1, 0, -2])
    listed = [
        {
            "id": f"P{number}",
            "tags": {"side": draw.choice(["east", "west"])},
            "costs": {key: draw.randint(cheapest, 9) / 10 for key in resources},
            "scores": {c["id"]: _score(draw, lowest, step, width) for c in criteria},
        }
        for number in range(draw.randint(*projects))
    ]
    if draw.random() < 0.2:
        listed[-1] = {**listed[0], "id": listed[-1]["id"]}
    model = {
        "criteria": criteria,
        "resources": [{"id": key, "budget": _budget(draw, listed, key)} for key in resources],
        "projects": listed,
        "rules": [] if resources else [{"kind": "count", "max": len(listed) // 2}],
    }
    model["weights"] = [random_statement(draw, model) for _ in range(draw.randint(0, 2))]
    model["rules"] += [
        random_rule(draw, model) for _ in range(draw.choice([0, 0, 1, 2, 4]) * rules)
    ]
    return model


def random_statement(draw, model, *, plain=False):
    ids = [criterion["id"] for criterion in model["criteria"]]
    draw.shuffle(ids)
    kinds = ["rank", "range", "floor", "ratio", "linear", "centroid", "any_of"]
    match draw.choice(kinds[: 2 if len(ids) == 1 else 7 - plain]):
        case "rank":
            order = [ids[0], ids[1:]] if len(ids) > 2 and draw.random() < 0.5 else ids[:3]
            return {"kind": "rank", "order": order}
        case "range":
            bounds = _bounds(draw, [0, 0.1, 0.25, 0.5, 0.8, 1]) if len(ids) > 1 else {"min": 0.5}
            return {"kind": "range", "criterion": ids[0], **bounds}
        case "floor":
            return {"kind": "floor", "min": draw.choice([0.05, 0.2, 0.25])}
        case "ratio":
            bounds = _bounds(draw, [0.5, 1, 1.5, 3])
            return {"kind": "ratio", "criterion": ids[0], "to": ids[1], **bounds}
        case "linear":
            terms = {key: draw.choice([-1, 0.5, 1, 2]) for key in ids[:3]}
            return {"kind": "linear", "terms": terms, **_bounds(draw, [0, 0.3, 0.5, 1])}
        case "centroid":
            return {"kind": "centroid", "order": ids[:3], "percent": draw.choice([0, 10, 40])}
    views = [[random_statement(draw, model, plain=True)] for _ in range(draw.randint(1, 3))]
    return {"kind": "any_of", "views": views}


def random_rule(draw, model):
    ids = [project["id"] for project in model["projects"]]
    some = draw.sample(ids, draw.randint(2, min(5, len(ids))))
    group = draw.choice([{}, {"projects": some}, {"tags": {"side": "east"}}])
    kinds = ["include", "exclude", "requires", "requires", "count", "linear", "spend"]
    match kind := draw.choice(kinds[: 6 + bool(model["resources"])]):
        case "include" | "exclude":
            return {"kind": kind, "project": some[0]}
        case "requires":
            return {"kind": kind, "project": some[0], "needs": some[1:3]}
        case "count":
            return {"kind": kind, **group, **_bounds(draw, [1, 2, 3, 4])}
        case "linear":
            terms = {key: draw.choice([-2, -0.5, 1, 1.5]) for key in some}
            return {"kind": kind, "terms": terms, **_bounds(draw, [-1, 0, 1, 2])}
    return {"kind": kind, "resource": "r0", **group, **_bounds(draw, [0.3, 0.8, 1.2, 2])}


def _criterion(draw, number):
    worst, best = draw.choice([(0, 10), (0, 10), (0, 10), (10, 0), (2, 9)])
    return {"id": f"c{number}", "worst": worst, "best": best}


def _score(draw, lowest, step, width):
    low = step * draw.randint(int(lowest / step), int(10 / step))
    return [low, low + draw.randint(0, width)] if width else low


def _budget(draw, projects, resource):
    total = sum(max(0, project["costs"][resource]) for project in projects)
    return round(total * draw.uniform(0.2, 0.8), 1)


def _bounds(draw, values):
    low, high = sorted(draw.choices(values, k=2))
    return draw.choice([{"min": low}, {"max": high}, {"min": low, "max": high}])


def with_interactions(model, seed):
    """The same model with synergies of either sign, and some costs as ranges."""
    draw = random.Random(seed)
    ids = [project["id"] for project in model["projects"]]
    for resource in model["resources"]:
        resource["fit"] = draw.choice(["low", "middle", "high", "high"])
        for project in draw.sample(model["projects"], 2):
            cost = project["costs"][resource["id"]]
            project["costs"] = {**project["costs"], resource["id"]: [cost, round(cost + 0.3, 1)]}
    for _ in range(draw.randint(1, 3)):
        low = draw.randint(-6, 6)
        model["rules"].append(
            {
                "kind": "synergy",
                "projects": draw.sample(ids, draw.randint(2, 3)),
                "costs": {r["id"]: draw.randint(-5, 4) / 10 for r in model["resources"][:2]},
                "scores": draw.choice([{}, {"c0": low}, {"c0": low}, {"c0": [low, low + 2]}]),
            }
        )
    return model


def near_round_model(seed):
    """Costs within cents of whole millions, and limits within cents of what some projects cost."""
    draw = random.Random(seed)
    million = 10 ** draw.choice([7, 8, 8, 9])
    cents = [draw.randint(1, 12) * million + draw.randint(-2, 2) for _ in range(draw.randint(5, 9))]
    spent = sum(draw.sample(cents, draw.randint(2, len(cents) - 1))) + draw.choice([0, 0, 0, 1, -1])
    least = spent - draw.choice([0, 0, 1, 3, million, spent])
    return {
        "criteria": [{"id": key, "worst": 0, "best": 10} for key in ("c0", "c1")],
        "resources": [{"id": "cost", "budget": spent / 100}],
        "projects": [
            {
                "id": f"P{number}",
                "costs": {"cost": cost / 100},
                "scores": {key: draw.randint(0, 10) for key in ("c0", "c1")},
            }
            for number, cost in enumerate(cents)
        ],
        "rules": [{"kind": "spend", "resource": "cost", "min": least / 100}],
    }
