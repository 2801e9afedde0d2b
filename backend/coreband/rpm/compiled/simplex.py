"""The linear relaxation of a 0-1 programme, by the dual simplex method with bound flipping.

Maximise `profits @ x` with `x @ matrix <= limits` and 0 <= x <= 1. The tableau has a line only for
each basic variable. (Its rows are called lines, to tell them from those of the programme.) A row of
the programme enters it when it is broken and leaves when it is slack, so the rows that do not bind
cost little.

Nothing rests on the tableau. It only suggests prices, and `lagrangian_bound` works from the
programme itself and holds for any prices >= 0 (see `prices`). So rounding or an early stop can
weaken a bound, but cannot make it false.
"""

from typing import NamedTuple, TypeVar

import numpy as np
from numba.extending import register_jitable

from coreband.rpm.arrays import Flags, Floats, Integers
from coreband.rpm.compiled.compiling import FIRST, allocating_kernel, inlined, kernel

MOST_BASIC = 256
"""The tableau is dense, so no more rows than this get a price."""
COLUMNS, LINES, WORK = range(3)
"""Positions in `Tableau.counts`."""
OBJECTIVE = FIRST
"""The line of the objective."""
NEGLIGIBLE = 1e-9
Size = TypeVar("Size", float, Floats)


class Tableau(NamedTuple):
    """Variables count from 0, and the slack of row r is called ~r."""

    profits: Floats
    matrix: Floats
    """By variable, then by row. Entries are at most 1 in size."""
    sizes: Floats
    """The sum of each row's limit and entries, and last of the profits, in absolute terms."""
    room: Floats
    """What the fixed variables leave of each limit, and last what they are worth."""
    held: Flags
    """Whether a variable that is fixed or nonbasic is 1."""
    counts: Integers
    """Of the COLUMNS and LINES in use, and of the WORK done, in multiplications."""
    nonbasic: Integers
    """The variable of each column."""
    basic: Integers
    """The variable of each line."""
    levels: Floats
    """The present value of each line's variable, or of the objective."""
    rates: Floats
    """How each line's level changes as each column's variable moves off its bound."""
    prices: Floats
    reduced: Floats
    """The reduced profits of the variables that are not fixed, after `lagrangian_bound`."""
    numbers: Floats
    positions: Integers
    """Scratch space, as is `numbers`."""


@allocating_kernel
def new_tableau(profits: Floats, matrix: Floats, limits: Floats) -> Tableau:
    """Each variable starts at the bound that its profit prefers, which is dual feasible."""
    size, rows = matrix.shape
    lines = 2 + min(size, rows, MOST_BASIC)
    tableau = Tableau(
        profits, matrix, np.zeros(rows + 1), np.zeros(rows + 1), np.empty(size, np.bool_),
        np.zeros(3, np.int64), np.empty(size, np.int64), np.zeros(lines, np.int64),
        np.zeros(lines), np.empty((lines, size)), np.zeros(rows), np.empty(size),
        np.empty(size + rows), np.empty(size + rows, np.int64),
    )  # fmt: skip
    tableau.counts[COLUMNS], tableau.counts[LINES] = size, 1
    for row, limit in enumerate(limits):
        tableau.room[row], tableau.sizes[row] = limit, abs(limit)
    for variable, profit in enumerate(profits):
        tableau.nonbasic[variable], tableau.held[variable] = variable, profit > 0
        tableau.rates[OBJECTIVE, variable] = -abs(profit)
        tableau.levels[OBJECTIVE] += max(profit, 0.0)
        tableau.sizes[rows] += abs(profit)
        for row in range(rows):
            tableau.sizes[row] += abs(matrix[variable, row])
    return tableau


@kernel
def solve_relaxation(tableau: Tableau, floor: float, most_work: int) -> bool:
    """Sets the prices. Returns whether the levels keep all rows and are worth over `floor`."""
    solved = False
    for _ in range(50 + 8 * len(tableau.basic)):
        if tableau.levels[OBJECTIVE] < floor - NEGLIGIBLE or tableau.counts[WORK] > most_work:
            break
        line, row = _most_violated(tableau)
        solved = not line and row < 0
        if solved or (row >= 0 and tableau.counts[LINES] == len(tableau.basic)):
            break
        line = _add_line(tableau, row) if row >= 0 else line
        if _leave_basis(tableau, line, tableau.levels[line] > 1) < 0:
            if row >= 0:
                _drop_line(tableau, line)
            return False
    _set_prices(tableau, OBJECTIVE, 0.0)
    return solved


@kernel
def lagrangian_bound(tableau: Tableau) -> float:
    """The U of `prices`, over the variables that are not fixed, at the tableau's prices."""
    priced, count = tableau.positions, 0
    bound, size = tableau.room[-1], 0.0
    for row, price in enumerate(tableau.prices):
        if price:
            priced[count], count = row, count + 1
            bound, size = bound + price * tableau.room[row], size + price * tableau.sizes[row]
    columns = tableau.counts[COLUMNS]
    for place in range(columns + tableau.counts[LINES] - 1):
        variable = (
            tableau.nonbasic[place] if place < columns else tableau.basic[place - columns + 1]
        )
        if variable >= 0:
            reduced, entries = tableau.profits[variable], tableau.matrix[variable]
            for row in priced[:count]:
                reduced -= tableau.prices[row] * entries[row]
            tableau.reduced[variable] = reduced
            bound += max(reduced, 0.0)
    tableau.counts[WORK] += 4 * columns * (count + 4)
    terms = len(tableau.profits) + len(tableau.prices)
    return float(bound + max(bound_rounding(size, tableau.sizes[-1], terms), 0.0))


@register_jitable
def bound_rounding(priced: Size, profits: Size, terms: int) -> Size:
    """What to add to a Lagrangian bound, if positive, for the rounding that large prices cause.

    `priced` is the rows' sizes times their prices, and `profits` the size of all profits. The
    bound, less some reduced profits, takes fewer than 2 * terms roundings, where `terms` counts the
    variables and the rows. Each is within 2**-53 of the total size.

    While `priced` is at most 4 times `profits`, that is the rounding of any sum of values, which τ
    allows for, and the result is not positive. But a cent that decides a row of millions can have a
    price of millions. Large terms then cancel, and their rounding must be added.
    """
    return 2.0**-52 * terms * (priced - 4 * profits)


@kernel
def fix_basic(tableau: Tableau, line: int, chosen: bool) -> bool:
    """Fixes a line's variable. False if the rows seem to forbid that, as the prices then show."""
    variable = tableau.basic[line]
    column = _leave_basis(tableau, line, chosen)
    if column >= 0:
        fix_nonbasic(tableau, column, chosen)
    else:
        _drop_line(tableau, line)
        _settle(tableau, variable, chosen)
    return column >= 0


@kernel
def fix_nonbasic(tableau: Tableau, column: int, chosen: bool) -> None:
    """Fixes a column's variable, and removes the column. The last one takes its place."""
    variable = tableau.nonbasic[column]
    if tableau.held[variable] != chosen:
        _flip(tableau, column)
    _settle(tableau, variable, chosen)
    last = tableau.counts[COLUMNS] = tableau.counts[COLUMNS] - 1
    tableau.nonbasic[column] = tableau.nonbasic[last]
    for line in range(tableau.counts[LINES]):
        tableau.rates[line, column] = tableau.rates[line, last]


@inlined
def _settle(tableau: Tableau, variable: int, chosen: bool) -> None:
    """Takes a variable that is fixed at 1 out of the room, and adds its profit."""
    tableau.held[variable] = chosen
    if chosen:
        _subtract(tableau.room, 1.0, tableau.matrix[variable])
        tableau.room[-1] += tableau.profits[variable]


@inlined
def _subtract(target: Floats, factor: float, source: Floats) -> None:
    for position in range(len(source)):
        target[position] -= factor * source[position]


@inlined
def _most_violated(tableau: Tableau) -> tuple[int, int]:
    """A line whose variable is out of bounds, or else 0; and a broken row, or else -1."""
    worst, excess = 0, NEGLIGIBLE
    for line in range(1, tableau.counts[LINES]):
        beyond = abs(tableau.levels[line] - 0.5) - 0.5
        if beyond > excess:
            worst, excess = line, beyond
    if worst:
        return worst, -1
    slacks, used = tableau.numbers[: len(tableau.prices)], tableau.counts[LINES]
    for row in range(len(slacks)):
        slacks[row] = tableau.room[row]
    for variable in tableau.nonbasic[: tableau.counts[COLUMNS]]:
        if variable >= 0 and tableau.held[variable]:
            _subtract(slacks, 1.0, tableau.matrix[variable])
            used += 1
    for line in range(1, tableau.counts[LINES]):
        _subtract(slacks, tableau.levels[line], tableau.matrix[tableau.basic[line]])
    tableau.counts[WORK] += used * (len(slacks) + 32)
    worst = -1
    for row, slack in enumerate(slacks):
        if -slack > excess:
            worst, excess = row, -slack
    return 0, worst


@inlined
def _add_line(tableau: Tableau, row: int) -> int:
    """Adds a line for a row's slack, which `_most_violated` has just left in `numbers`."""
    line = tableau.counts[LINES]
    rates = tableau.rates[line, : tableau.counts[COLUMNS]]
    for column in range(len(rates)):
        variable = tableau.nonbasic[column]
        entry = tableau.matrix[variable, row] if variable >= 0 else 0.0
        rates[column] = entry if variable >= 0 and tableau.held[variable] else -entry
    for other in range(1, line):
        factor = tableau.matrix[tableau.basic[other], row]
        if factor:
            _subtract(rates, factor, tableau.rates[other, : len(rates)])
    tableau.basic[line], tableau.levels[line] = ~row, tableau.numbers[row]
    tableau.counts[LINES] += 1
    return int(line)


@inlined
def _drop_line(tableau: Tableau, line: int) -> None:
    last = tableau.counts[LINES] = tableau.counts[LINES] - 1
    tableau.basic[line], tableau.levels[line] = tableau.basic[last], tableau.levels[last]
    for column in range(tableau.counts[COLUMNS]):
        tableau.rates[line, column] = tableau.rates[last, column]


@kernel
def _leave_basis(tableau: Tableau, line: int, to_one: bool) -> int:
    """Bring a line's variable to 0 or 1. Returns its column, or -1 if it cannot get there.

    The cheapest helpful variables are flipped until one more would overshoot, and that one enters.
    If all together fall short, prices far enough along that line put the bound below any value.
    """
    ratios, candidates, count = tableau.numbers, tableau.positions, 0
    remaining = to_one - tableau.levels[line]
    sign = 1.0 if remaining > 0 else -1.0
    remaining, rates = abs(remaining), tableau.rates[line]
    for column in range(tableau.counts[COLUMNS]):
        effect = sign * rates[column]
        # Among columns that cost nothing, the largest pivot is the safest.
        ratios[count] = (max(-tableau.rates[OBJECTIVE, column], 0.0) + 1e-13) / effect
        candidates[count] = column
        count += effect > NEGLIGIBLE
    tableau.counts[WORK] += tableau.counts[COLUMNS] * (tableau.counts[LINES] + 40) + 400
    reach = dearest = 0.0
    for position, column in enumerate(candidates[:count]):
        reach += abs(rates[column]) if tableau.nonbasic[column] >= 0 else np.inf
        dearest = max(dearest, ratios[position])
    if not count or reach < remaining - NEGLIGIBLE:
        step = dearest + (2 * tableau.sizes[-1] + 2) / max(remaining - reach, NEGLIGIBLE)
        _set_prices(tableau, line, sign * step)
        return -1
    for position in range(count // 2 - 1, -1, -1):
        _sift_down(ratios, candidates, position, count)
    while True:
        column = candidates[0]
        remaining -= abs(rates[column])
        count -= 1
        if remaining <= NEGLIGIBLE or tableau.nonbasic[column] < 0 or not count:
            _pivot(tableau, line, column, to_one)
            return int(column)
        _flip(tableau, column)
        ratios[0], candidates[0] = ratios[count], candidates[count]
        _sift_down(ratios, candidates, FIRST, count)


@kernel
def _set_prices(tableau: Tableau, line: int, step: float) -> None:
    """Reads the prices off the objective's line plus `step` times another."""
    tableau.prices[:] = 0
    for column in range(tableau.counts[COLUMNS]):
        variable = tableau.nonbasic[column]
        if variable < 0:
            rate = tableau.rates[OBJECTIVE, column] + step * tableau.rates[line, column]
            tableau.prices[~variable] = max(0.0, -rate)
    if tableau.basic[line] < 0:
        tableau.prices[~tableau.basic[line]] = max(0.0, step)


@inlined
def _flip(tableau: Tableau, column: int) -> None:
    """Moves a nonbasic variable to its other bound."""
    variable = tableau.nonbasic[column]
    tableau.held[variable] = not tableau.held[variable]
    for line in range(tableau.counts[LINES]):
        tableau.levels[line] += tableau.rates[line, column]
        tableau.rates[line, column] *= -1


@kernel
def _sift_down(keys: Floats, items: Integers, position: int, count: int) -> None:
    """Restores a binary heap with the least key on top."""
    while 2 * position + 1 < count:
        child = 2 * position + 1
        child += child + 1 < count and keys[child + 1] < keys[child]
        if keys[position] <= keys[child]:
            return
        keys[position], keys[child] = keys[child], keys[position]
        items[position], items[child] = items[child], items[position]
        position = child


@inlined
def _pivot(tableau: Tableau, line: int, column: int, to_one: bool) -> None:
    rates = tableau.rates[line, : tableau.counts[COLUMNS]]
    leaving, entering = tableau.basic[line], tableau.nonbasic[column]
    inverse = 1 / rates[column]
    step = (to_one - tableau.levels[line]) * inverse
    rates[column] = 1 if to_one else -1
    for position in range(len(rates)):
        rates[position] *= inverse
    for other in range(tableau.counts[LINES]):
        factor = tableau.rates[other, column]
        if other != line and factor:
            tableau.levels[other] += factor * step
            tableau.rates[other, column] = 0
            _subtract(tableau.rates[other], factor, rates)
    tableau.basic[line], tableau.nonbasic[column] = entering, leaving
    if leaving >= 0:
        tableau.held[leaving] = to_one
    if entering < 0:
        _drop_line(tableau, line)
    elif tableau.held[entering]:
        tableau.levels[line] = 1 - step
    else:
        tableau.levels[line] = step
        for position in range(len(rates)):
            rates[position] *= -1
