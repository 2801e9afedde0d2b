"""What an estimate has yet to prove or refute.

An assignment has one project in, or one project out. If no known portfolio has an assignment, the
project looks core or exterior. `statuses` tries to prove that no non-dominated portfolio has it,
and `counterexamples` looks for one that does.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits
from coreband.rpm.compiled.bits import holders
from coreband.rpm.estimate.explorer import Explorer


class Assignment(NamedTuple):
    project: int
    chosen: bool


def missing_from(portfolios: Bits, explorer: Explorer) -> list[Assignment]:
    """The assignments of free projects that none of the portfolios has, the most plausible first.

    To have a project in is as plausible as its greatest reduced profit over the surveyed weights,
    and to have it out as its least, negated.
    """
    problem, profits = explorer.problem, explorer.reduced_profits
    counts = holders(portfolios, problem.size)
    # Both arrays have a line for "out" and one for "in".
    plausibility = np.stack([-profits.min(axis=0), profits.max(axis=0)])
    missing = np.stack([counts == len(portfolios), counts == 0])
    missing &= problem.essential & ~explorer.known_borderline
    chosen, places = np.nonzero(missing[:, problem.free])
    projects = problem.free[places]
    order = np.argsort(-plausibility[chosen, projects], kind="stable")
    return list(map(Assignment, projects[order].tolist(), (chosen[order] > 0).tolist()))
