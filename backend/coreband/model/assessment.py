"""How good a portfolio is that someone picked by hand."""

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from coreband.model.arrays import chosen_columns, columns_of, cost_table, ids_in, problem_of
from coreband.model.decision import Model
from coreband.model.fields import COST_DECIMALS
from coreband.model.results import Solution
from coreband.model.rows import culprit, describe_excess, rows_of
from coreband.rpm.arrays import Floats
from coreband.rpm.starting import start

_SECONDS = 1.0


class Assessment(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    feasible: bool
    broken: list[str] = Field(description="The budgets and rules that it breaks, in words.")
    costs: dict[str, float] = Field(description="What it takes from each budget.")
    costs_low: dict[str, float]
    costs_high: dict[str, float]
    value_low: float
    value_high: float
    regret: float = Field(description="The most that it can fall behind a feasible portfolio.")
    regret_share: float | None = Field(description="The regret as a share of its mid value.")
    regret_proven: bool = Field(description="If false, the regret is an upper bound.")
    dominated_by: list[str] | None = Field(description="A feasible portfolio that dominates it.")
    dominance_proven: bool = Field(description="If false, one may exist that was not found.")


def assess(solution: Solution, projects: list[str]) -> Assessment:
    """Takes about a second at most."""
    from coreband.rpm.appraisal import appraise

    model = solution.model
    held = chosen_columns(model, projects)
    appraisal = appraise(
        problem_of(model),
        held,
        columns_of(model, solution.portfolios),
        complete=solution.result.exact,
        effort=start(_SECONDS, threads=1),
    )
    broken = broken_by(model, projects)
    counted, low, high = (held @ costs for costs in cost_table(model))
    mid_value = (appraisal.value_low + appraisal.value_high) / 2
    return Assessment(
        feasible=not broken,
        broken=broken,
        costs=_by_resource(model, counted),
        costs_low=_by_resource(model, low),
        costs_high=_by_resource(model, high),
        value_low=appraisal.value_low,
        value_high=appraisal.value_high,
        regret=appraisal.regret,
        regret_share=appraisal.regret / mid_value if mid_value > 0 else None,
        regret_proven=appraisal.regret_proven,
        dominated_by=None if appraisal.dominator is None else ids_in(model, appraisal.dominator),
        dominance_proven=appraisal.dominance_proven,
    )


def _by_resource(model: Model, amounts: Floats) -> dict[str, float]:
    ids = [resource.id for resource in model.resources]
    return dict(zip(ids, amounts.round(COST_DECIMALS + 1).tolist(), strict=True))


def broken_by(model: Model, projects: list[str]) -> list[str]:
    """The budgets and rules that a portfolio breaks, in words."""
    held, sentences = chosen_columns(model, projects), []
    for row in rows_of(model):
        used = int(np.array(row.usage) @ held)
        if used > row.limit:
            text, amount = culprit(model, row.demand).text, describe_excess(model, row, used)
            sentences.append(f"{text}: missed by {amount}" if amount else text)
    return list(dict.fromkeys(sentences))
