"""The value, the regret and any dominator of one portfolio, which need not be feasible."""

from typing import NamedTuple

from coreband.rpm import robustness
from coreband.rpm.arrays import Bits, Flags, to_bits
from coreband.rpm.compiled.bits import with_totals
from coreband.rpm.dominance import as_rivals, dominators, make_judge
from coreband.rpm.effort import Effort
from coreband.rpm.estimate import adversaries
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.problem import Problem

_STEPS = 5_000_000


class Appraisal(NamedTuple):
    value_low: float
    value_high: float
    regret: float
    regret_proven: bool
    dominator: Bits | None
    dominance_proven: bool


def appraise(
    problem: Problem, portfolio: Flags, listed: Bits, *, complete: bool, effort: Effort
) -> Appraisal:
    """`listed` are non-dominated portfolios. If they are `complete`, nothing else need be tried."""
    bits, judge = to_bits(portfolio[None]), make_judge(problem)
    rivals = as_rivals(judge, with_totals(listed, problem.mid))
    above = dominators(judge, rivals, with_totals(bits, problem.mid), effort.untimed())[0]
    dominator, certain = (rivals.portfolios.bits[above], True) if above >= 0 else (None, complete)
    if not certain:
        tops, proven = Oracle(problem).climb(bits, _STEPS, effort.untimed())
        dominator, certain = (tops[0], True) if (tops != bits).any() else (None, bool(proven[0]))
    if complete:
        regret = float(robustness.regrets_against(problem, bits, listed, effort.untimed())[0])
        at_least = at_most = regret if regret > problem.tolerance else 0.0
    else:
        at_least, at_most, *_ = adversaries.greatest_regret(problem, portfolio, effort)
    return Appraisal(
        value_low=float(robustness.lowest_values(problem, bits)[0]),
        value_high=float(robustness.highest_values(problem, bits)[0]),
        regret=at_most,
        regret_proven=at_least == at_most,
        dominator=dominator,
        dominance_proven=certain,
    )
