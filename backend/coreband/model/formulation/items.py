"""The items: the 0-1 variables among which the engine chooses, each with its scores and costs."""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple, TypeVar, assert_never

import numpy as np
from numpy.typing import NDArray

from coreband.caching import cached_property
from coreband.model.formulation.packing import Packed, Packing
from coreband.model.schema.fields import Cost, ends_of
from coreband.model.schema.kinds import ONE, ZERO, LinearConstraint, at_most
from coreband.model.schema.model import Model
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import Funded, PortfolioVariable, Spending
from coreband.rpm import api as rpm

Entry = TypeVar("Entry", bound=np.generic)


class Costs(NamedTuple):
    """A row for each item, a column for each resource."""

    counted: rpm.Floats
    """What is taken from the budget."""
    low: rpm.Floats
    high: rpm.Floats


class Items:
    """One item for each project, and then one for each synergy.

    A synergy's item is chosen exactly when all its projects are, so it is never stored.
    """

    def __init__(self, model: Model) -> None:
        self.packing = Packing(model)
        self._criteria, self._projects = model.criteria, model.projects
        self._resources = {resource.id: resource for resource in model.resources}
        self._synergies = dict(enumerate(model.synergies, start=len(model.projects)))
        self._project_items = {project.id: item for item, project in enumerate(model.projects)}
        self._costs: list[Mapping[str, Cost]] = [each.costs for each in model.projects]
        self._costs += [synergy.costs for synergy in model.synergies]

    def __len__(self) -> int:
        return len(self._costs)

    def of_project(self, project: str) -> int:
        """The item that is chosen exactly when a portfolio holds the project."""
        return self._project_items[project]

    def by_project(self, by_item: NDArray[Entry]) -> NDArray[Entry]:
        """Of an entry for each item, those of the projects' own items, in the model's order."""
        return by_item[: len(self._projects)]

    def by_synergy(self, by_item: NDArray[Entry]) -> NDArray[Entry]:
        """Of an entry for each item, those of the synergies, in the model's order."""
        return by_item[len(self._projects) :]

    def expand(self, constraint: LinearConstraint[PortfolioVariable]) -> LinearConstraint[int]:
        """The same constraint, on items."""
        terms: dict[int, Fraction] = {}
        for variable, factor in constraint.terms.items():
            for item, amount in self._terms_of(variable).items():
                term = amount if factor == ONE else factor * amount
                terms[item] = terms[item] + term if item in terms else term
        return LinearConstraint(terms, constraint.bound)

    def definitions(self) -> Iterator[LinearConstraint[int]]:
        """The constraints that give the items their meaning, which no user can withdraw."""
        for item, synergy in self._synergies.items():
            members = [self.of_project(key) for key in synergy.projects]
            yield from (at_most({item: ONE, member: -ONE}, ZERO) for member in members)
            yield at_most({**dict.fromkeys(members, ONE), item: -ONE}, Fraction(len(members) - 1))

    @cached_property
    def scores(self) -> rpm.Floats:
        """In the criteria's own units: by item, then criterion, then low and high end."""
        criteria = self._criteria
        ends = [[each.ends(own.scores[each.id]) for each in criteria] for own in self._projects]
        ends += [
            [ends_of(synergy.scores.get(each.id, 0)) for each in criteria]
            for synergy in self._synergies.values()
        ]
        return np.array(ends, np.float64)

    def values(self) -> rpm.Floats:
        """What `scores` are worth. A synergy's are differences, so the worst end is not theirs."""
        scores, count = self.scores, len(self._projects)
        values = np.empty_like(scores)
        for column, criterion in enumerate(self._criteria):
            values[:count, column] = criterion.values(scores[:count, column])
            values[count:, column] = scores[count:, column] / (criterion.best - criterion.worst)
        return values

    @cached_property
    def costs(self) -> Costs:
        table = np.empty((3, len(self), len(self._resources)))
        for column, resource in enumerate(self._resources.values()):
            for item, costs in enumerate(self._costs):
                cost = costs.get(resource.id, 0.0)
                table[:, item, column] = float(resource.counted(cost)), *ends_of(cost)
        return Costs(*table)

    def select(self, projects: Collection[str]) -> rpm.Flags:
        """The items of the portfolio that holds these projects."""
        portfolio: rpm.Flags = self.flags(self.unpack(self.packing.pack(projects)[None]))[0]
        return portfolio

    def flags(self, portfolios: rpm.Bits) -> rpm.Flags:
        return rpm.to_flags(portfolios, len(self))

    def project_ids(self, portfolio: rpm.Bits) -> list[str]:
        return self.packing.project_ids(self.pack(portfolio[None])[0])

    def pack(self, portfolios: rpm.Bits) -> Packed:
        count = len(self._projects)
        stored = rpm.to_bits((np.arange(64 * portfolios.shape[1]) < count)[None])
        return rpm.to_bytes(portfolios & stored, count)

    def unpack(self, rows: Packed) -> rpm.Bits:
        if not self._synergies:
            return rpm.from_bytes(rows)
        held = self.packing.membership(rows)
        joint = [
            held[:, [self.of_project(key) for key in synergy.projects]].all(axis=1)
            for synergy in self._synergies.values()
        ]
        return rpm.to_bits(np.column_stack([held, *joint]))

    def _terms_of(self, variable: PortfolioVariable) -> Mapping[int, Fraction]:
        match variable:
            case Funded():
                return {self.of_project(variable.project): ONE}
            case Spending():
                return self._spending(self._resources[variable.resource], variable.projects)
            case _:
                assert_never(variable)

    def _spending(self, resource: Resource, projects: frozenset[str]) -> dict[int, Fraction]:
        """A synergy counts where it lies wholly within the projects."""
        items = [self.of_project(key) for key in projects]
        items += [item for item, each in self._synergies.items() if projects >= set(each.projects)]
        return {item: resource.counted(self._costs[item].get(resource.id, 0.0)) for item in items}
