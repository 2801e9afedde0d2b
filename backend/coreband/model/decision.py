"""The model file: one decision, in the user's terms."""

from typing import Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from coreband.model.checks import MOST_CRITERIA, MOST_PROJECTS, validate_whole
from coreband.model.criteria import Criterion, Score
from coreband.model.fields import Amount, Id, Name, Part, Text
from coreband.model.rules import GroupRule, Rule
from coreband.model.statements import Statement

__all__ = ["MOST_CRITERIA", "MOST_PROJECTS", "Model", "Project", "Resource"]


class Resource(Part):
    """Something that projects use up, such as money or staff."""

    id: Id
    name: Name | None = None
    unit: Name | None = None
    budget: Amount = Field(ge=0)

    @property
    def label(self) -> str:
        return self.name or self.id


class Project(Part):
    """A proposal, with a cost in every resource and a score on every criterion."""

    id: Id
    name: Name | None = None
    description: Text | None = None
    tags: dict[Id, Name] = Field(default={}, max_length=100)
    costs: dict[Id, Amount] = {}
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

    def members(self, rule: GroupRule) -> list[Project]:
        """The projects that a count or spend rule is about."""
        if rule.projects is not None:
            listed = set(rule.projects)
            return [project for project in self.projects if project.id in listed]
        wanted = (rule.tags or {}).items()
        return [project for project in self.projects if wanted <= project.tags.items()]
