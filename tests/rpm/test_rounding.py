"""The float32 margin, on numbers chosen so that every rounding goes the same way.

Each case is run again with too small a margin, to show that it does depend on the margin.
"""

import numpy as np
import pytest

from coreband.rpm.arrays import to_bits, to_flags
from coreband.rpm.compiled.bits import with_totals
from coreband.rpm.dominance import dominance_test, margin_for, non_dominated
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.assignments import Assignment
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.swaps import SwapProver
from coreband.rpm.exact.search import Search
from coreband.rpm.problem import FREE, Problem

U = 2.0**-24
"""Between 1 and 2, single-precision numbers are 2U apart."""


def problem_of(low, high=None, costs=None, budget=1):
    low = np.array(low, float).reshape(len(low), -1)
    high = low if high is None else np.array(high, float).reshape(low.shape)
    usage, weights = np.array([costs or [1] * len(low)]), np.ones((1, low.shape[1]))
    return Problem(low, high, weights, usage, np.array([budget]), np.full(len(low), FREE))


def shrink_margin(monkeypatch, module, share):
    monkeypatch.setattr(f"coreband.rpm.{module}.margin_for", lambda *of: share * margin_for(*of))


def survivors(problem, portfolios):
    candidates = with_totals(to_bits(np.array(portfolios, bool)), problem.mid)
    return sorted(non_dominated(dominance_test(problem), candidates, Effort()))


@pytest.mark.parametrize("criteria", [30, 1_000])
def test_a_dominator_is_found_though_each_criterion_is_rounded_away(criteria, monkeypatch):
    shared, spread, lump = np.zeros((3, criteria))
    shared[0], spread[1:], lump[0] = 1, 0.99 * U, 0.9 * U * criteria
    problem, portfolios = problem_of([shared, spread, lump]), [[1, 1, 0], [1, 0, 1]]
    assert survivors(problem, portfolios) == [0]
    shrink_margin(monkeypatch, "dominance", 0.1)
    assert survivors(problem, portfolios) == [0, 1]


@pytest.mark.parametrize("count", [50, 2_000])
def test_a_dominator_is_found_though_each_half_width_is_rounded_up(count, monkeypatch):
    gain, half = 1.02 * U * count, 1.01 * U
    problem = problem_of([1.1, gain, *[-half] * count], [1.1, gain, *[half] * count])
    portfolios = [[1, 1, *[0] * count], [1, 0, *[1] * count]]
    assert survivors(problem, portfolios) == [0]
    shrink_margin(monkeypatch, "dominance", 0.2)
    assert survivors(problem, portfolios) == [0, 1]


@pytest.mark.parametrize(("module", "extreme_points"), [("references", 1), ("corners", 2)])
def test_step_2c_keeps_a_portfolio_that_rounding_undervalues(module, extreme_points, monkeypatch):
    """The reference is worth a little less than the other project, whose small parts get lost."""
    spread, lump = np.zeros((2, 200))
    spread[0], spread[1:], lump[0] = 1, 0.99 * U, 1 + 180 * U
    problem = problem_of([spread, lump])
    weights = np.arange(1.0, extreme_points + 1)[:, None] * problem.weights
    problem = Problem(**{**vars(problem), "weights": weights})

    def found():
        return to_flags(Search(problem, np.array([[False, True]])).finish(Effort()), 2).tolist()

    assert found() == [[True, False]]
    shrink_margin(monkeypatch, f"exact.pruning.{module}", 0.01)
    assert [True, False] not in found()


def test_a_swap_of_one_for_two_is_not_taken_on_a_rounded_tie():
    problem = problem_of([1 + 1.1 * U, 1, 1.5 * U], costs=[2, 1, 1], budget=2)
    prover = SwapProver(problem, Effort())
    prover.list_swaps(Effort())
    assert not prover.refutes(problem, Assignment(0, chosen=False), 10**6)


@pytest.mark.parametrize("seed", range(6))
def test_the_oracle_reaches_a_solution_hundreds_of_roundings_away(seed):
    """A spending floor takes every project."""
    costs = np.random.default_rng(seed).integers(500_000, 1_000_000, 900)
    usage = np.vstack([np.ones((128, 900), np.int64), -costs])
    values = -np.ones((900, 1))
    problem = Problem(values, values, np.eye(1), usage, usage.sum(axis=1), np.full(900, FREE))
    assert Oracle(problem).optimise(values.T, 10**10, Effort()).value == [-900]
