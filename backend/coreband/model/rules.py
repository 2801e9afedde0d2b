"""What a portfolio must obey, beside its budgets."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from coreband.model.fields import Bounded, Cost, Id, Name, Number, Part, Quantity, Text


class ForceRule(Part):
    """A project is forced in or out."""

    kind: Literal["include", "exclude"]
    id: Id | None = None
    project: Id
    reason: Text | None = None


class RequiresRule(Part):
    """A project is chosen only together with all that it needs."""

    kind: Literal["requires"]
    id: Id | None = None
    project: Id
    needs: list[Id] = Field(min_length=1)


class GroupRule(Bounded):
    """Bounds over the listed projects, those with all the given tags, or else all projects."""

    projects: list[Id] | None = None
    tags: dict[Id, Name] | None = None

    @model_validator(mode="after")
    def _one_way_to_choose(self) -> Self:
        if self.projects is not None and self.tags is not None:
            raise ValueError("takes projects or tags, not both")
        return self


class CountRule(GroupRule):
    """Bounds on how many projects of a group are chosen."""

    kind: Literal["count"]
    id: Id | None = None


class SpendRule(GroupRule):
    """Bounds on what the chosen projects of a group cost."""

    kind: Literal["spend"]
    id: Id | None = None
    resource: Id


class LinearRule(Bounded):
    """Bounds on the sum of the chosen projects' factors."""

    kind: Literal["linear"]
    id: Id | None = None
    terms: dict[Id, Number] = Field(min_length=1)


class SynergyRule(Part):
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


Rule = Annotated[
    ForceRule | RequiresRule | CountRule | SpendRule | LinearRule | SynergyRule,
    Field(discriminator="kind"),
]
