"""What a smaller budget would take out of a plan."""

from collections.abc import Callable, Collection

import numpy as np
from pydantic import Field

from coreband.model.formulation import Formulation, formulate
from coreband.model.schema.fields import COST_DECIMALS, Shape, exact
from coreband.model.schema.plans import Plan, open_starts
from coreband.model.solution.results import Solution
from coreband.rpm import api as rpm

_PREFERENCE = 1e-6
"""Of the greatest value of an item. Among equally good plans, it picks the least changed."""


class Cut(Shape):
    resource: str
    percent: float
    budget: float = Field(description="What is left of it. Pots shrink in proportion.")
    plan: Plan | None = Field(description="Null if no part of the plan fits, or none was found.")
    loss: float | None = Field(description="As a share of the plan's value, if that is positive.")
    exact: bool = Field(description="If not, time ran out, and a better answer may exist.")


def cut_budget(
    solution: Solution,
    plan: Plan,
    percent: float,
    *,
    finished: Collection[str] = (),
    time_limit: float,
    cancelled: Callable[[], bool] | None = None,
) -> Cut:
    """The most valuable part of the plan that fits, once the first budget is cut.

    A project may go, take an option that is no dearer, or start later. None is added. Every rule
    holds, but for what was settled without discussion: that rested on the whole budget. Values are
    those at the centre of the weight set and the middle of each score. The loss is a share of what
    the plan adds to the `finished` work.
    """
    model, effort = solution.model, rpm.start(time_limit, threads=1, cancelled=cancelled)
    solution.formulation.weights.find_points(effort.untimed())
    resource, *others = model.resources
    budget = float(round(exact(resource.budget) * (1 - exact(percent) / 100), COST_DECIMALS))
    poorer = model.model_copy(update={"resources": [resource.with_budget(budget), *others]})
    reduced = formulate(poorer.without_choices(keep_decided=True), like=solution.formulation)
    cut = Cut(resource=resource.id, percent=percent, budget=budget, plan=plan, loss=0, exact=True)
    if not reduced.broken_by(plan):
        return cut
    problem, held = reduced.problem, reduced.items.select(plan, plan)
    values = problem.mid @ problem.centre
    preferred = values + np.where(held, 1, -1) * _PREFERENCE * (np.abs(values).max() or 1.0)
    open_part = problem.forcing(_closed_items(reduced, plan), False)
    best = rpm.best_by_highs(open_part, preferred, effort)[0] if len(open_part.free) else None
    if best is None:
        return cut.model_copy(update={"plan": None, "loss": None, "exact": not effort.spent()})
    done = {key: entry for key, entry in plan.items() if key in finished}
    whole = float(values @ held - values @ reduced.items.select(done, done))
    cut.plan = _no_sooner(reduced.items.plan_of(best), plan, model.periods)
    cut.loss = float(values @ held - values @ best) / whole if whole > 0 else None
    cut.exact = not effort.spent()
    return cut


def _closed_items(formulation: Formulation, plan: Plan) -> rpm.Integers:
    """The items that would add a project to the plan, make one dearer, or start one sooner."""
    model, packing, closed = formulation.model, formulation.packing, []
    resource = model.resources[0]
    for project in model.projects:
        entry = plan.get(project.id)
        if entry is None:
            closed.append(packing.bit_of(project.id, None))
            continue
        costs = {
            key: resource.counted(own.costs[resource.id])
            for key, own in project.alternatives.items()
        }
        start = model.periods.index(entry["start"]) if model.periods else 0
        for option, stages in packing.stages[project.id].items():
            too_long = open_starts(project, project.alternatives[option], model.periods)[-1] < start
            if too_long or costs[option] > costs[entry.get("option")]:
                closed.append(stages[-1].bit)
            closed += [each.bit for each in stages[:-1] if each.start < start]
    return np.array(closed, np.int64)


def _no_sooner(found: Plan, plan: Plan, periods: list[str]) -> Plan:
    """Where nothing depends on time, the items have no starts, and read as the earliest."""
    for key, entry in found.items() if periods else ():
        entry["start"] = max(entry["start"], plan[key]["start"], key=periods.index)
    return found
