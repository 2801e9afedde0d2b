"""What a group can say about weights.

A statement's constraints are linear in the weights, each named by the id of a criterion or of an
objective. The formulation puts the sum of an objective's criteria in its place.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise, product
from typing import Annotated, Literal

from pydantic import Field, field_validator

from coreband.model.schema.fields import Id, Name, Number, exact, one_message, unused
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
            yield from (Reference(("order", rank), "weighed", key) for key in tier)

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
        if {*top, *bottom} not in ({*catalog.criteria}, {*catalog.tree.members(None)}):
            return f"{names[0]} {verb} at least as much as {names[1]}"
        if len(bottom) == 1 < len(top):
            return f"{names[1]} matters least"
        return f"{names[0]} {verb.removeprefix('each ')} most"


class RangeStatement(Bounded):
    """Bounds on one weight, as a share of all the weight or of one objective's."""

    kind: Literal["range"]
    id: Id | None = None
    criterion: Id
    within: Id | None = Field(default=None, exclude_if=unused)

    def references(self) -> Iterator[Reference]:
        yield Reference(("criterion",), "weighed", self.criterion)
        if self.within is not None:
            yield Reference(("within",), "objectives", self.within)

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        known = self.within in catalog.objectives and self.criterion in catalog.weighed
        if known and self.within and self.within not in catalog.tree.ancestors(self.criterion):
            cause = f"{self.criterion!r} is not under {self.within!r}"
            yield Finding(("within",), cause, ("objectives", self.within))

    def constraints(self, catalog: Catalog) -> Constraints:
        if self.within is None:
            return self._between({self.criterion: ONE})
        return _ratio_between(self.criterion, self.within, self.min, self.max)

    def describe(self, catalog: Catalog) -> str:
        name = catalog.criterion_label(self.criterion)
        whole = catalog.criterion_label(self.within) if self.within else "the weight"
        return f"{name} carries {self._bounds(format_percent)} of {whole}"


class RatioStatement(Bounded):
    """`criterion` weighs between `min` and `max` times as much as `to`."""

    kind: Literal["ratio"]
    id: Id | None = None
    criterion: Id
    to: Id

    def references(self) -> Iterator[Reference]:
        yield Reference(("criterion",), "weighed", self.criterion)
        yield Reference(("to",), "weighed", self.to)

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        if self.criterion == self.to:
            yield Finding(("to",), f"compares {self.to!r} with itself")

    def constraints(self, catalog: Catalog) -> Constraints:
        return _ratio_between(self.criterion, self.to, self.min, self.max)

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
        return (Reference(("terms", key), "weighed", key) for key in self.terms)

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
        return (Reference(("order", rank), "weighed", key) for rank, key in enumerate(self.order))

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        return _ranked_twice(self.references())

    def constraints(self, catalog: Catalog) -> Constraints:
        """Of n ranked criteria, the centroid gives the k-th a share of (1/k + … + 1/n) / n."""
        count = len(self.order)
        shares = {
            key: sum((Fraction(1, later) for later in range(rank, count + 1)), ZERO)
            for rank, key in enumerate(self.order, start=1)
        }
        return _near(shares, self.percent)

    def describe(self, catalog: Catalog) -> str:
        order = ", ".join(map(catalog.criterion_label, self.order))
        margin = format_number(self.percent, 4)
        return f"Weights lie within ±{margin} % of the centre of the ranking {order}"


class NearStatement(Kind):
    """Each listed weight is within `percent` of its share of the listed weights' total."""

    kind: Literal["near"]
    id: Id | None = None
    weights: dict[Id, Annotated[Number, Field(ge=0)]] = Field(min_length=1)
    percent: Number = Field(ge=0)

    @field_validator("weights")
    @classmethod
    def _some_weight(cls, weights: dict[str, float]) -> dict[str, float]:
        if not any(weights.values()):
            raise ValueError("are all 0; at least one must be above that")
        return weights

    def references(self) -> Iterator[Reference]:
        return (Reference(("weights", key), "weighed", key) for key in self.weights)

    def constraints(self, catalog: Catalog) -> Constraints:
        return _near({key: exact(weight) for key, weight in self.weights.items()}, self.percent)

    def describe(self, catalog: Catalog) -> str:
        """Under an emphasis the numbers are no project's own weights, so they are not given."""
        emphases = (catalog.weighed[key].emphasis for key in self.weights if key in catalog.weighed)
        total = sum(self.weights.values())
        shares = [
            f"{catalog.criterion_label(key)} {format_percent(weight / total)}"
            for key, weight in self.weights.items()
        ]
        centre = listed(shares, most=8)
        if tags := list(dict.fromkeys(each.tag for each in emphases if each)):
            centre = f"the official weights for each {listed(tags)}"
        parents = {catalog.tree.parents.get(key) for key in self.weights}
        parent = parents.pop() if len(parents) == 1 else None
        subject = f"In {catalog.criterion_label(parent)}, weights" if parent else "Weights"
        if not self.percent:
            return f"{subject} are fixed at {centre}"
        return f"{subject} lie within ±{format_number(self.percent, 4)} % of {centre}"


_Plain = (
    RankStatement
    | RangeStatement
    | RatioStatement
    | LinearStatement
    | FloorStatement
    | CentroidStatement
    | NearStatement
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


def _ratio_between(key: str, to: str, least: float | None, most: float | None) -> Constraints:
    if least is not None:
        yield at_least({key: ONE, to: -exact(least)}, ZERO)
    if most is not None:
        yield at_most({key: ONE, to: -exact(most)}, ZERO)


def _near(centre: dict[str, Fraction], percent: float) -> Constraints:
    """With s for a key's share of `centre`, `w[key] − s · (1 ± margin) · Σ w` has a known sign."""
    total, margin = sum(centre.values()), exact(percent) / 100
    for key, weight in centre.items():
        for side, factor in ((at_least, 1 - margin), (at_most, 1 + margin)):
            yield side({other: (other == key) - factor * weight / total for other in centre}, ZERO)
