"""What a portfolio must obey, beside its budgets.

A rule's constraints are linear in a few variables, such as `Funded` and `Spending`. The formulation
alone knows how the engine's items make those up.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from coreband.model.schema.fields import (
    Cost,
    Id,
    Number,
    Quantity,
    Text,
    ends_of,
    exact,
    unused,
)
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
    listed_ids,
)
from coreband.model.schema.plans import open_starts
from coreband.model.schema.projects import Selection
from coreband.model.wording import (
    capitalised,
    counted,
    format_amount,
    format_number,
    from_to,
    fund_and_drop,
    listed,
    plural,
    weighted_sum,
)


@dataclass(frozen=True)
class Funded:
    """1 if the portfolio holds the project, or this option of it, and otherwise 0."""

    project: str
    option: str | None = None


@dataclass(frozen=True)
class StartedBy:
    """1 if the project starts in the period at this position, or earlier."""

    project: str
    period: int


@dataclass(frozen=True)
class FinishedBefore:
    """1 if the portfolio holds the project, and its last period comes before this one."""

    project: str
    period: int


@dataclass(frozen=True)
class Spending:
    """What the funded ones among these projects take from a resource, with their synergies."""

    resource: str
    projects: frozenset[str]


PortfolioVariable = Funded | StartedBy | FinishedBefore | Spending
Constraints = Iterable[LinearConstraint[PortfolioVariable]]


class RuleKind(Kind):
    """What every kind of rule may add to the three methods that `kinds` describes."""

    def describe_excess(self, excess: float, catalog: Catalog) -> str | None:
        """An amount by which a constraint of the rule is missed, if such amounts have a unit."""
        return None

    def notices(self, catalog: Catalog) -> Iterable[str]:
        """What is allowed in the rule, but more often a slip than meant."""
        return ()

    def chosen(self) -> Iterable[str]:
        """The projects whose status it makes the room's choice."""
        return ()

    def chosen_options(self, catalog: Catalog) -> Iterable[tuple[str, str]]:
        """The pairs (project, option) whose status it makes the room's choice."""
        return ()


class ForceRule(RuleKind):
    """A project, or one option of it, is forced in or out."""

    kind: Literal["include", "exclude"]
    id: Id | None = None
    project: Id
    option: Id | None = Field(default=None, exclude_if=unused)
    reason: Text | None = None
    decided: bool = Field(
        default=False,
        strict=True,
        exclude_if=unused,
        description="It is the room's decision on a project of the agenda.",
    )

    def references(self) -> Iterator[Reference]:
        yield Reference(("project",), "projects", self.project)

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        project = catalog.projects.get(self.project)
        if project and self.option is not None and self.option not in project.alternatives:
            cause = f"{project.label} has no option {self.option!r}"
            yield Finding(("option",), cause, ("projects", self.project))

    def constraints(self, catalog: Catalog) -> Constraints:
        funded: dict[PortfolioVariable, Fraction] = {Funded(self.project, self.option): ONE}
        yield at_least(funded, ONE) if self.kind == "include" else at_most(funded, ZERO)

    def describe(self, catalog: Catalog) -> str:
        label, funded = catalog.project_label(self.project, self.option), self.kind == "include"
        if self.decided:
            return f"The room decided to {'fund' if funded else 'drop'} {label}"
        return f"{label} {'must be funded' if funded else 'must not be funded'}"

    def chosen(self) -> Iterable[str]:
        """Dropping one option leaves the project open."""
        settles = self.kind == "include" or self.option is None
        return [self.project] if self.decided and settles else []

    def chosen_options(self, catalog: Catalog) -> Iterable[tuple[str, str]]:
        """Funding a project leaves its options open, and funding one of them drops the rest."""
        if not self.decided or (self.kind == "include" and self.option is None):
            return []
        if self.kind == "exclude" and self.option is not None:
            return [(self.project, self.option)]
        return [(self.project, each.id) for each in catalog.projects[self.project].options]


class SettledRule(RuleKind):
    """The room funds and drops these projects without discussion. Options and starts stay open."""

    kind: Literal["settled"]
    id: Id | None = None
    fund: list[Id] = []
    drop: list[Id] = []
    discuss: list[Id] = Field(default=[], description="The agenda, in order. It forbids nothing.")
    loss_at_most: Number | None = Field(
        default=None,
        ge=0,
        description="For the record: the most that it could lose when made, as a share of value.",
    )

    @model_validator(mode="after")
    def _distinct_projects(self) -> Self:
        for key, times in Counter([*self.fund, *self.drop, *self.discuss]).most_common(1):
            if times > 1:
                raise ValueError(f"names the project {key!r} more than once")
        return self

    def references(self) -> Iterator[Reference]:
        for field in ("fund", "drop", "discuss"):
            yield from listed_ids(field, "projects", getattr(self, field))

    def constraints(self, catalog: Catalog) -> Constraints:
        for key in self.fund:
            yield at_least({Funded(key): ONE}, ONE)
        for key in self.drop:
            yield at_most({Funded(key): ONE}, ZERO)

    def describe(self, catalog: Catalog) -> str:
        fund, drop = len(self.fund), len(self.drop)
        if not fund + drop:
            return f"The room put {counted(len(self.discuss), 'project')} on its agenda"
        return (
            f"The room settled {counted(fund + drop, 'project')} without discussion:"
            f" {fund_and_drop(fund, drop)}"
        )

    def chosen(self) -> Iterable[str]:
        return [*self.fund, *self.drop]

    def chosen_options(self, catalog: Catalog) -> Iterable[tuple[str, str]]:
        return [(key, each.id) for key in self.drop for each in catalog.projects[key].options]

    def without(self, *projects: str) -> Self:
        fields = ("fund", "drop", "discuss")
        rest = {
            each: [key for key in getattr(self, each) if key not in projects] for each in fields
        }
        return self.model_copy(update=rest)


class RequiresRule(RuleKind):
    """A project is chosen only together with all that it needs."""

    kind: Literal["requires"]
    id: Id | None = None
    project: Id
    needs: list[Id] = Field(min_length=1)
    finished: bool = Field(
        default=False,
        strict=True,
        exclude_if=unused,
        description="It starts after the last period of each one that it needs.",
    )

    def references(self) -> Iterator[Reference]:
        yield Reference(("project",), "projects", self.project)
        yield from listed_ids("needs", "projects", self.needs)

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        if self.finished and not catalog.periods:
            yield Finding(("finished",), "needs periods, and the model has none", ("periods", ""))
        if self.finished and self.project in self.needs:
            yield Finding(("needs",), f"{self.project!r} cannot start after it has itself finished")

    def constraints(self, catalog: Catalog) -> Constraints:
        for needed in dict.fromkeys(self.needs):
            if self.finished:
                for period in range(len(catalog.periods)):
                    started, ended = StartedBy(self.project, period), FinishedBefore(needed, period)
                    yield at_most({started: ONE, ended: -ONE}, ZERO)
            elif needed != self.project:
                yield at_most({Funded(self.project): ONE, Funded(needed): -ONE}, ZERO)

    def describe(self, catalog: Catalog) -> str:
        project, needs = catalog.project_label(self.project), _names(self.needs, catalog)
        if self.finished:
            return (
                f"{project} starts after {needs} {plural(len(self.needs), 'has', 'have')} finished"
            )
        return f"{project} only together with {needs}"


class GroupRule(Selection, Bounded, RuleKind):
    """Bounds over the listed projects, those with all the given tags, or else all projects."""

    def _unmatched_tags(self, sentence: str, catalog: Catalog) -> Iterator[str]:
        """A notice if the tags match no project: they may be mistyped, or await a late project."""
        if self.tags and not self.members(catalog.projects):
            yield f"No project has the tags in the rule “{sentence}”."


class CountRule(GroupRule):
    """Bounds on how many projects of a group are chosen."""

    kind: Literal["count"]
    id: Id | None = None

    def references(self) -> Iterator[Reference]:
        return listed_ids("projects", "projects", self.projects)

    def constraints(self, catalog: Catalog) -> Constraints:
        return self._between({Funded(key): ONE for key in self.members(catalog.projects)})

    def describe(self, catalog: Catalog) -> str:
        """As in "At least 3 projects with region North"."""
        if self.projects is not None:
            return capitalised(f"{self._bounds()} of {_names(self.projects, catalog)}")
        noun = plural((self.min if self.max is None else self.max) or 0, "project")
        return capitalised(f"{self._bounds()} {noun}{self._with_tags()}")

    def describe_excess(self, excess: float, catalog: Catalog) -> str:
        return counted(excess, "project")

    def notices(self, catalog: Catalog) -> Iterable[str]:
        return self._unmatched_tags(self.describe(catalog), catalog)


class SpendRule(GroupRule):
    """Bounds on what the chosen projects of a group cost."""

    kind: Literal["spend"]
    id: Id | None = None
    resource: Id

    def references(self) -> Iterator[Reference]:
        yield from listed_ids("projects", "projects", self.projects)
        yield Reference(("resource",), "resources", self.resource)

    def constraints(self, catalog: Catalog) -> Constraints:
        return self._between(
            {Spending(self.resource, frozenset(self.members(catalog.projects))): ONE}
        )

    def describe(self, catalog: Catalog) -> str:
        unit = catalog.unit_of(self.resource)
        amount = self._bounds(partial(catalog.format_amount, self.resource), unit)
        if not unit or len(catalog.resources) > 1:
            amount += f" of {catalog.resource_label(self.resource)}"
        if self.projects is not None:
            return f"Spend {amount} on {_names(self.projects, catalog)}"
        if self.tags:
            return f"Spend {amount} on projects{self._with_tags()}"
        return f"Spend {amount} in all"

    def describe_excess(self, excess: float, catalog: Catalog) -> str:
        return catalog.format_amount(self.resource, excess)

    def notices(self, catalog: Catalog) -> Iterable[str]:
        return self._unmatched_tags(self.describe(catalog), catalog)


class LinearRule(Bounded, RuleKind):
    """Bounds on the sum of the chosen projects' factors."""

    kind: Literal["linear"]
    id: Id | None = None
    terms: dict[Id, Number] = Field(min_length=1)

    def references(self) -> Iterator[Reference]:
        return (Reference(("terms", key), "projects", key) for key in self.terms)

    def constraints(self, catalog: Catalog) -> Constraints:
        return self._between({Funded(key): exact(factor) for key, factor in self.terms.items()})

    def describe(self, catalog: Catalog) -> str:
        total = weighted_sum(self.terms, catalog.project_label)
        return f"Counting funded projects, {total} comes to {self._bounds()}"

    def describe_excess(self, excess: float, catalog: Catalog) -> str:
        return format_amount(excess, None, rounded=False)


class SynergyRule(RuleKind):
    """When all these projects are chosen, the costs and scores are added. Either sign."""

    kind: Literal["synergy"]
    id: Id | None = None
    projects: list[Id] = Field(min_length=2)
    costs: dict[Id, Cost] = {}
    scores: dict[Id, Quantity] = {}

    @model_validator(mode="after")
    def _distinct_projects(self) -> Self:
        if len(set(self.projects)) < len(self.projects):
            raise ValueError("names a project more than once")
        return self

    def references(self) -> Iterator[Reference]:
        yield from listed_ids("projects", "projects", self.projects)
        yield from (Reference(("costs", key), "resources", key) for key in self.costs)
        yield from (Reference(("scores", key), "criteria", key) for key in self.scores)

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        for key in filter(catalog.criteria.__contains__, self.scores):
            criterion, place, about = catalog.criteria[key], ("scores", key), ("criteria", key)
            if criterion.curve:
                cause = "has a curve, and a synergy adds only to a linear criterion"
                yield Finding(place, f"{criterion.label} {cause}", about)
            elif any(map(criterion.dwarfed_by, ends_of(self.scores[key]))):
                yield Finding(place, "is over a million scale lengths; check the unit", about)
        for key, cost in self.costs.items():
            if key in catalog.resources and catalog.resources[key].pots and any(ends_of(cost)):
                cause = "has pots, and a synergy's cost belongs to no pot or period"
                yield Finding(
                    ("costs", key), f"{catalog.resource_label(key)} {cause}", ("resources", key)
                )
        for key in self.projects:
            if self.scores and catalog.delay_loss and _may_start_late(key, catalog):
                cause = (
                    f"cannot lose value with delay, and {catalog.project_label(key)} may start late"
                )
                yield Finding(("scores",), f"a synergy's scores {cause}", ("projects", key))

    def constraints(self, catalog: Catalog) -> Constraints:
        """It forbids no portfolio. The formulation gives it an item, with its costs and scores."""
        return ()

    def describe(self, catalog: Catalog) -> str:
        effects = [
            _shift(
                cost, ("cost", "save"), partial(catalog.format_amount, key), catalog.unit_of(key)
            )
            + (f" in {catalog.resource_label(key)}" if len(catalog.resources) > 1 else "")
            for key, cost in self.costs.items()
        ]
        effects += [
            f"{_shift(score, ('score', 'lose'), format_number)} on {catalog.criterion_label(key)}"
            for key, score in self.scores.items()
        ]
        return f"Together, {_names(self.projects, catalog)} {listed(effects) or 'change nothing'}"


Rule = Annotated[
    ForceRule | RequiresRule | CountRule | SpendRule | LinearRule | SynergyRule | SettledRule,
    Field(discriminator="kind"),
]


def _may_start_late(key: str, catalog: Catalog) -> bool:
    project = catalog.projects.get(key)
    return project is not None and any(
        any(open_starts(project, own, catalog.periods)) for own in project.alternatives.values()
    )


def _names(project_ids: list[str], catalog: Catalog) -> str:
    return listed([catalog.project_label(key) for key in project_ids]) or "no project"


def _shift(
    amount: Quantity, verbs: tuple[str, str], show: Callable[[float], str], unit: str | None = None
) -> str:
    """A change as in "cost €5,000 more" or "save €1,000 to €2,000"."""
    low, high = ends_of(amount)
    falls = low < 0 and high <= 0
    figures = from_to(map(show, (-high, -low) if falls else (low, high)), unit)
    return f"{verbs[1]} {figures}" if falls else f"{verbs[0]} {figures} more"
