"""The best portfolios found so far: feasible, distinct, and none dominating another."""

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Integers, to_bits
from coreband.rpm.compiled.bits import join, select, with_totals
from coreband.rpm.dominance import as_rivals, dominators, make_judge, non_dominated, undominated
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.seen import Seen
from coreband.rpm.problem import Problem

MARKS = np.dtype([("explored", np.bool_), ("checked", np.bool_), ("proven", np.bool_)])
"""Its neighbours were tried; the oracle found nothing above it; it is surely non-dominated."""


class Archive:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._judge = make_judge(problem)
        self._offered = Seen()
        self.members = with_totals(to_bits(np.zeros((0, problem.size), np.bool_)), problem.mid)
        self.marks = np.zeros(0, MARKS)

    def __len__(self) -> int:
        return len(self.marks)

    def marked(self, mark: str) -> Bits:
        return self.members.bits[np.flatnonzero(self.marks[mark])]

    def offer(self, bits: Bits, effort: Effort, proven: Flags | None = None) -> None:
        """Admit those that nothing known dominates. With `proven`, they count as checked."""
        new = np.flatnonzero(self._offered.add(bits))
        if len(new):
            self._admit(bits[new], effort.untimed())
        if proven is not None:
            self.marks["checked"] |= _among(self.members.bits, bits)
            self.marks["proven"] |= _among(self.members.bits, bits[proven])

    def _admit(self, bits: Bits, effort: Effort) -> None:
        fresh = with_totals(bits, self._problem.mid)
        members = as_rivals(self._judge, self.members)
        unbeaten = np.flatnonzero(undominated(self._judge, members, fresh, effort))
        unbeaten = unbeaten[non_dominated(self._judge, select(fresh, unbeaten), effort)]
        fresh = select(fresh, unbeaten)
        lasting = undominated(
            self._judge, as_rivals(self._judge, fresh), members.portfolios, effort
        )
        marks = np.zeros(len(unbeaten), MARKS)
        self.keep(members.tree.order[lasting])
        self.members, self.marks = join(self.members, fresh), np.concatenate([self.marks, marks])

    def unbeaten(self, bits: Bits, effort: Effort) -> Bits:
        members, others = as_rivals(self._judge, self.members), with_totals(bits, self._problem.mid)
        return bits[undominated(self._judge, members, others, effort)]

    def stand_in(self, portfolio: Bits, effort: Effort) -> Bits:
        """A member that dominates a portfolio once offered, or else itself; marked as checked."""
        members = as_rivals(self._judge, self.members)
        alone = with_totals(portfolio[None], self._problem.mid)
        above = dominators(self._judge, members, alone, effort)[0]
        portfolio = portfolio if above < 0 else members.portfolios.bits[above]
        self.marks["checked"][(self.members.bits == portfolio).all(axis=1)] = True
        return portfolio

    def keep(self, rows: Integers) -> None:
        self.members, self.marks = select(self.members, rows), self.marks[rows]


def _among(members: Bits, portfolios: Bits) -> Flags:
    seen = Seen()
    seen.add(portfolios)
    return ~seen.add(members)
