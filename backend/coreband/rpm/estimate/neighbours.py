"""The most promising feasible portfolios within two removals and two additions of a given one."""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Floats, Integers
from coreband.rpm.compiled.bits import Portfolios, copy_into, flip, holds
from coreband.rpm.compiled.compiling import allocating_kernel, inlined, kernel
from coreband.rpm.dominance import dot
from coreband.rpm.effort import Effort
from coreband.rpm.prices import price
from coreband.rpm.problem import Problem


class Breadth(NamedTuple):
    """How many marginal projects to move alone and in pairs, and how many moves to keep."""

    singles: int
    pairs: int
    kept: int


class _Relaxations(NamedTuple):
    """The linear relaxation at each of some weights."""

    weights: Floats
    upper_bound: Floats
    values: Floats
    by_profit: Integers
    """The free projects by rising reduced profit."""
    usage: Integers
    """By project, then by row."""
    limits: Integers


class _Moves(NamedTuple):
    """Sets of up to two projects to flip (-1 for none), and what flipping them changes."""

    projects: Integers
    value: Floats
    use: Integers


class Neighbourhood:
    def __init__(self, problem: Problem, weights: Floats) -> None:
        values = weights @ problem.mid.T
        pricing = price(problem, values[:, problem.free])
        self._relaxations = _Relaxations(
            weights=weights,
            upper_bound=pricing.upper_bound + values[:, problem.forced == 1].sum(axis=1),
            values=values,
            by_profit=np.ascontiguousarray(problem.free[np.argsort(pricing.profits, axis=1)]),
            usage=np.ascontiguousarray(problem.usage.T),
            limits=problem.limits,
        )

    def around(self, portfolios: Portfolios, breadth: Breadth, effort: Effort) -> Bits:
        """`breadth.kept` neighbours of each portfolio. Copies of it make up for any missing."""
        count, words = portfolios.bits.shape
        found = np.repeat(portfolios.bits, breadth.kept, axis=0).reshape(count, breadth.kept, words)

        def run_chunk(start: int, stop: int) -> None:
            _move_each(self._relaxations, portfolios.totals[start:stop], breadth, found[start:stop])

        effort.spread(run_chunk, count, grain=64)
        return found.reshape(-1, words)


@allocating_kernel
def _move_each(relaxations: _Relaxations, totals: Floats, breadth: Breadth, found: Bits) -> None:
    """`found` holds copies of each portfolio. Each copy gets a move, while there are any."""
    size, rows = 1 + breadth.singles + breadth.pairs**2, len(relaxations.limits)
    sides = (
        np.empty((2, size, 2), np.int64),
        np.empty((2, size)),
        np.empty((2, size, rows), np.int64),
    )
    removals = _Moves(sides[0][0], sides[1][0], sides[2][0])
    additions = _Moves(sides[0][1], sides[1][1], sides[2][1])
    room = relaxations.limits.copy()
    gains, picks = np.empty(breadth.kept), np.empty(breadth.kept, np.int64)
    for row, copies in enumerate(found):
        point = _closest_point(relaxations, totals[row])
        _measure_room(relaxations, copies[0], room)
        counts = (
            _list_moves(relaxations, point, copies[0], breadth, removals, -1),
            _list_moves(relaxations, point, copies[0], breadth, additions, 1),
        )
        for copy in range(_pick_moves(removals, additions, counts, room, gains, picks)):
            removal, addition = divmod(picks[copy], counts[1])
            for slot in range(2):
                for project in (
                    removals.projects[removal, slot],
                    additions.projects[addition, slot],
                ):
                    if project >= 0:
                        flip(copies[copy], project)


@kernel
def _closest_point(relaxations: _Relaxations, totals: Floats) -> int:
    """The weights at which the portfolio comes closest to the best."""
    best, least = 0, np.inf
    for point, upper_bound in enumerate(relaxations.upper_bound):
        shortfall = upper_bound - dot(relaxations.weights[point], totals)
        if shortfall < least:
            best, least = point, shortfall
    return best


@kernel
def _measure_room(relaxations: _Relaxations, portfolio: Bits, room: Integers) -> None:
    copy_into(room, relaxations.limits)
    for row in range(len(room)):
        for project in range(len(relaxations.usage)):
            room[row] -= relaxations.usage[project, row] * holds(portfolio, project)


@kernel
def _list_moves(
    relaxations: _Relaxations,
    point: int,
    portfolio: Bits,
    breadth: Breadth,
    moves: _Moves,
    sign: int,
) -> int:
    """Fills `moves` with the empty move, then single ones, then pairs. Returns their count.

    With the sign -1 they remove the least profitable projects held, and with 1 they add the most
    profitable of the others.
    """
    moves.projects[0], moves.value[0], moves.use[0] = -1, 0, 0
    count = 1
    for project in relaxations.by_profit[point][::-sign]:
        if count > breadth.singles:
            break
        if holds(portfolio, project) == (sign < 0):
            moves.projects[count, 0], moves.projects[count, 1] = project, -1
            moves.value[count] = sign * relaxations.values[point, project]
            for row in range(len(relaxations.limits)):
                moves.use[count, row] = sign * relaxations.usage[project, row]
            count += 1
    for first in range(1, min(count, breadth.pairs + 1)):
        for second in range(1, first):
            moves.projects[count, 0] = moves.projects[first, 0]
            moves.projects[count, 1] = moves.projects[second, 0]
            moves.value[count] = moves.value[first] + moves.value[second]
            for row in range(len(relaxations.limits)):
                moves.use[count, row] = moves.use[first, row] + moves.use[second, row]
            count += 1
    return count


@kernel
def _pick_moves(
    removals: _Moves,
    additions: _Moves,
    counts: tuple[int, int],
    room: Integers,
    gains: Floats,
    picks: Integers,
) -> int:
    """Keep the feasible combinations that gain most, in order. Returns how many there are."""
    gains[:] = -np.inf
    count = 0
    for removal in range(counts[0]):
        for addition in range(removal == 0, counts[1]):
            gain = removals.value[removal] + additions.value[addition]
            if _fits(removals.use[removal], additions.use[addition], room) & (gain > gains[-1]):
                count = min(count + 1, len(gains))
                place = count - 1
                while place and gains[place - 1] < gain:
                    gains[place], picks[place] = gains[place - 1], picks[place - 1]
                    place -= 1
                gains[place], picks[place] = gain, removal * counts[1] + addition
    return count


@inlined
def _fits(removed: Integers, added: Integers, room: Integers) -> bool:
    fits = True
    for row in range(len(room)):
        fits &= removed[row] + added[row] <= room[row]
    return fits
