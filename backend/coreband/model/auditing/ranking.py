"""Funding down a ranking, as an organisation does by hand."""

from math import inf, isfinite

import numpy as np

from coreband.errors import Flaw, InvalidInputError
from coreband.model.auditing.plans import entries_of, value_per_cost
from coreband.model.auditing.reference import reference_point
from coreband.model.auditing.sources import ByRanking, Matches, matched, tag_values
from coreband.model.formulation import Formulation, Packed
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, entry_for
from coreband.model.schema.rules import ForceRule
from coreband.rpm import api as rpm


def funded_down(formulation: Formulation, ranking: ByRanking) -> Matches:
    """Mandatory projects come first, at their cheapest. Then each is taken if it still fits.

    A project fits if it oversteps no budget or rule further than before. It takes its best option
    and start that do. With `skip`, those passed over are tried again, since one may have needed a
    project that ranks below it.
    """
    model, funded = formulation.model, _GrowingPlan(formulation)
    for rule in model.rules:
        if (
            isinstance(rule, ForceRule)
            and rule.kind == "include"
            and rule.project not in funded.plan
        ):
            said = entry_for(rule.option)
            ways = list(entries_of(model, model.catalog.projects[rule.project], said))
            if not funded.take_any(rule.project, ways):
                funded.take(rule.project, ways[0])
    ranked = _ranked(model, ranking)
    by_merit = _by_merit(formulation, ranked.entries, per_cost=ranking.by == "value_for_money")
    waiting = list(ranked.entries if ranking.by in ("tag", "names") else by_merit)
    while True:
        passed = []
        for key in waiting:
            if key not in funded.plan and not funded.take_any(key, by_merit[key]):
                passed.append(key)
                if not ranking.skip:
                    break
        if not ranking.skip or len(passed) == len(waiting):
            return ranked._replace(entries=funded.plan)
        waiting = passed


class _GrowingPlan:
    """The plan so far, and how far it oversteps each row and the pots."""

    def __init__(self, formulation: Formulation) -> None:
        self._items, self._problem = formulation.items, formulation.problem
        self.plan: Plan = {}
        self._packed = self._items.packing.pack([])
        self._excess = self._excess_of(self._packed)

    def take_any(self, key: str, ways: list[PlanEntry]) -> bool:
        for way in ways:
            rpm.checkpoint()
            if (self._excess_of(self._with(key, way)) <= self._excess).all():
                self.take(key, way)
                return True
        return False

    def take(self, key: str, way: PlanEntry) -> None:
        self.plan[key], self._packed = way, self._with(key, way)
        self._excess = self._excess_of(self._packed)

    def _with(self, key: str, way: PlanEntry) -> Packed:
        return self._packed | self._items.packing.pack([key], {key: way})

    def _excess_of(self, packed: Packed) -> rpm.Integers:
        problem, held = self._problem, self._items.flags(self._items.unpack(packed[None]))[0]
        use = problem.usage[:, held].sum(axis=1)
        unpaid = sum(problem.pots.flow(use[problem.classes]).unpaid) if problem.pots else 0
        return np.append((use - problem.limits).clip(0), unpaid)


def _ranked(model: Model, ranking: ByRanking) -> Matches:
    """The projects that are ranked, in order where the ranking is not by value."""
    if ranking.by == "names":
        return matched(model, ranking.text.splitlines())
    if ranking.by != "tag":
        return Matches({each.id: {} for each in model.projects}, [])
    if ranking.tag is None:
        raise InvalidInputError(Flaw("tag", "is needed for a ranking by a tag"))
    values = {key: text for key, text in tag_values(model, ranking.tag).items() if text.strip()}
    ranks = {key: _number(text) for key, text in values.items()}
    if odd := next((key for key, rank in ranks.items() if not isfinite(rank)), None):
        label = model.catalog.projects[odd].label
        cause = f"{label} has {ranking.tag} {values[odd]!r}, which is not a plain number"
        raise InvalidInputError(Flaw("tag", cause))
    order = sorted(ranks, key=ranks.__getitem__, reverse=ranking.highest_first)
    return Matches({key: {} for key in order}, [])


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return inf


def _by_merit(
    formulation: Formulation, said: Plan, *, per_cost: bool
) -> dict[str, list[PlanEntry]]:
    """Each project's ways, and the projects by their best way, the best first.

    Value is that of the mid scores at the official weights, or else at the central ones.
    """
    model, packing = formulation.model, formulation.packing
    projects = model.catalog.projects
    values = (formulation.problem.mid @ reference_point(formulation))[: len(packing.owners)]

    def merit(key: str, way: PlanEntry) -> float:
        rpm.checkpoint()
        value = float(values @ packing.flags(packing.pack([key], {key: way})))
        if not per_cost:
            return value
        own = projects[key].alternatives[way.get("option")]
        return value_per_cost(value, model.cost_share(own))

    rated = [
        (merit(key, way), key, way)
        for key, entry in said.items()
        for way in entries_of(model, projects[key], entry)
    ]
    ways: dict[str, list[PlanEntry]] = {}
    for _, key, way in sorted(rated, key=lambda each: -each[0]):
        ways.setdefault(key, []).append(way)
    return ways
