"""From a model to the arrays that the mathematics works on, and back.

The engine has a column for each project and then one for each synergy, which it chooses exactly
when all the synergy's projects are chosen. Those last columns never leave this package.
"""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from coreband.errors import Flaw, InvalidInputError
from coreband.model.decision import Model
from coreband.model.fields import ends_of
from coreband.model.rows import rows_of
from coreband.model.weighing import weights_of
from coreband.rpm.arrays import Bits, Flags, Floats, from_bytes, to_bits, to_bytes, to_flags
from coreband.rpm.problem import FREE, Problem


def problem_of(model: Model) -> Problem:
    rows, ends, count = rows_of(model), score_ends(model), len(model.projects)
    values = np.empty_like(ends)
    for column, criterion in enumerate(model.criteria):
        values[:count, column] = criterion.values(ends[:count, column])
        values[count:, column] = ends[count:, column] / (criterion.best - criterion.worst)
    return Problem(
        low=values.min(axis=2),
        high=values.max(axis=2),
        weights=weights_of(model).points,
        usage=np.array([row.usage for row in rows], np.int64).reshape(len(rows), len(ends)),
        limits=np.array([row.limit for row in rows], np.int64),
        forced=np.full(len(ends), FREE),
    )


def score_ends(model: Model) -> Floats:
    """Scores in their own units: by column, then criterion, then low and high end."""
    criteria = model.criteria
    ends = [[each.ends(project.scores[each.id]) for each in criteria] for project in model.projects]
    ends += [
        [ends_of(rule.scores.get(each.id, 0)) for each in criteria] for rule in model.synergies
    ]
    return np.array(ends, np.float64)


def cost_table(model: Model) -> Floats:
    """Costs as they count, at their lowest and at their highest; by column, then resource."""
    listed = [project.costs for project in model.projects] + [
        rule.costs for rule in model.synergies
    ]
    table = np.empty((3, len(listed), len(model.resources)))
    for column, resource in enumerate(model.resources):
        for row, costs in enumerate(listed):
            cost = costs.get(resource.id, 0.0)
            table[:, row, column] = float(resource.counted(cost)), *ends_of(cost)
    return table


def chosen_columns(model: Model, project_ids: Collection[str]) -> Flags:
    wanted = set(project_ids)
    if unknown := sorted(wanted - {project.id for project in model.projects}):
        raise InvalidInputError(
            *(Flaw("projects", f"there is no project {key!r}") for key in unknown)
        )
    own = [project.id in wanted for project in model.projects]
    return np.array(own + [wanted.issuperset(rule.projects) for rule in model.synergies])


def columns_of(model: Model, packed: NDArray[np.uint8]) -> Bits:
    """Stored portfolios, with their synergies filled in."""
    if not model.synergies:
        return from_bytes(packed)
    held = np.unpackbits(packed, axis=1, count=len(model.projects)).view(np.bool_)
    column = {project.id: position for position, project in enumerate(model.projects)}
    joint = [
        held[:, [column[key] for key in rule.projects]].all(axis=1) for rule in model.synergies
    ]
    return to_bits(np.column_stack([held, *joint]))


def packed_projects(model: Model, bits: Bits) -> NDArray[np.uint8]:
    """Portfolios as they are stored: the projects alone."""
    count = len(model.projects)
    return to_bytes(bits & to_bits((np.arange(64 * bits.shape[1]) < count)[None]), count)


def ids_in(model: Model, portfolio: Bits) -> list[str]:
    held = to_flags(portfolio[None], len(model.projects))[0]
    return [model.projects[position].id for position in np.flatnonzero(held)]
