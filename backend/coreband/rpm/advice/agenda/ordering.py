"""Which projects to open, and in what order, so that the worst loss falls fast.

It keeps the worst cases found, and opens one project at a time. A project is to blame for a case by
its reduced profit, where the rival and the anchor differ on it. The few that are most to blame in
the worst cases are each tried, since a project that is opened gains nothing until there is another
to trade it for. No bound rests on the order.
"""

import numpy as np

from coreband.rpm import prices
from coreband.rpm.advice.agenda.losses import Loss
from coreband.rpm.advice.agenda.settling import QUICK, Cases, Portfolios
from coreband.rpm.arrays import Flags, Floats, Integers
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem

_WORST, _KEPT = 16, 48
"""How many cases a trial is judged by, and how many are remembered."""
_TRIED_A_SIDE = 2
_TRIED_TO_CLOSE = 6
_POWER = 12
"""Of each loss, in a sum that stands for the greatest."""
_ONE_AT_A_TIME = 60
_CLIMBS = 3


class Ordering:
    def __init__(self, everything: Portfolios, candidates: Integers) -> None:
        """Ties go to the earlier of the candidates."""
        self._everything, self._candidates = everything, candidates
        self._random = np.random.default_rng(0)
        self.opened: list[int] = []
        problem = everything.problem
        self._cases = everything.cases(problem.centre[None], everything.anchor[None])
        self._losses, self._blame = np.zeros(1), np.zeros((1, problem.size))

    def kept(self, opened: list[int]) -> Portfolios:
        return self._everything.settling(self._settled(opened))

    def learn(self, effort: Effort) -> None:
        """Search for bad cases anew. Of all so far, the worst are kept."""
        loss = Loss(self._everything, self.kept(self.opened))
        cases, losses = loss.search(self._random, _CLIMBS, effort)
        cases, losses = self._cases.joined(cases), np.append(self._losses, losses)
        distinct = np.unique(losses, return_index=True)[1]
        worst = distinct[::-1][:_KEPT]
        self._cases, self._losses = cases.at(worst), losses[worst].clip(0)
        everything, settled = self._everything, self._settled(self.opened)
        self._blame = _blame(everything.problem, everything.anchor, settled, self._cases)

    def open_up_to(self, size: int, effort: Effort, *, trying: bool = True) -> None:
        """Far down the order, or with no time left, it goes by blame alone."""
        while missing := min(size, len(self._candidates)) - len(self.opened):
            settled = self._settled(self.opened)
            ranked = settled[np.argsort(-(self._urgency() @ self._blame)[settled], kind="stable")]
            if effort.spent():
                self.opened = self.opened + ranked[:missing].tolist()
                return
            if trying and len(self.opened) < _ONE_AT_A_TIME:
                self._adopt([*self.opened, self._best_of(ranked, effort)], effort)
            else:
                several = min(missing, 1 + len(self.opened) // 16)
                self._adopt(self.opened + ranked[:several].tolist(), effort)

    def exchange(self, count: int, effort: Effort) -> None:
        """Open so many more, and close as many of the least use. It stands if less is lost."""
        before, worst = self.opened, self._losses.max()
        self.open_up_to(len(before) + count, effort)
        while len(self.opened) > len(before) and not effort.spent():
            self._adopt(self._without_least_useful(effort), effort)
        if len(self.opened) == len(before) and set(self.opened) != set(before):
            self.learn(effort)
            if self._losses.max() < max(worst, self._lost(before, self._cases, effort).max()):
                return
        self._adopt(before, effort)

    def _best_of(self, ranked: Integers, effort: Effort) -> int:
        """By the loss that is left, and half by blame for what a later partner may add."""
        funded, worst = self._everything.anchor[ranked], np.argsort(-self._losses)[:_WORST]
        cases, urgency = self._cases.at(worst), self._urgency()[worst]

        def cost(project: int) -> float:
            left = self._lost([*self.opened, project], cases, effort)
            return float(urgency @ (left - self._blame[worst, project] / 2))

        places = np.where(funded, funded.cumsum(), (~funded).cumsum())
        return int(min(ranked[places <= _TRIED_A_SIDE].tolist(), key=cost))

    def _without_least_useful(self, effort: Effort) -> list[int]:
        """Those are tried whose blame would bring back the least."""
        scale = self._losses.max() or 1.0
        guesses = (((self._losses[:, None] + self._blame[:, self.opened]) / scale) ** _POWER).sum(0)
        places = np.argsort(guesses, kind="stable")[:_TRIED_TO_CLOSE]
        trials = (self.opened[:place] + self.opened[place + 1 :] for place in places)
        return min(
            trials, key=lambda one: ((self._lost(one, self._cases, effort) / scale) ** _POWER).sum()
        )

    def _urgency(self) -> Floats:
        return np.asarray((self._losses / (self._losses.max() or 1.0)) ** _POWER + 1e-9)

    def _adopt(self, opened: list[int], effort: Effort) -> None:
        self.opened, self._losses = opened, self._lost(opened, self._cases, effort)

    def _lost(self, opened: list[int], cases: Cases, effort: Effort) -> Floats:
        return cases.leads(self.kept(opened).best(cases.values, QUICK, effort).portfolios).clip(0)

    def _settled(self, opened: list[int]) -> Integers:
        return self._candidates[~np.isin(self._candidates, opened)]


def _blame(problem: Problem, anchor: Flags, settled: Integers, cases: Cases) -> Floats:
    """By case and project. A group counts as its first project, and rows within one are free.

    The prices lean towards those under the settlements, which tell whether it is a project to add
    or one to give up that the open ones lack. With few open, those alone would be wild.
    """
    groups = np.arange(problem.size) if problem.groups is None else problem.groups
    used = problem.usage != 0
    shared = (used * groups).max(axis=1) > np.where(used, groups, problem.size).min(axis=1)
    free, held = (
        prices.price(each, cases.values[:, each.free]).prices
        for each in (problem, problem.forcing(settled, anchor[settled]))
    )
    row_prices = (0.3 * free + 0.7 * held.clip(free / 2, 2 * free)) * shared
    gains = (cases.values - row_prices @ problem.usage) * (cases.rivals * 1.0 - anchor)
    blame = np.zeros_like(gains)
    np.add.at(blame.T, groups, gains.T)
    return np.asarray(blame.clip(0) * (cases.rivals != anchor))
