"""Explains why no portfolio meets a model's budgets and rules."""

import numpy as np

from coreband.errors import ConflictError, LimitError
from coreband.model.decision import Model
from coreband.model.rows import culprit, describe_excess, rows_of
from coreband.rpm.effort import Effort
from coreband.rpm.feasibility import ALWAYS, conflicting_rules, least_excess
from coreband.rpm.problem import Problem

_LEAST_SECONDS = 5.0


def explain_impasse(model: Model, problem: Problem, effort: Effort) -> ConflictError:
    """A smallest conflicting set, and how far its first budget or bound is from being met."""
    rows = rows_of(model)
    demand_of_row = np.array([row.demand for row in rows])
    effort = effort.untimed().within(max(_LEAST_SECONDS, effort.seconds_left))
    try:
        demands = conflicting_rules(problem, demand_of_row, effort)
    except LimitError:
        everything = tuple(
            culprit(model, demand) for demand in sorted({row.demand for row in rows} - {ALWAYS})
        )
        return ConflictError("These rules cannot all be met", everything)
    culprits = tuple(culprit(model, demand) for demand in demands)
    headline = "These rules cannot all be met" if len(demands) > 1 else "This rule cannot be met"
    involved = np.isin(demand_of_row, [ALWAYS, *demands])
    for position in np.flatnonzero(np.isin(demand_of_row, demands)).tolist():
        row = rows[position]
        excess = least_excess(
            problem, position, involved & (np.arange(len(rows)) != position), effort
        )
        if excess and (amount := describe_excess(model, row, row.limit + excess)):
            missed = culprit(model, row.demand).text
            return ConflictError(headline, culprits, f"At best, “{missed}” is missed by {amount}.")
    return ConflictError(headline, culprits)
