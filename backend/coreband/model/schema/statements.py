"""What a group can say about weights.

A statement's constraints are linear in the weights, each of which is named by its criterion's id.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise, product
from typing import Annotated, Literal

from pydantic import Field

from coreband.model.schema.fields import Id, Name, Number, exact, one_message
from coreband.model.schema.kinds import (
    ONE,
    ZERO,
    Bounded,
    Catalog,
    Finding,
    Kind,
    LinearConstraint,
    Reference,
    at_least,
    at_most,
)
from coreband.model.wording import format_number, format_percent, listed, plural, weighted_sum

_MOST_VIEWS_SPELT_OUT = 3

Constraints = Iterable[LinearConstraint[str]]
Tier = Annotated[
    Id | Annotated[list[Id], Field(min_length=1)],
    one_message("must be a criterion's id, or a list of one or more ids"),
]


class RankStatement(Kind):
    """Each entry weighs at least as much as the next. A list has no order inside it."""

    kind: Literal["rank"]
    id: Id | None = None
    order: list[Tier] = Field(min_length=1)

    @property
    def tiers(self) -> list[list[str]]:
        return [[entry] if isinstance(entry, str) else entry for entry in self.order]

    def references(self) -> Iterator[Reference]:
        for rank, tier in enumerate(self.tiers):
            yield from (Reference(("order", rank), "criteria", key) for key in tier)

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        return _ranked_twice(self.references())

    def constraints(self, catalog: Catalog) -> Constraints:
        for upper, lower in pairwise(self.tiers):
            for more, less in product(upper, lower):
                yield at_least({more: ONE, less: -ONE}, ZERO)

    def describe(self, catalog: Catalog) -> str:
        """As in "Damage matters most"."""
        tiers = self.tiers
        names = [listed([catalog.criterion_label(key) for key in tier]) for tier in tiers]
        if len(tiers) == 1:
            return f"No order is set for {names[0]}"
        if len(tiers) > 2:
            return f"In order of importance: {', then '.join(names)}"
        top, bottom = tiers
        verb = plural(len(top), "matters", "each matter")
        if {*top, *bottom} != catalog.criteria.keys():
            return f"{names[0]} {verb} at least as much as {names[1]}"
        if len(bottom) == 1 < len(top):
            return f"{names[1]} matters least"
        return f"{names[0]} {verb.removeprefix('each ')} most"


class RangeStatement(Bounded):
    """Bounds on one weight. The weights sum to 1."""

    kind: Literal["range"]
    id: Id | None = None
    criterion: Id

    def references(self) -> Iterator[Reference]:
        yield Reference(("criterion",), "criteria", self.criterion)

    def constraints(self, catalog: Catalog) -> Constraints:
        return self._between({self.criterion: ONE})

    def describe(self, catalog: Catalog) -> str:
        name = catalog.criterion_label(self.criterion)
        return f"{name} carries {self._bounds(format_percent)} of the weight"


class RatioStatement(Bounded):
    """`criterion` weighs between `min` and `max` times as much as `to`."""

    kind: Literal["ratio"]
    id: Id | None = None
    criterion: Id
    to: Id

    def references(self) -> Iterator[Reference]:
        yield Reference(("criterion",), "criteria", self.criterion)
        yield Reference(("to",), "criteria", self.to)

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        if self.criterion == self.to:
            yield Finding(("to",), f"compares {self.to!r} with itself")

    def constraints(self, catalog: Catalog) -> Constraints:
        if self.min is not None:
            yield at_least({self.criterion: ONE, self.to: -exact(self.min)}, ZERO)
        if self.max is not None:
            yield at_most({self.criterion: ONE, self.to: -exact(self.max)}, ZERO)

    def describe(self, catalog: Catalog) -> str:
        name, other = map(catalog.criterion_label, (self.criterion, self.to))
        if {self.min, self.max} <= {1, None}:
            return f"{name} is worth {self._bounds(lambda _: 'as much')} as {other}"
        return f"{name} is worth {self._bounds(lambda end: format_number(end, 4))} times {other}"


class LinearStatement(Bounded):
    """Bounds on a sum of weights, each times its factor."""

    kind: Literal["linear"]
    id: Id | None = None
    terms: dict[Id, Number] = Field(min_length=1)

    def references(self) -> Iterator[Reference]:
        return (Reference(("terms", key), "criteria", key) for key in self.terms)

    def constraints(self, catalog: Catalog) -> Constraints:
        return self._between({key: exact(factor) for key, factor in self.terms.items()})

    def describe(self, catalog: Catalog) -> str:
        total = weighted_sum(self.terms, catalog.criterion_label)
        return f"In weight, {total} comes to {self._bounds(format_percent)}"


class FloorStatement(Kind):
    """Every criterion, a later one too, weighs at least `min`."""

    kind: Literal["floor"]
    id: Id | None = None
    min: Number = Field(ge=0, le=1)

    def references(self) -> Iterator[Reference]:
        return iter(())

    def constraints(self, catalog: Catalog) -> Constraints:
        return (at_least({key: ONE}, exact(self.min)) for key in catalog.criteria)

    def describe(self, catalog: Catalog) -> str:
        return f"Every criterion carries at least {format_percent(self.min)} of the weight"


class CentroidStatement(Kind):
    """The weights lie within `percent` of the rank-order centroid of `order`.

    Where `order` leaves criteria out, the centroid shares out the weight of those it names.
    """

    kind: Literal["centroid"]
    id: Id | None = None
    order: list[Id] = Field(min_length=2)
    percent: Number = Field(ge=0)

    def references(self) -> Iterator[Reference]:
        return (Reference(("order", rank), "criteria", key) for rank, key in enumerate(self.order))

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        return _ranked_twice(self.references())

    def constraints(self, catalog: Catalog) -> Constraints:
        """Of n ranked criteria, the centroid gives the k-th a share of (1/k + … + 1/n) / n."""
        count, margin = len(self.order), exact(self.percent) / 100
        for rank, key in enumerate(self.order, start=1):
            share = sum(Fraction(1, later * count) for later in range(rank, count + 1))
            yield at_least(_excess_over_share(key, share * (1 - margin), self.order), ZERO)
            yield at_most(_excess_over_share(key, share * (1 + margin), self.order), ZERO)

    def describe(self, catalog: Catalog) -> str:
        order = ", ".join(map(catalog.criterion_label, self.order))
        margin = format_number(self.percent, 4)
        return f"Weights lie within ±{margin} % of the centre of the ranking {order}"


_Plain = (
    RankStatement
    | RangeStatement
    | RatioStatement
    | LinearStatement
    | FloorStatement
    | CentroidStatement
)
PlainStatement = Annotated[_Plain, Field(discriminator="kind")]
View = list[PlainStatement]
"""Statements that hold together."""


class AnyOfStatement(Kind):
    """At least one view holds. The weight set is the convex hull of the views."""

    kind: Literal["any_of"]
    id: Id | None = None
    name: Name | None = Field(default=None, description="Said in place of the views.")
    views: list[View] = Field(min_length=1, max_length=2_000)

    def references(self) -> Iterator[Reference]:
        for place, inner in self._inner():
            yield from (each._replace(place=(*place, *each.place)) for each in inner.references())

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        for place, inner in self._inner():
            yield from (each._replace(place=(*place, *each.place)) for each in inner.flaws(catalog))

    def describe(self, catalog: Catalog) -> str:
        if self.name:
            return self.name
        if len(self.views) > _MOST_VIEWS_SPELT_OUT:
            return f"Any of {len(self.views):,} views of the weights may hold"
        views = [
            "; ".join(inner.describe(catalog) for inner in view) or "Any weights"
            for view in self.views
        ]
        return views[0] if len(views) == 1 else f"Either ({') or ('.join(views)})"

    def _inner(self) -> Iterator[tuple[tuple[str, int, int], PlainStatement]]:
        for number, view in enumerate(self.views):
            yield from ((("views", number, position), each) for position, each in enumerate(view))


Statement = Annotated[_Plain | AnyOfStatement, Field(discriminator="kind")]


def views_of(statement: Statement) -> list[View]:
    """The statement holds where any of these does. A plain statement is its own one view."""
    return statement.views if isinstance(statement, AnyOfStatement) else [[statement]]


def _ranked_twice(references: Iterable[Reference]) -> Iterator[Finding]:
    for key, times in Counter(reference.id for reference in references).items():
        if times > 1:
            yield Finding(("order",), f"ranks {key!r} more than once")


def _excess_over_share(key: str, share: Fraction, among: list[str]) -> dict[str, Fraction]:
    """The terms of `w[key] − share · Σ w[among]`."""
    return {other: (other == key) - share for other in among}
