"""Explains why no portfolio meets a model's budgets and rules."""

from functools import partial

import numpy as np

from coreband.errors import ConflictError, Culprit, LimitError
from coreband.model.formulation.constraints import Budget, Constraints
from coreband.model.formulation.formulation import Formulation
from coreband.model.formulation.funding import Bill
from coreband.rpm import api as rpm

_LEAST_SECONDS = 5.0


def obstacles(
    formulation: Formulation, item: int, chosen: bool, effort: rpm.Effort
) -> list[Culprit] | None:
    """A smallest set of budgets and rules that keeps an item from being chosen, or left out.

    None if it is not found in time.
    """
    constraints, problem = formulation.constraints, formulation.stated_problem.forcing(item, chosen)
    conflict = _smallest_conflict(constraints, problem, _with_least_time(effort))
    return None if conflict is None else list(_culprits(constraints, conflict))


def explain_infeasibility(formulation: Formulation, effort: rpm.Effort) -> ConflictError:
    constraints, problem = formulation.constraints, formulation.stated_problem
    effort = _with_least_time(effort)
    everything = sorted(set(constraints.source_of_row.tolist()) - {rpm.ALWAYS})
    if (conflict := _smallest_conflict(constraints, problem, effort)) is None:
        return ConflictError("These rules cannot all be met", _culprits(constraints, everything))
    shortfall = _pots_short(formulation, conflict, effort, "At best")
    plain = None if shortfall else _shortfall(constraints, problem, conflict, effort)
    correction = _correction(constraints, problem, effort)
    if shortfall and len(correction) > 1:
        # Money for this one conflict would leave the others.
        in_all = _pots_short(formulation, everything, effort, "With every rule, at best")
        shortfall = in_all or shortfall
    return ConflictError(
        "These rules cannot all be met" if len(conflict) > 1 else "This rule cannot be met",
        _culprits(constraints, conflict),
        shortfall or plain,
        _culprits(constraints, correction),
    )


def _with_least_time(effort: rpm.Effort) -> rpm.Effort:
    """An error must name its cause, even if the search that found it has used all the time."""
    return effort.untimed().within(max(_LEAST_SECONDS, effort.seconds_left))


def _culprits(constraints: Constraints, positions: list[int]) -> tuple[Culprit, ...]:
    return tuple(constraints.sources[position].culprit() for position in positions)


def _smallest_conflict(
    constraints: Constraints, problem: rpm.Problem, effort: rpm.Effort
) -> list[int] | None:
    can_be_met = partial(rpm.can_be_met, problem, constraints.source_of_row, effort)
    try:
        return rpm.smallest_conflict(len(constraints.sources), can_be_met)
    except LimitError:
        return None


def _correction(constraints: Constraints, problem: rpm.Problem, effort: rpm.Effort) -> list[int]:
    """The rules to withdraw so that all the others can be met.

    A budget cannot be withdrawn, so the budgets are kept first, and then the newest rules.
    """
    sources = constraints.sources
    newest_first = reversed(range(len(sources)))
    priority = sorted(newest_first, key=lambda place: not isinstance(sources[place].part, Budget))
    can_be_met = partial(rpm.can_be_met, problem, constraints.source_of_row, effort)
    try:
        return rpm.correction_set(priority, can_be_met)
    except LimitError:
        return []


def _pots_short(
    formulation: Formulation, conflict: list[int], effort: rpm.Effort, opening: str
) -> str | None:
    """The pots that fall short for the plan that lacks least, while the conflict's rules hold."""
    constraints = formulation.constraints
    involved = np.isin(constraints.source_of_row, [rpm.ALWAYS, *conflict])
    problem = formulation.stated_problem.with_rows(involved)
    for position in conflict:
        source = constraints.sources[position]
        if resource := source.pots_of:
            classes = constraints.source_of_row[involved] == position
            if (portfolio := rpm.least_overdrawn(problem, classes, effort)) is not None:
                plan = formulation.items.plan_of(portfolio)
                first, *others = Bill(resource, source.catalog, plan).shortfalls()
                return ". ".join([f"{opening}, {first[0].lower()}{first[1:]}", *others]) + "."
    return None


def _shortfall(
    constraints: Constraints, problem: rpm.Problem, conflict: list[int], effort: rpm.Effort
) -> str | None:
    """How far the conflict's first budget or bound is from being met, while its others hold."""
    involved = np.isin(constraints.source_of_row, [rpm.ALWAYS, *conflict])
    for row in np.flatnonzero(np.isin(constraints.source_of_row, conflict)).tolist():
        if (source := constraints.source(row)) is None or source.pots_of:
            continue
        others = involved & (np.arange(len(involved)) != row)
        excess = rpm.least_excess(problem, row, others, effort)
        used = int(problem.limits[row]) + (excess or 0)
        if excess and (amount := constraints.describe_excess(row, used)):
            return f"At best, “{source.culprit().text}” is missed by {amount}."
    return None
