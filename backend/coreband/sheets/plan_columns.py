"""What the table of portfolios adds for a model with options or periods."""

from collections.abc import Iterator
from math import fsum

from coreband.model.schema.fields import COST_DECIMALS
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, open_starts
from coreband.model.schema.projects import Project
from coreband.sheets.writing import OutputCell

FREE_STARTS = "With no loss for delay, the starts are those of one schedule that fits."


class PlanColumns:
    """Spending in each period, then each project's option, then each project's start."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._with_options = [project for project in model.projects if project.options]
        self._with_starts = model.projects if model.periods else []
        self._outlays = {
            (resource.id, project.id, option, model.periods[start]): [
                (period, float(amount)) for period, amount in resource.spending(own, start).items()
            ]
            for resource in model.resources
            for project in self._with_starts
            for option, own in project.alternatives.items()
            for start in open_starts(project, own, model.periods)
        }
        self.header = [
            *(f"{each.label} in {period}" for each in model.resources for period in model.periods),
            *(f"Option of {_named(project)}" for project in self._with_options),
            *(f"Start of {_named(project)}" for project in self._with_starts),
        ]

    @property
    def notes(self) -> Iterator[str]:
        model = self._model
        if self._with_options:
            yield "An option is given by its id."
        if model.periods and not model.delay_loss:
            yield FREE_STARTS
        if model.periods and any(rule.costs for rule in model.synergies):
            yield "A synergy's cost is in the total, and in no period."

    def cells(self, plan: Plan) -> list[OutputCell]:
        return [
            *(self._spending(plan) if self._model.periods else []),
            *(plan.get(project.id, {}).get("option") for project in self._with_options),
            *(plan.get(project.id, {}).get("start") for project in self._with_starts),
        ]

    def _spending(self, plan: Plan) -> Iterator[float]:
        for resource in self._model.resources:
            amounts: list[list[float]] = [[] for _ in self._model.periods]
            for key, entry in plan.items():
                outlays = self._outlays[resource.id, key, entry.get("option"), entry["start"]]
                for period, amount in outlays:
                    amounts[period].append(amount)
            yield from (round(fsum(each), COST_DECIMALS + 1) for each in amounts)


def _named(project: Project) -> str:
    return project.id if project.label == project.id else f"{project.label} ({project.id})"
