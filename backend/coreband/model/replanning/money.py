"""What is left of the budgets and pots, and of the bounds on spending."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from coreband.errors import Flaw, InvalidInputError
from coreband.model.formulation.funding import Bill
from coreband.model.replanning.schemas import MoneyLeft
from coreband.model.replanning.work import Begun, planned_start
from coreband.model.schema.fields import COST_DECIMALS, exact
from coreband.model.schema.kinds import ZERO
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, entry_for
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import SpendRule, SynergyRule


class Ledger:
    """What the begun work has spent, taking it to have been paid for as planned."""

    def __init__(self, model: Model, approved: Plan, begun: Mapping[str, Begun], now: int) -> None:
        self._model, self._approved, self._begun = model, approved, begun
        self._now, self._periods = (now if model.periods else None), model.periods[now:]

    def is_paid(self, synergy: SynergyRule) -> bool:
        begun = self._begun
        return all(key in begun and begun[key].state == "finished" for key in synergy.projects)

    def resources(self, reported: list[MoneyLeft]) -> list[Resource]:
        """What is left of each: as reported, or else less what was spent and any lapsed pots."""
        resources = {each.id: self._rest_of(each) for each in self._model.resources}
        flaws = []
        for place, (key, pot, budget) in enumerate(
            (each.resource, each.pot, each.budget) for each in reported
        ):
            if key not in resources:
                flaws.append(Flaw(f"left[{place}].resource", f"there is no resource {key!r}"))
            elif pot not in {None, *(each.id for each in resources[key].pots)}:
                flaws.append(Flaw(f"left[{place}].pot", f"there is no pot {pot!r} from now on"))
            else:
                resources[key] = resources[key].with_budget(budget, pot)
        if flaws:
            raise InvalidInputError(*flaws)
        return list(resources.values())

    def rest_of_rule(self, rule: SpendRule) -> SpendRule:
        catalog = self._model.catalog
        spent = self._spent(catalog.resources[rule.resource], set(rule.members(catalog.projects)))
        bounds = {"min": rule.min, "max": rule.max}
        rest = {end: _less(bound, spent) for end, bound in bounds.items() if bound is not None}
        return rule.model_copy(update=rest) if spent else rule

    def _spent(self, resource: Resource, projects: set[str]) -> Fraction:
        own = (
            work.spent(resource, self._now) for key, work in self._begun.items() if key in projects
        )
        joint = (
            resource.counted(each.costs.get(resource.id, 0.0))
            for each in self._model.synergies
            if self.is_paid(each) and projects >= set(each.projects)
        )
        return sum((*own, *joint), ZERO)

    def _rest_of(self, resource: Resource) -> Resource:
        if not resource.pots:
            spent = self._spent(resource, set(self._begun))
            return resource.with_budget(_less(resource.budget, spent))
        paid, pots = self._paid_by_pot(resource), []
        for pot in resource.pots:
            periods = pot.periods and [key for key in pot.periods if key in self._periods]
            if periods != []:
                budget = _less(pot.budget, paid[pot.id])
                pots.append(pot.model_copy(update={"budget": budget, "periods": periods}))
        return resource.with_pots(pots)

    def _paid_by_pot(self, resource: Resource) -> dict[str | None, Fraction]:
        """A project's earliest payments count first, up to what it has spent."""
        bill = Bill(resource, self._model.catalog, self._schedule())
        due = {key: work.spent(resource, self._now) for key, work in self._begun.items()}
        paid: dict[str | None, Fraction] = defaultdict(Fraction)
        for payment in bill.funding(self._model).payments:
            if payment.project in due:
                amount = min(exact(payment.amount), due[payment.project])
                due[payment.project] -= amount
                paid[payment.pot] += amount
        return paid

    def _schedule(self) -> Plan:
        """The begun work, and the approved work that is still to come.

        The latter is billed too, so that the pots that it needs are left for it.
        """
        model, plan = self._model, {}
        for project in model.projects:
            if work := self._begun.get(project.id):
                option, start = work.option, work.start
            else:
                approved = self._approved.get(project.id)
                if (
                    approved is None
                    or (option := approved.get("option")) not in project.alternatives
                ):
                    continue
                start = planned_start(model, project, option, approved)
                if start is not None and start < (self._now or 0):
                    continue
            entry = entry_for(option)
            if not model.periods:
                plan[project.id] = entry
            elif start is not None:
                plan[project.id] = {**entry, "start": model.periods[start]}
        return plan


def _less(amount: float, spent: Fraction) -> float:
    return float(round(max(exact(amount) - spent, ZERO), COST_DECIMALS))
