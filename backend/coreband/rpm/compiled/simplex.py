"""Shadow prices of a small linear programme, by the dual simplex method with bound flipping.

Callers use the prices in Lagrangian bounds (see `prices`), which hold for any prices >= 0. So
rounding or an early stop here can weaken a bound, but cannot make it false.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Floats, Integers
from coreband.rpm.compiled.compiling import allocating_kernel, kernel

MOST_PRICED_ROWS = 128
"""The tableau is dense, so callers leave any further rows at a price of 0."""
_NEGLIGIBLE = 1e-9


class _Tableau(NamedTuple):
    rows: Floats
    """A column for each variable and then for each slack. The last row is the reduced profits."""
    basis: Integers
    level: Floats
    """The value of each basic variable."""
    freedom: Floats
    """The way each variable may move: 1 from its lower bound, -1 from its upper, 0 if basic."""


@allocating_kernel
def shadow_prices(profits: Floats, matrix: Floats, limits: Floats) -> Floats:
    """The duals of: maximise `profits @ x` with `matrix @ x <= limits` and 0 <= x <= 1."""
    count, size = matrix.shape
    tableau = _Tableau(
        np.zeros((count + 1, size + count)),
        np.arange(size, size + count),
        limits.copy(),
        np.zeros(size + count),
    )
    _start(tableau, profits, matrix)
    ratios, candidates = np.empty(size + count), np.empty(size + count, np.int64)
    for _ in range(50 + 4 * count):
        row, excess = _most_violated(tableau, size)
        entering = _entering(tableau, row, excess, ratios, candidates) if excess else -1
        if entering < 0:
            break
        _pivot(tableau, row, entering, 1.0 if excess > 0 else 0.0)
    prices = np.empty(count)
    for row in range(count):
        prices[row] = max(0.0, -tableau.rows[count, size + row])
    return prices


@kernel
def bound_rounding(profits: Floats, matrix: Floats, limits: Floats, prices: Floats) -> float:
    """What to add to a Lagrangian bound for the rounding that large prices cause.

    The bound less some reduced profits takes fewer than 2(variables + rows) roundings, each within
    2**-53 of the terms' total size. Terms up to a few times the profits round as any sum of values
    does, which is left to the tolerance. But a cent that decides a row of millions can have a price
    of millions, and the terms then cancel.
    """
    size = 0.0
    for row, price in enumerate(prices):
        if price:
            size += price * abs(limits[row])
            for entry in matrix[row]:
                size += price * abs(entry)
    for profit in profits:
        size -= 4 * abs(profit)
    return 2.0**-52 * (len(profits) + len(prices)) * max(size, 0.0)


@kernel
def _start(tableau: _Tableau, profits: Floats, matrix: Floats) -> None:
    count, size = matrix.shape
    for column in range(size):
        tableau.rows[count, column] = profits[column]
        tableau.freedom[column] = -1 if profits[column] > 0 else 1
    for row in range(count):
        tableau.rows[row, size + row] = 1
        for column in range(size):
            tableau.rows[row, column] = matrix[row, column]
            tableau.level[row] -= matrix[row, column] * (profits[column] > 0)


@kernel
def _most_violated(tableau: _Tableau, size: int) -> tuple[int, float]:
    worst, worst_excess = 0, 0.0
    for row, level in enumerate(tableau.level):
        excess = level - 1 if level > 1 and tableau.basis[row] < size else min(level, 0.0)
        if abs(excess) > max(abs(worst_excess), _NEGLIGIBLE):
            worst, worst_excess = row, excess
    return worst, worst_excess


@kernel
def _entering(
    tableau: _Tableau, row: int, excess: float, ratios: Floats, candidates: Integers
) -> int:
    """Flip the cheapest helpful variables until one more would overshoot, and return that one."""
    rows = tableau.rows
    count = 0
    for column in range(rows.shape[1]):
        effect = rows[row, column] * tableau.freedom[column] * np.sign(excess)
        ratios[count], candidates[count] = abs(rows[-1, column]) / effect, column
        count += effect > _NEGLIGIBLE
    for position in range(count // 2 - 1, -1, -1):
        _sift_down(ratios, candidates, position, count)
    remaining = abs(excess)
    while count:
        column = candidates[0]
        remaining -= abs(rows[row, column])
        if remaining <= _NEGLIGIBLE or column >= rows.shape[1] - len(tableau.basis):
            return int(column)
        for other in range(len(tableau.basis)):
            tableau.level[other] -= rows[other, column] * tableau.freedom[column]
        tableau.freedom[column] *= -1
        count -= 1
        ratios[0], candidates[0] = ratios[count], candidates[count]
        _sift_down(ratios, candidates, 0, count)
    return -1


@kernel
def _sift_down(keys: Floats, items: Integers, position: int, count: int) -> None:
    while 2 * position + 1 < count:
        child = 2 * position + 1
        child += child + 1 < count and keys[child + 1] < keys[child]
        if keys[position] <= keys[child]:
            return
        keys[position], keys[child] = keys[child], keys[position]
        items[position], items[child] = items[child], items[position]
        position = child


@kernel
def _pivot(tableau: _Tableau, row: int, entering: int, bound: float) -> None:
    rows = tableau.rows
    pivot = rows[row, entering]
    step = (tableau.level[row] - bound) / pivot
    for other in range(len(tableau.basis)):
        tableau.level[other] -= rows[other, entering] * step
    tableau.level[row] = step + (tableau.freedom[entering] < 0)
    tableau.freedom[tableau.basis[row]] = -1 if bound else 1
    tableau.freedom[entering] = 0
    tableau.basis[row] = entering
    pivot_row = rows[row]
    for column in range(len(pivot_row)):
        pivot_row[column] /= pivot
    for other in range(len(rows)):
        target, factor = rows[other], rows[other, entering]
        if other != row and factor:
            for column in range(len(target)):
                target[column] -= factor * pivot_row[column]
