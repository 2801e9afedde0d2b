"""Explains why no portfolio meets a model's budgets and rules."""

from functools import partial

import numpy as np

from coreband.errors import ConflictError, Culprit, LimitError
from coreband.model.formulation.constraints import Constraints
from coreband.model.schema.rules import Budget
from coreband.rpm import api as rpm

_LEAST_SECONDS = 5.0


def obstacles(
    constraints: Constraints, problem: rpm.Problem, effort: rpm.Effort
) -> list[Culprit] | None:
    """A smallest set of budgets and rules that no portfolio meets, if there is time to find one.

    `problem` has the rows of `constraints`, and may force items as well.
    """
    conflict = _smallest_conflict(constraints, problem, _patient(effort))
    return None if conflict is None else list(_culprits(constraints, conflict))


def explain_infeasibility(
    constraints: Constraints, problem: rpm.Problem, effort: rpm.Effort
) -> ConflictError:
    effort = _patient(effort)
    if (conflict := _smallest_conflict(constraints, problem, effort)) is None:
        everything = sorted(set(constraints.source_of_row.tolist()) - {rpm.ALWAYS})
        return ConflictError("These rules cannot all be met", _culprits(constraints, everything))
    return ConflictError(
        "These rules cannot all be met" if len(conflict) > 1 else "This rule cannot be met",
        _culprits(constraints, conflict),
        _shortfall(constraints, problem, conflict, effort),
        _culprits(constraints, _correction(constraints, problem, effort)),
    )


def _patient(effort: rpm.Effort) -> rpm.Effort:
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
    """A budget cannot be withdrawn, so the budgets are kept first, and then the newest rules."""
    sources = constraints.sources
    newest_first = reversed(range(len(sources)))
    priority = sorted(newest_first, key=lambda place: not isinstance(sources[place].part, Budget))
    can_be_met = partial(rpm.can_be_met, problem, constraints.source_of_row, effort)
    try:
        return rpm.correction_set(priority, can_be_met)
    except LimitError:
        return []


def _shortfall(
    constraints: Constraints, problem: rpm.Problem, conflict: list[int], effort: rpm.Effort
) -> str | None:
    """How far the conflict's first budget or bound is from being met, while its others hold."""
    involved = np.isin(constraints.source_of_row, [rpm.ALWAYS, *conflict])
    for row in np.flatnonzero(np.isin(constraints.source_of_row, conflict)).tolist():
        others = involved & (np.arange(len(involved)) != row)
        excess = rpm.least_excess(problem, row, others, effort)
        used = int(problem.limits[row]) + (excess or 0)
        if excess and (amount := constraints.describe_excess(row, used)):
            return f"At best, “{constraints.culprit(row).text}” is missed by {amount}."
    return None
