"""Projects, their options, and the ways to select some of them."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    TypeAdapter,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from coreband.model.schema.criteria import Score
from coreband.model.schema.fields import (
    COST_DECIMALS,
    Cost,
    Id,
    Name,
    Part,
    Text,
    ends_of,
    exact,
    unused,
)
from coreband.model.wording import listed

MOST_PERIODS = 30
MOST_OPTIONS = 20
_COST: TypeAdapter[Cost] = TypeAdapter(Cost)


class Profile(Part):
    """A cost for each period from the start."""

    profile: list[Cost] = Field(min_length=1, max_length=MOST_PERIODS)


def _cost_or_profile(value: Any, _validate: ValidatorFunctionWrapHandler) -> Any:
    """Gives only the errors of the one that was meant."""
    if isinstance(value, Mapping | Profile):
        return Profile.model_validate(value)
    return _COST.validate_python(value)


TimedCost = Annotated[Cost | Profile, WrapValidator(_cost_or_profile)]


def by_period(cost: TimedCost) -> list[Cost]:
    """From the start. A plain cost falls in the starting period."""
    return cost.profile if isinstance(cost, Profile) else [cost]


def cost_ends(cost: TimedCost) -> tuple[float, float]:
    """The least and the most that it comes to, over all periods."""
    if not isinstance(cost, Profile):
        return ends_of(cost)
    lows, highs = zip(*map(ends_of, cost.profile), strict=True)
    return float(sum(map(exact, lows))), float(sum(map(exact, highs)))


def scaled_cost(cost: TimedCost, factor: Fraction) -> TimedCost:
    def scaled(part: Cost) -> Cost:
        low, high = (float(round(exact(end) * factor, COST_DECIMALS)) for end in ends_of(part))
        return low if low == high else (low, high)

    if isinstance(cost, Profile):
        return Profile(profile=list(map(scaled, cost.profile)))
    return scaled(cost)


class Option(Part):
    """One level or design of a project, with a cost in every resource and every score."""

    id: Id
    name: Name | None = None
    costs: dict[Id, TimedCost] = {}
    scores: dict[Id, Score]

    @property
    def label(self) -> str:
        return self.name or self.id


class Project(Part):
    """A proposal. It has a cost in every resource and every score, or else options that have."""

    id: Id
    name: Name | None = None
    description: Text | None = None
    tags: dict[Id, Name] = Field(default={}, max_length=100)
    costs: dict[Id, TimedCost] = {}
    scores: dict[Id, Score] = {}
    options: list[Option] = Field(default=[], max_length=MOST_OPTIONS, exclude_if=unused)
    starts: list[Id] | None = Field(
        default=None,
        min_length=1,
        exclude_if=unused,
        description="The periods in which it may start. By default, the first.",
    )

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def alternatives(self) -> "Mapping[str | None, Alternative]":
        """Its options by id. A project with none is its own one alternative, under None."""
        return {each.id: each for each in self.options} if self.options else {None: self}

    def label_with(self, option: str | None) -> str:
        """As in "Cyber (Gold)"."""
        if option is None:
            return self.label
        known = self.alternatives.get(option)
        return f"{self.label} ({known.label if known else option})"

    def options_allowed(self) -> str:
        """What to say of an option that it does not have."""
        known = ", ".join(each.id for each in self.options)
        return f"must be one of {known}" if known else f"{self.label} has no options"

    def with_alternative(self, option: str | None, **fields: object) -> Self:
        """A copy with other costs or scores, its own or an option's. It is not checked."""
        if option is None:
            return self.model_copy(update=fields)
        options = [
            each.model_copy(update=fields) if each.id == option else each for each in self.options
        ]
        return self.model_copy(update={"options": options})

    def with_each(
        self, field: Literal["costs", "scores"], edit: Callable[[dict[str, Any]], dict[str, Any]]
    ) -> Self:
        """A copy with the costs or the scores of every alternative edited. It is not checked."""
        project = self
        for option, own in self.alternatives.items():
            project = project.with_alternative(option, **{field: edit(getattr(own, field))})
        return project


Alternative = Project | Option
"""What has costs and scores."""


def duration(alternative: Alternative) -> int:
    """In periods: as long as its longest profile."""
    return max((len(by_period(cost)) for cost in alternative.costs.values()), default=1)


class Selection(Part):
    """The listed projects, those with all the given tags, or else all projects."""

    projects: list[Id] | None = None
    tags: dict[Id, Name] | None = None

    @model_validator(mode="after")
    def _one_way_to_choose(self) -> Self:
        if self.projects is not None and self.tags is not None:
            raise ValueError("takes projects or tags, not both")
        return self

    def members(self, projects: Mapping[str, Project]) -> list[str]:
        if self.projects is not None:
            return self.projects
        wanted = (self.tags or {}).items()
        return [key for key, project in projects.items() if wanted <= project.tags.items()]

    def _with_tags(self) -> str:
        tags = [f"{tag} {value}" for tag, value in (self.tags or {}).items()]
        return f" with {listed(tags)}" if tags else ""
