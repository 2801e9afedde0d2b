"""Results, portfolios, sweeps and groupings as data frames.

A column that takes its title from the model has a prefix, as in `cost:capex`, so no id can clash
with another title. Every frame has the column `exact`, so that any slice of an estimate says so.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coreband.errors import Flaw, InvalidInputError
from coreband.frames.libraries import Column, DataFrame, Library, installed, make_frame
from coreband.model import BudgetLevel, Grouping, Result, Solution, measure
from coreband.model.arguments import require
from coreband.model.schema.plans import Plan
from coreband.model.schema.projects import Alternative, Project
from coreband.model.schema.resources import Resource
from coreband.model.solution.costs import has_cost_ranges, open_alternatives, total_cost
from coreband.model.solution.grouping import Group, Receipts
from coreband.model.solution.results import VERDICTS, OptionResult, ProjectResult, shown


class _Row(NamedTuple):
    """A project, or one option of it."""

    project: Project
    standing: ProjectResult
    option: OptionResult | None

    def is_in(self, plan: Plan) -> bool:
        entry = plan.get(self.project.id)
        return entry is not None and (not self.option or entry.get("option") == self.option.id)

    def priced(self, plan: Plan, resource: Resource) -> Alternative:
        """A project with options costs what it does in the plan, or else the least it may."""
        if self.option:
            return self.project.alternatives[self.option.id]
        if self.is_in(plan):
            return self.project.alternatives[plan[self.project.id].get("option")]
        return open_alternatives(self.project, self.standing, resource)[0]


def result_frame(
    solution: Solution, *, by_option: bool = False, library: Library | None = None
) -> DataFrame:
    """A row for each project, or with `by_option` for each option of a project that has some."""
    require(solution, Solution, "solution")
    model, result = solution.model, solution.result
    plan = result.minimax_regret.plan
    rows = [
        _Row(project, standing, option)
        for project, standing in zip(model.projects, result.projects, strict=True)
        for option in (standing.options if by_option and standing.options else [None])
    ]
    entries = [plan[row.project.id] if row.is_in(plan) else {} for row in rows]
    columns = {
        "id": Column(str, (row.project.id for row in rows)),
        "name": Column(str, (row.project.label for row in rows)),
    }
    if by_option:
        columns["option"] = Column(str, (row.option and row.option.id for row in rows))
    columns |= _standings([(result, row.option or row.standing) for row in rows])
    columns["maximin"] = Column(bool, (row.is_in(result.maximin.plan) for row in rows))
    columns["minimax_regret"] = Column(bool, (row.is_in(plan) for row in rows))
    if not by_option and any(project.options for project in model.projects):
        columns["option"] = Column(str, (entry.get("option") for entry in entries))
    if model.periods:
        columns["start"] = Column(str, (entry.get("start") for entry in entries))
    for resource in model.resources:
        costs = [total_cost([row.priced(plan, resource)], resource).counted for row in rows]
        columns[f"cost:{resource.id}"] = Column(float, costs)
    for tag in dict.fromkeys(tag for project in model.projects for tag in project.tags):
        columns[f"tag:{tag}"] = Column(str, [row.project.tags.get(tag) for row in rows])
    return make_frame(columns, library)


def _standings(rows: Sequence[tuple[Result | None, OptionResult | None]]) -> dict[str, Column]:
    """What an estimate is too early to show is null, as is all of a row that has no result."""
    statuses = [
        one.status if result and one and shown(result, one) else None for result, one in rows
    ]
    indexes = [
        one.core_index if result and one and not result.too_early else None for result, one in rows
    ]
    return {
        "verdict": Column(str, (status and VERDICTS[status] for status in statuses)),
        "status": Column(str, statuses),
        "core_index": Column(float, indexes),
        "proven": Column(bool, (bool(one and one.proven) for _, one in rows)),
        "by_choice": Column(bool, (bool(one and one.chosen) for _, one in rows)),
        "exact": Column(bool, (bool(result and result.exact) for result, _ in rows)),
    }


def portfolio_frame(solution: Solution, *, library: Library | None = None) -> DataFrame:
    """A row for each portfolio, in the order of `solution.project_ids()`."""
    require(solution, Solution, "solution")
    library = installed(library)  # Measuring many portfolios takes long, so fail first.
    model, result, measures = solution.model, solution.result, measure(solution)
    held, numbers = solution.membership(), np.arange(len(solution.portfolios))

    def is_just(plan: Plan) -> Column:
        found = solution.formulation.packing.find(solution.portfolios, plan)
        return Column(bool, np.isin(numbers, found))

    columns = {
        "portfolio": Column(int, numbers),
        "exact": Column(bool, np.full(len(numbers), result.exact)),
        "maximin": is_just(result.maximin.plan),
        "minimax_regret": is_just(result.minimax_regret.plan),
        "project_count": Column(int, held.sum(axis=1)),
        "value_low": Column(float, measures.value_low),
        "value_high": Column(float, measures.value_high),
        "regret": Column(float, measures.regret),
    }
    for place, resource in enumerate(model.resources):
        columns[f"cost:{resource.id}"] = Column(float, measures.costs[:, place])
        if has_cost_ranges(model, resource):
            columns[f"cost_low:{resource.id}"] = Column(float, measures.costs_low[:, place])
            columns[f"cost_high:{resource.id}"] = Column(float, measures.costs_high[:, place])
    for place, criterion in enumerate(model.criteria):
        columns[f"total_low:{criterion.id}"] = Column(float, measures.totals_low[:, place])
        columns[f"total_high:{criterion.id}"] = Column(float, measures.totals_high[:, place])
    for place, project in enumerate(model.projects):
        columns[f"holds:{project.id}"] = Column(bool, held[:, place])
    plans = solution.plans() if model.has_plans else []
    for project in model.projects:
        entries = [plan.get(project.id, {}) for plan in plans]
        if project.options:
            columns[f"option:{project.id}"] = Column(str, [one.get("option") for one in entries])
        if model.periods:
            columns[f"start:{project.id}"] = Column(str, [one.get("start") for one in entries])
    return make_frame(columns, library)


def sweep_frame(levels: Sequence[BudgetLevel], *, library: Library | None = None) -> DataFrame:
    """A row for each budget and project. A budget with no result has one row, which says why."""
    given: object = levels
    if not (isinstance(given, Sequence) and all(isinstance(one, BudgetLevel) for one in given)):
        raise InvalidInputError(Flaw("levels", "must be the list that sweep gives"))
    rows = [
        (level, standing)
        for level in levels
        for standing in (level.result.projects if level.result else [None])
    ]
    recommended = [
        bool(level.result and one and one.id in level.result.minimax_regret.plan)
        for level, one in rows
    ]
    columns = {
        "budget": Column(float, (level.budget for level, _ in rows)),
        "id": Column(str, (standing and standing.id for _, standing in rows)),
        **_standings([(level.result, standing) for level, standing in rows]),
        "minimax_regret": Column(bool, recommended),
        "value_low": Column(float, (level.value_low for level, _ in rows)),
        "value_high": Column(float, (level.value_high for level, _ in rows)),
        "conflict": Column(str, (level.conflict for level, _ in rows)),
        "limit": Column(str, (level.limit for level, _ in rows)),
    }
    return make_frame(columns, library)


def grouping_frame(grouping: Grouping, *, library: Library | None = None) -> DataFrame:
    """A row for each value of the tag, and none for the total, so that columns can be added up.

    Where synergies between groups cost or save something, that has a last row, marked `shared`.
    """
    require(grouping, Grouping, "grouping")
    rows: list[Receipts] = [*grouping.groups, *filter(None, [grouping.shared])]
    groups = [row if isinstance(row, Group) else None for row in rows]
    columns = {
        "group": Column(str, (group and group.value for group in groups)),
        "project_count": Column(int, (group.project_count if group else 0 for group in groups)),
        "recommended_count": Column(
            int, (each.recommended_count if each else 0 for each in groups)
        ),
    }
    for field in Receipts.model_fields:
        hidden = grouping.too_early and field in ("sure_to_get", "may_get")
        columns[field] = Column(float, [None if hidden else getattr(row, field) for row in rows])
    for field in ("floor", "ceiling", "earmarked"):
        columns[field] = Column(float, [group and getattr(group.limit, field) for group in groups])
    columns["shared"] = Column(bool, (group is None for group in groups))
    columns["exact"] = Column(bool, [grouping.exact] * len(rows))
    return make_frame(columns, library)
