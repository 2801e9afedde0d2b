"""What is left of each budget once the rules, and the room's choices among them, are paid for."""

from pydantic import BaseModel, Field

from coreband.model.formulation import Formulation
from coreband.model.schema.fields import exact
from coreband.model.schema.resources import Resource
from coreband.model.solution.costs import synergies_among


class BudgetLeft(BaseModel):
    resource: str
    name: str
    unit: str | None
    budget: float
    left: float = Field(description="Less what rules and the room's choices have committed.")


def money_left(formulation: Formulation) -> list[BudgetLeft]:
    """A project that must be funded counts at the cheapest option that is still open to it."""
    model, items = formulation.model, formulation.items
    tight = formulation.problem.tightened()
    if tight is None:
        return []
    funded = {
        project.id: [
            own
            for option, own in project.alternatives.items()
            if tight.forced[items.of_project(project.id, option)] != 0
        ]
        for project in model.projects
        if tight.forced[items.of_project(project.id)] == 1
    }

    def left(resource: Resource) -> float:
        costs = [[own.costs[resource.id] for own in each] for each in funded.values()]
        costs += [[each.costs.get(resource.id, 0.0)] for each in synergies_among(model, funded)]
        committed = sum(min(map(resource.counted, each)) for each in costs)
        return float(exact(resource.budget) - committed)

    return [
        BudgetLeft(
            resource=each.id, name=each.label, unit=each.unit, budget=each.budget, left=left(each)
        )
        for each in model.resources
    ]
