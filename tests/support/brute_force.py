"""The paper's definitions, applied to every subset in exact arithmetic.

It reads a model as plain JSON and shares no code with the product. Up to about 13 projects.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, product
from math import lcm

import numpy as np

from tests.support.exact_weights import exact, weight_corners


@dataclass
class Truth:
    """Portfolios are frozensets of project ids."""

    portfolios: set
    """The non-dominated ones."""
    core_index: dict
    value_range: dict
    """Of every feasible portfolio, as is the regret."""
    regret: dict

    @property
    def maximin(self):
        return max(low for low, _ in self.value_range.values())

    @property
    def minimax_regret(self):
        return min(self.regret.values())

    def status(self, project):
        return {0: "exterior", 1: "core"}.get(self.core_index[project], "borderline")

    def with_status(self, status):
        return {project for project in self.core_index if self.status(project) == status}


def brute_force(model):
    """The truth about a model, or None if no weights or no portfolio fit it."""
    corners, feasible = weight_corners(model), feasible_portfolios(model)
    if not corners or not feasible:
        return None
    parts = valued_parts(model)
    held = np.array([[members <= chosen for members, _ in parts] for chosen in feasible], int)
    never_worse, ever_better = True, False
    lows, highs, regrets = [], [], []
    for corner in corners:
        low, high, unit = _whole_values(parts, corner)
        shared = (held * (high - low)) @ held.T
        least_lead = (held @ low)[:, None] - held @ high + shared
        never_worse &= least_lead >= 0
        ever_better |= least_lead.T < 0
        lows.append([int(value) * unit for value in held @ low])
        highs.append([int(value) * unit for value in held @ high])
        regrets.append([-int(value) * unit for value in least_lead.min(axis=1)])
    dominated = (never_worse & ever_better).any(axis=0)
    best = {chosen for chosen, beaten in zip(feasible, dominated, strict=True) if not beaten}
    ranges = zip(np.min(lows, axis=0), np.max(highs, axis=0), strict=True)
    return Truth(
        portfolios=best,
        core_index={
            project["id"]: Fraction(sum(project["id"] in chosen for chosen in best), len(best))
            for project in model["projects"]
        },
        value_range=dict(zip(feasible, ranges, strict=True)),
        regret=dict(zip(feasible, np.max(regrets, axis=0), strict=True)),
    )


def feasible_portfolios(model):
    ids = [project["id"] for project in model["projects"]]
    subsets = (
        frozenset(key for key, taken in zip(ids, choice, strict=True) if taken)
        for choice in product((False, True), repeat=len(ids))
    )
    budgets = [
        (costed_parts(model, r["id"]), exact(r["budget"])) for r in model.get("resources", [])
    ]
    return [
        chosen
        for chosen in subsets
        if all(_total(parts, chosen) <= budget for parts, budget in budgets)
        and all(_obeys(model, rule, chosen) for rule in model.get("rules", []))
    ]


def valued_parts(model):
    """Projects and synergies: who must be chosen, and the value range on each criterion."""
    criteria = model["criteria"]
    parts = [
        ({project["id"]}, [_value_range(c, project["scores"][c["id"]]) for c in criteria])
        for project in model["projects"]
    ]
    for rule in _synergies(model):
        amounts = [_ends(rule.get("scores", {}).get(c["id"], 0)) for c in criteria]
        spans = [exact(c["best"]) - exact(c["worst"]) for c in criteria]
        ranges = [
            sorted(end / span for end in ends) for ends, span in zip(amounts, spans, strict=True)
        ]
        parts.append((set(rule["projects"]), ranges))
    return parts


def costed_parts(model, resource_id):
    resource = next(r for r in model["resources"] if r["id"] == resource_id)
    share = {"low": 0, "middle": Fraction(1, 2), "high": 1}[resource.get("fit", "high")]
    costs = [({p["id"]}, p["costs"][resource_id]) for p in model["projects"]]
    costs += [
        (set(r["projects"]), r.get("costs", {}).get(resource_id, 0)) for r in _synergies(model)
    ]
    return [
        (members, _ends(cost)[0] * (1 - share) + _ends(cost)[1] * share) for members, cost in costs
    ]


def _synergies(model):
    return [rule for rule in model.get("rules", []) if rule["kind"] == "synergy"]


def _total(parts, chosen):
    return sum(amount for members, amount in parts if members <= chosen)


def _obeys(model, rule, chosen):
    match rule["kind"]:
        case "include" | "exclude":
            return (rule["project"] in chosen) == (rule["kind"] == "include")
        case "requires":
            return rule["project"] not in chosen or set(rule["needs"]) <= chosen
        case "count":
            amount = len(chosen & _group(model, rule))
        case "spend":
            amount = _total(costed_parts(model, rule["resource"]), chosen & _group(model, rule))
        case "linear":
            amount = sum(exact(factor) for key, factor in rule["terms"].items() if key in chosen)
        case "synergy":
            return True
    low, high = rule.get("min"), rule.get("max")
    return (low is None or amount >= exact(low)) and (high is None or amount <= exact(high))


def _group(model, rule):
    if rule.get("projects") is not None:
        return set(rule["projects"])
    wanted = (rule.get("tags") or {}).items()
    return {p["id"] for p in model["projects"] if wanted <= p.get("tags", {}).items()}


def _ends(score):
    return [exact(end) for end in (score if isinstance(score, list | tuple) else (score, score))]


def _value_range(criterion, score):
    levels = {level["name"]: level["score"] for level in criterion.get("levels", [])}
    marks = score if isinstance(score, list | tuple) else [score, score]
    low, high = (exact(levels.get(mark, mark)) for mark in marks)
    if (tolerance := criterion.get("tolerance")) and isinstance(score, int | float):
        margin = exact(tolerance["amount"])
        margin *= abs(low) / 100 if tolerance["kind"] == "percent" else 1
        low, high = low - margin, high + margin
    return sorted([_value(criterion, low), _value(criterion, high)])


def _value(criterion, score):
    worst, best = exact(criterion["worst"]), exact(criterion["best"])
    bends = [(exact(point["score"]), exact(point["value"])) for point in criterion.get("curve", [])]
    stretches = list(pairwise([(worst, 0), *bends, (best, 1)]))
    (start, base), (end, top) = next(
        (pair for pair in stretches if (score - pair[1][0]) / (best - worst) <= 0), stretches[-1]
    )
    return base + (top - base) * (score - start) / (end - start)


def _whole_values(parts, corner):
    """Each part's low and high value at a corner, as whole multiples of one unit."""
    values = [
        [
            sum(weight * ends[side] for weight, ends in zip(corner, ranges, strict=True))
            for _, ranges in parts
        ]
        for side in (0, 1)
    ]
    scale = lcm(*(Fraction(value).denominator for side in values for value in side))
    low, high = ([int(value * scale) for value in side] for side in values)
    kind = np.int64 if sum(map(abs, low + high)) < 2**60 else object
    return np.array(low, kind), np.array(high, kind), Fraction(1, scale)
