"""The model file: one decision, in the user's terms."""

from fractions import Fraction
from typing import Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from coreband.model.checks import MOST_CRITERIA, MOST_PROJECTS, validate_whole
from coreband.model.criteria import Criterion, Score
from coreband.model.fields import Amount, Cost, Id, Name, Part, Text, ends_of, exact
from coreband.model.rules import GroupRule, Rule, SynergyRule
from coreband.model.statements import Statement

__all__ = ["MOST_CRITERIA", "MOST_PROJECTS", "Model", "Project", "Resource"]

Fit = Literal["low", "middle", "high"]


class Resource(Part):
    """Something that projects use up, such as money or staff."""

    id: Id
    name: Name | None = None
    unit: Name | None = None
    budget: Amount = Field(ge=0)
    fit: Fit | None = None
    """Which end of a cost range must fit the budget. The high one, if not given."""

    @property
    def label(self) -> str:
        return self.name or self.id

    def counted(self, cost: Cost) -> Fraction:
        """What a cost takes from the budget."""
        low, high = ends_of(cost)
        if low == high or self.fit == "low":
            return exact(low)
        return (exact(low) + exact(high)) / 2 if self.fit == "middle" else exact(high)


class Project(Part):
    """A proposal, with a cost in every resource and a score on every criterion."""

    id: Id
    name: Name | None = None
    description: Text | None = None
    tags: dict[Id, Name] = Field(default={}, max_length=100)
    costs: dict[Id, Cost] = {}
    scores: dict[Id, Score]

    @property
    def label(self) -> str:
        return self.name or self.id


class Model(Part):
    """A decision: what could be done, what it is judged by, and what is known so far."""

    format: Literal[1] = 1
    name: Name | None = None
    criteria: list[Criterion] = Field(min_length=1)
    resources: list[Resource] = []
    projects: list[Project] = Field(min_length=1)
    weights: list[Statement] = []
    rules: list[Rule] = []

    @model_validator(mode="wrap")
    @classmethod
    def _parts_fit_together(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        return validate_whole(cls, data, validate)

    @property
    def synergies(self) -> list[SynergyRule]:
        return [rule for rule in self.rules if isinstance(rule, SynergyRule)]

    def counted_costs(self, project: Project) -> dict[str, float]:
        """What a project takes from each budget, by itself."""
        return {each.id: float(each.counted(project.costs[each.id])) for each in self.resources}

    def members(self, rule: GroupRule) -> list[Project]:
        """The projects that a count or spend rule is about."""
        if rule.projects is not None:
            listed = set(rule.projects)
            return [project for project in self.projects if project.id in listed]
        wanted = (rule.tags or {}).items()
        return [project for project in self.projects if wanted <= project.tags.items()]
