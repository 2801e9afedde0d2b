"""The definitions of options, pots, periods and emphasis, applied to every plan, exactly.

It shares no code with the product. A plan is a frozenset of (project, option, start), where the
start is a period's position. Up to a few thousand plans.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, compress, product
from math import inf, lcm, prod

import numpy as np

from tests.support.brute_force import ends_of, group_of, value_range_of, whole_values
from tests.support.exact_weights import exact, path_to, weight_corners


@dataclass
class PlanTruth:
    plans: set
    """The non-dominated ones, with every schedule that fits."""
    value_range: dict
    """Of every feasible plan, as is the regret."""
    regret: dict


def plan_of(model, stated):
    """From the product's `{project: {"option": …, "start": …}}`."""
    starts = {period: at for at, period in enumerate(model.get("periods", []))}
    return frozenset(
        (key, entry.get("option"), starts[entry["start"]] if starts else 0)
        for key, entry in stated.items()
    )


def identity(model, plan):
    """With no delay loss, plans that differ only in their starts are one portfolio."""
    return plan if model.get("delay_loss") else frozenset(choice[:2] for choice in plan)


def brute_force_plans(model):
    """The truth about a model, or None if no weights or no plan fit it."""
    corners, plans = weight_corners(model), [each for each in all_plans(model) if fits(model, each)]
    if not corners or not plans:
        return None
    parts = list(valued_parts(model))
    low, high, unit = whole_values(parts, corners)
    shares = [[share_in(plan) for share_in, _ in parts] for plan in plans]
    scale = lcm(*(Fraction(share).denominator for row in shares for share in row))
    held = np.array([[int(share * scale) for share in row] for row in shares], object)
    if int(np.abs(low).sum() + np.abs(high).sum()) * scale < 2**62:
        held = held.astype(low.dtype)
    beaten, regrets = np.zeros(len(held), bool), np.zeros(len(held), held.dtype)
    for rival in np.argsort(-(held @ (low + high)).sum(axis=1)):
        if not beaten[rival]:
            # Each score is one unknown, whose factor is the difference of the two plans' shares.
            more, less = np.maximum(held[rival] - held, 0), np.maximum(held - held[rival], 0)
            most_lead = (more @ high - less @ low).max(axis=1)
            beaten |= ((more @ low - less @ high).min(axis=1) >= 0) & (most_lead > 0)
            regrets = np.maximum(regrets, most_lead)
    lows, highs, regrets = (
        [Fraction(value, unit * scale) for value in values.tolist()]
        for values in ((held @ low).min(axis=1), (held @ high).max(axis=1), regrets)
    )
    return PlanTruth(
        plans=set(compress(plans, ~beaten)),
        value_range=dict(zip(plans, zip(lows, highs, strict=True), strict=True)),
        regret=dict(zip(plans, regrets, strict=True)),
    )


def all_plans(model):
    periods = model.get("periods") or [None]
    choices = [
        [None]
        + [
            (project["id"], option, start)
            for option, own in _alternatives(project).items()
            for start in map(periods.index, project.get("starts", periods[:1]))
            if start + _duration(own) <= len(periods)
        ]
        for project in model["projects"]
    ]
    return [frozenset(filter(None, plan)) for plan in product(*choices)]


def fits(model, plan):
    return all(_can_pay(model, plan, each) for each in model.get("resources", [])) and all(
        _obeys(model, plan, rule) for rule in model.get("rules", [])
    )


def outlays(model, plan, resource):
    """Project, period and amount."""
    for key, option, start in plan:
        cost = _alternative(model, key, option)["costs"][resource["id"]]
        for period, part in enumerate(_profile(cost), start):
            yield key, period, _counted(resource, part)


def may_pay(model, pot, project, period):
    in_time = "periods" not in pot or model["periods"][period] in pot["periods"]
    return in_time and project in group_of(model, pot)


def _can_pay(model, plan, resource):
    """Gale's theorem: no set of pots may be asked for more than it holds."""
    if "pots" not in resource:
        return spending(model, plan, resource, group_of(model, {})) <= exact(resource["budget"])
    pots = resource["pots"]
    asked = [
        ({at for at, pot in enumerate(pots) if may_pay(model, pot, key, period)}, amount)
        for key, period, amount in outlays(model, plan, resource)
    ]
    return all(
        sum(amount for payers, amount in asked if payers <= some) <= held
        for some, held in _sets_of_pots(*(pot["budget"] for pot in pots))
    )


@cache
def _sets_of_pots(*budgets):
    """Each set of their positions, and what it holds."""
    return [
        (set(some), sum(exact(budgets[at]) for at in some))
        for count in range(len(budgets) + 1)
        for some in combinations(range(len(budgets)), count)
    ]


def spending(model, plan, resource, group):
    held = {key for key, _, _ in plan} & group
    joint = (rule for rule in _synergies(model) if held >= set(rule["projects"]))
    return sum(amount for key, _, amount in outlays(model, plan, resource) if key in group) + sum(
        _counted(resource, rule.get("costs", {}).get(resource["id"], 0)) for rule in joint
    )


def _obeys(model, plan, rule):
    held = {key: (option, start) for key, option, start in plan}
    match rule["kind"]:
        case "include" | "exclude":
            has = rule["project"] in held and rule.get("option") in {None, held[rule["project"]][0]}
            return has == (rule["kind"] == "include")
        case "requires":
            return rule["project"] not in held or all(
                key in held
                and (
                    not rule.get("finished")
                    or _end(model, key, *held[key]) <= held[rule["project"]][1]
                )
                for key in rule["needs"]
            )
        case "synergy":
            return True
        case "count":
            total = len(group_of(model, rule) & held.keys())
        case "spend":
            resource = next(each for each in model["resources"] if each["id"] == rule["resource"])
            total = spending(model, plan, resource, group_of(model, rule))
        case "linear":
            total = sum(exact(factor) for key, factor in rule["terms"].items() if key in held)
    low, high = (
        exact(rule[end]) if end in rule else sign * inf for end, sign in (("min", -1), ("max", 1))
    )
    return low <= total <= high


def valued_parts(model):
    """For each alternative and synergy: its share in a plan, and its value ranges."""
    criteria, kept = model["criteria"], 1 - exact(model.get("delay_loss", 0))
    emphasis = {
        each["id"]: [_emphasis(model, c, each) for c in criteria] for each in model["projects"]
    }
    for project in model["projects"]:
        for option, own in _alternatives(project).items():
            ranges = [value_range_of(c, own["scores"][c["id"]]) for c in criteria]
            yield (
                lambda plan, it=(project["id"], option): sum(
                    kept ** one[2] for one in plan if one[:2] == it
                ),
                np.array(ranges) * np.array(emphasis[project["id"]])[:, None],
            )
    for rule in _synergies(model):
        ranges = [
            sorted(
                end / (exact(c["best"]) - exact(c["worst"]))
                for end in ends_of(rule.get("scores", {}).get(c["id"], 0))
            )
            for c in criteria
        ]
        mean = np.sum([emphasis[key] for key in rule["projects"]], axis=0) / len(rule["projects"])
        yield (
            lambda plan, all_of=frozenset(rule["projects"]): int(
                all_of <= {one[0] for one in plan}
            ),
            np.array(ranges) * mean[:, None],
        )


def _emphasis(model, criterion, project):
    path = path_to(model, criterion["id"])
    weighed = [criterion, *model.get("objectives", [])]
    emphases = [each["emphasis"] for each in weighed if each["id"] in path and "emphasis" in each]
    factors = (
        each["factors"].get(project.get("tags", {}).get(each["tag"]), 1) for each in emphases
    )
    return prod(map(exact, factors), start=Fraction(1))


def _alternatives(project):
    return {each["id"]: each for each in project.get("options", [])} or {None: project}


def _alternative(model, key, option):
    return _alternatives(next(each for each in model["projects"] if each["id"] == key))[option]


def _profile(cost):
    return cost["profile"] if isinstance(cost, dict) else [cost]


def _duration(own):
    return max((len(_profile(cost)) for cost in own.get("costs", {}).values()), default=1)


def _end(model, key, option, start):
    return start + _duration(_alternative(model, key, option))


def _counted(resource, cost):
    """As an `int` if it is whole, which adds up many times as quickly."""
    low, high = ends_of(cost)
    fit = resource.get("fit", "high")
    amount = (low + high) / 2 if fit == "middle" else {"low": low, "high": high}[fit]
    return amount.numerator if amount.denominator == 1 else amount


def _synergies(model):
    return [rule for rule in model.get("rules", []) if rule["kind"] == "synergy"]
