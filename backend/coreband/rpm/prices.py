"""Lagrangian bounds: what a unit of each row is worth, and what each project earns beyond that.

For values v, rows A x <= b and any prices y >= 0, let the reduced profits be d = v - y A. Then
every feasible x in {0, 1} has

    v x <= v x + y (b - A x) = y b + d x <= y b + sum(max(d, 0)) = U.

An x that leaves out a project with d > 0, or takes one with d < 0, is worth at most U - |d|.
With the duals of the linear relaxation as prices, U is that relaxation's optimum.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Floats
from coreband.rpm.compiled.compiling import allocating_kernel
from coreband.rpm.compiled.simplex import MOST_BASIC, bound_rounding, new_tableau, solve_relaxation
from coreband.rpm.problem import Problem

_MOST_WORK = 100_000_000
_BLOCK = 100_000
"""How many project values `upper_bounds` holds at a time."""


class Pricing(NamedTuple):
    """The linear relaxation of a problem. Each array has a first axis for the scenarios."""

    prices: Floats
    """By row."""
    profits: Floats
    """By free project: its value less the price of what it uses."""
    upper_bound: Floats
    """No feasible choice of free projects is worth more."""


def price(problem: Problem, values: Floats) -> Pricing:
    """The relaxation in each scenario. `values` is by scenario and free project.

    Any prices give a true upper bound, so where the work is great, neighbours share theirs.
    """
    step = _sharing(problem, len(values))
    prices = np.repeat(_prices(problem, values[::step]), step, axis=0)[: len(values)]
    return priced_at(problem, values, prices)


def upper_bounds(problem: Problem, weights: Floats, scores: Floats) -> Floats:
    """`price(problem, weights @ scores.T).upper_bound`, without holding all those values."""
    step = _sharing(problem, len(weights))
    prices = _prices(problem, weights[::step] @ scores.T)
    blocks = np.array_split(np.arange(len(weights)), 1 + len(weights) * len(scores) // _BLOCK)
    return np.concatenate(
        [
            priced_at(problem, weights[at] @ scores.T, prices[at // step]).upper_bound
            for at in blocks
        ]
    )


def _sharing(problem: Problem, scenarios: int) -> int:
    """How many scenarios share one set of prices, so that all stay within `_MOST_WORK`."""
    rows, free = len(problem.limits), len(problem.free)
    work = 100 * free + min(rows, MOST_BASIC) * rows * free
    return 1 + scenarios * work // _MOST_WORK


def _prices(problem: Problem, values: Floats) -> Floats:
    matrix, room = problem.scaled_rows
    units = np.abs(values).max(axis=1, keepdims=True, initial=np.finfo(float).tiny)
    found = _price_each(np.ascontiguousarray(values / units), matrix.T.copy(), room, _MOST_WORK)
    return np.asarray(found * units * problem.row_scales)


def priced_at(problem: Problem, values: Floats, prices: Floats) -> Pricing:
    """The bounds at given prices, which are by scenario and row."""
    matrix, room = problem.scaled_rows
    scaled = prices / problem.row_scales
    profits = values - scaled @ matrix
    priced = scaled @ (np.abs(matrix).sum(axis=1) + np.abs(room))
    rounding = bound_rounding(priced, np.abs(values).sum(axis=1), sum(matrix.shape))
    upper_bound = scaled @ room + np.maximum(profits, 0).sum(axis=1) + np.maximum(rounding, 0)
    return Pricing(prices, profits, upper_bound)


@allocating_kernel
def _price_each(values: Floats, matrix: Floats, room: Floats, work: int) -> Floats:
    prices = np.empty((len(values), len(room)))
    for scenario in range(len(values)):
        tableau = new_tableau(values[scenario], matrix, room)
        solve_relaxation(tableau, -np.inf, work)
        for row, row_price in enumerate(tableau.prices):
            prices[scenario, row] = row_price
    return prices
