"""What a unit of each budget or rule is worth, and what each project earns beyond that."""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Floats
from coreband.rpm.compiled.compiling import allocating_kernel
from coreband.rpm.compiled.simplex import shadow_prices
from coreband.rpm.problem import Problem


class Pricing(NamedTuple):
    """The linear relaxation of a problem, a row for each set of project values."""

    prices: Floats
    """By budget or rule."""
    profits: Floats
    """By free project: its value less the price of what it uses."""
    ceiling: Floats
    """No feasible choice of free projects is worth more."""


def price(problem: Problem, values: Floats) -> Pricing:
    """Price the rows for each row of `values`, which has a column for each free project."""
    scales = problem.row_scales
    matrix = np.ascontiguousarray(problem.usage[:, problem.free] * scales[:, None])
    room = problem.room * scales
    units = np.abs(values).max(axis=1, keepdims=True, initial=np.finfo(float).tiny)
    prices = _price_each(np.ascontiguousarray(values / units), matrix, room) * units
    profits = values - prices @ matrix
    return Pricing(prices * scales, profits, prices @ room + np.maximum(profits, 0).sum(axis=1))


@allocating_kernel
def _price_each(values: Floats, matrix: Floats, room: Floats) -> Floats:
    prices = np.empty((len(values), len(room)))
    for case in range(len(values)):
        for row, row_price in enumerate(shadow_prices(values[case], matrix, room)):
            prices[case, row] = row_price
    return prices
