"""Budgets and rules as constraints in whole numbers, so that costs compare exactly."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import floor, gcd, lcm
from typing import NamedTuple

import numpy as np

from coreband.errors import Culprit, Flaw, InvalidInputError, LimitError
from coreband.model.formulation.items import Items
from coreband.model.schema.kinds import Catalog, LinearConstraint
from coreband.model.schema.model import Model
from coreband.model.schema.rules import Budget, Rule, Spending
from coreband.rpm import api as rpm

MOST_ENTRIES = 1_000_000


@dataclass(frozen=True)
class Source:
    """The budget or rule behind a constraint."""

    field: str
    part: Budget | Rule
    catalog: Catalog

    def culprit(self) -> Culprit:
        return Culprit(self.field, self.part.id, self.part.describe(self.catalog))


class _Row(NamedTuple):
    """`usage @ x <= limit`, in steps of `unit`."""

    usage: list[int]
    limit: int
    unit: Fraction
    bound: Fraction
    """The limit before rounding, in the user's units."""


class Constraints:
    """`usage @ x <= limits` for the items `x`, with the source of each row."""

    def __init__(self, model: Model, items: Items) -> None:
        self.sources = list(_sources(model))
        named = [
            (position, items.expand(constraint))
            for position, source in enumerate(self.sources)
            for constraint in source.part.constraints(source.catalog)
        ]
        named += [(rpm.ALWAYS, definition) for definition in items.definitions()]
        _check_size((constraint for _, constraint in named), len(items))
        self.source_of_row = np.array([position for position, _ in named], np.int64)
        """A position in `sources`, or ALWAYS for a row that defines an item."""
        rows = [_in_whole_numbers(constraint, len(items)) for _, constraint in named]
        for position, row in zip(self.source_of_row, rows, strict=True):
            if sum(map(abs, row.usage)) > rpm.LARGEST_USAGE:
                cause = "its numbers need more than 18 digits to add up exactly; round them"
                raise InvalidInputError(Flaw(self.sources[position].field, cause))
        self.usage = np.array([row.usage for row in rows], np.int64).reshape(len(rows), len(items))
        self.limits = np.array([row.limit for row in rows], np.int64)
        self._scales = [(row.unit, row.bound) for row in rows]

    def culprit(self, row: int) -> Culprit:
        return self._source(row).culprit()

    def describe_excess(self, row: int, used: int) -> str | None:
        """How far a use of `used` steps is past the row's bound, if its source has a unit."""
        source, (unit, bound) = self._source(row), self._scales[row]
        return source.part.describe_excess(float(used * unit - bound), source.catalog)

    def has_floor_on(self, resource: str) -> bool:
        """Whether spending less of the resource can break a rule."""
        return any(
            isinstance(variable, Spending) and variable.resource == resource and factor < 0
            for source in self.sources
            for constraint in source.part.constraints(source.catalog)
            for variable, factor in constraint.terms.items()
        )

    def violations(self, portfolios: rpm.Flags) -> Iterator[tuple[int, int]]:
        """Each row that any of the portfolios breaks, with the most that one uses of it."""
        most = (self.usage @ portfolios.T).max(axis=1)
        return ((row, int(most[row])) for row in np.flatnonzero(most > self.limits).tolist())

    def _source(self, row: int) -> Source:
        return self.sources[int(self.source_of_row[row])]


def _sources(model: Model) -> Iterator[Source]:
    catalog = model.catalog
    for position, resource in enumerate(model.resources):
        yield Source(f"resources[{position}]", Budget(resource), catalog)
    for position, rule in enumerate(model.rules):
        yield Source(f"rules[{position}]", rule, catalog)


def _check_size(constraints: Iterable[LinearConstraint[int]], items: int) -> None:
    conditions = sum(len(constraint.terms) > 1 for constraint in constraints)
    if conditions * items > MOST_ENTRIES:
        raise LimitError(
            f"The budgets and rules make {conditions:,} conditions on {items:,} projects,"
            f" and the limit on their product is {MOST_ENTRIES:,}. Merge projects that always go"
            " together, or screen some out first."
        )


def _in_whole_numbers(constraint: LinearConstraint[int], items: int) -> _Row:
    """The left side is a multiple of `unit`, so rounding the limit down cuts nothing off."""
    terms, bound = constraint
    scale = lcm(*(factor.denominator for factor in terms.values()))
    scaled = {
        item: factor.numerator * (scale // factor.denominator) for item, factor in terms.items()
    }
    divisor = gcd(*scaled.values()) or 1
    usage = [scaled.get(item, 0) // divisor for item in range(items)]
    reach, unit = sum(map(abs, scaled.values())) // divisor, Fraction(divisor, scale)
    return _Row(usage, max(-reach - 1, min(reach, floor(bound / unit))), unit, bound)
