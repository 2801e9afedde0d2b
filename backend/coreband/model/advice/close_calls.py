"""Which priorities speak for and against each borderline project.

At weights w and middle scores, a project's lead is the value of the best listed portfolio that
holds it, less that of the best one that does not. Over a sample of the weight set, the lead is
set against the weight of each objective or criterion at the top of the tree.

The weights add up to 1, so a lead can also rise with a weight merely because a rival's falls. That
is no reason to give a reader. So a weight is said to help only if the project's own value rises as
it grows at the others' expense, and to hurt only if that value falls.
"""

import numpy as np
from pydantic import Field

from coreband.model.effort import checkpoint
from coreband.model.schema.fields import Shape
from coreband.model.schema.model import Model
from coreband.model.solution.costs import open_alternatives, total_cost
from coreband.model.solution.results import Result, Solution, is_level_open
from coreband.rpm import api as rpm

_SAMPLED_POINTS = 128
_PORTFOLIOS_AT_ONCE = 8_192
_LEAST_CORRELATION = 0.3


class CloseCall(Shape):
    project: str
    helped_by: str | None = Field(description="Its lead rises most surely with this one's weight.")
    hurt_by: str | None = Field(description="Its lead falls most surely with this one's weight.")


def contested(model: Model, result: Result) -> list[str]:
    """The projects whose place or level is open, those with most at stake first.

    As on the Workshop, a stake is the cost times the share of portfolios in the minority.
    """
    if result.too_early:
        return []
    stakes = {}
    for project, standing in zip(model.projects, result.projects, strict=True):
        costs = [1.0]
        for resource in model.resources[:1]:
            ways = open_alternatives(project, standing, resource)
            costs = [total_cost([each], resource).counted for each in ways]
        if standing.status == "borderline":
            stakes[project.id] = abs(costs[-1]) * min(standing.core_index, 1 - standing.core_index)
        elif is_level_open(standing):
            index = max(each.core_index for each in standing.options)
            stakes[project.id] = (costs[-1] - costs[0]) * min(index, 1 - index)
    return sorted(stakes, key=lambda key: -stakes[key])


def close_calls(solution: Solution, projects: list[str]) -> list[CloseCall]:
    """Each project is borderline."""
    model, points = solution.model, solution.formulation.problem.weights
    if len(points) > _SAMPLED_POINTS:
        points = np.random.default_rng(0).choice(points, _SAMPLED_POINTS, replace=False)
    tree = model.catalog.tree
    tops = tree.members(None)
    members = np.array(
        [[one.id in tree.criteria_of(key) for key in tops] for one in model.criteria]
    )
    weights = _standardised(points @ members)
    calls = []
    for project, lead in zip(projects, _leads(solution, projects, points), strict=True):
        correlations = _standardised(lead) @ weights
        correlations *= correlations * _own_slopes(solution, project, members) > 0
        most, least = int(correlations.argmax()), int(correlations.argmin())
        calls.append(
            CloseCall(
                project=project,
                helped_by=tops[most] if correlations[most] >= _LEAST_CORRELATION else None,
                hurt_by=tops[least] if correlations[least] <= -_LEAST_CORRELATION else None,
            )
        )
    return calls


def _own_slopes(solution: Solution, key: str, members: rpm.Flags) -> rpm.Floats:
    """For each column of `members`, its part of the project's value less its part of the weight.

    That is at the central weights, for the project's most valuable option.
    """
    model, packing = solution.model, solution.formulation.packing
    problem = solution.formulation.problem
    values = problem.mid[: len(packing.owners)] * problem.centre
    options = model.catalog.projects[key].options
    plans = [packing.completed([key], {key: {"option": each.id}}) for each in options]
    packed = (packing.pack([key], plan) for plan in plans or [packing.completed([key], None)])
    own = max((packing.flags(each) @ values for each in packed), key=sum)
    return np.asarray(((own - own.sum() * problem.centre) @ members).round(12))


def _leads(solution: Solution, projects: list[str], points: rpm.Floats) -> rpm.Floats:
    """By project and point."""
    formulation = solution.formulation
    columns = [formulation.packing.positions[key] for key in projects]
    best = np.full((2, len(projects), len(points)), -np.inf)
    for start in range(0, len(solution.portfolios), _PORTFOLIOS_AT_ONCE):
        checkpoint()
        packed = solution.portfolios[start : start + _PORTFOLIOS_AT_ONCE]
        values = rpm.totals_of(formulation.items.unpack(packed), formulation.problem.mid) @ points.T
        for place, held in enumerate(formulation.packing.membership(packed)[:, columns].T):
            for side, among in zip(best, (held, ~held), strict=True):
                side[place] = np.maximum(side[place], values[among].max(axis=0, initial=-np.inf))
    return np.asarray(best[0] - best[1])


def _standardised(samples: rpm.Floats) -> rpm.Floats:
    """Each column gets the mean 0 and the length 1, or is all 0 if it does not vary."""
    centred = samples - samples.mean(axis=0)
    lengths = np.linalg.norm(centred, axis=0)
    return np.asarray(centred / np.where(lengths > 1e-12, lengths, np.inf))
