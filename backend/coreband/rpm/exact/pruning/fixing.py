"""Settle the clear projects before any search: Lemma 2, with nothing decided but one project."""

import numpy as np

from coreband.rpm.arrays import Flags
from coreband.rpm.prices import price
from coreband.rpm.problem import Problem

_MOST_REFERENCES = 32
_MOST_RELAXATIONS = 512


def with_clear_projects_fixed(problem: Problem, references: Flags) -> Problem:
    """A smaller problem with the same non-dominated portfolios.

    Take a feasible reference r. At an extreme point, let v count r's projects at their lowest and
    the others at their highest, so that v r - v x is r's least lead over any x (Theorem 1). With
    the bound U and the reduced profits d of `prices`, an x that has project j against the sign of
    d[j] is worth at most U - |d[j]|. If that is below v r at every extreme point, for the same
    sign, then r dominates every such x, and j is fixed by that sign.
    """
    points, free = problem.live_weights, problem.free
    if not 0 < len(points) <= _MOST_RELAXATIONS:
        return problem
    low, high = points @ problem.low[free].T, points @ problem.high[free].T
    needed, unwanted = np.zeros((2, len(free)), np.bool_)
    count = min(_MOST_REFERENCES, _MOST_RELAXATIONS // len(points))
    for held in references[problem.agrees(references)][:count, free]:
        pricing = price(problem, np.where(held, low, high))
        gap = (pricing.upper_bound - low @ held + problem.clear_lead)[:, None]  # U - v r
        needed |= (pricing.profits > gap).all(axis=0)
        unwanted |= (-pricing.profits > gap).all(axis=0)
    return problem.narrowed(free[needed | unwanted], needed[needed | unwanted])
