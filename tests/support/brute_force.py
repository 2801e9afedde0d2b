"""The paper's definitions, applied to every subset in exact arithmetic.

It reads a model as plain JSON and shares no code with the product. Up to about 14 projects.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import compress, pairwise, product
from math import ceil, floor, inf, lcm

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
    held = _holding(parts, feasible)
    low, high, unit = whole_values(parts, corners)
    beaten, regrets = np.zeros(len(held), bool), np.zeros(len(held), low.dtype)
    # A dominated rival is skipped: what dominates it beats all that it beats, by no less.
    for rival in np.argsort(-(held @ (low + high)).sum(axis=1)):
        if not beaten[rival]:
            only_its, only_theirs = held[rival] > held, held > held[rival]
            least_lead = (only_its @ low - only_theirs @ high).min(axis=1)
            most_lead = (only_its @ high - only_theirs @ low).max(axis=1)
            beaten |= (least_lead >= 0) & (most_lead > 0)
            regrets = np.maximum(regrets, most_lead)
    best = set(compress(feasible, ~beaten))
    lows, highs, regrets = (
        [Fraction(value, unit) for value in values.tolist()]
        for values in ((held @ low).min(axis=1), (held @ high).max(axis=1), regrets)
    )
    return Truth(
        portfolios=best,
        core_index={
            project["id"]: Fraction(sum(project["id"] in chosen for chosen in best), len(best))
            for project in model["projects"]
        },
        value_range=dict(zip(feasible, zip(lows, highs, strict=True), strict=True)),
        regret=dict(zip(feasible, regrets, strict=True)),
    )


def feasible_portfolios(model):
    ids = [project["id"] for project in model["projects"]]
    subsets = [frozenset(compress(ids, taken)) for taken in product((0, 1), repeat=len(ids))]
    for resource in model.get("resources", []):
        subsets = _within(subsets, costed_parts(model, resource["id"]), None, resource["budget"])
    for rule in model.get("rules", []):
        subsets = _obeying(model, rule, subsets)
    return subsets


def valued_parts(model):
    """Projects and synergies: who must be chosen, and the value range on each criterion."""
    criteria = model["criteria"]
    parts = [
        ({project["id"]}, [value_range_of(c, project["scores"][c["id"]]) for c in criteria])
        for project in model["projects"]
    ]
    for rule in _synergies(model):
        amounts = [ends_of(rule.get("scores", {}).get(c["id"], 0)) for c in criteria]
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
        (members, ends_of(cost)[0] * (1 - share) + ends_of(cost)[1] * share)
        for members, cost in costs
    ]


def _synergies(model):
    return [rule for rule in model.get("rules", []) if rule["kind"] == "synergy"]


def _holding(parts, portfolios):
    held = [members <= chosen for chosen in portfolios for members, _ in parts]
    return np.array(held, bool).reshape(len(portfolios), len(parts))


def _within(portfolios, parts, low, high):
    """Those whose parts add up to something between the bounds, either of which may be None."""
    unit = lcm(*(Fraction(amount).denominator for _, amount in parts))
    amounts = np.array([int(amount * unit) for _, amount in parts], object)
    totals = (_holding(parts, portfolios) @ amounts).tolist()
    low = -inf if low is None else ceil(exact(low) * unit)
    high = inf if high is None else floor(exact(high) * unit)
    return list(compress(portfolios, (low <= total <= high for total in totals)))


def _obeying(model, rule, portfolios):
    match rule["kind"]:
        case "include" | "exclude":
            return [p for p in portfolios if (rule["project"] in p) == (rule["kind"] == "include")]
        case "requires":
            return [p for p in portfolios if rule["project"] not in p or set(rule["needs"]) <= p]
        case "count":
            parts = [({key}, 1) for key in group_of(model, rule)]
        case "spend":
            group = group_of(model, rule)
            parts = [part for part in costed_parts(model, rule["resource"]) if part[0] <= group]
        case "linear":
            parts = [({key}, exact(factor)) for key, factor in rule["terms"].items()]
        case "synergy":
            return portfolios
    return _within(portfolios, parts, rule.get("min"), rule.get("max"))


def group_of(model, rule):
    if rule.get("projects") is not None:
        return set(rule["projects"])
    wanted = (rule.get("tags") or {}).items()
    return {p["id"] for p in model["projects"] if wanted <= p.get("tags", {}).items()}


def ends_of(score):
    return [exact(end) for end in (score if isinstance(score, list | tuple) else (score, score))]


def value_range_of(criterion, score):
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


def whole_values(parts, corners):
    """The low and the high values by part and corner, as whole numbers; and what makes 1."""
    ends = np.array([ranges for _, ranges in parts], object)
    values = np.array([ends[..., side] @ np.array(list(corners), object).T for side in (0, 1)])
    unit = lcm(*(Fraction(value).denominator for value in values.flat))
    whole = [int(value * unit) for value in values.flat]
    kind = np.int64 if sum(map(abs, whole)) < 2**60 else object
    low, high = np.array(whole, kind).reshape(values.shape)
    return low, high, unit
