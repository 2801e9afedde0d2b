"""The value, the regret and any dominator of one portfolio, which need not be feasible."""

from typing import NamedTuple

from coreband.rpm.arrays import Bits, Flags, to_bits
from coreband.rpm.compiled.bits import with_totals
from coreband.rpm.dominance import build_index, dominance_test, dominators
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.worst_case import greatest_regret
from coreband.rpm.feasibility import with_binding_pots
from coreband.rpm.problem import Problem
from coreband.rpm.robustness import highest_values, lowest_values, regrets_against

_WORK = 320_000_000


class Appraisal(NamedTuple):
    value_low: float
    value_high: float
    regret: float
    regret_proven: bool
    dominator: Bits | None
    dominance_proven: bool


def mid_value(problem: Problem, portfolio: Flags) -> float:
    """Halfway between its lowest and highest value. A regret is given as a share of this."""
    bits = to_bits(portfolio[None])
    return float(lowest_values(problem, bits)[0] + highest_values(problem, bits)[0]) / 2


def appraise(
    problem: Problem, portfolio: Flags, listed: Bits, *, complete: bool, effort: Effort
) -> Appraisal:
    """`listed` are non-dominated portfolios. If they are `complete`, nothing else need be tried."""
    bits, test = to_bits(portfolio[None]), dominance_test(problem)
    index = build_index(test, with_totals(listed, problem.mid))
    above = dominators(test, index, with_totals(bits, problem.mid), effort.untimed())[0]
    dominator = index.portfolios.bits[above] if above >= 0 else None
    certain = complete or dominator is not None
    if not complete:
        problem = with_binding_pots(problem, effort.share(0.2))
    if not certain:
        reached, proven = Oracle(problem).climb(bits, _WORK, effort.untimed())
        dominator = reached[0] if (reached != bits).any() else None
        certain = bool(proven[0]) or dominator is not None
    if complete:
        regret = float(regrets_against(problem, bits, listed, effort.untimed())[0])
        at_least = at_most = regret if regret > problem.tolerance else 0.0
    else:
        at_least, at_most, *_ = greatest_regret(problem, portfolio, effort)
    return Appraisal(
        value_low=float(lowest_values(problem, bits)[0]),
        value_high=float(highest_values(problem, bits)[0]),
        regret=at_most,
        regret_proven=at_least == at_most,
        dominator=dominator,
        dominance_proven=certain,
    )
