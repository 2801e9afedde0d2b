"""Searches for single portfolios: the best in a scenario, the safest in several, a dominator."""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, spread_out, to_bits
from coreband.rpm.compiled.bits import copy_into, flip, holds, payable
from coreband.rpm.compiled.branch_and_bound import (
    Tree,
    fix_by_reduced_profit,
    is_finished,
    new_tree,
    next_solution,
)
from coreband.rpm.compiled.compiling import allocating_kernel
from coreband.rpm.compiled.simplex import LINES, WORK, lagrangian_bound, solve_relaxation
from coreband.rpm.dominance import Scores, dominates, scores_of
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem

_MOST_PROBES = 64
_WORK_BY_STEP = 64
_LEAST_WORK = 20_000_000
_FIRST_CORE = 12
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


class Minimax(NamedTuple):
    portfolio: Bits | None
    lower_bound: float
    finished: bool


class Oracle:
    """The searches are exact unless they run out of `steps`, and say which it was.

    They know only the rows. An answer that the pots cannot pay for shows a Hall row that is
    missing, and is sought again with it. One that they can pay for is right for the pots too.
    """

    def __init__(self, problem: Problem) -> None:
        self._adopt(problem)

    def _adopt(self, problem: Problem) -> None:
        self.problem = problem
        free = problem.free
        matrix, limits = problem.scaled_rows
        probes = problem.weights[spread_out(problem.weights, _MOST_PROBES)]
        low, high = probes @ problem.low[free].T, probes @ problem.high[free].T
        self._unit = float(np.abs([low, high]).max(initial=0)) or 1.0
        self._scores = scores_of(problem)
        self._scaled = _ScaledProblem(
            free=free,
            settled=to_bits((problem.forced == 1)[None])[0],
            usage=np.ascontiguousarray(problem.usage[:, free].T),
            room=problem.room,
            matrix=np.ascontiguousarray(matrix.T),
            limits=limits,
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
            effort.spread(work, len(waiting), grain=2)
            if not len(waiting := self._unpayable(bits, waiting[value[waiting] > -np.inf])):
                break
        value[waiting], unique[waiting] = -np.inf, False
        return Optima(bits, value * self._unit, upper_bound * self._unit, unique)

    def minimax(
        self, offsets: Floats, values: Floats, floor: float, target: float, steps: int
    ) -> Minimax:
        """The least over feasible x of `max(floor, *(offsets - values @ x))`, if below `target`.

        One more variable, between 0 and 1, says how far that lies from the floor to the target.
        """
        scaled, span = self._scaled, (target - floor) / self._unit
        offsets = offsets - values[:, self.problem.forced == 1].sum(axis=1)
        losses = -values[:, scaled.free].T / self._unit, (offsets - floor) / self._unit
        for _ in range(_MOST_ROUNDS):
            best = scaled.settled.copy()
            found, least, finished = _minimax(self._scaled, *losses, span, best, steps)
            if not found or not len(self._unpayable(best[None], np.zeros(1, np.int64))):
                return Minimax(best if found else None, floor + least * self._unit, finished)
        return Minimax(None, floor, finished=False)

    def climb(self, bits: Bits, steps: int, effort: Effort) -> tuple[Bits, Flags]:
        """Replace each portfolio by one that dominates it, for as long as one is found.

        Returns where they end, and which of those are proven non-dominated. A dominator of p has a
        greater M at the centre, keeps the rows, and at each extreme point has a least lead over p
        of 0 or more, which is one more linear row. `branch_and_bound` visits every solution of that
        programme for some of the points, and each gets the full test. A search that ends without a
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
            effort.spread(work, len(waiting), grain=2)
            moved = waiting[(tops[waiting] != bits[waiting]).any(axis=1)]
            if not len(waiting := self._unpayable(tops, moved)):
                break
        tops[waiting], proven[waiting] = bits[waiting], False
        return tops, proven

    def _unpayable(self, bits: Bits, rows: Integers) -> Integers:
        """Those of the rows that the pots cannot pay for. The Hall rows that say so are kept."""
        paid, short = payable(self.problem, bits[rows])
        if short:
            self._adopt(self.problem.with_hall_rows(short))
        return np.asarray(rows[~paid])


@allocating_kernel
def _read_solution(scaled: _ScaledProblem, tree: Tree, portfolio: Bits) -> bool:
    """Write the tree's solution into `portfolio`. Does it keep every row, in exact arithmetic?"""
    copy_into(portfolio, scaled.settled)
    room = scaled.room.copy()
    for variable, project in enumerate(scaled.free):
        if tree.solution[variable]:
            flip(portfolio, project)
            for row in range(len(room)):
                room[row] -= scaled.usage[variable, row]
    tree.tableau.counts[WORK] += scaled.usage.size + 16 * len(scaled.free)
    keeps = True
    for left in room:
        keeps &= left >= 0
    return keeps


@allocating_kernel
def _optimise(
    scaled: _ScaledProblem, values: Floats, best: Bits, steps: int
) -> tuple[float, float, bool]:
    """One row of `Optima`.

    A search without a good floor is slow, so it starts in a core: the projects whose reduced
    profits are nearest 0. The core doubles until the bound rules out a change in any other.
    """
    value, work, core = -np.inf, _WORK_BY_STEP * steps, _FIRST_CORE
    while True:
        tree = new_tree(values, scaled.matrix, scaled.limits, len(values))
        solve_relaxation(tree.tableau, -np.inf, _LEAST_WORK + work)
        bound = lagrangian_bound(tree.tableau)
        reach = _least_beyond(tree.tableau.reduced, core + 2 * tree.tableau.counts[LINES])
        fix_by_reduced_profit(tree, reach)
        work += tree.tableau.counts[WORK] * (core == _FIRST_CORE)
        value, unique = _improve(scaled, tree, best, value, work)
        if not is_finished(tree):
            return value, value if bound <= value + scaled.tolerance else bound, False
        if bound - reach <= value - 2 * scaled.tolerance:
            return value, value, unique
        work, core = work - tree.tableau.counts[WORK], 2 * core


@allocating_kernel
def _least_beyond(numbers: Floats, count: int) -> float:
    """A size that at least `count` of the numbers stay below, and few more."""
    if count >= len(numbers):
        return np.inf
    low, high = 0.0, 2.0**20
    while high - low > 0.02 * high + 1e-6:
        middle, below = (7 * low + high) / 8 if not low else (low + high) / 2, 0
        for number in numbers:
            below += abs(number) < middle
        low, high = (middle, high) if below < count else (low, middle)
    return high


@allocating_kernel
def _improve(
    scaled: _ScaledProblem, tree: Tree, best: Bits, value: float, work: int
) -> tuple[float, bool]:
    """The tree's best value, and whether all else in it is worth 2τ less.

    Ties can be countless, so after one the search seeks only gains over τ.
    """
    trial, tolerance, unique = best.copy(), scaled.tolerance, True
    while next_solution(tree, value - 2 * tolerance if unique else value + tolerance, work):
        if _read_solution(scaled, tree, trial):
            worth, same = 0.0, value > -np.inf
            for variable, held in enumerate(tree.solution):
                worth += held * tree.tableau.profits[variable]
                same &= held == holds(best, scaled.free[variable])
            if not same and worth > value - 2 * tolerance:
                # All that was passed over is worth at most value + τ.
                unique = worth > value + 3 * tolerance
            if worth > value:
                copy_into(best, trial)
                value = worth
    return value, unique


@allocating_kernel
def _minimax(
    scaled: _ScaledProblem, rates: Floats, starts: Floats, span: float, best: Bits, steps: int
) -> tuple[bool, float, bool]:
    """The losses are `starts + x @ rates`. It seeks only gains over 1000τ."""
    size, rows = scaled.matrix.shape
    matrix, profits = np.zeros((size + 1, rows + len(starts))), np.zeros(size + 1)
    for variable in range(size):
        copy_into(matrix[variable], scaled.matrix[variable])
        copy_into(matrix[variable, rows:], rates[variable])
    limits = np.empty(rows + len(starts))
    copy_into(limits, scaled.limits)
    for scenario, start in enumerate(starts):
        matrix[size, rows + scenario], limits[rows + scenario] = -span, -start
    profits[size] = -span
    tree, work = new_tree(profits, matrix, limits, size), _WORK_BY_STEP * steps
    solve_relaxation(tree.tableau, -np.inf, work)
    relaxed, least, trial = -lagrangian_bound(tree.tableau), span, best.copy()
    while next_solution(tree, 1e3 * scaled.tolerance - least, work):
        if _read_solution(scaled, tree, trial):
            worst = 0.0
            for scenario, loss in enumerate(starts):
                for variable in range(size):
                    loss += tree.solution[variable] * rates[variable, scenario]  # noqa: PLW2901
                worst = max(worst, loss)
            if worst < least:
                copy_into(best, trial)
                least = worst
    bound = least - 1e3 * scaled.tolerance if is_finished(tree) else min(relaxed, least)
    return least < span, max(bound, 0.0), is_finished(tree)


@allocating_kernel
def _plan_to_dominate(scaled: _ScaledProblem, portfolio: Bits) -> tuple[Tree, float]:
    """Theorem 1 as rows: a rival gains the lows of what it adds, and loses the highs it drops."""
    probes, rows = len(scaled.low), len(scaled.room)
    matrix = np.empty((len(scaled.free), rows + probes))
    limits, floor = np.full(rows + probes, scaled.tolerance), scaled.tolerance
    copy_into(limits, scaled.limits)
    for variable, project in enumerate(scaled.free):
        held = holds(portfolio, project)
        floor += held * scaled.worth[variable]
        ends = scaled.high if held else scaled.low
        copy_into(matrix[variable], scaled.matrix[variable])
        for probe in range(probes):
            matrix[variable, rows + probe] = -ends[probe, variable]
            limits[rows + probe] -= held * ends[probe, variable]
    return new_tree(scaled.worth, matrix, limits, len(scaled.free)), floor


@allocating_kernel
def _climb(scaled: _ScaledProblem, scores: Scores, bits: Bits, proven: Flags, steps: int) -> None:
    trial, gain = scaled.settled.copy(), scores.centre.copy()
    for row, portfolio in enumerate(bits):
        beaten, work = True, _WORK_BY_STEP * steps
        while beaten:
            tree, floor = _plan_to_dominate(scaled, portfolio)
            beaten = False
            while not beaten and next_solution(tree, floor, work):
                beaten = _read_solution(scaled, tree, trial) and dominates(
                    scores, trial, portfolio, gain
                )
            if beaten:
                copy_into(portfolio, trial)
            proven[row], work = is_finished(tree), work - tree.tableau.counts[WORK] // 2
