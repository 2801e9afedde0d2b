"""The ways of having a project that no known portfolio has, which an estimate has to settle."""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits
from coreband.rpm.compiled.bits import holders
from coreband.rpm.estimate.explorer import Explorer


class Assignment(NamedTuple):
    project: int
    chosen: bool


def missing_from(portfolios: Bits, explorer: Explorer) -> list[Assignment]:
    """The most plausible first: those whose reduced profit is greatest at some weights."""
    problem, profits = explorer.problem, explorer.reduced_profits
    counts = holders(portfolios, problem.size)
    plausibility = np.stack([-profits.min(axis=0), profits.max(axis=0)])
    missing = np.stack([counts == len(portfolios), counts == 0])
    missing &= problem.essential & ~explorer.known_borderline
    chosen, places = np.nonzero(missing[:, problem.free])
    projects = problem.free[places]
    order = np.argsort(-plausibility[chosen, projects], kind="stable")
    return list(map(Assignment, projects[order].tolist(), (chosen[order] > 0).tolist()))
