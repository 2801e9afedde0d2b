"""The items: the 0-1 variables among which the engine chooses, each with its scores and costs.

An alternative that starts k periods late is worth f(k) = (1 − delay_loss)^k of its value. Its
scores are the same unknowns whenever it starts, so its items are nested: that of the stage "started
by k" is worth f(k) less the f of the next stage, and the last stage is worth its own f. Where two
plans start it at p and at q, the earlier holds all the items of the later, and others that are
worth |f(p) − f(q)| in all. So each unknown score counts on one side only, as Theorem 1 needs.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import NamedTuple, TypeVar, assert_never

import numpy as np
from numpy.typing import NDArray

from coreband.caching import cached_property
from coreband.model.formulation.packing import Packed, Packing
from coreband.model.schema.fields import ends_of, exact
from coreband.model.schema.kinds import ONE, ZERO, LinearConstraint, at_least, at_most
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry
from coreband.model.schema.projects import Alternative, TimedCost, cost_ends, duration
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import (
    FinishedBefore,
    Funded,
    PortfolioVariable,
    Spending,
    StartedBy,
)
from coreband.rpm import api as rpm

Scalar = TypeVar("Scalar", bound=np.generic)
Terms = dict[int, Fraction]
Amounts = Mapping[tuple[str | None, int], Fraction]
"""By option and start. What is left out is 0."""
_BITS_OF_BYTES = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0).view(np.bool_)


class Costs(NamedTuple):
    """A row for each item, a column for each resource."""

    counted: rpm.Floats
    """What is taken from the budget."""
    low: rpm.Floats
    high: rpm.Floats


class Items:
    """One item for each bit of the packing, and then one for each synergy.

    A synergy's item is chosen exactly when all its projects are, so it is never stored.
    """

    def __init__(self, model: Model) -> None:
        self.packing = packing = Packing(model)
        self._model, self._catalog, self._stored = model, model.catalog, len(packing.owners)
        self._synergies = dict(enumerate(model.synergies, start=self._stored))
        self._alternatives: dict[int, Alternative] = {
            packing.bit_of(project.id, option): own
            for project in model.projects
            for option, own in project.alternatives.items()
        }
        """Each under the item that is chosen exactly when it is funded."""

    def __len__(self) -> int:
        return self._stored + len(self._synergies)

    def of_project(self, project: str, option: str | None = None) -> int:
        """The item that is chosen exactly when a portfolio holds the project, or this option."""
        return self.packing.bit_of(project, option)

    def by_project(self, by_item: NDArray[Scalar]) -> NDArray[Scalar]:
        """Of an entry for each item, those of the projects' own items, in the model's order."""
        return by_item[: len(self._model.projects)]

    def projects_with(self, chosen: rpm.Flags) -> rpm.Flags:
        """For each project, whether any of its items is among the chosen."""
        return np.isin(np.arange(len(self._model.projects)), self.groups[chosen])

    def by_synergy(self, by_item: NDArray[Scalar]) -> NDArray[Scalar]:
        """Of an entry for each item, those of the synergies, in the model's order."""
        return by_item[self._stored :]

    @cached_property
    def groups(self) -> rpm.Integers:
        """For each item, the first item of its project. A synergy stands alone."""
        return np.array([*self.packing.owners, *self._synergies], np.int64)

    @cached_property
    def scores_from(self) -> rpm.Integers:
        """For each item, the item whose scores it shares: that of its alternative's last stage."""
        scores_from = np.arange(len(self))
        for options in self.packing.stages.values():
            for *earlier, last in options.values():
                scores_from[[stage.bit for stage in earlier]] = last.bit
        return scores_from

    @property
    def auxiliary(self) -> rpm.Flags:
        """The items that do not tell portfolios apart: with no delay loss, the starts."""
        return np.asarray(
            (self.scores_from != np.arange(len(self))) & (self._model.delay_loss == 0)
        )

    def terms(self, project: str, amounts: Amounts) -> Terms:
        """A factor for each of a project's items, such that those chosen add up to its amount.

        A project that starts at k has all the stages from k on. So each stage's factor is its own
        amount less that of the next stage, and the sum telescopes.
        """
        terms: Terms = {}
        for option, stages in self.packing.stages[project].items():
            own = [amounts.get((option, stage.start), ZERO) for stage in stages]
            steps = [amount - later for amount, later in pairwise([*own, ZERO])]
            terms |= {stage.bit: step for stage, step in zip(stages, steps, strict=True) if step}
        return terms

    def expand(self, constraint: LinearConstraint[PortfolioVariable]) -> LinearConstraint[int]:
        """The same constraint, on items."""
        terms: Terms = {}
        for variable, factor in constraint.terms.items():
            for item, amount in self._terms_of(variable).items():
                term = amount if factor == ONE else factor * amount
                terms[item] = terms[item] + term if item in terms else term
        return LinearConstraint(terms, constraint.bound)

    def definitions(self) -> Iterator[LinearConstraint[int]]:
        """The constraints that give the items their meaning, which no user can withdraw."""
        for project, options in self.packing.stages.items():
            for stages in options.values():
                for earlier, later in pairwise(stages):
                    yield at_most({earlier.bit: ONE, later.bit: -ONE}, ZERO)
            if None not in options:
                held = {stages[-1].bit: ONE for stages in options.values()}
                held[self.of_project(project)] = -ONE
                yield from (at_most(held, ZERO), at_least(held, ZERO))
        for item, synergy in self._synergies.items():
            members = [self.of_project(key) for key in synergy.projects]
            yield from (at_most({item: ONE, member: -ONE}, ZERO) for member in members)
            yield at_most({**dict.fromkeys(members, ONE), item: -ONE}, Fraction(len(members) - 1))

    @cached_property
    def scores(self) -> rpm.Floats:
        """In the criteria's own units: by item, then criterion, then low and high end."""
        criteria = self._model.criteria
        scores = np.zeros((len(self), len(criteria), 2))
        scores[list(self._alternatives)] = [
            [each.ends(own.scores[each.id]) for each in criteria]
            for own in self._alternatives.values()
        ]
        for item, synergy in self._synergies.items():
            scores[item] = [ends_of(synergy.scores.get(each.id, 0)) for each in criteria]
        return scores

    def values(self) -> rpm.Floats:
        """What `scores` are worth. A synergy's scores are differences, so it ignores `worst`."""
        scores, held, joint = self.scores, list(self._alternatives), list(self._synergies)
        values = np.zeros_like(scores)
        for column, criterion in enumerate(self._model.criteria):
            values[held, column] = criterion.values(scores[held, column])
            values[joint, column] = scores[joint, column] / (criterion.best - criterion.worst)
        return np.asarray(values[self.scores_from] * self.factors[..., None])

    @cached_property
    def factors(self) -> rpm.Floats:
        """By item and criterion: the emphasis, times the item's share of its alternative's value.

        A synergy has the mean of its projects' emphases.
        """
        model, factors = self._model, np.ones((len(self), len(self._model.criteria)))
        for column, criterion in enumerate(model.criteria):
            if emphases := self._catalog.emphases(criterion.id):
                own = [prod(each.factor(one.tags) for each in emphases) for one in model.projects]
                factors[: self._stored, column] = np.take(own, self.packing.owners)
        for item, synergy in self._synergies.items():
            factors[item] = factors[[self.of_project(key) for key in synergy.projects]].mean(axis=0)
        if model.periods:
            kept, shares = 1 - exact(model.delay_loss), np.zeros((self._stored, 1))
            for project in model.projects:
                terms = self._by_choice(project.id, lambda _, start: kept**start)
                for item, share in terms.items():
                    shares[item] = float(share)
            factors[: self._stored] *= shares
        return factors

    @cached_property
    def costs(self) -> Costs:
        """Over all periods."""
        table = np.zeros((3, len(self), len(self._model.resources)))
        for column, resource in enumerate(self._model.resources):
            for item, costs in self._costs.items():
                cost = costs.get(resource.id, 0.0)
                table[:, item, column] = float(resource.counted(cost)), *cost_ends(cost)
        return Costs(*table)

    def select(
        self, projects: Collection[str], plan: Mapping[str, PlanEntry] | None = None
    ) -> rpm.Flags:
        """The items of the portfolio that holds these projects, with their options and starts."""
        portfolio: rpm.Flags = self.flags(self.unpack(self.packing.pack(projects, plan)[None]))[0]
        return portfolio

    def flags(self, portfolios: rpm.Bits) -> rpm.Flags:
        return rpm.to_flags(portfolios, len(self))

    def project_ids(self, portfolio: rpm.Bits) -> list[str]:
        return self.packing.project_ids(self.pack(portfolio[None])[0])

    def plan(self, portfolio: rpm.Bits) -> Plan:
        return self.packing.plan(self.pack(portfolio[None])[0])

    def plan_of(self, chosen: rpm.Flags) -> Plan:
        """As `plan`, for a portfolio with a flag for each item."""
        return self.plan(rpm.to_bits(chosen[None])[0])

    def pack(self, portfolios: rpm.Bits) -> Packed:
        stored = rpm.to_bits((np.arange(64 * portfolios.shape[1]) < self._stored)[None])
        return rpm.to_bytes(portfolios & stored, self._stored)

    def unpack(self, rows: Packed) -> rpm.Bits:
        if not self._synergies:
            return rpm.from_bytes(rows)
        held = self.packing.flags(rows)
        joint = [
            held[:, [self.of_project(key) for key in synergy.projects]].all(axis=1)
            for synergy in self._synergies.values()
        ]
        return rpm.to_bits(np.column_stack([held, *joint]))

    def sums(self, rows: Packed, amounts: rpm.Floats) -> rpm.Floats:
        """Each portfolio's sum of its items' amounts, eight items at a time from a table of 256."""
        sums = np.zeros((len(rows), amounts.shape[1]))
        for byte, column in enumerate(rpm.to_bytes(self.unpack(rows), len(self)).T):
            table = np.zeros((256, amounts.shape[1]))
            for held, amount in zip(_BITS_OF_BYTES, amounts[8 * byte : 8 * byte + 8], strict=False):
                table[held] += amount
            sums += table.take(column, axis=0)
        return sums

    @cached_property
    def _costs(self) -> dict[int, Mapping[str, TimedCost]]:
        return {
            item: each.costs
            for item, each in (*self._alternatives.items(), *self._synergies.items())
        }

    def _by_choice(self, project: str, amount: Callable[[str | None, int], Fraction]) -> Terms:
        """As `terms`, with the amount given as a function of the option and the start."""
        options = self.packing.stages[project].items()
        choices = [(option, stage.start) for option, stages in options for stage in stages]
        return self.terms(project, {choice: amount(*choice) for choice in choices})

    def _terms_of(self, variable: PortfolioVariable) -> Terms:
        match variable:
            case Funded(project, option):
                return {self.of_project(project, option): ONE}
            case StartedBy(project, period):
                return self._by_choice(project, lambda _, start: Fraction(start <= period))
            case FinishedBefore(project, period):
                own = self._catalog.projects[project].alternatives
                return self._by_choice(
                    project, lambda option, start: Fraction(start + duration(own[option]) <= period)
                )
            case Spending(resource, projects):
                return self._spending(self._catalog.resources[resource], projects)
            case _:
                assert_never(variable)

    def _spending(self, resource: Resource, projects: frozenset[str]) -> Terms:
        """A synergy counts where it lies wholly within the projects."""
        stages = self.packing.stages
        items = [each[-1].bit for key in projects for each in stages[key].values()]
        items += [item for item, each in self._synergies.items() if projects >= set(each.projects)]
        return {item: resource.counted(self._costs[item].get(resource.id, 0.0)) for item in items}
