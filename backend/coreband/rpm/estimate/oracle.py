"""Searches for single portfolios: the best in a scenario, the safest in several, a dominator.

Each is a 0-1 programme for `compiled.branch_and_bound`, which works in doubles. Every solution that
it reports is checked here against the rows in whole numbers. A search stops when it has done the
`work` that it was given, in the units of `compiled.simplex`, and says whether it had finished.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, spread_out, to_bits
from coreband.rpm.compiled.bits import copy_into, flip, holds, payable
from coreband.rpm.compiled.branch_and_bound import (
    SearchTree,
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
"""How many extreme points give a row to the search for a dominator."""
_WORK_FOR_THE_ROOT = 20_000_000
"""The first linear relaxation gets this much more, so that any search has a useful bound."""
_FIRST_UNFIXED = 12
"""About how many projects the first restricted problem of `_optimise` leaves unfixed."""
_MOST_ROUNDS = 8
"""How often a search is run, each time with the Hall rows that the last answer broke."""


class _ScaledProblem(NamedTuple):
    """A problem's free projects, scaled so that values and rows are near 1."""

    free: Integers
    forced_in: Bits
    usage: Integers
    """By free project and row. With `room`, it is for the exact check."""
    room: Integers
    matrix: Floats
    """With `limits`, the same rows in doubles, for the branch and bound."""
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
    """The best one found, if any is below the target."""
    lower_bound: float
    finished: bool
    """The search ended before its work ran out."""


class Oracle:
    """The searches on one problem. Each is exact unless it runs out of work.

    They see the rows, but not the pots. An answer that the pots cannot pay for shows a Hall row
    that is missing. That row is added to `problem`, and the answer is sought again. An answer that
    the pots can pay for is right as it is, since they only make the feasible set smaller.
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
            forced_in=to_bits((problem.forced == 1)[None])[0],
            usage=np.ascontiguousarray(problem.usage[:, free].T),
            room=problem.room,
            matrix=np.ascontiguousarray(matrix.T),
            limits=limits,
            worth=self._scores.worth[free] / self._unit,
            low=np.ascontiguousarray(low / self._unit),
            high=np.ascontiguousarray(high / self._unit),
            tolerance=problem.tolerance / self._unit,
        )

    def optimise(self, scenarios: Floats, work: int, effort: Effort) -> Optima:
        """The best portfolio in each scenario. `scenarios` is by scenario and project."""
        scaled = self._scaled
        values = np.ascontiguousarray(scenarios[:, scaled.free] / self._unit)
        bits = np.tile(scaled.forced_in, (len(values), 1))
        value, upper_bound = np.empty(len(values)), np.empty(len(values))
        unique = np.empty(len(values), np.bool_)

        waiting = np.arange(len(values))

        def run_chunk(start: int, stop: int) -> None:
            for at in waiting[start:stop]:
                value[at], upper_bound[at], unique[at] = _optimise(
                    self._scaled, values[at], bits[at], work
                )

        for _ in range(_MOST_ROUNDS):
            effort.spread(run_chunk, len(waiting), grain=2)
            if not len(waiting := self._unpayable(bits, waiting[value[waiting] > -np.inf])):
                break
        value[waiting], unique[waiting] = -np.inf, False
        return Optima(bits, value * self._unit, upper_bound * self._unit, unique)

    def minimax(
        self, offsets: Floats, values: Floats, floor: float, target: float, work: int
    ) -> Minimax:
        """Minimises the loss `max(floor, *(offsets - values @ x))`, if that can be below `target`.

        The programme has one more variable, from 0 to 1, which places the loss between the two.
        """
        scaled, span = self._scaled, (target - floor) / self._unit
        offsets = offsets - values[:, self.problem.forced == 1].sum(axis=1)
        losses = -values[:, scaled.free].T / self._unit, (offsets - floor) / self._unit
        for _ in range(_MOST_ROUNDS):
            best = scaled.forced_in.copy()
            found, least, finished = _minimax(self._scaled, *losses, span, best, work)
            if not found or not len(self._unpayable(best[None], np.zeros(1, np.int64))):
                return Minimax(best if found else None, floor + least * self._unit, finished)
        return Minimax(None, floor, finished=False)

    def climb(self, bits: Bits, work: int, effort: Effort) -> tuple[Bits, Flags]:
        """Replace each portfolio by one that dominates it, for as long as one is found.

        Returns the portfolios reached, and which of those are proven non-dominated.

        A dominator of p keeps the rows, and has a greater M at the centre. At each extreme point
        its least lead over p is 0 or more, which is one more linear row. The programme has that row
        for only some of the points, so each of its solutions gets the full test of dominance. If
        the search visits them all and none passes, p is non-dominated.
        """
        reached, proven = bits.copy(), np.empty(len(bits), np.bool_)
        waiting = np.arange(len(bits))

        def run_chunk(start: int, stop: int) -> None:
            positions = waiting[start:stop]
            portfolios, certain = bits[positions], proven[positions]
            _climb(self._scaled, self._scores, portfolios, certain, work)
            reached[positions], proven[positions] = portfolios, certain

        for _ in range(_MOST_ROUNDS):
            effort.spread(run_chunk, len(waiting), grain=2)
            moved = waiting[(reached[waiting] != bits[waiting]).any(axis=1)]
            if not len(waiting := self._unpayable(reached, moved)):
                break
        reached[waiting], proven[waiting] = bits[waiting], False
        return reached, proven

    def _unpayable(self, bits: Bits, positions: Integers) -> Integers:
        """The positions whose portfolios the pots cannot pay for. It adds the rows that show so."""
        paid, short = payable(self.problem, bits[positions])
        if short:
            self._adopt(self.problem.with_hall_rows(short))
        return np.asarray(positions[~paid])


@allocating_kernel
def _read_solution(scaled: _ScaledProblem, tree: SearchTree, portfolio: Bits) -> bool:
    """Writes the tree's solution into `portfolio`. Returns whether it keeps every row exactly."""
    copy_into(portfolio, scaled.forced_in)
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
    scaled: _ScaledProblem, values: Floats, best: Bits, work: int
) -> tuple[float, float, bool]:
    """The `value`, `upper_bound` and `unique` of `Optima` for one scenario. It fills in `best`.

    Branch and bound is slow until it knows a good solution. So it first solves a restricted
    problem, in which each project whose reduced profit reaches a threshold is fixed by its sign. By
    `prices`, a portfolio that goes against one of those is worth at most the bound less the
    threshold. Until that is below the best value found, twice as many projects are left unfixed.
    """
    value, unfixed = -np.inf, _FIRST_UNFIXED
    while True:
        tree = new_tree(values, scaled.matrix, scaled.limits, len(values))
        solve_relaxation(tree.tableau, -np.inf, _WORK_FOR_THE_ROOT + work)
        bound = lagrangian_bound(tree.tableau)
        threshold = _threshold_for(tree.tableau.reduced, unfixed + 2 * tree.tableau.counts[LINES])
        fix_by_reduced_profit(tree, threshold)
        # The first relaxation is not charged to the search.
        work += tree.tableau.counts[WORK] * (unfixed == _FIRST_UNFIXED)
        value, unique = _best_in_tree(scaled, tree, best, value, work)
        if not is_finished(tree):
            return value, value if bound <= value + scaled.tolerance else bound, False
        if bound - threshold <= value - 2 * scaled.tolerance:
            return value, value, unique
        work, unfixed = work - tree.tableau.counts[WORK], 2 * unfixed


@allocating_kernel
def _threshold_for(numbers: Floats, count: int) -> float:
    """A size that at least `count` of the numbers stay below, and few more, found by bisection."""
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
def _best_in_tree(
    scaled: _ScaledProblem, tree: SearchTree, best: Bits, value: float, work: int
) -> tuple[float, bool]:
    """Improves on `best`, which is worth `value`, with the tree's solutions.

    Returns the new value, and whether every other solution is worth at least 2τ less. To show that,
    the search also visits solutions slightly below the best. There can be very many ties, so after
    the first it gives that up, and looks only for gains above τ.
    """
    trial, tolerance, unique = best.copy(), scaled.tolerance, True
    while next_solution(tree, value - 2 * tolerance if unique else value + tolerance, work):
        if _read_solution(scaled, tree, trial):
            found, same = 0.0, value > -np.inf
            for variable, held in enumerate(tree.solution):
                found += held * tree.tableau.profits[variable]
                same &= held == holds(best, scaled.free[variable])
            if not same and found > value - 2 * tolerance:
                # All that was passed over is worth at most value + τ.
                unique = found > value + 3 * tolerance
            if found > value:
                copy_into(best, trial)
                value = found
    return value, unique


@allocating_kernel
def _minimax(
    scaled: _ScaledProblem, rates: Floats, starts: Floats, span: float, best: Bits, work: int
) -> tuple[bool, float, bool]:
    """Minimises the greatest of the losses `starts + x @ rates`, from 0 to `span`, into `best`.

    Returns whether any x is below `span`, a lower bound, and whether the search finished. The last
    variable t gives each scenario the row `x @ rates - span * t <= -start`. The search looks only
    for gains above 1000τ, so the bound allows for that much.
    """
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
    tree = new_tree(profits, matrix, limits, size)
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
def _dominance_programme(scaled: _ScaledProblem, portfolio: Bits) -> tuple[SearchTree, float]:
    """A programme that every dominator of the portfolio solves, and the worth that it must pass.

    By Theorem 1, at each extreme point a dominator gains the lowest values of what it adds, and
    that covers the highest values of what it drops.
    """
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
def _climb(scaled: _ScaledProblem, scores: Scores, bits: Bits, proven: Flags, work: int) -> None:
    """`Oracle.climb`, in place. A search that finds a dominator is charged only half its work."""
    trial, gain = scaled.forced_in.copy(), scores.centre.copy()
    for position, portfolio in enumerate(bits):
        beaten, work_left = True, work
        while beaten:
            tree, floor = _dominance_programme(scaled, portfolio)
            beaten = False
            while not beaten and next_solution(tree, floor, work_left):
                beaten = _read_solution(scaled, tree, trial) and dominates(
                    scores, trial, portfolio, gain
                )
            if beaten:
                copy_into(portfolio, trial)
            proven[position] = is_finished(tree)
            work_left -= tree.tableau.counts[WORK] // 2
