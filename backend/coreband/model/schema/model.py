"""The model file: one decision, in the user's terms."""

from typing import Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import Name, Part
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.projects import Project, Resource
from coreband.model.schema.rules import Rule, SynergyRule
from coreband.model.schema.statements import Statement
from coreband.model.schema.validation import validate_whole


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
    def catalog(self) -> Catalog:
        return Catalog(self.criteria, self.resources, self.projects)

    @property
    def synergies(self) -> list[SynergyRule]:
        return [rule for rule in self.rules if isinstance(rule, SynergyRule)]

    def counted_costs(self, project: Project) -> dict[str, float]:
        """What a project takes from each budget, by itself."""
        return {each.id: float(each.counted(project.costs[each.id])) for each in self.resources}
