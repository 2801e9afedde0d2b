"""From a model to the arrays that the mathematics works on."""

import numpy as np

from coreband.model.decision import Model
from coreband.model.rows import rows_of
from coreband.model.weighing import weights_of
from coreband.rpm.arrays import Bits, Floats, to_flags
from coreband.rpm.problem import FREE, Problem


def score_ends(model: Model) -> Floats:
    """Scores in their own units: by project, then criterion, then low and high end."""
    return np.array(
        [
            [criterion.ends(project.scores[criterion.id]) for criterion in model.criteria]
            for project in model.projects
        ],
        dtype=np.float64,
    )


def problem_of(model: Model) -> Problem:
    rows = rows_of(model)
    ends = score_ends(model)
    values = np.stack(
        [criterion.values(ends[:, column]) for column, criterion in enumerate(model.criteria)],
        axis=1,
    )
    return Problem(
        low=values.min(axis=2),
        high=values.max(axis=2),
        weights=weights_of(model).points,
        usage=np.array([row.usage for row in rows], np.int64).reshape(len(rows), len(ends)),
        limits=np.array([row.limit for row in rows], np.int64),
        forced=np.full(len(ends), FREE),
    )


def ids_in(model: Model, portfolio: Bits) -> list[str]:
    held = to_flags(portfolio[None], len(model.projects))[0]
    return [model.projects[position].id for position in np.flatnonzero(held)]
