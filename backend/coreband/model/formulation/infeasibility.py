"""Explains why no portfolio meets a model's budgets and rules."""

import numpy as np

from coreband.errors import ConflictError, LimitError
from coreband.model.formulation.constraints import Constraints
from coreband.rpm import api as rpm

_LEAST_SECONDS = 5.0


def explain_infeasibility(
    constraints: Constraints, problem: rpm.Problem, effort: rpm.Effort
) -> ConflictError:
    """A smallest conflicting set, and how far its first budget or bound is from being met.

    `problem` has the rows of `constraints`, and may force items as well.
    """
    source_of_row, sources = constraints.source_of_row, constraints.sources
    effort = effort.untimed().within(max(_LEAST_SECONDS, effort.seconds_left))
    try:
        conflict = rpm.conflicting_constraints(problem, source_of_row, effort)
    except LimitError:
        everything = sorted(set(source_of_row.tolist()) - {rpm.ALWAYS})
        culprits = tuple(sources[position].culprit() for position in everything)
        return ConflictError("These rules cannot all be met", culprits)
    culprits = tuple(sources[position].culprit() for position in conflict)
    headline = "These rules cannot all be met" if len(conflict) > 1 else "This rule cannot be met"
    involved = np.isin(source_of_row, [rpm.ALWAYS, *conflict])
    for row in np.flatnonzero(np.isin(source_of_row, conflict)).tolist():
        others = involved & (np.arange(len(involved)) != row)
        excess = rpm.least_excess(problem, row, others, effort)
        if excess and (
            amount := constraints.describe_excess(row, int(problem.limits[row]) + excess)
        ):
            missed = constraints.culprit(row).text
            return ConflictError(headline, culprits, f"At best, “{missed}” is missed by {amount}.")
    return ConflictError(headline, culprits)
