"""Budgets and rules as constraints in whole numbers, so that costs compare exactly."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import floor, gcd, lcm
from typing import NamedTuple

import numpy as np

from coreband.errors import Culprit, Flaw, InvalidInputError, LimitError
from coreband.model.formulation.eligibility import Eligibility
from coreband.model.formulation.items import Items, Terms
from coreband.model.schema.fields import exact
from coreband.model.schema.kinds import ONE, ZERO, Catalog, LinearConstraint, at_most
from coreband.model.schema.model import Model
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import PortfolioVariable, Rule, Spending
from coreband.rpm import api as rpm

MOST_ENTRIES = 1_000_000
MOST_ENTRIES_WITH_PLANS = 6_000_000


@dataclass(frozen=True)
class Budget:
    """A resource's budget, with the methods of a rule, so that the two are treated alike."""

    resource: Resource

    @property
    def id(self) -> str:
        return self.resource.id

    def constraints(self, catalog: Catalog) -> Iterator[LinearConstraint[PortfolioVariable]]:
        """A resource with pots has none here: `Constraints` gives it a row for each class."""
        if not self.resource.pots:
            spending = Spending(self.id, frozenset(catalog.projects))
            yield at_most({spending: ONE}, exact(self.resource.budget))

    def describe(self, catalog: Catalog) -> str:
        return self.resource.describe()

    def describe_excess(self, excess: float, catalog: Catalog) -> str:
        return self.resource.format(excess)


@dataclass(frozen=True)
class Source:
    """The budget or rule behind a constraint."""

    field: str
    part: Budget | Rule
    catalog: Catalog

    def culprit(self) -> Culprit:
        return Culprit(self.field, self.part.id, self.part.describe(self.catalog))

    @property
    def pots_of(self) -> Resource | None:
        """The resource, if this is the budget of one that has pots."""
        resource = self.part.resource if isinstance(self.part, Budget) else None
        return resource if resource and resource.pots else None


class _Row(NamedTuple):
    """`usage @ x <= limit`, in steps of `unit`."""

    source: int
    usage: dict[int, int]
    limit: int
    unit: Fraction
    bound: Fraction
    """The limit before rounding, in the user's units."""
    payers: rpm.PotSet = frozenset()
    """For a class of spending, its pots' positions among all the model's."""


class Constraints:
    """`usage @ x <= limits` for the items `x`, with the source of each row.

    A resource with pots has a row for each class of spending, which its `pots` must pay.
    """

    def __init__(self, model: Model, items: Items) -> None:
        self.sources = list(_sources(model))
        self._budgets: list[int] = []
        """Of all the model's pots, in whole numbers. `_stated` fills it."""
        definitions = [_in_whole_numbers(rpm.ALWAYS, each) for each in items.definitions()]
        self._rows = rows = [*self._stated(items), *definitions]
        _check_size(rows, len(items), with_plans=model.has_plans)
        self.source_of_row = np.array([row.source for row in rows], np.int64)
        """A position in `sources`, or ALWAYS for a row that defines an item."""
        self.usage = np.zeros((len(rows), len(items)), np.int64)
        payers = np.zeros((len(rows), len(self._budgets)), np.bool_)
        for position, row in enumerate(rows):
            self._check_digits(row.source, sum(map(abs, row.usage.values())))
            self.usage[position, list(row.usage)] = list(row.usage.values())
            payers[position, list(row.payers)] = True
        self.limits = np.array([row.limit for row in rows], np.int64)
        self.pots = rpm.Pots(payers, np.array(self._budgets, np.int64)) if payers.any() else None

    def source(self, row: int) -> Source | None:
        """None for a row that defines an item."""
        position = self._rows[row].source
        return None if position == rpm.ALWAYS else self.sources[position]

    def describe_excess(self, row: int, used: int) -> str | None:
        """How far a use of `used` steps is past the row's bound, if its source has a unit."""
        source, own = self.sources[self._rows[row].source], self._rows[row]
        return source.part.describe_excess(float(used * own.unit - own.bound), source.catalog)

    def has_floor_on(self, resource: str) -> bool:
        """Whether spending less of the resource can break a rule."""
        return any(
            isinstance(variable, Spending) and variable.resource == resource and factor < 0
            for source in self.sources
            for constraint in source.part.constraints(source.catalog)
            for variable, factor in constraint.terms.items()
        )

    def violations(self, portfolios: rpm.Flags) -> Iterator[tuple[int, int]]:
        """Each row that any of the portfolios breaks, with the most that one uses of it.

        Pots that fall short break the row of every class that any of them may pay.
        """
        use = np.array([portfolios[:, row != 0] @ row[row != 0] for row in self.usage], np.int64)
        use = use.reshape(len(self.usage), len(portfolios))
        most = use.max(axis=1)
        broken = most > self.limits
        if self.pots:
            for pots in self.pots.check(use[self.pots.classes].T.clip(0))[1]:
                broken |= self.pots.payers[:, list(pots)].any(axis=1)
        return ((row, int(most[row])) for row in np.flatnonzero(broken).tolist())

    def _stated(self, items: Items) -> Iterator[_Row]:
        for position, source in enumerate(self.sources):
            for constraint in source.part.constraints(source.catalog):
                yield _in_whole_numbers(position, items.expand(constraint))
            if resource := source.pots_of:
                classes = _classes(Eligibility(resource, source.catalog), items)
                yield from self._class_rows(position, resource, classes)

    def _class_rows(
        self, source: int, resource: Resource, classes: dict[rpm.PotSet, Terms]
    ) -> Iterator[_Row]:
        """A row for each class of a resource's spending. It also records the pots' budgets.

        A cost may be split among pots, so all share one unit, and no budget is rounded.
        """
        amounts = [amount for terms in classes.values() for amount in terms.values()]
        reach = sum(map(abs, amounts))
        budgets = [min(exact(pot.budget), Fraction(reach)) for pot in resource.pots]
        unit, first = _common_unit([*amounts, *budgets]), len(self._budgets)
        self._check_digits(source, int((reach + sum(budgets)) / unit))
        self._budgets += [int(budget / unit) for budget in budgets]
        for pots, terms in classes.items():
            bound = sum((budgets[pot] for pot in pots), ZERO)
            usage = {item: int(amount / unit) for item, amount in terms.items()}
            payers = frozenset(first + pot for pot in pots)
            yield _Row(source, usage, int(bound / unit), unit, bound, payers)

    def _check_digits(self, source: int, reach: int) -> None:
        if reach > rpm.LARGEST_USAGE:
            cause = "its numbers need more than 18 digits to add up exactly; round them"
            raise InvalidInputError(Flaw(self.sources[source].field, cause))


def _sources(model: Model) -> Iterator[Source]:
    catalog = model.catalog
    for position, resource in enumerate(model.resources):
        yield Source(f"resources[{position}]", Budget(resource), catalog)
    for position, rule in enumerate(model.rules):
        yield Source(f"rules[{position}]", rule, catalog)


def _classes(eligibility: Eligibility, items: Items) -> dict[rpm.PotSet, Terms]:
    """What is spent, by the set of pots that may pay it."""
    classes: dict[rpm.PotSet, Terms] = defaultdict(dict)
    for project, options in items.packing.stages.items():
        spent: dict[rpm.PotSet, dict[tuple[str | None, int], Fraction]] = {}
        for option, stages in options.items():
            for start, _ in stages:
                for outlay in eligibility.outlays(project, option, start):
                    by_choice = spent.setdefault(outlay.payers, defaultdict(Fraction))
                    by_choice[option, start] += outlay.amount
        for pots, amounts in spent.items():
            classes[pots] |= items.terms(project, amounts)
    return classes


def _check_size(rows: list[_Row], items: int, *, with_plans: bool) -> None:
    conditions = sum(len(row.usage) > 1 for row in rows)
    most = MOST_ENTRIES_WITH_PLANS if with_plans else MOST_ENTRIES
    if conditions * items <= most:
        return
    cause, noun, advice = "budgets and rules", "projects", "Merge projects that always go together"
    if with_plans:
        cause, noun = "budgets, rules, options and starts", "choices"
        advice = "Allow fewer starts or options to the small projects"
    raise LimitError(
        f"The {cause} make {conditions:,} conditions on {items:,} {noun}, and the limit on their"
        f" product is {most:,}. {advice}, or screen some out first."
    )


def _common_unit(amounts: list[Fraction]) -> Fraction:
    """The greatest number of which every amount is a whole multiple."""
    scale = lcm(*(amount.denominator for amount in amounts))
    whole = (amount.numerator * (scale // amount.denominator) for amount in amounts)
    return Fraction(gcd(*whole) or 1, scale)


def _in_whole_numbers(source: int, constraint: LinearConstraint[int]) -> _Row:
    """The left side is a multiple of `unit`, so rounding the limit down cuts nothing off."""
    terms, bound = constraint
    unit = _common_unit(list(terms.values()))
    usage = {
        item: factor.numerator * unit.denominator // (factor.denominator * unit.numerator)
        for item, factor in terms.items()
    }
    # A limit beyond all that the row can add up to is clipped, so that it fits in 64 bits.
    reach = sum(map(abs, usage.values()))
    limit = max(-reach - 1, min(reach, floor(bound / unit)))
    return _Row(source, usage, limit, unit, bound)
