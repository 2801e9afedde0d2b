"""Whether spending can be paid from pots, and by which: a maximum flow.

Spending falls into classes, by the set of pots that may pay it. For a set S of pots, let D(S) be
the spending whose pots all lie in S, and B(S) what S holds. By Hall's theorem all can be paid
exactly when D(S) <= B(S) for every S. It is enough to check the S that are unions of classes' sets
and cannot be split in two that no class joins. Each such S is an ordinary row, a Hall row, but ten
pots can have hundreds of them.

A maximum flow finds a broken one without listing them. Suppose that it leaves a class unpaid. Take
that class's pots, and every pot that could take over a payment from one already taken. All of them
are empty, or the flow could be raised. They pay only for spending that no other pot may pay. So
they are a set S with D(S) > B(S).
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Flags, Integers

PotSet = frozenset[int]


class Flow:
    """A maximum flow from pots to classes of spending, by shortest augmenting paths.

    `demands` and `payers` have an entry for each class. The pots are used in `order`: each pays as
    much as it can of what those before it leave unpaid.
    """

    def __init__(
        self,
        demands: Sequence[int],
        payers: Sequence[PotSet],
        budgets: Sequence[int],
        order: Iterable[int],
    ) -> None:
        self.unpaid = list(demands)
        """By class."""
        self.left = list(budgets)
        """By pot."""
        self.paid: list[dict[int, int]] = [{} for _ in demands]
        """For each class, by pot."""
        self._payers = payers
        self._payees: list[list[int]] = [[] for _ in budgets]
        for spending, pots in enumerate(payers):
            for pot in pots if demands[spending] else ():
                self._payees[pot].append(spending)
        for pot in order:
            while self.left[pot] and self._augment(pot):
                pass

    def _reach(self, pots: PotSet) -> PotSet:
        """These pots, and all to which their payments could be passed on."""
        reached, waiting = set(pots), list(pots)
        while waiting:
            pot = waiting.pop()
            for spending in self._payees[pot]:
                if self.paid[spending].get(pot):
                    waiting += self._payers[spending] - reached
                    reached |= self._payers[spending]
        return frozenset(reached)

    def shortfalls(self) -> dict[PotSet, int]:
        """Disjoint sets of pots that fall short, and by how much. The empty set may be one."""
        short: dict[PotSet, int] = {}
        for spending in np.flatnonzero(self.unpaid).tolist():
            pots, amount = self._reach(self._payers[spending]), self.unpaid[spending]
            for other in [other for other in short if other & pots or other == pots]:
                pots, amount = pots | other, amount + short.pop(other)
            short[pots] = amount
        return short

    def _augment(self, first: int) -> bool:
        """Has the pot `first` pay more, and returns whether it could.

        A path is a list of pairs (pot, class). Each pot takes over a payment to its class from the
        next pot, and the last one pays a class that is unpaid. A class of -1 is yet to be chosen.
        """
        paths = deque([[(first, -1)]])
        seen = {first}
        while paths:
            *path, (pot, _) = paths.popleft()
            for spending in self._payees[pot]:
                steps = [*path, (pot, spending)]
                if self.unpaid[spending]:
                    self._push(steps)
                    return True
                for other, amount in self.paid[spending].items():
                    if amount and other not in seen:
                        seen.add(other)
                        paths.append([*steps, (other, -1)])
        return False

    def _push(self, steps: list[tuple[int, int]]) -> None:
        """Moves as much along a path as its narrowest step allows."""
        first, last = steps[0][0], steps[-1][1]
        freed = [(pot, spending) for (_, spending), (pot, _) in pairwise(steps)]
        amount = min(self.left[first], self.unpaid[last], *(self.paid[s][p] for p, s in freed))
        self.left[first] -= amount
        self.unpaid[last] -= amount
        for pot, spending in steps:
            self.paid[spending][pot] = self.paid[spending].get(pot, 0) + amount
        for pot, spending in freed:
            self.paid[spending][pot] -= amount


class Pots(NamedTuple):
    """Some of a problem's rows are classes of spending, which must also be paid from these."""

    payers: Flags
    """By row and pot. An ordinary row has none."""
    budgets: Integers

    @property
    def classes(self) -> Flags:
        """Which rows are classes."""
        return np.asarray(self.payers.any(axis=1))

    def flow(self, demands: Integers) -> Flow:
        """`demands` has an entry for each class."""
        budgets = self.budgets.tolist()
        return Flow(demands.tolist(), self._payer_sets(), budgets, range(len(budgets)))

    def check(self, demands: Integers) -> tuple[Flags, list[PotSet]]:
        """Which portfolios can be paid for, and some sets of pots that the others exceed.

        `demands` is by portfolio and class. A set that one flow finds short is tried on all the
        portfolios that are still in doubt, which saves most of them a flow of their own.
        """
        payable, short = self._paid_greedily(demands), list[PotSet]()
        doubtful = np.flatnonzero(~payable)
        while len(doubtful):
            found = list(self.flow(demands[doubtful[0]]).shortfalls())
            payable[doubtful[0]] = not found
            usage, limits = self.hall_rows(demands[doubtful[1:]].T, found)
            doubtful = doubtful[1:][(usage <= limits[:, None]).all(axis=0)]
            short += found
        return payable, short

    def hall_rows(self, demands: Integers, sets: Sequence[PotSet]) -> tuple[Integers, Integers]:
        """D(S) and B(S) for each set S. `demands` has a row for each class."""
        inside = np.zeros((len(sets), len(self.budgets)), np.bool_)
        for row, pots in enumerate(sets):
            inside[row, list(pots)] = True
        enclosed = ~(~inside @ self.payers[self.classes].T)
        return enclosed.astype(np.int64) @ demands, inside @ self.budgets

    def hall_sets(self, most: int) -> list[PotSet] | None:
        """Every set of pots that needs a Hall row, or None if there are more than `most`."""
        own = self._payer_sets()
        sets = list(dict.fromkeys(own))
        for pots in sets:  # The list grows while it is read.
            if len(sets) > most:
                return None
            grown = dict.fromkeys(pots | other for other in own if pots & other)
            sets.extend(each for each in grown if each not in sets)
        return sets

    def connected_within(self, pots: PotSet) -> Iterator[PotSet]:
        """Splits a set of pots into parts that no class joins. Their rows imply its own."""
        parts: list[PotSet] = []
        for own in filter(pots.issuperset, self._payer_sets()):
            joined = own.union(*(part for part in parts if part & own))
            parts = [*(part for part in parts if not part & own), joined]
        return iter(parts)

    def _payer_sets(self) -> list[PotSet]:
        return [frozenset(np.flatnonzero(row).tolist()) for row in self.payers[self.classes]]

    def _paid_greedily(self, demands: Integers) -> Flags:
        """Which portfolios a greedy payment covers. Others may still be payable, by a flow.

        Classes with the fewest pots go first, and draw first on the pots with the fewest classes.
        """
        payers = self.payers[self.classes]
        left = np.repeat(self.budgets[:, None], len(demands), axis=1)
        narrowest_first = np.argsort(payers.sum(axis=0), kind="stable")
        paid = np.ones(len(demands), np.bool_)
        for spending in np.argsort(payers.sum(axis=1), kind="stable"):
            unpaid = demands[:, spending].copy()
            for pot in narrowest_first[payers[spending, narrowest_first]]:
                amount = np.minimum(unpaid, left[pot])
                unpaid -= amount
                left[pot] -= amount
            paid &= unpaid == 0
        return paid
