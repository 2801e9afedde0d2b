"""The conditions of Theorem 2 on everything but the weights."""

import numpy as np

from coreband.rpm.problem import Problem


def narrows_scores(problem: Problem, earlier: Problem) -> bool:
    """Whether the rows are the same, and each range lies in the old one and meets its inside."""
    if problem.low.shape != earlier.low.shape or not all(
        np.array_equal(getattr(problem, part), getattr(earlier, part))
        for part in ("usage", "limits", "forced")
    ):
        return False
    within = (problem.low >= earlier.low) & (problem.high <= earlier.high)
    unchanged = (problem.low == earlier.low) & (problem.high == earlier.high)
    reach = np.minimum(problem.high - earlier.low, earlier.high - problem.low)
    # A range within rounding of an end of the old one counts as lying on that end.
    return bool((unchanged | (within & (reach > 1e3 * earlier.tolerance))).all())
