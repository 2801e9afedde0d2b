"""The portfolios that keep to a settlement, and the cases in which they fall behind.

The anchor is a feasible portfolio, in practice that of minimax regret. To settle a project is to
force it in or out, as the anchor has it. A project that is not settled is open: it is on the
agenda. S is the set of feasible portfolios that keep to every settlement, so it holds the anchor.
The loss is the most by which the best of S can fall behind the best of all feasible portfolios.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from coreband.caching import cached_property
from coreband.rpm.arrays import Flags, Floats, Integers, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.problem import Problem

QUICK, THOROUGH = 128_000, 1_280_000
"""The work of one search. It is multiplied by the number of rows, up to `_COUNTED_ROWS`."""
_COUNTED_ROWS = 8


class Best(NamedTuple):
    """For each scenario: a feasible portfolio, and a value that none exceeds."""

    portfolios: Flags
    upper_bound: Floats


class Cases(NamedTuple):
    """Each is a weight vector and a rival, with the scores that favour that rival."""

    weights: Floats
    rivals: Flags
    values: Floats
    """By case and project."""

    def leads(self, portfolios: Flags) -> Floats:
        """How far each case's rival leads the portfolio that is given for that case."""
        return np.asarray((self.values * (self.rivals * 1.0 - portfolios)).sum(axis=1))

    def at(self, rows: Integers) -> "Cases":
        return Cases(self.weights[rows], self.rivals[rows], self.values[rows])

    def joined(self, others: "Cases") -> "Cases":
        return Cases._make(map(np.concatenate, zip(self, others, strict=True)))


@dataclass(frozen=True, eq=False)
class FeasibleSet:
    """The feasible portfolios of a problem, of which the anchor is one."""

    problem: Problem
    anchor: Flags
    scores_from: Integers
    """For each project, the one whose unknown scores it shares."""

    def settling(self, projects: Integers) -> Self:
        """The subset that has these projects as the anchor has them."""
        return replace(self, problem=self.problem.narrowed(projects, self.anchor[projects]))

    def best(self, values: Floats, work: int, effort: Effort) -> Best:
        """The best portfolio in each scenario, or the anchor if none better is found."""
        problem, fallback = self.problem, values @ self.anchor
        if not len(problem.free):
            return Best(np.tile(self.anchor, (len(values), 1)), fallback)
        work *= min(max(len(problem.limits), 1), _COUNTED_ROWS)
        optima = self._oracle.optimise(values, work, effort.untimed())
        fixed = values @ (problem.forced == 1)
        better = (fixed + optima.value > fallback)[:, None]
        found = np.where(better, to_flags(optima.bits, problem.size), self.anchor)
        return Best(found, np.maximum(fixed + optima.upper_bound, fallback))

    def cases(self, weights: Floats, rivals: Flags) -> Cases:
        """Pairs each weight vector with its rival, at the scores that favour that rival."""
        low, high = weights @ self.problem.low.T, weights @ self.problem.high.T
        return Cases(weights, rivals, np.where(rivals[:, self.scores_from], high, low))

    def cases_against(self, shares: Floats, weights: Floats, work: int, effort: Effort) -> Cases:
        """For each weight vector, the case of the rival that leads a mixture of portfolios most.

        The mixture holds each project in the share given. Against it, a rival gains the highest
        value of what it adds, and keeps only the lowest of what the mixture holds too.
        """
        low, high = weights @ self.problem.low.T, weights @ self.problem.high.T
        return self.cases(weights, self.best(high - shares * (high - low), work, effort).portfolios)

    @cached_property
    def _oracle(self) -> Oracle:
        """It is always given its scenarios, so it is spared preparing for the extreme points."""
        return Oracle(replace(self.problem, weights=self.problem.centre[None]))
