"""What the kinds of rule and statement have in common.

Each kind has three methods: `references`, `constraints` and `describe`. They have no default, and
are called on the unions `Rule` and `Statement`, so the type checker refuses a kind that lacks one.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Generic, Literal, NamedTuple, Self, TypeVar

from pydantic import model_validator

from coreband.model.schema.criteria import Criterion, Emphasis
from coreband.model.schema.fields import Number, Part, exact
from coreband.model.schema.objectives import Objective, Tree, Weighed
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource
from coreband.model.wording import bounds, format_amount, format_number

ZERO, ONE = Fraction(0), Fraction(1)

Place = tuple[str | int, ...]
NamedSection = Literal["criteria", "objectives", "weighed", "resources", "projects", "periods"]
"""An attribute of `Catalog`."""
Variable = TypeVar("Variable", bound=Hashable)


class Reference(NamedTuple):
    """An id that a rule or statement names, and where in it that id stands."""

    place: Place
    section: NamedSection
    id: str


def listed_ids(field: str, section: NamedSection, ids: list[str] | None) -> Iterator[Reference]:
    return (Reference((field, position), section, key) for position, key in enumerate(ids or []))


class Finding(NamedTuple):
    """A flaw, with the section and id of the other part that it concerns."""

    place: Place
    cause: str
    about: tuple[str, str] | None = None


class LinearConstraint(NamedTuple, Generic[Variable]):
    """The sum of each variable times its factor is at most `bound`."""

    terms: Mapping[Variable, Fraction]
    bound: Fraction


def at_most(terms: Mapping[Variable, Fraction], bound: Fraction) -> LinearConstraint[Variable]:
    return LinearConstraint(terms, bound)


def at_least(terms: Mapping[Variable, Fraction], bound: Fraction) -> LinearConstraint[Variable]:
    return LinearConstraint({variable: -factor for variable, factor in terms.items()}, -bound)


class Catalog:
    """The parts that a rule or statement can name, by id.

    In a label, the id stands in for a part that the model does not have yet.
    """

    def __init__(
        self,
        criteria: Iterable[Criterion],
        resources: Iterable[Resource] = (),
        projects: Iterable[Project] = (),
        *,
        objectives: Iterable[Objective] = (),
        periods: Iterable[str] = (),
        delay_loss: float = 0,
    ) -> None:
        self.criteria = {each.id: each for each in criteria}
        self.objectives = {each.id: each for each in objectives}
        self.weighed: dict[str, Weighed] = {**self.objectives, **self.criteria}
        self.tree = Tree(self.criteria, self.objectives.values())
        self.resources = {each.id: each for each in resources}
        self.projects = {each.id: each for each in projects}
        self.periods, self.delay_loss = list(periods), delay_loss

    def criterion_label(self, key: str) -> str:
        """Of an objective too."""
        return self.weighed[key].label if key in self.weighed else key

    def resource_label(self, key: str) -> str:
        return self.resources[key].label if key in self.resources else key

    def project_label(self, key: str, option: str | None = None) -> str:
        return self.projects[key].label_with(option) if key in self.projects else key

    def emphases(self, criterion: str) -> list[Emphasis]:
        """Those on the criterion and on the objectives above it."""
        path = (self.weighed[key] for key in (criterion, *self.tree.ancestors(criterion)))
        return [each.emphasis for each in path if each.emphasis]

    @property
    def emphasised_tags(self) -> list[str]:
        """The tags by which weights differ."""
        return list(
            dict.fromkeys(one.emphasis.tag for one in self.weighed.values() if one.emphasis)
        )

    def unit_of(self, resource: str) -> str | None:
        return self.resources[resource].unit if resource in self.resources else None

    def format_amount(self, resource: str, amount: float) -> str:
        return format_amount(amount, self.unit_of(resource), rounded=False)


class Kind(Part):
    """A kind of rule or statement."""

    def flaws(self, catalog: Catalog) -> Iterable[Finding]:
        """What is wrong with it in this model, beside naming a part that is not there."""
        return ()


class Bounded(Kind):
    """A statement or rule with a lower bound, an upper bound, or both."""

    min: Number | None = None
    max: Number | None = None

    @model_validator(mode="after")
    def _bounds_make_sense(self) -> Self:
        if self.min is None and self.max is None:
            raise ValueError("needs a min, a max or both")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError(f"min {self.min:.15g} is above max {self.max:.15g}")
        return self

    def _between(self, terms: Mapping[Variable, Fraction]) -> Iterator[LinearConstraint[Variable]]:
        if self.max is not None:
            yield at_most(terms, exact(self.max))
        if self.min is not None:
            yield at_least(terms, exact(self.min))

    def _bounds(self, show: Callable[[float], str] = format_number, unit: str | None = None) -> str:
        return bounds(self.min, self.max, show, unit)
