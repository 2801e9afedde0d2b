"""Small changes that improve a portfolio whatever the weights and scores.

A move changes one project, with its option and start, to the way that a target portfolio has it.
What a move uses of each row adds up over moves, and by Theorem 1 so does its least gain at each
extreme point. An exchange is a set of moves that keeps the rows, loses at no extreme point, and
gains at the centre: it leads to a portfolio that dominates. If the target dominates, all the moves
together are one. Smaller ones are sought greedily, so they need not be the smallest.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, to_bits, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.feasibility import broken_row
from coreband.rpm.problem import Problem
from coreband.rpm.robustness import sure_leads


def exchanges(
    problem: Problem, portfolio: Flags, listed: Bits, projects: Sequence[int], effort: Effort
) -> Iterator[Flags | None]:
    """For each of the projects, a portfolio that has it changed and dominates, if one is found.

    Every `listed` portfolio has these projects another way. Each exchange stands by itself, and
    uses moves that no earlier one has used where it can. It oversteps no row further than the
    portfolio itself does.
    """
    if not projects:
        return
    dominating = listed[sure_leads(problem, listed, portfolio) >= -problem.tolerance]
    targets = dominating if len(dominating) else listed
    apart = np.bitwise_count(targets ^ to_bits(portfolio[None])).sum(axis=1)
    moves = _Moves(problem, portfolio, to_flags(targets[apart.argmin()][None], problem.size)[0])
    unused = np.ones(len(moves.groups), np.bool_)
    made: list[Flags] = []
    for project in projects:
        effort.spent()
        first = moves.groups == project
        chosen = min((each for each in made if each[first].any()), key=np.sum, default=None)
        found = moves.around(first, unused)
        if chosen is None or (found is not None and found.sum() < chosen.sum()):
            chosen = moves.around(first, None) if found is None else found
        if chosen is not None:
            made.append(chosen)
            unused &= ~chosen
        yield None if chosen is None else moves.applied(chosen)


class _Moves:
    """`_needs` has a row for each move. A set of them must add up to at most `_room`."""

    def __init__(self, problem: Problem, portfolio: Flags, target: Flags) -> None:
        self._problem, self._portfolio = problem, portfolio
        groups = np.arange(problem.size) if problem.groups is None else problem.groups
        self.groups = np.unique(groups[portfolio != target])
        self._steps = (self.groups[:, None] == groups) * (target * 1 - portfolio)
        self._fits = broken_row(problem, portfolio) is None
        room = (problem.limits - problem.usage @ portfolio).clip(0)
        room[problem.classes] *= self._fits
        gains = self._steps @ np.where(portfolio[:, None], problem.high, problem.low)
        self._losses: Floats = -gains @ problem.weights.T
        self._usage, self._spare = self._steps @ problem.usage.T, room
        self._worth = self._steps @ problem.mid @ problem.centre
        needs = np.hstack([self._losses, self._usage])
        scales = np.abs(needs).max(axis=0, initial=0)
        scales[scales == 0] = 1
        # The extreme points together count as much as one row.
        scales[: len(problem.weights)] *= len(problem.weights)
        self._needs = needs / scales
        self._room = np.append(np.full(len(problem.weights), problem.tolerance), room) / scales

    def applied(self, chosen: Flags) -> Flags:
        return np.asarray(self._portfolio + chosen @ self._steps > 0)

    def around(self, first: Flags, allowed: Flags | None) -> Flags | None:
        """An exchange with the `first` move and `allowed` ones. With None it may have any."""
        chosen = first.copy()
        others = np.ones_like(first) if allowed is None else allowed
        while not self._improves(chosen):
            excess = chosen @ self._needs - self._room
            after = np.where(others & ~chosen, (excess + self._needs).clip(0).sum(axis=1), np.inf)
            if after.min() < excess.clip(0).sum() or after.min() == 0:
                chosen[np.lexsort([-self._worth, after])[0]] = True
            elif allowed is None and not chosen.all():
                chosen[:] = True
            else:
                return None
        return self._pruned(chosen, first)

    def _pruned(self, chosen: Flags, first: Flags) -> Flags:
        """Without the moves that it can do without, one or two at a time."""
        while (fewer := next(filter(self._improves, self._less(chosen, first)), None)) is not None:
            chosen = fewer
        return chosen

    def _less(self, chosen: Flags, first: Flags) -> Iterator[Flags]:
        """The sets with one or two moves fewer that may still be exchanges."""
        others, excess = np.flatnonzero(chosen & ~first), chosen @ self._needs - self._room
        for move in others[np.argsort(self._worth[others])]:
            partners = others[(excess - self._needs[move] <= self._needs[others]).all(axis=1)]
            for partner in (move, *partners):
                fewer = chosen.copy()
                fewer[[move, partner]] = False
                yield fewer

    def _improves(self, chosen: Flags) -> bool:
        """The rows are checked in whole numbers."""
        problem = self._problem
        return bool(
            (chosen @ self._usage <= self._spare).all()
            and (chosen @ self._losses).max() <= problem.tolerance < chosen @ self._worth
            and not (self._fits and broken_row(problem, self.applied(chosen)) is not None)
        )
