"""Paging, sorting and filtering a phase's non-dominated set."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from coreband.errors import Flaw, InvalidInputError
from coreband.model.solution.results import Solution
from coreband.store.columns import NamedArrays
from coreband.workshop.refusals import NotFoundError
from coreband.workshop.views.portfolios import (
    DecisionRule,
    Matches,
    Portfolio,
    PortfolioPage,
    PortfolioPoint,
    PortfolioSample,
)

Indexes = NDArray[np.intp]


@dataclass(frozen=True)
class Filters:
    """A bound is a column and a number, as in `costs.staff:12`."""

    including: Sequence[str]
    excluding: Sequence[str]
    at_least: Sequence[str]
    at_most: Sequence[str]


class PortfolioSet:
    def __init__(self, solution: Solution, measures: NamedArrays) -> None:
        self._solution = solution
        self._packing = packing = solution.formulation.packing
        self._measures = {**measures, "size": packing.sizes(solution.portfolios)}
        model, result = solution.model, solution.result
        self._projects = {project.id for project in model.projects}
        criteria = [criterion.id for criterion in model.criteria]
        resources = [resource.id for resource in model.resources]
        self._parts = {
            **dict.fromkeys(("costs", "costs_low", "costs_high"), resources),
            **dict.fromkeys(("totals_low", "totals_high"), criteria),
        }
        self._columns: NamedArrays = {
            name: array for name, array in self._measures.items() if array.ndim == 1
        }
        for name, parts in self._parts.items():
            for place, part in enumerate(parts):
                self._columns[f"{name}.{part}"] = measures[name][:, place]
        self._recommended: dict[DecisionRule, Indexes] = {
            "maximin": packing.find(solution.portfolios, result.maximin.projects),
            "minimax_regret": packing.find(solution.portfolios, result.minimax_regret.projects),
        }

    def __len__(self) -> int:
        return len(self._solution.portfolios)

    @property
    def bytes_held(self) -> int:
        return sum(array.nbytes for array in (self._solution.portfolios, *self._measures.values()))

    def page(self, filters: Filters, sort: str, offset: int, limit: int) -> PortfolioPage:
        """`sort` is a column, after a minus sign for descending order."""
        matching = self._matching(filters)
        keys = self._column(sort.removeprefix("-"), "sort")[matching].astype(float)
        order = np.argsort(-keys if sort.startswith("-") else keys, kind="stable")
        shown = matching[order[offset : offset + limit]]
        portfolios = [self.portfolio(index) for index in shown.tolist()]
        return PortfolioPage(**dict(self._count(matching)), offset=offset, portfolios=portfolios)

    def sample(self, filters: Filters, limit: int) -> PortfolioSample:
        """The same sample every time. It holds the decision rules' portfolios, if they match."""
        matching = self._matching(filters)
        shuffled = np.random.default_rng(0).permutation(matching)
        recommended = np.isin(shuffled, np.concatenate(list(self._recommended.values())))
        shown = np.sort(np.concatenate([shuffled[recommended], shuffled[~recommended]])[:limit])
        points = [self._point(index) for index in shown.tolist()]
        return PortfolioSample(**dict(self._count(matching)), points=points)

    def portfolio(self, index: int) -> Portfolio:
        if not 0 <= index < len(self):
            raise NotFoundError(f"There is no portfolio {index}; the last is {len(self) - 1}.")
        projects = self._packing.project_ids(self._solution.portfolios[index])
        return Portfolio(**dict(self._point(index)), projects=projects)

    def _point(self, index: int) -> PortfolioPoint:
        fields = {name: array[index].tolist() for name, array in self._measures.items()}
        for name, parts in self._parts.items():
            fields[name] = dict(zip(parts, fields[name], strict=True))
        rules = [rule for rule, indexes in self._recommended.items() if index in indexes]
        return PortfolioPoint(index=index, recommended_by=rules, **fields)

    def _count(self, matching: Indexes) -> Matches:
        return Matches(exact=self._solution.result.exact, total=len(self), matching=len(matching))

    def _matching(self, filters: Filters) -> Indexes:
        passes = np.ones(len(self), dtype=bool)
        for project in filters.including:
            passes &= self._holds(project, "including")
        for project in filters.excluding:
            passes &= ~self._holds(project, "excluding")
        for bound in filters.at_least:
            passes &= np.greater_equal(*self._bound(bound, "at_least"))
        for bound in filters.at_most:
            passes &= np.less_equal(*self._bound(bound, "at_most"))
        return np.flatnonzero(passes)

    def _holds(self, project: str, field: str) -> NDArray[np.bool_]:
        if project not in self._projects:
            raise InvalidInputError(Flaw(field, f"there is no project {project!r}"))
        return self._packing.holding(self._solution.portfolios, project)

    def _bound(self, bound: str, field: str) -> tuple[NDArray[np.float64], float]:
        name, _, digits = bound.rpartition(":")
        try:
            number = float(digits)
        except ValueError:
            number = np.nan
        if not np.isfinite(number):
            cause = f"{bound!r} must be a column and a number, as in regret:0.5"
            raise InvalidInputError(Flaw(field, cause))
        return self._column(name, field), number

    def _column(self, name: str, field: str) -> NDArray[np.float64]:
        if name not in self._columns:
            cause = f"{name!r} is not one of {', '.join(self._columns)}"
            raise InvalidInputError(Flaw(field, cause))
        return self._columns[name]
