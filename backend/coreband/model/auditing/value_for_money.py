"""Value for money: the projects by value for each unit of cost, and where the best plan departs.

The order is that at one point: the official or central weights, and the middle of each score. A
ratio's range is over all allowed weights and scores. Value is linear in the weights, so the ends
of that range lie at extreme points.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Literal

import numpy as np
from pydantic import Field

from coreband.errors import Flaw, InvalidInputError
from coreband.model.arguments import require
from coreband.model.auditing.plans import entries_of, value_per_cost
from coreband.model.auditing.reference import members_of, reference_point, reference_weights
from coreband.model.formulation import Formulation, Packed
from coreband.model.formulation.eligibility import Eligibility
from coreband.model.formulation.funding import Bill
from coreband.model.schema.fields import Shape, exact
from coreband.model.schema.plans import Plan, PlanEntry, entry_for
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import ForceRule
from coreband.model.solution.grouping import resource_of
from coreband.model.solution.results import Solution
from coreband.model.wording import counted, format_amount, format_number, listed, plural
from coreband.rpm import api as rpm

Cause = Literal["rule", "synergy", "pot", "fit", "close", "exchange"]
_SAME_SHARE = 5e-5
"""A smaller difference in value would be worded as 0.00 %."""


class OrderDeparture(Shape):
    cause: Cause
    text: str


class RankedProject(Shape):
    project: str
    entry: PlanEntry = Field(description="As recommended, or else its best value for money.")
    cost: float
    running_cost: float = Field(description="With all the projects above it.")
    value: float
    ratio: float | None = Field(description="Value for each unit of cost. Null if it costs none.")
    ratio_low: float | None
    ratio_high: float | None
    contributions: dict[str, float] = Field(
        description="Its value, by the objectives and criteria at the top of the tree."
    )
    mandatory: bool = Field(description="A rule says that it must be funded.")
    recommended: bool
    departure: OrderDeparture | None = Field(
        description="Why it is left out though above the budget line, or held though below it."
    )


class ValueForMoney(Shape):
    resource: str
    exact: bool = Field(description="If false, the recommended portfolio is the best one found.")
    official: bool = Field(description="The order is at the official weights, not central ones.")
    projects: list[RankedProject] = Field(description="Mandatory ones, then by value for money.")
    above_line: int = Field(description="How many of them the budget pays for, in that order.")
    unspent: float = Field(description="What those leave of the budget.")
    order_value: float = Field(description="What those are worth together.")
    order_breaks: list[str] = Field(description="The rules and pots that those break, in words.")
    recommended_value: float
    summary: str


@dataclass(frozen=True)
class _Way:
    """A project with an option and a start."""

    project: str
    entry: PlanEntry
    packed: Packed
    cost: Fraction
    low: rpm.Floats
    """Its least value on each criterion."""
    high: rpm.Floats
    value: float

    @property
    def merit(self) -> float:
        return value_per_cost(self.value, float(self.cost))


def value_for_money(solution: Solution, resource: str | None = None) -> ValueForMoney:
    """By default in the first resource. The recommended portfolio is that of minimax regret."""
    require(solution, Solution, "solution")
    formulation, best = solution.formulation, solution.result.minimax_regret.plan
    if (money := resource_of(solution.model, resource)) is None:
        raise InvalidInputError(Flaw("resource", "the model has none, so nothing has a cost"))
    weights, points = reference_point(formulation), formulation.problem.weights
    forced = (each for each in solution.model.rules if isinstance(each, ForceRule))
    mandatory = {each.project for each in forced if each.kind == "include"}
    order = sorted(
        _ways(formulation, money, weights, best),
        key=lambda way: (way.project not in mandatory, -way.merit),
    )
    running, budget = list(accumulate(way.cost for way in order)), exact(money.budget)
    paid_for = [
        way.project in mandatory or (way.merit > 0 and total <= budget)
        for way, total in zip(order, running, strict=True)
    ]
    line = [*paid_for, False].index(False)
    unspent = budget - (running[line - 1] if line else 0)
    by_order = {way.project: way.entry for way in order[:line]}
    departures = dict(_Departures(formulation, money, best, order, line).explained(unspent))
    tops = {key: members_of(formulation, key) for key in solution.model.catalog.tree.members(None)}

    def row(way: _Way, total: Fraction) -> RankedProject:
        rpm.checkpoint()
        cost, parts = float(way.cost), weights * (way.low + way.high) / 2
        return RankedProject(
            project=way.project,
            entry=way.entry,
            cost=cost,
            running_cost=float(total),
            value=way.value,
            ratio=way.merit if cost > 0 else None,
            ratio_low=(points @ way.low).min() / cost if cost > 0 else None,
            ratio_high=(points @ way.high).max() / cost if cost > 0 else None,
            contributions={key: parts @ members for key, members in tops.items()},
            mandatory=way.project in mandatory,
            recommended=way.project in best,
            departure=departures.get(way.project),
        )

    def worth(plan: Plan) -> float:
        return float(formulation.items.select(plan, plan) @ formulation.problem.mid @ weights)

    found = ValueForMoney(
        resource=money.id,
        exact=solution.result.exact,
        official=reference_weights(formulation)[1],
        projects=list(map(row, order, running)),
        above_line=line,
        unspent=float(unspent),
        order_value=worth(by_order),
        order_breaks=formulation.broken_by(by_order),
        recommended_value=worth(best),
        summary="",
    )
    found.summary = " ".join(_summary(found, money))
    return found


def _ways(
    formulation: Formulation, money: Resource, weights: rpm.Floats, best: Plan
) -> Iterator[_Way]:
    """For each project the way that is recommended, or else the one of most merit."""
    model, packing, problem = formulation.model, formulation.packing, formulation.problem
    for project in model.projects:
        ways = []
        for entry in entries_of(model, project, best.get(project.id, {})):
            rpm.checkpoint()
            packed = packing.pack([project.id], {project.id: entry})
            held = np.flatnonzero(packing.flags(packed))
            low, high = problem.low[held].sum(axis=0), problem.high[held].sum(axis=0)
            cost = money.counted(project.alternatives[entry.get("option")].costs[money.id])
            value = float(weights @ (low + high)) / 2
            ways.append(_Way(project.id, entry, packed, cost, low, high, value))
        yield max(ways, key=lambda way: (way.merit, way.value))


class _Departures:
    """Gives each departure the first of the causes that can be shown to hold for it."""

    def __init__(
        self, formulation: Formulation, money: Resource, best: Plan, order: list[_Way], line: int
    ) -> None:
        self._formulation, self._model, self._money = formulation, formulation.model, money
        self._catalog, self._best, self._order, self._line = self._model.catalog, best, order, line
        self._held = formulation.packing.pack(best, best)
        self._passed_over = [way for way in order[:line] if way.project not in best]

    def explained(self, unspent: Fraction) -> Iterator[tuple[str, OrderDeparture]]:
        order, line, above = self._order, self._line, np.zeros_like(self._held)
        for way in order[:line]:
            if way.project in self._best:
                above = above | way.packed
            else:
                cause, text = next(self._left_out(way, above))
                yield way.project, OrderDeparture(cause=cause, text=text)
        own_pots = self._pots_closed_to_the_passed_over()
        for way in (each for each in order[line:] if each.project in self._best):
            cause, text = next(self._taken(way, own_pots.get(way.project), unspent))
            unspent -= way.cost if cause == "fit" else 0
            yield way.project, OrderDeparture(cause=cause, text=text)

    def _left_out(self, way: _Way, above: Packed) -> Iterator[tuple[Cause, str]]:
        """Why a project above the line is not recommended, the best explanation first."""
        if obstacles := self._obstacles(way, above):
            sources = [self._formulation.constraints.sources[each] for each in obstacles]
            if all(each.pots_of for each in sources):
                yield "pot", "The projects above it leave too little in the pots that may pay it"
            yield "rule", f"Kept out by {self._quoted(obstacles)}"
        yield from self._synergy(way, harmful=True)
        below = self._order[self._line : self._line + 1]
        if below and self._may_match(below[0], way):
            yield "close", "Within its range it is no better than the first project below the line"
        yield "exchange", "Makes room for the rest of the portfolio"

    def _taken(
        self, way: _Way, pots: list[str] | None, unspent: Fraction
    ) -> Iterator[tuple[Cause, str]]:
        """Why a project below the line is recommended, the best explanation first."""
        if needs := self._broken(self._held & ~way.packed):
            yield "rule", f"Needed for {self._quoted(sorted(needs))}"
        yield from self._synergy(way, harmful=False)
        if pots:
            named = f"{plural(len(pots), 'pot')} {listed(pots)}"
            yield "pot", f"Draws on the {named}, which no project passed over may use"
        if way.cost <= unspent:
            yield "fit", "Fits in what the order leaves unspent"
        if self._line and self._may_match(way, self._order[self._line - 1]):
            yield "close", "Within its range it is as good as the last project above the line"
        yield "exchange", "Uses money that is freed by passing over others"

    def _obstacles(self, way: _Way, above: Packed) -> list[int]:
        """What keeps it out at every start, even with all that ranks lower given up for it."""
        packing, option = self._formulation.packing, way.entry.get("option")
        said = entry_for(option)
        already, found = self._broken(above), set[int]()
        for entry in entries_of(self._model, self._catalog.projects[way.project], said):
            own = packing.pack([way.project], {way.project: entry})
            with_those_above = self._broken(above | own) - already
            if not (both := with_those_above & self._broken(self._held | own)):
                return []
            found |= both
        return sorted(found)

    def _broken(self, packed: Packed) -> set[int]:
        """The positions of the budgets and rules that a portfolio breaks."""
        rpm.checkpoint()
        items, constraints = self._formulation.items, self._formulation.constraints
        violations = constraints.violations(items.flags(items.unpack(packed[None])))
        return {int(constraints.source_of_row[row]) for row, _ in violations}

    def _quoted(self, positions: Sequence[int]) -> str:
        sources = self._formulation.constraints.sources
        return listed([f"“{sources[each].culprit().text}”" for each in positions], most=3)

    def _synergy(self, way: _Way, *, harmful: bool) -> Iterator[tuple[Cause, str]]:
        """The harmful, or the helpful, synergies that it has with the recommended projects."""
        items, problem = self._formulation.items, self._formulation.problem
        worths = items.by_synergy(problem.mid @ problem.centre)
        for rule, worth in zip(self._model.synergies, worths, strict=True):
            partners = set(rule.projects) - {way.project}
            if way.project not in rule.projects or not partners <= self._best.keys():
                continue
            saving = -float(self._money.counted(rule.costs.get(self._money.id, 0.0)))
            harms, helps = min(worth, saving) < 0, max(worth, saving) > 0
            if harms if harmful else helps:
                yield "synergy", rule.describe(self._catalog)

    def _may_match(self, lower: _Way, upper: _Way) -> bool:
        """Whether some allowed weights and scores give `lower` the ratio of `upper`, or more."""
        if min(lower.cost, upper.cost) <= 0:
            return False
        lead = lower.high / float(lower.cost) - upper.low / float(upper.cost)
        return bool((self._formulation.problem.weights @ lead).max() >= 0)

    def _pots_closed_to_the_passed_over(self) -> dict[str, list[str]]:
        """By recommended project: the pots that pay for it and may pay for none passed over."""
        money, found = self._money, dict[str, list[str]]()
        if not money.pots or not self._passed_over:
            return found
        eligibility = Eligibility(money, self._catalog)
        open_to_them = {
            pot
            for way in self._passed_over
            for outlay in eligibility.possible_outlays(way.project)
            for pot in outlay.payers
        }
        closed = {pot.id: pot.label for at, pot in enumerate(money.pots) if at not in open_to_them}
        for each in Bill(money, self._catalog, self._best).funding(self._model).payments:
            if each.pot in closed and closed[each.pot] not in found.setdefault(each.project, []):
                found[each.project].append(closed[each.pot])
        return found


def _summary(found: ValueForMoney, money: Resource) -> Iterator[str]:
    above, below = found.projects[: found.above_line], found.projects[found.above_line :]
    passed, taken = sum(not one.recommended for one in above), sum(one.recommended for one in below)
    unspent = format_amount(found.unspent, money.unit)
    paid_for = counted(len(above), "project")
    if first := sum(one.mandatory for one in above):
        paid_for += f", starting with {first:,} that must be funded"
    yield f"In this order the budget pays for {paid_for}, with {unspent} left."
    best = "The recommended portfolio" if found.exact else "The best portfolio found"
    if not passed and not taken:
        yield f"{best} holds just those."
        return
    moves = [f"passes over {passed:,} of them"] if passed else []
    moves += [f"takes {taken:,} from below the line"] if taken else []
    yield f"{best} {listed(moves)}."
    if found.order_breaks:
        yield "The order alone would not keep to the rules and budgets."
    elif found.order_value > 0:
        gain = found.recommended_value / found.order_value - 1
        figure = f"{format_number(abs(gain) * 100, 2)} %"
        if abs(gain) < _SAME_SHARE:
            yield "At these weights the two are worth the same."
        elif gain > 0:
            yield f"At these weights that is worth {figure} more."
        else:
            yield f"At these weights that is worth {figure} less, but it has the least regret."
