"""Budgets and rules as rows of whole numbers, so that costs compare exactly."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import floor, gcd, lcm
from typing import Any, NamedTuple

from coreband.errors import Culprit, Flaw, InvalidInputError, LimitError
from coreband.model.decision import Model, Project, Resource
from coreband.model.fields import Bounded, exact
from coreband.model.rules import CountRule, ForceRule, LinearRule, RequiresRule, Rule, SpendRule
from coreband.model.wording import describe_budget, describe_rule, format_amount
from coreband.model.wording.phrases import counted
from coreband.rpm.feasibility import ALWAYS
from coreband.rpm.problem import LARGEST_USAGE

MOST_ENTRIES = 1_000_000
_ZERO, _ONE = Fraction(0), Fraction(1)

_Terms = Mapping[Any, Fraction]
"""Factors by project id, or by the number of a synergy."""


class Row(NamedTuple):
    """`usage @ x <= limit`, in steps of `unit`."""

    demand: int
    """The position of its budget or rule in `demands_of`, or ALWAYS."""
    usage: list[int]
    limit: int
    unit: Fraction
    bound: Fraction
    """The limit before rounding, in the user's units."""


def demands_of(model: Model) -> list[Resource | Rule]:
    return [*model.resources, *model.rules]


def rows_of(model: Model) -> list[Row]:
    """Each row has a column for each project, and then one for each synergy."""
    columns: list[str | int] = [project.id for project in model.projects]
    columns += range(len(model.synergies))
    bounds = [
        (position, *bound)
        for position, demand in enumerate(demands_of(model))
        for bound in _upper_bounds(model, demand)
    ]
    bounds += [(ALWAYS, *link) for link in _links(model)]
    conditions = sum(len(terms) > 1 for _, terms, _ in bounds)
    if conditions * len(columns) > MOST_ENTRIES:
        raise LimitError(
            f"The budgets and rules make {conditions:,} conditions on {len(columns):,} projects,"
            f" and the limit on their product is {MOST_ENTRIES:,}. Merge projects that always go"
            " together, or screen some out first."
        )
    rows = [_whole(columns, *bound) for bound in bounds]
    for row in rows:
        if sum(map(abs, row.usage)) > LARGEST_USAGE:
            cause = "its numbers need more than 18 digits to add up exactly; round them"
            raise InvalidInputError(Flaw(culprit(model, row.demand).field, cause))
    return rows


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
            yield _costs(model, demand, model.projects), exact(demand.budget)
        case ForceRule(kind="include"):
            yield {demand.project: -_ONE}, -_ONE
        case ForceRule():
            yield {demand.project: _ONE}, _ZERO
        case RequiresRule():
            others = (key for key in dict.fromkeys(demand.needs) if key != demand.project)
            yield from (({demand.project: _ONE, key: -_ONE}, _ZERO) for key in others)
        case CountRule():
            yield from _between({project.id: _ONE for project in model.members(demand)}, demand)
        case SpendRule():
            resource = next(each for each in model.resources if each.id == demand.resource)
            yield from _between(_costs(model, resource, model.members(demand)), demand)
        case LinearRule():
            terms = {project: exact(factor) for project, factor in demand.terms.items()}
            yield from _between(terms, demand)


def _costs(model: Model, resource: Resource, group: list[Project]) -> _Terms:
    """The group's projects, and the synergies that lie wholly within it."""
    own = {project.id: resource.counted(project.costs[resource.id]) for project in group}
    joint = {
        number: resource.counted(synergy.costs.get(resource.id, 0.0))
        for number, synergy in enumerate(model.synergies)
        if own.keys() >= set(synergy.projects)
    }
    return dict([*own.items(), *joint.items()])


def _links(model: Model) -> Iterator[tuple[_Terms, Fraction]]:
    """A synergy's column is chosen exactly when all its projects are."""
    for number, synergy in enumerate(model.synergies):
        yield from (({number: _ONE, key: -_ONE}, _ZERO) for key in synergy.projects)
        all_chosen: dict[str | int, Fraction] = dict.fromkeys(synergy.projects, _ONE)
        yield {**all_chosen, number: -_ONE}, Fraction(len(synergy.projects) - 1)


def _between(terms: _Terms, bounds: Bounded) -> Iterator[tuple[_Terms, Fraction]]:
    if bounds.max is not None:
        yield terms, exact(bounds.max)
    if bounds.min is not None:
        yield {project: -factor for project, factor in terms.items()}, -exact(bounds.min)


def _whole(columns: list[str | int], demand: int, terms: _Terms, bound: Fraction) -> Row:
    scale = lcm(*(factor.denominator for factor in terms.values()))
    scaled = {
        key: factor.numerator * (scale // factor.denominator) for key, factor in terms.items()
    }
    divisor = gcd(*scaled.values()) or 1
    usage = [scaled.get(column, 0) // divisor for column in columns]
    reach, unit = sum(map(abs, scaled.values())) // divisor, Fraction(divisor, scale)
    return Row(demand, usage, max(-reach - 1, min(reach, floor(bound / unit))), unit, bound)
