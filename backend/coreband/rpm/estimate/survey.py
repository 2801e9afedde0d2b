"""A quick, unchecked picture of the whole set, good enough to prune a search by."""

import numpy as np

from coreband.rpm.effort import Effort
from coreband.rpm.estimate.explorer import SEARCH_WORK, Explorer
from coreband.rpm.estimate.neighbours import Breadth

_MOST_FOUND = 8_000
_BREADTH = Breadth(10, 5, 30)
_BATCH = 512


def survey(explorer: Explorer, effort: Effort) -> None:
    """Offer the optima at the explorer's weights, and then their neighbours."""
    problem, incumbents = explorer.problem, explorer.incumbents
    for weights in np.split(explorer.weights, [8, 24, 56]):
        explorer.seed(weights @ problem.mid.T, effort, work=SEARCH_WORK // 10)
        if effort.spent():
            return
    # Neighbours are a biased sample, so most of an estimate's list is left to others.
    most = min(_MOST_FOUND, explorer.capacity // 6)
    while len(incumbents) < most and not effort.spent():
        chosen = np.flatnonzero(~incumbents.marks["explored"])[:_BATCH]
        if not len(chosen):
            return
        explorer.offer_neighbours(chosen, _BREADTH, effort)
