"""Who pays for a plan, and when."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import lcm

from pydantic import Field

from coreband.model.formulation.eligibility import Eligibility, Outlay
from coreband.model.schema.fields import Shape, exact
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.model import Model
from coreband.model.schema.plans import PlanEntry
from coreband.model.schema.resources import Resource
from coreband.model.wording import listed, plural
from coreband.rpm import api as rpm


class Payment(Shape):
    project: str
    period: str | None
    pot: str | None = Field(description="Null without pots, or for what no pot can pay.")
    amount: float


class PotBalance(Shape):
    id: str
    name: str
    text: str = Field(description="What it holds and may pay for, in words.")
    budget: float
    paid: float
    left: float
    binds: bool = Field(
        description="However the bill is shared, it is empty, or too little is left for any of the "
        "unfunded projects that it may pay for."
    )


class PeriodBalance(Shape):
    period: str
    spent: float
    unpaid: float = Field(description="Of what is spent, the part that no pot can pay.")
    left: float = Field(description="In all that may pay in this period, and so maybe in others.")


class Financing(Shape):
    """One way to pay for a plan in one resource. The most restricted pots pay first."""

    resource: str
    payments: list[Payment]
    pots: list[PotBalance]
    periods: list[PeriodBalance]
    shortfalls: list[str] = Field(description="The pots that fall short, in words.")


def funding_of(model: Model, plan: Mapping[str, PlanEntry]) -> list[Financing]:
    """For each resource with pots, and for all in a model with periods. The plan is complete."""
    catalog = model.catalog
    return [
        Bill(resource, catalog, plan).funding(model)
        for resource in model.resources
        if resource.pots or model.periods
    ]


class Bill:
    """A plan's spending in one resource, paid from its pots as far as it can be."""

    def __init__(self, resource: Resource, catalog: Catalog, plan: Mapping[str, PlanEntry]) -> None:
        self._resource, self._catalog, self._plan = resource, catalog, plan
        self._eligibility = eligibility = Eligibility(resource, catalog)
        self._outlays = [
            outlay
            for key, entry in plan.items()
            for outlay in eligibility.outlays(key, entry.get("option"), self._start(entry))
        ]
        budgets = [exact(pot.budget) for pot in resource.pots]
        amounts = [*budgets, *(outlay.amount for outlay in self._outlays)]
        self._scale = lcm(*(amount.denominator for amount in amounts))
        self._budgets = [int(budget * self._scale) for budget in budgets]
        self._demands: dict[rpm.PotSet, int] = defaultdict(int)
        for outlay in self._outlays:
            self._demands[outlay.payers] += int(outlay.amount * self._scale)
        self._order = eligibility.narrowest_first()
        self._flow = self._flow_in(self._order)

    def shortfalls(self) -> list[str]:
        """As in "North and Shared fall short by €4 M"."""
        resource, sentences = self._resource, []
        named = f" for {resource.label}" if len(self._catalog.resources) > 1 else ""
        for pots, missing in self._flow.shortfalls().items() if resource.pots else ():
            names = listed([resource.pots[pot].label for pot in sorted(pots)], most=12)
            subject = (
                f"{plural(len(pots), 'pot')} {names}{named} {plural(len(pots), 'falls', 'fall')}"
            )
            # Pots that were scaled in proportion have long decimals. Rounded up, it is enough.
            hundredths = -(-100 * missing // self._scale)
            amount = resource.format(
                hundredths / 100 if hundredths > 100 else missing / self._scale
            )
            sentences.append(
                f"The {subject} short by {amount}"
                if pots
                else f"No pot{named} may pay the {amount} for {self._without_a_pot()}"
            )
        return sentences

    def funding(self, model: Model) -> Financing:
        resource, payments = self._resource, list(self._payments())
        left = [Fraction(amount, self._scale) for amount in self._flow.left]
        joint = (rule for rule in model.synergies if self._plan.keys() >= set(rule.projects))
        on_synergies = sum(resource.counted(rule.costs.get(resource.id, 0.0)) for rule in joint)
        unspent = exact(resource.budget) - on_synergies - sum(each.amount for each in self._outlays)

        def balance(period: int, key: str) -> PeriodBalance:
            outlays = [each.amount for each in self._outlays if each.period == period]
            unpaid = [
                amount for each, pot, amount in payments if each.period == period and pot is None
            ]
            in_pots = sum(left[pot] for pot in self._eligibility.by_period[period])
            return PeriodBalance(
                period=key,
                spent=float(sum(outlays)),
                unpaid=float(sum(unpaid) if resource.pots else 0),
                left=float(in_pots if resource.pots else unspent),
            )

        return Financing(
            resource=resource.id,
            payments=[
                Payment(
                    project=outlay.project,
                    period=model.periods[outlay.period] if model.periods else None,
                    pot=None if pot is None else resource.pots[pot].id,
                    amount=float(amount),
                )
                for outlay, pot, amount in payments
            ],
            pots=list(self._balances(left)),
            periods=[balance(period, key) for period, key in enumerate(model.periods)],
            shortfalls=self.shortfalls(),
        )

    def _start(self, entry: PlanEntry) -> int:
        return self._catalog.periods.index(entry["start"]) if "start" in entry else 0

    def _flow_in(self, order: list[int]) -> rpm.Flow:
        return rpm.Flow(list(self._demands.values()), list(self._demands), self._budgets, order)

    def _room_for(self, payers: rpm.PotSet) -> Fraction:
        """The most that these pots could pay on top of the bill, if it were shared anew."""
        demands, classes = [*self._demands.values(), sum(self._budgets)], [*self._demands, payers]
        fuller = rpm.Flow(demands, classes, self._budgets, self._order)
        return Fraction(sum(self._flow.left) - sum(fuller.left), self._scale)

    def _without_a_pot(self) -> str:
        periods = self._catalog.periods
        return listed(
            [
                self._catalog.project_label(each.project)
                + (f" in {periods[each.period]}" if periods else "")
                for each in self._outlays
                if not each.payers
            ]
        )

    def _payments(self) -> Iterator[tuple[Outlay, int | None, Fraction]]:
        """Each class's outlays use up its pots in turn, so that few are split."""
        shares = {
            payers: {pot: Fraction(amount, self._scale) for pot, amount in paid.items()}
            for payers, paid in zip(self._demands, self._flow.paid, strict=True)
        }
        for outlay in self._outlays:
            unpaid, share = outlay.amount, shares[outlay.payers]
            for pot in share:
                if amount := min(unpaid, share[pot]):
                    unpaid, share[pot] = unpaid - amount, share[pot] - amount
                    yield outlay, pot, amount
            if unpaid:
                yield outlay, None, unpaid

    def _balances(self, left: list[Fraction]) -> Iterator[PotBalance]:
        # By class: the smallest outlay of any unfunded project, and whether that would still fit.
        least: dict[rpm.PotSet, Fraction] = {}
        for key in self._catalog.projects.keys() - self._plan.keys():
            for each in self._eligibility.possible_outlays(key):
                least[each.payers] = min(least.get(each.payers, each.amount), each.amount)
        fits = {payers: amount <= self._room_for(payers) for payers, amount in least.items()}
        for position, pot in enumerate(self._resource.pots):
            # A pot has the most to spare when it pays last.
            last = self._flow_in([*(each for each in self._order if each != position), position])
            requests = [fit for payers, fit in fits.items() if position in payers]
            always_empty = pot.budget > 0 and last.left[position] == 0
            yield PotBalance(
                id=pot.id,
                name=pot.label,
                text=pot.describe(self._resource, self._catalog.project_label),
                budget=pot.budget,
                paid=float(exact(pot.budget) - left[position]),
                left=float(left[position]),
                binds=always_empty or (bool(requests) and not any(requests)),
            )
