"""Budgets and rules as rows of whole numbers, so that costs compare exactly."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import floor, gcd, lcm
from typing import NamedTuple

from coreband.errors import Culprit, Flaw, InvalidInputError
from coreband.model.decision import Model, Resource
from coreband.model.fields import Bounded, exact
from coreband.model.rules import CountRule, ForceRule, LinearRule, RequiresRule, Rule, SpendRule
from coreband.model.wording import describe_budget, describe_rule, format_amount
from coreband.model.wording.phrases import counted

_LARGEST_SUM = 2**61
_ONE = Fraction(1)

_Terms = Mapping[str, Fraction]


class Row(NamedTuple):
    """`usage @ x <= limit`, in steps of `unit`."""

    demand: int
    """The position of its budget or rule in `demands_of`."""
    usage: list[int]
    limit: int
    unit: Fraction
    bound: Fraction
    """The limit before rounding, in the user's units."""


def demands_of(model: Model) -> list[Resource | Rule]:
    return [*model.resources, *model.rules]


def rows_of(model: Model) -> list[Row]:
    return [
        _whole(model, position, terms, bound)
        for position, demand in enumerate(demands_of(model))
        for terms, bound in _upper_bounds(model, demand)
    ]


def culprit(model: Model, position: int) -> Culprit:
    demand = demands_of(model)[position]
    if isinstance(demand, Resource):
        return Culprit(f"resources[{position}]", demand.id, describe_budget(demand))
    field = f"rules[{position - len(model.resources)}]"
    return Culprit(field, demand.id, describe_rule(demand, model))


def describe_excess(model: Model, row: Row, used: int) -> str | None:
    """How far a use of `used` steps is from the row's bound, for demands that have a unit."""
    excess = float(used * row.unit - row.bound)
    match demand := demands_of(model)[row.demand]:
        case Resource():
            return format_amount(excess, demand.unit, rounded=False)
        case SpendRule():
            units = {resource.id: resource.unit for resource in model.resources}
            return format_amount(excess, units[demand.resource], rounded=False)
        case CountRule():
            return counted(excess, "project")
        case LinearRule():
            return format_amount(excess, None, rounded=False)
    return None


def _upper_bounds(model: Model, demand: Resource | Rule) -> Iterator[tuple[_Terms, Fraction]]:
    match demand:
        case Resource():
            yield {p.id: exact(p.costs[demand.id]) for p in model.projects}, exact(demand.budget)
        case ForceRule(kind="include"):
            yield {demand.project: -_ONE}, -_ONE
        case ForceRule():
            yield {demand.project: _ONE}, Fraction(0)
        case RequiresRule():
            for needed in dict.fromkeys(demand.needs):
                yield (
                    {demand.project: _ONE, needed: -_ONE} if needed != demand.project else {},
                    Fraction(0),
                )
        case CountRule():
            yield from _between({project.id: _ONE for project in model.members(demand)}, demand)
        case SpendRule():
            members = model.members(demand)
            yield from _between({p.id: exact(p.costs[demand.resource]) for p in members}, demand)
        case LinearRule():
            terms = {project: exact(factor) for project, factor in demand.terms.items()}
            yield from _between(terms, demand)


def _between(terms: _Terms, bounds: Bounded) -> Iterator[tuple[_Terms, Fraction]]:
    if bounds.max is not None:
        yield terms, exact(bounds.max)
    if bounds.min is not None:
        yield {project: -factor for project, factor in terms.items()}, -exact(bounds.min)


def _whole(model: Model, position: int, terms: _Terms, bound: Fraction) -> Row:
    scale = lcm(*(factor.denominator for factor in terms.values()))
    scaled = {
        key: factor.numerator * (scale // factor.denominator) for key, factor in terms.items()
    }
    divisor = gcd(*scaled.values()) or 1
    usage = [scaled.get(project.id, 0) // divisor for project in model.projects]
    reach = sum(map(abs, usage))
    if reach > _LARGEST_SUM:
        cause = "its numbers need more than 18 digits to add up exactly; round them"
        raise InvalidInputError(Flaw(culprit(model, position).field, cause))
    unit = Fraction(divisor, scale)
    return Row(position, usage, max(-reach - 1, min(reach, floor(bound / unit))), unit, bound)
