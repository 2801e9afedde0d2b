"""Paging, sorting and filtering a phase's non-dominated set, and assessing any portfolio."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from coreband.caching import LruCache
from coreband.errors import Flaw, InvalidInputError
from coreband.model.formulation.packing import Packing
from coreband.model.schema.plans import Plan
from coreband.model.solution.results import Solution
from coreband.store.columns import NamedArrays
from coreband.store.tables import PhaseRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.errors import NotFoundError
from coreband.workshop.phases.tree import PhaseTree, result_key
from coreband.workshop.portfolios.schemas import (
    DecisionRule,
    Matches,
    Portfolio,
    PortfolioPage,
    PortfolioPoint,
    PortfolioSample,
)
from coreband.workshop.queue.service import enqueue

Indexes = NDArray[np.intp]

_RELATIVE_NOISE = 1e-13


@dataclass(frozen=True)
class Filters:
    """Which portfolios to show. A bound is a column and a number, as in `costs.staff:12`."""

    including: Sequence[str]
    excluding: Sequence[str]
    at_least: Sequence[str]
    at_most: Sequence[str]


class PortfolioSet:
    """A phase's portfolios as a table, with a column for each measure."""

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
            "maximin": packing.find(solution.portfolios, result.maximin.plan),
            "minimax_regret": packing.find(solution.portfolios, result.minimax_regret.plan),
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
        plan = self._packing.plan(self._solution.portfolios[index])
        return Portfolio(**dict(self._point(index)), projects=list(plan), plan=plan)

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
            column, limit, noise = self._bound(bound, "at_least")
            passes &= column >= limit - noise
        for bound in filters.at_most:
            column, limit, noise = self._bound(bound, "at_most")
            passes &= column <= limit + noise
        return np.flatnonzero(passes)

    def _holds(self, project: str, field: str) -> NDArray[np.bool_]:
        if project not in self._projects:
            raise InvalidInputError(Flaw(field, f"there is no project {project!r}"))
        return self._packing.holding(self._solution.portfolios, project)

    def _bound(self, bound: str, field: str) -> tuple[NDArray[np.float64], float, float]:
        """The column, its limit, and how far adding up doubles may have moved a figure in it."""
        name, _, digits = bound.rpartition(":")
        try:
            number = float(digits)
        except ValueError:
            number = np.nan
        if not np.isfinite(number):
            cause = f"{bound!r} must be a column and a number, as in regret:0.5"
            raise InvalidInputError(Flaw(field, cause))
        column = self._column(name, field)
        # A regret is a difference of values, so its error is of their size.
        sums = self._columns["value_high"] if name == "regret" else column
        return column, number, _RELATIVE_NOISE * float(np.abs(sums).max(initial=0))

    def _column(self, name: str, field: str) -> NDArray[np.float64]:
        if name not in self._columns:
            cause = f"{name!r} is not one of {', '.join(self._columns)}"
            raise InvalidInputError(Flaw(field, cause))
        return self._columns[name]


MOST_BYTES = 256 * 1024**2
MOST_SETS = 16


class PortfolioCache:
    """The sets that were last paged through, since a large one is tens of megabytes to read."""

    def __init__(self) -> None:
        least = MOST_BYTES / MOST_SETS  # Counting a small set as this much limits their number.
        self._sets = LruCache[PortfolioSet](MOST_BYTES, lambda each: max(each.bytes_held, least))

    def portfolios_of(self, access: SessionAccess, number: int) -> PortfolioSet:
        with access.reading() as (db, session):
            tree = PhaseTree(db, session.id)
            phase = tree.get(number)
            key = result_key(phase)
            if (found := self._sets.find(key)) is not None:
                return found
            stored = tree.portfolio_set(phase)
        return self._sets.keep(key, PortfolioSet(stored.solution, stored.measures))


def ask_assessment(access: SessionAccess, number: int, projects: Sequence[str], plan: Plan) -> str:
    """Queues the assessment of a portfolio, and returns the job's id."""
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase = tree.get(number)
        chosen, model = in_model_order(tree, phase, projects), tree.model(phase)
    plan = Packing(model).completed(chosen, plan)
    with access.locking() as (db, _):
        return enqueue(db, "assessment", phase, {"projects": chosen, "plan": plan})


def in_model_order(tree: PhaseTree, phase: PhaseRow, projects: Sequence[str]) -> list[str]:
    """Checks that the phase has a result and each of these projects, and sorts them as it does."""
    known = dict.fromkeys(project.id for project in tree.result(phase).projects)
    chosen: set[str] = set()
    flaws = []
    for place, project in enumerate(projects):
        if project not in known:
            flaws.append(Flaw(f"projects[{place}]", f"there is no project {project!r}"))
        elif project in chosen:
            flaws.append(Flaw(f"projects[{place}]", f"{project!r} is listed twice"))
        chosen.add(project)
    if flaws:
        raise InvalidInputError(*flaws)
    return [project for project in known if project in chosen]
