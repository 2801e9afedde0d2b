"""How good a portfolio is that someone picked by hand."""

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from coreband.errors import Flaw, InvalidInputError
from coreband.model.arrays import ids_in, problem_of
from coreband.model.decision import Model
from coreband.model.fields import exact
from coreband.model.results import Solution
from coreband.model.rows import culprit, describe_excess, rows_of
from coreband.rpm.arrays import Flags, from_bytes
from coreband.rpm.effort import Effort

_SECONDS = 1.0


class Assessment(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    feasible: bool
    broken: list[str] = Field(description="The budgets and rules that it breaks, in words.")
    costs: dict[str, float]
    value_low: float
    value_high: float
    regret: float = Field(description="The most that it can fall behind a feasible portfolio.")
    regret_share: float | None = Field(description="The regret as a share of its mid value.")
    regret_proven: bool = Field(description="If false, the regret is an upper bound.")
    dominated_by: list[str] | None = Field(description="A feasible portfolio that dominates it.")
    dominance_proven: bool = Field(description="If false, one may exist that was not found.")


def assess(solution: Solution, project_ids: list[str]) -> Assessment:
    """Takes about a second at most."""
    from coreband.rpm.appraisal import appraise

    model = solution.model
    held = membership(model, project_ids)
    appraisal = appraise(
        problem_of(model),
        held,
        from_bytes(solution.portfolios),
        complete=solution.result.exact,
        effort=Effort().within(_SECONDS),
    )
    broken = broken_by(model, held)
    chosen = [model.projects[position] for position in np.flatnonzero(held)]
    mid_value = (appraisal.value_low + appraisal.value_high) / 2
    return Assessment(
        feasible=not broken,
        broken=broken,
        costs={
            resource.id: float(sum(exact(project.costs[resource.id]) for project in chosen))
            for resource in model.resources
        },
        value_low=appraisal.value_low,
        value_high=appraisal.value_high,
        regret=appraisal.regret,
        regret_share=appraisal.regret / mid_value if mid_value > 0 else None,
        regret_proven=appraisal.regret_proven,
        dominated_by=None if appraisal.dominator is None else ids_in(model, appraisal.dominator),
        dominance_proven=appraisal.dominance_proven,
    )


def membership(model: Model, project_ids: list[str]) -> Flags:
    known = [project.id for project in model.projects]
    if unknown := sorted(set(project_ids) - set(known)):
        raise InvalidInputError(
            *(Flaw("projects", f"there is no project {key!r}") for key in unknown)
        )
    wanted = set(project_ids)
    return np.array([key in wanted for key in known])


def broken_by(model: Model, held: Flags) -> list[str]:
    sentences = []
    for row in rows_of(model):
        used = int(np.array(row.usage) @ held)
        if used > row.limit:
            text, amount = culprit(model, row.demand).text, describe_excess(model, row, used)
            sentences.append(f"{text}: missed by {amount}" if amount else text)
    return list(dict.fromkeys(sentences))
