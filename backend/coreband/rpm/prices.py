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
from coreband.rpm.compiled.simplex import MOST_PRICED_ROWS, bound_rounding, shadow_prices
from coreband.rpm.problem import Problem

_MOST_WORK = 200_000_000


class Pricing(NamedTuple):
    """The linear relaxation of a problem, a row for each set of project values."""

    prices: Floats
    """By row."""
    profits: Floats
    """By free project: its value less the price of what it uses."""
    upper_bound: Floats
    """No feasible choice of free projects is worth more."""


def price(problem: Problem, values: Floats) -> Pricing:
    """Price the rows for each row of `values`, which has a column for each free project.

    Any prices give a true upper bound, so with very many rows some cases share theirs.
    """
    matrix, room = problem.scaled_rows
    rows = problem.widest_rows[:MOST_PRICED_ROWS]
    work = max(1, len(rows)) ** 2 * (len(rows) + len(problem.free) + 1)
    solved = slice(None, None, 1 + len(values) * work // _MOST_WORK)
    units = np.abs(values[solved]).max(axis=1, keepdims=True, initial=np.finfo(float).tiny)
    found = _price_each(np.ascontiguousarray(values[solved] / units), matrix[rows], room[rows])
    prices = np.zeros((len(values), len(room)))
    prices[:, rows] = np.repeat(found * units, solved.step, axis=0)[: len(values)]
    profits = values - prices @ matrix
    rounding = _rounding_of_each(np.ascontiguousarray(values), matrix, room, prices)
    upper_bound = prices @ room + np.maximum(profits, 0).sum(axis=1) + rounding
    return Pricing(prices * problem.row_scales, profits, upper_bound)


@allocating_kernel
def _price_each(values: Floats, matrix: Floats, room: Floats) -> Floats:
    prices = np.empty((len(values), len(room)))
    for case in range(len(values)):
        for row, row_price in enumerate(shadow_prices(values[case], matrix, room)):
            prices[case, row] = row_price
    return prices


@allocating_kernel
def _rounding_of_each(values: Floats, matrix: Floats, room: Floats, prices: Floats) -> Floats:
    rounding = np.empty(len(values))
    for case in range(len(values)):
        rounding[case] = bound_rounding(values[case], matrix, room, prices[case])
    return rounding
