"""The best portfolios found so far: feasible, distinct, and none dominating another."""

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Integers, to_bits
from coreband.rpm.compiled.bits import ONE, join, select, with_totals
from coreband.rpm.compiled.compiling import kernel
from coreband.rpm.dominance import (
    build_index,
    dominance_test,
    dominators,
    non_dominated,
    undominated,
)
from coreband.rpm.effort import Effort, OutOfTimeError
from coreband.rpm.problem import Problem

MARKS = np.dtype([("explored", np.bool_), ("checked", np.bool_), ("proven", np.bool_)])
"""What is known of a member.

explored: its neighbours have been offered.
checked: the oracle looked for a dominator and found none, though it may have run out of work.
proven: it is certainly non-dominated.
"""


class Incumbents:
    def __init__(self, problem: Problem, most_remembered: int) -> None:
        """It remembers so many rejected portfolios, so as not to compare them again."""
        self._problem, self._most_remembered = problem, most_remembered
        self._test = dominance_test(problem)
        self.start_from(to_bits(np.zeros((0, problem.size), np.bool_)), proven=False)

    def start_from(self, bits: Bits, *, proven: bool) -> None:
        """Replace the members by checked portfolios, of which none dominates another."""
        self.members = with_totals(bits, self._problem.mid)
        self.marks = np.full(len(bits), np.array((False, True, proven), MARKS))
        self._forget_rejected()

    def __len__(self) -> int:
        return len(self.marks)

    def marked(self, mark: str) -> Bits:
        return self.members.bits[np.flatnonzero(self.marks[mark])]

    def offer_in_time(self, bits: Bits, effort: Effort) -> None:
        """As `offer`, but none is admitted if the time runs out while they are compared."""
        try:
            self.offer(bits, effort, optional=True)
        except OutOfTimeError:
            self._forget_rejected()

    def offer(
        self, bits: Bits, effort: Effort, proven: Flags | None = None, *, optional: bool = False
    ) -> None:
        """Admit those that nothing known dominates, and remove the members that they dominate.

        Passing `proven` says that the oracle has checked them all, and which of them it has proven.
        The deadline applies only if `optional`.
        """
        identities = self._problem.identities
        if self._offered.count > self._most_remembered + len(self):
            self._forget_rejected()
        new = np.flatnonzero(self._offered.add(identities(bits)))
        if len(new):
            self._admit(bits[new], effort if optional else effort.untimed())
        if proven is not None:
            self.marks["checked"] |= _among(identities(self.members.bits), identities(bits))
            self.marks["proven"] |= _among(identities(self.members.bits), identities(bits[proven]))

    def _forget_rejected(self) -> None:
        self._offered = FingerprintSet()
        self._offered.add(self._problem.identities(self.members.bits))

    def _admit(self, bits: Bits, effort: Effort) -> None:
        fresh = with_totals(bits, self._problem.mid)
        members = build_index(self._test, self.members)
        unbeaten = np.flatnonzero(undominated(self._test, members, fresh, effort))
        unbeaten = unbeaten[non_dominated(self._test, select(fresh, unbeaten), effort)]
        fresh = select(fresh, unbeaten)
        lasting = undominated(
            self._test, build_index(self._test, fresh), members.portfolios, effort
        )
        marks = np.zeros(len(unbeaten), MARKS)
        self.keep(members.tree.order[lasting])
        self.members, self.marks = join(self.members, fresh), np.concatenate([self.marks, marks])

    def unbeaten(self, bits: Bits, effort: Effort) -> Bits:
        """Those of the portfolios that no member dominates."""
        members = build_index(self._test, self.members)
        others = with_totals(bits, self._problem.mid)
        return bits[undominated(self._test, members, others, effort)]

    def dominator_or_self(self, portfolio: Bits, effort: Effort) -> Bits:
        """For a portfolio that was offered: a member that dominates it, or else itself.

        That member is marked as checked, so that it is listed.
        """
        members = build_index(self._test, self.members)
        alone = with_totals(portfolio[None], self._problem.mid)
        above = dominators(self._test, members, alone, effort)[0]
        portfolio = portfolio if above < 0 else members.portfolios.bits[above]
        identities = self._problem.identities
        same = (identities(self.members.bits) == identities(portfolio[None])).all(axis=1)
        self.marks["checked"][same] = True
        return np.asarray(self.members.bits[same.argmax()]) if same.any() else portfolio

    def keep(self, rows: Integers) -> None:
        self.members, self.marks = select(self.members, rows), self.marks[rows]


def _among(members: Bits, portfolios: Bits) -> Flags:
    """Which members are among the portfolios."""
    known = FingerprintSet()
    known.add(portfolios)
    among = ~known.add(members)
    # A proof must not rest on a hash.
    rows = {portfolio.tobytes() for portfolio in portfolios}
    among[among] = [member.tobytes() in rows for member in members[among]]
    return among


class FingerprintSet:
    """Portfolios as 64-bit hashes. If two shared one, an estimate would miss the second."""

    def __init__(self) -> None:
        self._table = np.zeros(1 << 12, np.uint64)
        self.count = 0

    def add(self, bits: Bits) -> Flags:
        """Add the portfolios, and say which of them are new."""
        if 2 * (self.count + len(bits)) > len(self._table):
            known = self._table[self._table != 0]
            self._table = np.zeros(4 << (self.count + len(bits)).bit_length(), np.uint64)
            _insert(self._table, known, np.empty(len(known), np.bool_))
        prints, new = np.empty(len(bits), np.uint64), np.empty(len(bits), np.bool_)
        _fingerprint(bits, prints)
        _insert(self._table, prints, new)
        self.count += int(new.sum())
        return new


@kernel
def _fingerprint(bits: Bits, prints: Bits) -> None:
    for row in range(len(bits)):
        mixed = ONE
        for word in bits[row]:
            mixed ^= word
            for _ in range(2):
                mixed = (mixed ^ mixed >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15)
        prints[row] = max(mixed ^ mixed >> np.uint64(29), ONE)


@kernel
def _insert(table: Bits, prints: Bits, new: Flags) -> None:
    """Adds to a hash table with linear probing, in which 0 marks an empty slot."""
    last = np.uint64(len(table) - 1)
    for row, fingerprint in enumerate(prints):
        slot = fingerprint & last
        while table[slot] and table[slot] != fingerprint:
            slot = (slot + ONE) & last
        new[row] = not table[slot]
        table[slot] = fingerprint
