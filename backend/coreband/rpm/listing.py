"""From a complete list of non-dominated portfolios to an exact outcome."""

from typing import Literal

import numpy as np

from coreband.errors import LimitError
from coreband.rpm import robustness
from coreband.rpm.arrays import Bits
from coreband.rpm.compiled.bits import holders, totals_of, with_totals
from coreband.rpm.dominance import make_judge, non_dominated
from coreband.rpm.effort import Effort
from coreband.rpm.outcome import Outcome
from coreband.rpm.problem import Problem

MOST_PORTFOLIOS = 500_000


def best_first(problem: Problem, bits: Bits) -> Bits:
    """One order, however the portfolios were found."""
    worth = totals_of(bits, (problem.mid @ problem.centre)[:, None])[:, 0]
    return bits[np.lexsort([*bits.T, -worth])]


def filtered(problem: Problem, earlier: Bits, effort: Effort) -> Bits:
    """Theorem 2: under narrower information, only the earlier non-dominated can be so now."""
    return earlier[non_dominated(make_judge(problem), with_totals(earlier, problem.mid), effort)]


def exact_outcome(
    problem: Problem, method: Literal["dp", "filter"], bits: Bits, effort: Effort
) -> Outcome:
    if len(bits) > MOST_PORTFOLIOS:
        raise LimitError(
            f"There are more than {MOST_PORTFOLIOS:,} portfolios, the most that are listed."
        )
    bits = best_first(problem, bits)
    return Outcome(
        method,
        bits,
        holders(bits, problem.size),
        np.ones(problem.size, np.bool_),
        robustness.maximin(problem, bits),
        robustness.minimax_regret(problem, bits, effort),
    )
