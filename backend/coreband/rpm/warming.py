"""Calls every kernel once, on a tiny problem, so that it is compiled or loaded."""

from dataclasses import replace

import numpy as np

from coreband.rpm import robustness
from coreband.rpm.arrays import to_bits, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.swaps import SwapProver
from coreband.rpm.exact.search import Search
from coreband.rpm.problem import FREE, Problem
from coreband.rpm.solving import solve


def run_every_kernel() -> None:
    effort = Effort()
    values = np.array([[0.9, 0.1], [0.2, 0.8], [0.5, 0.4], [0.3, 0.7]])
    points = Problem(
        values, values, np.eye(2), np.array([[2, 3, 2, 4]]), np.array([6]), np.full(4, FREE)
    )
    ranges = replace(points, high=values + 0.1)
    for problem in (points, ranges):
        portfolios = solve(problem, effort, "exact").portfolios
        Search(problem, to_flags(portfolios, problem.size)).finish(effort)
    robustness.greatest_regrets(ranges, portfolios, effort)
    Oracle(ranges).climb(to_bits(np.zeros((1, ranges.size), np.bool_)), 1_000, effort)
    prover = SwapProver(ranges)
    prover.list_swaps(effort)
    prover.refutes(ranges, 0, chosen=False, steps=1_000)
