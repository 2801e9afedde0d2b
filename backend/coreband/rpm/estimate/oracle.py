"""Two searches for single portfolios: which is best in a scenario, and what dominates one."""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, spread_out, to_bits
from coreband.rpm.compiled.bits import copy_into, flip, holds, payable
from coreband.rpm.compiled.compiling import allocating_kernel, kernel
from coreband.rpm.compiled.enumeration import START, Walk, next_solution, plan_walk
from coreband.rpm.dominance import Scores, dominates, scores_of
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem

_MOST_PROBES = 24
_MOST_ROUNDS = 8


class _ScaledProblem(NamedTuple):
    """A problem's free projects, scaled so that values and rows are near 1."""

    free: Integers
    settled: Bits
    usage: Integers
    room: Integers
    matrix: Floats
    limits: Floats
    worth: Floats
    low: Floats
    """By extreme point and free project."""
    high: Floats
    tolerance: float


class Optima(NamedTuple):
    """For each scenario: the best portfolio found, if any, and what its free projects are worth."""

    bits: Bits
    value: Floats
    upper_bound: Floats
    """No portfolio does better. Equal to `value` where the portfolio is proven best."""
    unique: Flags
    """It is proven that every other portfolio is worth at least 2τ less."""


class Oracle:
    """Both searches are exact unless they run out of `steps`, and say which it was.

    They know only the rows. An answer that the pots cannot pay for shows a Hall row that is
    missing, and is sought again with it. One that they can pay for is right for the pots too.
    """

    def __init__(self, problem: Problem) -> None:
        self._adopt(problem)

    def _adopt(self, problem: Problem) -> None:
        self._problem = problem
        free, rows = problem.free, problem.widest_rows
        matrix, limits = problem.scaled_rows
        probes = problem.weights[spread_out(problem.weights, _MOST_PROBES)]
        low, high = probes @ problem.low[free].T, probes @ problem.high[free].T
        self._unit = float(np.abs([low, high]).max(initial=0)) or 1.0
        self._scores = scores_of(problem)
        self._scaled = _ScaledProblem(
            free=free,
            settled=to_bits((problem.forced == 1)[None])[0],
            usage=np.ascontiguousarray(problem.usage[rows][:, free]),
            room=problem.room[rows],
            matrix=matrix[rows],
            limits=limits[rows],
            worth=self._scores.worth[free] / self._unit,
            low=np.ascontiguousarray(low / self._unit),
            high=np.ascontiguousarray(high / self._unit),
            tolerance=problem.tolerance / self._unit,
        )

    def optimise(self, scenarios: Floats, steps: int, effort: Effort) -> Optima:
        """`scenarios` has a row for each scenario, with a value for every project."""
        scaled = self._scaled
        values = np.ascontiguousarray(scenarios[:, scaled.free] / self._unit)
        bits = np.tile(scaled.settled, (len(values), 1))
        value, upper_bound = np.empty(len(values)), np.empty(len(values))
        unique = np.empty(len(values), np.bool_)

        waiting = np.arange(len(values))

        def work(start: int, stop: int) -> None:
            for row in waiting[start:stop]:
                value[row], upper_bound[row], unique[row] = _optimise(
                    self._scaled, values[row], bits[row], steps
                )

        for _ in range(_MOST_ROUNDS):
            effort.spread(work, len(waiting), grain=8)
            if not len(waiting := self._unpayable(bits, waiting[value[waiting] > -np.inf])):
                break
        value[waiting], unique[waiting] = -np.inf, False
        return Optima(bits, value * self._unit, upper_bound * self._unit, unique)

    def climb(self, bits: Bits, steps: int, effort: Effort) -> tuple[Bits, Flags]:
        """Replace each portfolio by one that dominates it, for as long as one is found.

        Returns where they end, and which of those are proven non-dominated. A dominator of p has a
        greater M at the centre, keeps the rows, and at each extreme point has a least lead over p
        of 0 or more, which is one more linear row. `enumeration` walks every solution of that
        programme for some of the points, and each gets the full test. A walk that ends without a
        dominator, and with steps to spare, is the proof.
        """
        tops, proven = bits.copy(), np.empty(len(bits), np.bool_)
        waiting = np.arange(len(bits))

        def work(start: int, stop: int) -> None:
            rows = waiting[start:stop]
            reached, certain = bits[rows], proven[rows]
            _climb(self._scaled, self._scores, reached, certain, steps)
            tops[rows], proven[rows] = reached, certain

        for _ in range(_MOST_ROUNDS):
            effort.spread(work, len(waiting), grain=4)
            moved = waiting[(tops[waiting] != bits[waiting]).any(axis=1)]
            if not len(waiting := self._unpayable(tops, moved)):
                break
        tops[waiting], proven[waiting] = bits[waiting], False
        return tops, proven

    def _unpayable(self, bits: Bits, rows: Integers) -> Integers:
        """Those of the rows that the pots cannot pay for. The Hall rows that say so are kept."""
        paid, short = payable(self._problem, bits[rows])
        if short:
            self._adopt(self._problem.with_hall_rows(short))
        return np.asarray(rows[~paid])


@kernel
def _steps_for_a_check(scaled: _ScaledProblem) -> int:
    return 100 + scaled.usage.size // 16


@kernel
def _read_solution(scaled: _ScaledProblem, walk: Walk, depth: int, portfolio: Bits) -> bool:
    """Write the walk's solution into `portfolio`. Does it keep every row, in exact arithmetic?"""
    copy_into(portfolio, scaled.settled)
    for variable, project in enumerate(scaled.free):
        if walk.start[variable]:
            flip(portfolio, project)
    for step in walk.path[:depth]:
        flip(portfolio, scaled.free[walk.variable[step]])
    for row, room in enumerate(scaled.room):
        used = 0
        for variable, project in enumerate(scaled.free):
            used += scaled.usage[row, variable] * holds(portfolio, project)
        if used > room:
            return False
    return True


@allocating_kernel
def _optimise(
    scaled: _ScaledProblem, values: Floats, best: Bits, steps: int
) -> tuple[float, float, bool]:
    """One row of `Optima`. Ties can be countless, so after one the walk seeks only gains over τ."""
    walk, tolerance = plan_walk(values, scaled.matrix, scaled.limits, -np.inf), scaled.tolerance
    trial, value, depth, unique = best.copy(), -np.inf, START, False
    while depth >= 0:
        if _read_solution(scaled, walk, depth, trial):
            # All that was passed over is worth at most value + τ.
            unique = walk.value[depth] > value + 3 * tolerance
            if walk.value[depth] > value:
                copy_into(best, trial)
                value = walk.value[depth]
        floor = value - 2 * tolerance if unique else value + tolerance
        depth, steps = next_solution(walk, depth, floor, steps - _steps_for_a_check(scaled))
    optimal = steps > 0 or walk.bound <= value + tolerance
    return value, value if optimal else walk.bound, unique and steps > 0


@allocating_kernel
def _plan_to_dominate(scaled: _ScaledProblem, portfolio: Bits) -> tuple[Walk, float]:
    """Theorem 1 as rows: a rival gains the lows of what it adds, and loses the highs it drops."""
    probes = len(scaled.low)
    matrix = np.empty((probes + len(scaled.room), len(scaled.free)))
    limits, floor = np.zeros(len(matrix)), scaled.tolerance
    for row, limit in enumerate(scaled.limits):
        copy_into(matrix[probes + row], scaled.matrix[row])
        limits[probes + row] = limit
    for variable, project in enumerate(scaled.free):
        held = holds(portfolio, project)
        floor += held * scaled.worth[variable]
        ends = scaled.high if held else scaled.low
        for probe in range(probes):
            matrix[probe, variable] = -ends[probe, variable]
            limits[probe] -= held * ends[probe, variable]
    return plan_walk(scaled.worth, matrix, limits, floor), floor


@allocating_kernel
def _climb(scaled: _ScaledProblem, scores: Scores, bits: Bits, proven: Flags, steps: int) -> None:
    trial, gain = scaled.settled.copy(), scores.centre.copy()
    for row, portfolio in enumerate(bits):
        depth, left = START, steps
        while depth >= 0:
            walk, floor = _plan_to_dominate(scaled, portfolio)
            depth, left = START, steps
            while depth >= 0 and not (
                _read_solution(scaled, walk, depth, trial)
                and dominates(scores, trial, portfolio, gain)
            ):
                depth, left = next_solution(walk, depth, floor, left - _steps_for_a_check(scaled))
            if depth >= 0:
                copy_into(portfolio, trial)
        proven[row] = left > 0
