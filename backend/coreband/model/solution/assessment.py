"""How good a portfolio is that someone picked by hand."""

from collections.abc import Mapping

from pydantic import Field

from coreband.model.arguments import require
from coreband.model.formulation.funding import Financing, funding_of
from coreband.model.schema.fields import COST_DECIMALS, Shape
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, ProjectIds, as_plan
from coreband.model.solution.results import Solution
from coreband.rpm import api as rpm

_SECONDS = 1.0


class Assessment(Shape):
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
    plan: Plan = Field(default={}, description="As assessed, with every start filled in.")
    dominating_plan: Plan | None = Field(default=None, description="That of `dominated_by`.")
    funding: list[Financing] = Field(default=[], description="Who pays, with pots or periods.")


def assess(
    solution: Solution, projects: ProjectIds, plan: Mapping[str, PlanEntry] | None = None
) -> Assessment:
    """`plan` has the projects' options and starts. Takes about a second at most."""
    require(solution, Solution, "solution")
    plan = solution.formulation.packing.completed(as_plan(projects), as_plan(plan or {}))
    return assess_plan(solution, plan, rpm.start(_SECONDS, threads=1))


def assess_plan(solution: Solution, plan: Plan, effort: rpm.Effort) -> Assessment:
    """The plan is complete, and in the model's order."""
    model, formulation = solution.model, solution.formulation
    items = formulation.items
    held = items.select(plan, plan)
    appraisal = rpm.appraise(
        formulation.problem,
        held,
        items.unpack(solution.portfolios),
        complete=solution.result.exact,
        effort=effort,
    )
    recommended = solution.result.minimax_regret
    if plan == recommended.plan and not appraisal.regret_proven:
        # The search has bounded it already, and one portfolio should not show two bounds.
        appraisal = appraisal._replace(regret=recommended.regret)
    broken = formulation.broken_by(plan)
    better = None if appraisal.dominator is None else items.plan(appraisal.dominator)
    counted, low, high = (held @ costs for costs in items.costs)
    mid_value = rpm.mid_value(formulation.problem, held)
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
        dominated_by=None if better is None else list(better),
        dominance_proven=appraisal.dominance_proven,
        plan=plan,
        dominating_plan=better,
        funding=funding_of(model, plan),
    )


def _by_resource(model: Model, amounts: rpm.Floats) -> dict[str, float]:
    ids = [resource.id for resource in model.resources]
    return dict(zip(ids, amounts.round(COST_DECIMALS + 1).tolist(), strict=True))
