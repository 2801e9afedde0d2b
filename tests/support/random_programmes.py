"""Small synthetic programmes, with any mix of objectives, options, pots and periods."""

import random
from itertools import combinations

from tests.support.random_models import random_model, random_rule

FEATURES = ("objectives", "options", "pots", "periods")
MIXES = [mix for count in range(1, 5) for mix in combinations(FEATURES, count)]
PERIODS = ["2027", "2028", "2029"]


def random_programme(seed, features):
    draw = random.Random(f"{seed} {features}")
    size = 7 - 1 * ("options" in features) - 2 * ("periods" in features)
    model = random_model(draw.random(), (size - 1, size), rules=False)
    model["resources"] = [{"id": f"r{number}"} for number in range(draw.choice([1, 1, 2]))]
    model["rules"] = []
    if "periods" in features:
        model |= {"periods": PERIODS, "delay_loss": draw.choice([0, 0, 0.1, 0.5])}
    for project in model["projects"]:
        _vary(draw, model, project, features)
    for place, resource in enumerate(model["resources"]):
        total = draw.randint(2, 4) * len(model["projects"])
        with_pots = "pots" in features and (place == 0 or draw.random() < 0.5)
        resource.update({"pots": _pots(draw, model, total)} if with_pots else {"budget": total})
        resource["fit"] = draw.choice(["low", "middle", "high"])
    if "objectives" in features:
        _add_objectives(draw, model)
    model["rules"] = [_rule(draw, model) for _ in range(draw.choice([0, 1, 1, 2, 3]))]
    return model


def _vary(draw, model, project, features):
    starts = draw.sample(PERIODS, draw.randint(1, 3)) if draw.random() < 0.8 else PERIODS[:1]
    longest = len(PERIODS) - min(map(PERIODS.index, starts)) if "periods" in features else 0
    if longest and starts != PERIODS[:1]:
        project["starts"] = starts
    project["costs"] = _costs(draw, model, longest)
    project["scores"] = {
        key: [score, score + 5] if not isinstance(score, list) and draw.random() < 0.4 else score
        for key, score in project["scores"].items()
    }
    if "options" in features and draw.random() < 0.6:
        scored = [each["scores"] for each in model["projects"] if "scores" in each]
        project["options"] = [
            {
                "id": f"o{number}",
                "costs": _costs(draw, model, longest),
                "scores": draw.choice(scored),
            }
            for number in range(draw.randint(1, 3))
        ]
        del project["costs"], project["scores"]


def _costs(draw, model, longest):
    def amount():
        low = draw.randint(0, 6)
        return [low, low + 1] if draw.random() < 0.15 else low

    return {
        resource["id"]: {"profile": [amount() for _ in range(draw.randint(1, longest))]}
        if longest and draw.random() < 0.5
        else amount()
        for resource in model["resources"]
    }


def _pots(draw, model, total):
    ids, count = [project["id"] for project in model["projects"]], draw.randint(1, 4)
    whom = [{}, {}, {"tags": {"side": "east"}}, {"tags": {"side": "west"}}]
    pots = []
    for number in range(count):
        pot = {"id": f"pot{number}", "budget": draw.randint(0, 4 * total // count) / 2}
        pot |= draw.choice([*whom, {"projects": draw.sample(ids, 2)}])
        if "periods" in model and draw.random() < 0.7:
            pot["periods"] = sorted(draw.sample(PERIODS, draw.randint(1, 2)))
        pots.append(pot)
    return pots


def _add_objectives(draw, model):
    ids = [criterion["id"] for criterion in model["criteria"]]
    model["objectives"] = [{"id": "inner", "members": ids[:2]}]
    top = ["inner", *ids[2:]]
    if draw.random() < 0.4:
        model["objectives"].append({"id": "outer", "members": top[:2]})
        top = ["outer", *top[2:]]
    for weighed in (*model["objectives"], model["criteria"][0]):
        if draw.random() < 0.5:
            weighed["emphasis"] = {"tag": "side", "factors": {"east": draw.choice([0, 0.5, 2.1])}}
    statements = [
        {
            "kind": "near",
            "weights": {key: draw.randint(1, 4) for key in top},
            "percent": draw.choice([0, 20, 50]),
        },
        {"kind": "range", "criterion": ids[0], "within": "inner", "min": draw.choice([0.2, 0.6])},
        {"kind": "range", "criterion": top[0], "min": 0.3},
        {"kind": "rank", "order": top},
    ]
    model["weights"] = draw.sample(statements, draw.randint(0, 2))


def _rule(draw, model):
    first, second = draw.sample(model["projects"], 2)
    kind = draw.choice(["option", "finished", "synergy", "any"])
    if kind == "option" and "options" in first:
        option = draw.choice(first["options"])["id"]
        return {
            "kind": draw.choice(["include", "exclude"]),
            "project": first["id"],
            "option": option,
        }
    if kind == "finished" and "periods" in model:
        return {
            "kind": "requires",
            "project": first["id"],
            "needs": [second["id"]],
            "finished": True,
        }
    if kind == "synergy" and not model.get("delay_loss"):
        costs = {each["id"]: -1 for each in model["resources"] if "pots" not in each}
        projects = [first["id"], second["id"]]
        return {"kind": "synergy", "projects": projects, "scores": {"c0": [-1, 3]}, "costs": costs}
    return random_rule(draw, model)
