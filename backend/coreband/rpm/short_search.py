"""A first try at the exact search, without the survey of `estimate.survey`.

For a small problem, finding many good references takes longer than the search that they shorten.
"""

import numpy as np

from coreband.errors import LimitError
from coreband.rpm.arrays import Bits, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.scenarios import survey_weights
from coreband.rpm.exact.search import Search
from coreband.rpm.problem import Problem

_MOST_PROJECTS = 48
_MOST_POINTS_AND_ROWS = 64
_REFERENCES = 96
_WORK = 320_000
_SECONDS_AHEAD = 0.1
"""The search is given up once it is expected to need this much longer."""
_MOST_SECONDS = 0.5


def short_search(problem: Problem, effort: Effort) -> Bits:
    """The non-dominated portfolios, with a few optima as the only references.

    Raises LimitError as soon as the search looks long, and also if nothing feasible is found.
    """
    effort = effort.share(0.2).within(_MOST_SECONDS)
    tight = problem.tightened()
    if tight is None or not _is_small(tight):
        raise LimitError("The problem is not small.")
    weights = survey_weights(tight, _REFERENCES, np.random.default_rng(0))
    optima = Oracle(tight).optimise(weights @ tight.mid.T, _WORK, effort)
    references = to_flags(optima.bits[optima.value > -np.inf], tight.size)
    search = Search(tight, references, by_corners=False)
    while len(references) and search.least_seconds_left < _SECONDS_AHEAD:
        if not search.rounds_left:
            return search.finish(effort)
        search.advance(effort)
    raise LimitError("The search is not short.")


def _is_small(problem: Problem) -> bool:
    comparisons = len(problem.weights) + len(problem.limits)
    few = len(problem.free) <= _MOST_PROJECTS and comparisons <= _MOST_POINTS_AND_ROWS
    return few and not problem.pots
