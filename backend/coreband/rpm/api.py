"""All that the layers above may use of the engine, as `from coreband.rpm import api as rpm`.

The names of `computations` are loaded on first use, so that a web process does without Numba.
`non_dominated_portfolios` is for callers who have arrays and no model.
"""

from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from coreband.errors import Flaw, InvalidInputError
from coreband.rpm.arrays import (
    Bits,
    Flags,
    Floats,
    Integers,
    from_bytes,
    to_bits,
    to_bytes,
    to_flags,
)
from coreband.rpm.conflicts import UnsatisfiableError, correction_set, smallest_conflict
from coreband.rpm.effort import (
    DEFAULT_MEMORY,
    Effort,
    OutOfTimeError,
    Progress,
    checkpoint,
    usable_cores,
)
from coreband.rpm.feasibility import (
    ALWAYS,
    InfeasibleError,
    best_by_highs,
    can_be_met,
    feasible_portfolio,
    least_excess,
    least_overdrawn,
    with_binding_pots,
)
from coreband.rpm.pots import Flow, Pots, PotSet
from coreband.rpm.problem import (
    FREE,
    LARGEST_USAGE,
    Earlier,
    Problem,
    Recommendation,
    SolveResult,
    Strategy,
)
from coreband.rpm.runtime import start, warm_up
from coreband.rpm.weights.facets import hull_of
from coreband.rpm.weights.hull import nearest_within
from coreband.rpm.weights.inequalities import Inequality, Rays, at_least, compact, points_of
from coreband.rpm.weights.limits import MOST_EXTREME_POINTS, MOST_STEPS, Allowance, TooWideError
from coreband.rpm.weights.optimum import at_least_as_heavy, extents
from coreband.rpm.weights.polytope import Polytope
from coreband.rpm.weights.regions import Regions
from coreband.rpm.weights.weight_set import WeightSet, can_hold, choices, weight_set

if TYPE_CHECKING:
    from coreband.rpm.computations import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name.startswith("__"):  # The import system asks every module for `__path__`.
            raise AttributeError(name)
        return getattr(import_module("coreband.rpm.computations"), name)


def non_dominated_portfolios(
    low: ArrayLike,
    high: ArrayLike,
    weights: ArrayLike,
    usage: ArrayLike,
    limits: ArrayLike,
    *,
    time_limit: float = 60,
    threads: int | None = None,
) -> Flags:
    """Every non-dominated x in {0, 1}^m with `usage @ x <= limits`, one a row.

    The value of x is `x @ values @ w`, where `low <= values <= high` (m projects by n criteria)
    and w is in the convex hull of the rows of `weights`. `usage` and `limits` are whole numbers
    of any sign. Raises LimitError if the time runs out, and CorebandError if no x is feasible.
    """
    from coreband.rpm.computations import solve  # Loads Numba.

    lows = _numbers("low", low, (None, None))
    projects, criteria = lows.shape
    usage = np.zeros((0, projects)) if isinstance(usage, list | tuple) and not usage else usage
    rows = _whole_numbers("usage", usage, (None, projects))
    problem = Problem(
        low=lows,
        high=_numbers("high", high, lows.shape),
        weights=_numbers("weights", weights, (None, criteria)),
        usage=rows,
        limits=_whole_numbers("limits", limits, (len(rows),)),
        forced=np.full(projects, FREE),
    )
    if not problem.low.size or (problem.low > problem.high).any():
        raise InvalidInputError(Flaw("low", "must have entries, and none above that of high"))
    if not len(problem.weights) or (problem.weights < 0).any():
        raise InvalidInputError(Flaw("weights", "must have rows, and no negative entry"))
    effort = start(time_limit, threads=threads)
    return to_flags(solve(problem, effort, "exact").portfolios, projects)


def _numbers(name: str, given: ArrayLike, shape: tuple[int | None, ...]) -> Floats:
    try:
        array = np.array(given, np.float64, order="C")
    except (TypeError, ValueError):
        raise InvalidInputError(Flaw(name, "must be an array of numbers")) from None
    sizes = zip(shape, array.shape, strict=False)
    if array.ndim != len(shape) or any(wanted not in (None, size) for wanted, size in sizes):
        wanted = " by ".join("any" if size is None else str(size) for size in shape)
        raise InvalidInputError(Flaw(name, f"has the shape {array.shape}, not {wanted}"))
    if not (np.abs(array) < LARGEST_USAGE).all():
        raise InvalidInputError(Flaw(name, "must be finite, and below 2**61"))
    return array


def _whole_numbers(name: str, given: ArrayLike, shape: tuple[int | None, ...]) -> Integers:
    array = _numbers(name, given, shape)
    if (array % 1).any() or np.abs(array).sum(axis=-1).max(initial=0) > LARGEST_USAGE:
        raise InvalidInputError(Flaw(name, "must be whole numbers that add up to less than 2**61"))
    return np.array(given, np.int64, order="C")
