"""A smooth measure of how far a choice among portfolios is from being settled."""

import numpy as np

from coreband.rpm.arrays import Flags, spread_out
from coreband.rpm.problem import Problem

_MOST_POINTS = 32


def doubt(problem: Problem, portfolios: Flags) -> float:
    """For each portfolio, what its closest rival still lacks to dominate it; summed.

    Square roots favour finishing off a near miss over nibbling at a distant one.
    """
    if len(portfolios) < 2:
        return 0.0
    points = problem.weights
    if len(points) > _MOST_POINTS:
        points = points[spread_out(points, _MOST_POINTS)]
    mids = portfolios @ problem.mid @ points.T
    margins = (portfolios[:, None] != portfolios) @ problem.half @ points.T
    least_leads = (mids[:, None] - mids - margins).min(axis=2)
    np.fill_diagonal(least_leads, -np.inf)
    return float(np.sqrt(np.maximum(-least_leads.max(axis=0), 0)).sum())
