"""A small exact solver for 0-1 programmes, made for thousands of calls a second.

Take the bound U and the reduced profits d of `prices`, and start from the x that has just the
variables with d > 0. Any other x is a set F of flips away, and if feasible is worth at most
U - sum(|d| over F). So only sets whose |d| sum to less than U - floor can beat `floor`. They are
walked depth first, the cheapest first. A branch also ends when all the flips still open to it
could not mend a row, or could not lift the value above the floor.
"""

from typing import NamedTuple, cast

import numpy as np

from coreband.rpm.arrays import Flags, Floats, Integers
from coreband.rpm.compiled.compiling import allocating_kernel, inlined, kernel
from coreband.rpm.compiled.simd import UNIT_ROUNDOFF, WIDTH, VectorRows, covers, load, splat, store
from coreband.rpm.compiled.simplex import MOST_PRICED_ROWS, bound_rounding, shadow_prices

START = cast(int, np.int64(0))
"""The depth of no flips. A plain 0 would have Numba compile its callees twice."""
_MARGIN = 1e-4
"""Loosens each row, whose entries are at most 1, beyond the rounding of doubles."""


class Walk(NamedTuple):
    """A depth-first walk over sets of flips. Arrays are by flip, then by depth."""

    start: Flags
    bound: float
    variable: Integers
    loss: Floats
    gain: Floats
    effect: VectorRows
    gain_in_reach: Floats
    """The most that the flips before this one could add."""
    effect_in_reach: VectorRows
    path: Integers
    lost: Floats
    value: Floats
    slack: VectorRows


@allocating_kernel
def plan_walk(profits: Floats, matrix: Floats, limits: Floats, floor: float) -> Walk:
    """A walk to the solutions of `matrix @ x <= limits` whose `profits @ x` is above `floor`."""
    prices = shadow_prices(profits, matrix[:MOST_PRICED_ROWS], limits[:MOST_PRICED_ROWS])
    reduced, bound = profits.copy(), bound_rounding(profits, matrix, limits, prices)
    for row, row_price in enumerate(prices):
        bound += row_price * limits[row]
        for variable in range(len(profits)):
            reduced[variable] -= row_price * matrix[row, variable]
    start = np.empty(len(profits), np.bool_)
    for variable, profit in enumerate(reduced):
        start[variable], reduced[variable] = profit > 0, abs(profit)
        bound += max(profit, 0.0)
    variables = _cheapest_first(reduced, bound - floor)
    size, width = len(variables) + 2, (len(limits) // WIDTH + 1) * WIDTH
    numbers, vectors = np.zeros((5, size)), np.zeros((3, size, width), np.float32)
    walk = Walk(
        start, bound, variables, numbers[0], numbers[1], vectors[0], numbers[2], vectors[1],
        np.full(size, -1), numbers[3], numbers[4], vectors[2],
    )  # fmt: skip
    _fill(walk, profits, matrix, limits, reduced)
    return walk


@allocating_kernel
def _cheapest_first(losses: Floats, gap: float) -> Integers:
    chosen, count = np.empty(len(losses), np.int64), 0
    for variable, loss in enumerate(losses):
        if loss < gap:
            position = count
            while position and losses[chosen[position - 1]] > loss:
                chosen[position] = chosen[position - 1]
                position -= 1
            chosen[position] = variable
            count += 1
    return chosen[:count]


@kernel
def _fill(walk: Walk, profits: Floats, matrix: Floats, limits: Floats, losses: Floats) -> None:
    """Slacks are summed in float32, and must never come out too small.

    Let R be a row's first |slack| plus the |effect| of every flip, and u the unit roundoff. A step
    rounds an effect and a sum, and so loses at most 2uR. So do the first slack and an entry of
    `effect_in_reach` together. Each effect and the first slack are therefore raised by 3uR.
    """
    for variable, profit in enumerate(profits):
        walk.value[0] += profit * walk.start[variable]
    for flip, variable in enumerate(walk.variable):
        sign = -1.0 if walk.start[variable] else 1.0
        walk.loss[flip], walk.gain[flip] = losses[variable], sign * profits[variable]
        walk.gain_in_reach[flip + 1] = walk.gain_in_reach[flip] + max(walk.gain[flip], 0.0)
    for row, limit in enumerate(limits):
        slack, effects, in_reach = limit + _MARGIN, 0.0, 0.0
        for variable in range(len(profits)):
            slack -= matrix[row, variable] * walk.start[variable]
        for variable in walk.variable:
            effects += abs(matrix[row, variable])
        rounding = 3 * UNIT_ROUNDOFF * (abs(slack) + effects)
        walk.slack[0, row] = slack + rounding
        for flip, variable in enumerate(walk.variable):
            effect = (1.0 if walk.start[variable] else -1.0) * matrix[row, variable] + rounding
            in_reach += max(effect, 0.0)
            walk.effect[flip, row], walk.effect_in_reach[flip + 1, row] = effect, in_reach


@inlined
def _step(walk: Walk, depth: int, flip: int) -> tuple[bool, bool]:
    """Apply a flip below `depth`. Could earlier flips still mend the rows, and do they hold now?"""
    holds = True
    for column in range(0, walk.slack.shape[1], WIDTH):
        slack = load(walk.slack, depth, column) + load(walk.effect, flip, column)
        if not covers(slack + load(walk.effect_in_reach, flip, column), splat(0)):
            return False, False
        store(walk.slack, depth + 1, column, slack)
        holds &= covers(slack, splat(0))
    return True, holds


@kernel
def next_solution(walk: Walk, depth: int, floor: float, steps: int) -> tuple[int, int]:
    """Walk on to a likely solution above `floor`: the flips `path[:depth]`, to be checked exactly.

    Returns the depth, which is -1 at the end, and the steps left, which are 0 if they ran out.
    """
    gap = walk.bound - floor
    while depth >= 0:
        flip = walk.path[depth] = walk.path[depth] + 1
        lost = walk.lost[depth] + walk.loss[flip]
        if flip >= (walk.path[depth - 1] if depth else len(walk.variable)) or lost >= gap:
            depth -= 1
            continue
        steps -= walk.slack.shape[1] // WIDTH
        if steps <= 0:
            return -1, 0
        value = walk.value[depth] + walk.gain[flip]
        mendable, holds = _step(walk, depth, flip)
        if mendable and value + walk.gain_in_reach[flip] > floor:
            depth += 1
            walk.path[depth], walk.lost[depth], walk.value[depth] = -1, lost, value
            if holds and value > floor:
                break
    return depth, steps
