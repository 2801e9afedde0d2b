"""The model file: one decision, in the user's terms."""

from typing import Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import Name, Part, unused
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.objectives import Objective
from coreband.model.schema.plans import DelayLoss, Periods
from coreband.model.schema.projects import Alternative, Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import ForceRule, Rule, SettledRule, SynergyRule
from coreband.model.schema.statements import Statement
from coreband.model.schema.validation import validate_whole
from coreband.model.wording import counted, listed


class Model(Part):
    """A decision: what could be done, what it is judged by, and what is known so far."""

    format: Literal[1] = 1
    name: Name | None = None
    criteria: list[Criterion] = Field(min_length=1)
    objectives: list[Objective] = Field(default=[], exclude_if=unused)
    periods: Periods = Field(default=[], exclude_if=unused)
    delay_loss: DelayLoss = Field(default=0, exclude_if=unused)
    resources: list[Resource] = []
    projects: list[Project] = Field(min_length=1)
    weights: list[Statement] = []
    rules: list[Rule] = []

    @model_validator(mode="wrap")
    @classmethod
    def _parts_fit_together(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        return validate_whole(cls, data, validate)

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        """A notebook would otherwise print every score of every project."""
        criteria = listed([each.id for each in self.criteria], most=len(self.criteria))
        catalog, projects = self.catalog, counted(len(self.projects), "project")
        lines = [
            f"{self.name or 'Model'}: {projects}, scored on {criteria}",
            *(each.describe() for each in self.resources),
            *(each.describe(catalog) for each in self.weights),
            *(each.describe(catalog) for each in self.rules),
        ]
        printer.text("\n".join(lines))

    @property
    def catalog(self) -> Catalog:
        return Catalog(
            self.criteria,
            self.resources,
            self.projects,
            objectives=self.objectives,
            periods=self.periods,
            delay_loss=self.delay_loss,
        )

    @property
    def synergies(self) -> list[SynergyRule]:
        return [rule for rule in self.rules if isinstance(rule, SynergyRule)]

    @property
    def agenda(self) -> list[str]:
        """The projects that the room last kept for discussion, in order, decided or not."""
        settled = [rule for rule in self.rules if isinstance(rule, SettledRule)]
        return settled[-1].discuss if settled else []

    @property
    def chosen(self) -> set[str]:
        """The projects that the room has settled or decided."""
        return {key for rule in self.rules for key in rule.chosen()}

    @property
    def has_settled(self) -> bool:
        """Whether the room has settled any project without discussion."""
        return any(rule.chosen() for rule in self.rules if isinstance(rule, SettledRule))

    def without_choices(self, *, keep_decided: bool = False) -> "Model":
        """As if the room had settled nothing. What it decided one by one may be kept."""
        rules = [
            rule
            for rule in self.rules
            if not isinstance(rule, SettledRule)
            and (keep_decided or not (isinstance(rule, ForceRule) and rule.decided))
        ]
        return self.model_copy(update={"rules": rules})

    @property
    def has_plans(self) -> bool:
        """Whether a portfolio is more than its list of projects."""
        return bool(self.periods) or any(project.options for project in self.projects)

    def counted_costs(self, project: Project) -> dict[str, float]:
        """The most that a project takes from each budget, by itself."""
        return {
            each.id: float(
                max(each.counted(own.costs[each.id]) for own in project.alternatives.values())
            )
            for each in self.resources
        }

    def cost_share(self, alternative: Alternative) -> float:
        """One figure for its costs in all resources: the sum of its shares of their budgets."""
        return sum(
            float(each.counted(alternative.costs[each.id])) / (each.budget or 1.0)
            for each in self.resources
        )
