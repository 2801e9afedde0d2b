"""Small changes that improve a portfolio whatever the weights and scores.

A move changes one project, with its option and start, to the way that a target portfolio has it.
What a move uses of each row adds up over moves, and by Theorem 1 so does its least gain at each
extreme point. An exchange is a set of moves that keeps the rows, loses at no extreme point, and
gains at the centre: it leads to a portfolio that dominates. If the target dominates, all the moves
together are one. Smaller ones are sought greedily, so they need not be the smallest.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, to_bits, to_flags
from coreband.rpm.effort import Effort, OutOfTimeError
from coreband.rpm.feasibility import broken_row
from coreband.rpm.problem import Problem
from coreband.rpm.robustness import sure_leads


def exchanges(
    problem: Problem, portfolio: Flags, listed: Bits, projects: Sequence[int], effort: Effort
) -> Iterator[Flags | None]:
    """For each of the projects, a portfolio that has it changed and dominates, if one is found.

    Every `listed` portfolio has these projects another way. Each exchange stands by itself, and
    takes moves that no earlier one has used if that needs no more of them. It oversteps no row
    further than the portfolio itself does. Once the time is up, no new one is sought.
    """
    if not projects:
        return
    dominating = listed[sure_leads(problem, listed, portfolio) >= -problem.tolerance]
    targets = dominating if len(dominating) else listed
    apart = np.bitwise_count(targets ^ to_bits(portfolio[None])).sum(axis=1)
    target = to_flags(targets[apart.argmin()][None], problem.size)[0]
    moves = _Moves(problem, portfolio, target, effort)
    unused = np.ones(len(moves.groups), np.bool_)
    made: list[Flags] = []
    for project in projects:
        first = moves.groups == project
        chosen = min((each for each in made if each[first].any()), key=np.sum, default=None)
        if chosen is None:
            with suppress(OutOfTimeError):
                chosen = moves.around(first, np.ones_like(unused), len(unused))
                if chosen is not None and (chosen & ~unused).any():
                    fresh = moves.around(first, unused, 2 * chosen.sum())
                    chosen = fresh if fresh is not None and fresh.sum() <= chosen.sum() else chosen
        if chosen is not None:
            made.append(chosen)
            unused &= ~chosen
        yield None if chosen is None else moves.applied(chosen)


class _Moves:
    """The moves from a portfolio towards a target. A set of moves is a flag for each."""

    def __init__(self, problem: Problem, portfolio: Flags, target: Flags, effort: Effort) -> None:
        self._problem, self._portfolio, self._effort = problem, portfolio, effort
        groups = problem.group_of
        self.groups = np.unique(groups[portfolio != target])
        self._changes = (self.groups[:, None] == groups) * (target * 1 - portfolio)
        """By move and project: 1 if the move adds it, -1 if it removes it, and otherwise 0."""
        self._fits = broken_row(problem, portfolio) is None
        self._room = (problem.limits - problem.usage @ portfolio).clip(0)
        if not self._fits:  # The pots cannot then be checked, so no class may spend more.
            self._room[problem.classes] = 0
        self._usage = self._changes @ problem.usage.T
        self._scales = 1 / np.abs(self._usage).max(axis=0, initial=1)
        gains = self._changes @ problem.scores_favouring(portfolio)
        self._losses = -gains @ problem.weights.T
        """By move and extreme point: the most that it can lose."""
        self._worth = self._changes @ problem.mid @ problem.centre

    def applied(self, chosen: Flags) -> Flags:
        return np.asarray(self._portfolio + self._changes[chosen].sum(axis=0) > 0)

    def around(self, first: Flags, allowed: Flags, most: int) -> Flags | None:
        """An exchange with the `first` move and `allowed` ones, if `most` moves lead to one.

        Each step takes the move that oversteps the rows least, and of those the one that leaves
        the least loss. So room is made first, and then filled.
        """
        chosen = first.copy()
        while not self._improves(chosen):
            others = np.flatnonzero(allowed & ~chosen)
            if not len(others) or chosen.sum() >= most:
                return None
            excess, loss = self._shortcomings(chosen, others, 1)
            # While the rows hold, a move that only makes more room is a last resort.
            idle = (self._worth[others] <= 0) & (chosen @ self._usage <= self._room).all()
            chosen[others[np.lexsort([-self._worth[others], loss, idle, excess])[0]]] = True
        return self._pruned(chosen, first)

    def _pruned(self, chosen: Flags, first: Flags) -> Flags:
        """Takes moves out of an exchange for as long as what is left is still one."""
        while True:
            smaller = filter(self._improves, self._smaller_sets(chosen, first))
            if (fewer := next(smaller, None)) is None:
                return chosen
            chosen = fewer

    def _smaller_sets(self, chosen: Flags, first: Flags) -> Iterator[Flags]:
        """The sets with one move fewer that keep the rows and lose nothing, and then with two."""
        moves = np.arange(len(chosen))
        for base in (chosen, *(chosen & (moves != move) for move in moves[chosen & ~first])):
            others = moves[base & ~first]
            excess, loss = self._shortcomings(base, others, -1)
            yield from (base & (moves != move) for move in others[(excess == 0) & (loss == 0)])

    def _shortcomings(self, chosen: Flags, moves: Integers, sign: int) -> tuple[Floats, Floats]:
        """With each move added or taken away: how far the rows are overstepped, and the loss."""
        self._effort.check()
        usage = self._usage[chosen].sum(axis=0) + sign * self._usage[moves]
        losses = self._losses[chosen].sum(axis=0) + sign * self._losses[moves]
        worst = losses.max(axis=1) - self._problem.tolerance
        return np.maximum(usage - self._room, 0) @ self._scales, np.maximum(worst, 0)

    def _improves(self, chosen: Flags) -> bool:
        """Whether a set of moves is an exchange."""
        problem = self._problem
        if not (chosen @ self._usage <= self._room).all():
            return False
        if (chosen @ self._losses).max() > problem.tolerance:
            return False
        if chosen @ self._worth <= problem.tolerance:
            return False
        must_be_payable = problem.pots and self._fits
        return not must_be_payable or broken_row(problem, self.applied(chosen)) is None
