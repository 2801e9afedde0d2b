"""Which projects to open, and in what order, so that the worst loss falls fast.

This is a greedy heuristic, and no bound rests on it. It keeps the worst cases found, and opens one
project at a time. Where a case's rival and the anchor differ on a project, the project's blame is
what the rival gains by that, net of the prices of the rows: its reduced profit. Blame alone is a
poor guide, since an open project gains nothing until there is another to trade it for. So the few
with the most blame in the worst cases are each tried.
"""

import numpy as np

from coreband.rpm import prices
from coreband.rpm.advice.agenda.losses import Loss
from coreband.rpm.advice.agenda.settling import QUICK, Cases, FeasibleSet
from coreband.rpm.arrays import Flags, Floats, Integers
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem

_WORST, _KEPT = 16, 48
"""How many cases a trial is judged by, and how many are remembered."""
_TRIED_A_SIDE = 2
"""How many projects are tried for opening, both among those in the anchor and among the others."""
_TRIED_TO_CLOSE = 6
_POWER = 12
"""A sum of the losses to this power is a smooth stand-in for the greatest loss."""
_ONE_AT_A_TIME = 60
"""Beyond so many, projects are opened in batches."""
_REFINEMENTS = 3


class Ordering:
    def __init__(self, feasible: FeasibleSet, candidates: Integers) -> None:
        """Ties go to the earlier of the candidates."""
        self._feasible, self._candidates = feasible, candidates
        self._random = np.random.default_rng(0)
        self.opened: list[int] = []
        problem = feasible.problem
        self._cases = feasible.cases(problem.centre[None], feasible.anchor[None])
        self._losses, self._blame = np.zeros(1), np.zeros((1, problem.size))

    def kept(self, opened: list[int]) -> FeasibleSet:
        return self._feasible.settling(self._settled(opened))

    def find_cases(self, effort: Effort) -> None:
        """Search for bad cases anew. Of all so far, the worst are kept."""
        loss = Loss(self._feasible, self.kept(self.opened))
        cases, losses = loss.search(self._random, _REFINEMENTS, effort)
        cases, losses = self._cases.joined(cases), np.append(self._losses, losses)
        distinct = np.unique(losses, return_index=True)[1]
        worst = distinct[::-1][:_KEPT]
        self._cases, self._losses = cases.at(worst), losses[worst].clip(0)
        feasible, settled = self._feasible, self._settled(self.opened)
        self._blame = _blame(feasible.problem, feasible.anchor, settled, self._cases)

    def open_up_to(self, size: int, effort: Effort, *, trying: bool = True) -> None:
        """Opens projects until `size` are open. Without `trying`, it goes by blame alone."""
        while missing := min(size, len(self._candidates)) - len(self.opened):
            settled = self._settled(self.opened)
            ranked = settled[
                np.argsort(-(self._case_weights() @ self._blame)[settled], kind="stable")
            ]
            if effort.spent():
                self.opened = self.opened + ranked[:missing].tolist()
                return
            if trying and len(self.opened) < _ONE_AT_A_TIME:
                self._adopt([*self.opened, self._best_of(ranked, effort)], effort)
            else:
                several = min(missing, 1 + len(self.opened) // 16)
                self._adopt(self.opened + ranked[:several].tolist(), effort)

    def exchange(self, count: int, effort: Effort) -> None:
        """Opens `count` more, and closes the `count` least useful. That is undone if no better."""
        before, worst = self.opened, self._losses.max()
        self.open_up_to(len(before) + count, effort)
        while len(self.opened) > len(before) and not effort.spent():
            self._adopt(self._without_least_useful(effort), effort)
        if len(self.opened) == len(before) and set(self.opened) != set(before):
            self.find_cases(effort)
            if self._losses.max() < max(
                worst, self._losses_with(before, self._cases, effort).max()
            ):
                return
        self._adopt(before, effort)

    def _best_of(self, ranked: Integers, effort: Effort) -> int:
        """Of the first few `ranked` projects, the one whose opening leaves the least loss.

        Half of a project's blame is credited too, for what it may gain once another is opened.
        """
        funded, worst = self._feasible.anchor[ranked], np.argsort(-self._losses)[:_WORST]
        cases, case_weights = self._cases.at(worst), self._case_weights()[worst]

        def cost(project: int) -> float:
            left = self._losses_with([*self.opened, project], cases, effort)
            return float(case_weights @ (left - self._blame[worst, project] / 2))

        places = np.where(funded, funded.cumsum(), (~funded).cumsum())
        return int(min(ranked[places <= _TRIED_A_SIDE].tolist(), key=cost))

    def _without_least_useful(self, effort: Effort) -> list[int]:
        """The open projects less one. Only those with the least blame are tried for closing."""
        scale = self._losses.max() or 1.0
        guesses = (((self._losses[:, None] + self._blame[:, self.opened]) / scale) ** _POWER).sum(0)
        places = np.argsort(guesses, kind="stable")[:_TRIED_TO_CLOSE]
        trials = (self.opened[:place] + self.opened[place + 1 :] for place in places)
        return min(
            trials,
            key=lambda one: ((self._losses_with(one, self._cases, effort) / scale) ** _POWER).sum(),
        )

    def _case_weights(self) -> Floats:
        """How much each case counts: nearly all the weight goes to the worst."""
        return np.asarray((self._losses / (self._losses.max() or 1.0)) ** _POWER + 1e-9)

    def _adopt(self, opened: list[int], effort: Effort) -> None:
        self.opened, self._losses = opened, self._losses_with(opened, self._cases, effort)

    def _losses_with(self, opened: list[int], cases: Cases, effort: Effort) -> Floats:
        """The loss in each case if just these projects are open, as a quick search finds it."""
        return cases.leads(self.kept(opened).best(cases.values, QUICK, effort).portfolios).clip(0)

    def _settled(self, opened: list[int]) -> Integers:
        return self._candidates[~np.isin(self._candidates, opened)]


def _blame(problem: Problem, anchor: Flags, settled: Integers, cases: Cases) -> Floats:
    """By case and project. A group's blame goes to its first project.

    The prices are a blend of those with and without the settlements. The former tell whether the
    open projects lack one to add or one to give up. With few open they are erratic, so they are
    kept within a factor of 2 of the latter. A row that lies within one group gets no price.
    """
    groups, used = problem.group_of, problem.usage != 0
    spans_groups = (used * groups).max(axis=1) > np.where(used, groups, problem.size).min(axis=1)
    plain, under_settlements = (
        prices.price(each, cases.values[:, each.free]).prices
        for each in (problem, problem.forcing(settled, anchor[settled]))
    )
    row_prices = (0.3 * plain + 0.7 * under_settlements.clip(plain / 2, 2 * plain)) * spans_groups
    gains = (cases.values - row_prices @ problem.usage) * (cases.rivals * 1.0 - anchor)
    blame = np.zeros_like(gains)
    np.add.at(blame.T, groups, gains.T)
    return np.asarray(blame.clip(0) * (cases.rivals != anchor))
