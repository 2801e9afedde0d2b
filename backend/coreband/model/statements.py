"""What a group can say about weights."""

from typing import Annotated, Literal

from pydantic import Field

from coreband.model.fields import Bounded, Id, Name, Number, Part, one_message

Tier = Annotated[
    Id | Annotated[list[Id], Field(min_length=1)],
    one_message("must be a criterion's id, or a list of one or more ids"),
]


class RankStatement(Part):
    """Each entry weighs at least as much as the next. A list has no order inside it."""

    kind: Literal["rank"]
    id: Id | None = None
    order: list[Tier] = Field(min_length=1)

    @property
    def tiers(self) -> list[list[str]]:
        return [[entry] if isinstance(entry, str) else entry for entry in self.order]


class RangeStatement(Bounded):
    """Bounds on one weight. The weights sum to 1."""

    kind: Literal["range"]
    id: Id | None = None
    criterion: Id


class RatioStatement(Bounded):
    """`criterion` weighs between `min` and `max` times as much as `to`."""

    kind: Literal["ratio"]
    id: Id | None = None
    criterion: Id
    to: Id


class LinearStatement(Bounded):
    """Bounds on a sum of weights, each times its factor."""

    kind: Literal["linear"]
    id: Id | None = None
    terms: dict[Id, Number] = Field(min_length=1)


class FloorStatement(Part):
    """Every criterion, a later one too, weighs at least `min`."""

    kind: Literal["floor"]
    id: Id | None = None
    min: Number = Field(ge=0, le=1)


class CentroidStatement(Part):
    """The weights lie within `percent` of the rank-order centroid of `order`.

    Where `order` leaves criteria out, the centroid shares out the weight of those it names.
    """

    kind: Literal["centroid"]
    id: Id | None = None
    order: list[Id] = Field(min_length=2)
    percent: Number = Field(ge=0)


_Plain = (
    RankStatement
    | RangeStatement
    | RatioStatement
    | LinearStatement
    | FloorStatement
    | CentroidStatement
)
PlainStatement = Annotated[_Plain, Field(discriminator="kind")]


class AnyOfStatement(Part):
    """At least one view holds. The weight set is the convex hull of the views."""

    kind: Literal["any_of"]
    id: Id | None = None
    name: Name | None = Field(default=None, description="Said in place of the views.")
    views: list[list[PlainStatement]] = Field(min_length=1, max_length=2_000)


Statement = Annotated[_Plain | AnyOfStatement, Field(discriminator="kind")]
