"""The branch and bound and each kind of proof, against every subset of a random problem."""

from itertools import product

import numpy as np
import pytest

from coreband.rpm.arrays import to_bits, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.assignments import Assignment
from coreband.rpm.estimate.explorer import Explorer
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.references import ReferenceProver
from coreband.rpm.estimate.swaps import SwapProver
from coreband.rpm.pots import Pots
from coreband.rpm.problem import FREE, Problem


def random_problem(seed, size=12):
    """By turns: one budget, several, floors and dependencies, or pots; with ties or without."""
    random = np.random.default_rng(seed)
    top = (6, 1_000)[seed // 4 % 2]
    low = random.integers(-top // 6, top, (size, 1)) + random.integers(0, top // 2, (size, 3)) * 1.0
    high = low + random.integers(0, 2, low.shape) * (seed // 8 % 2) * (1 + top // 30)
    costs, pots = random.integers(1, top * 1_000 if top > 6 else top, (3, size)), None
    if seed % 4 == 3:
        usage = costs[0] * (np.arange(size) % 3 == np.arange(3)[:, None])
        payers = np.array([[1, 0, 0], [1, 0, 1], [0, 1, 1]], bool)
        pots = Pots(payers, random.integers(1, 4, 3) * usage.sum() // 12)
        limits = payers @ pots.budgets
    else:
        needs = np.eye(size, dtype=int)[[0, 2]] - np.eye(size, dtype=int)[[1, 3]]
        usage = (costs[:1], costs, np.vstack([costs[0], -costs[0] * (costs[1] % 2), needs]))[
            seed % 4
        ]
        limits = usage @ (np.arange(size) % 2) + np.abs(usage).max(axis=1) // 2
    weights = random.dirichlet(np.full(3, 4.0), 1 + seed % 5)
    return Problem(low, high, weights, usage, limits, np.full(size, FREE), pots)


def feasible_subsets(problem):
    subsets = np.arange(2**problem.size)[:, None] >> np.arange(problem.size) & 1
    use = subsets @ problem.usage.T
    keeps = (use <= problem.limits).all(axis=1)
    for pots in product((False, True), repeat=3) if problem.pots else ():
        enclosed = ~problem.pots.payers[:, ~np.array(pots)].any(axis=1)
        keeps &= use[:, enclosed].sum(axis=1) <= problem.pots.budgets[list(pots)].sum()
    return subsets[keeps] > 0


def non_dominated_subsets(problem, feasible):
    low, high = problem.low @ problem.weights.T, problem.high @ problem.weights.T
    left, kept = feasible[np.argsort(feasible @ -(low + high).sum(axis=1))], []
    while len(left):
        kept.append(best := left[0])
        never_worse = ((best > left) @ low - (left > best) @ high >= -1e-9).all(axis=1)
        better = ((best > left) @ high - (left > best) @ low > 1e-9).any(axis=1)
        left = left[1:][~(never_worse & better)[1:]]
    return np.array(kept)


def by_swaps(problem, _feasible):
    prover = SwapProver(problem, Effort())
    prover.list_swaps(Effort())
    return lambda assignment, work: prover.refutes(problem, assignment, work)


def by_references(problem, feasible):
    explorer = Explorer(problem, feasible[0])
    explorer.incumbents.offer(to_bits(feasible[::2]), Effort())
    return ReferenceProver(explorer).refutes


@pytest.mark.parametrize("prover", [by_swaps, by_references])
def test_a_proof_refutes_only_what_no_non_dominated_portfolio_has(prover):
    refuted = np.zeros(4, int)
    for seed in range(160):
        problem = random_problem(seed)
        feasible = feasible_subsets(problem)
        truth, refutes = non_dominated_subsets(problem, feasible), prover(problem, feasible)
        for project, chosen, work in product(range(problem.size), (False, True), (3_000, 10**8)):
            if refutes(Assignment(project, chosen), work):
                assert (truth[:, project] != chosen).all(), seed
                refuted[seed % 4] += 1
    assert (refuted > 100).all()


def test_only_a_swap_of_two_for_two_shows_that_the_dear_project_is_core():
    """Without the first, the best is the second and third. Trading both frees just enough."""
    values, costs = np.array([[20.0], [11], [11], [4]]), np.array([[9, 5, 5, 1]])
    problem = Problem(values, values, np.eye(1), costs, np.array([10]), np.full(4, FREE))
    assert non_dominated_subsets(problem, feasible_subsets(problem)).tolist() == [[1, 0, 0, 1]]
    assert by_swaps(problem, None)(Assignment(0, chosen=False), 10**6)


@pytest.mark.parametrize("work", [12_800, 10**9])
@pytest.mark.parametrize("seed", range(24))
def test_the_oracle_finds_the_optimum_or_bounds_it(seed, work):
    problem = random_problem(seed, size=16)
    feasible = feasible_subsets(problem)
    scenarios = np.random.default_rng(seed).normal(1, 1, (8, 16)) * problem.mid[:, 0]
    best, optima = (
        (feasible @ scenarios.T).max(axis=0),
        Oracle(problem).optimise(scenarios, work, Effort()),
    )
    assert (optima.value - 1e-9 <= best).all()
    assert (best <= optima.upper_bound + 1e-9).all()
    if work > 64_000:
        found = to_flags(optima.bits, 16)
        assert (found[:, None] == feasible).all(axis=2).any(axis=1).all()
        assert [*(found * scenarios).sum(axis=1), *optima.upper_bound] == pytest.approx([*best] * 2)


@pytest.mark.parametrize("seed", range(6))
def test_a_search_that_starts_with_a_restricted_problem_agrees_with_a_plain_dynamic_programme(seed):
    random = np.random.default_rng(seed)
    costs = random.integers(10, 60, (2, 70))
    values, limits = costs.sum(axis=0) + random.integers(0, 40, 70) * 1.0, np.array([500, 450])
    best = np.zeros(limits + 1)
    for (first, second), value in zip(costs.T, values, strict=True):
        best[first:, second:] = np.maximum(best[first:, second:], best[:-first, :-second] + value)
    problem = Problem(values[:, None], values[:, None], np.eye(1), costs, limits, np.full(70, FREE))
    optima = Oracle(problem).optimise(values[None], 10**10, Effort())
    assert [*optima.value, *optima.upper_bound] == pytest.approx([best[-1, -1]] * 2)


@pytest.mark.parametrize("seed", range(24))
def test_the_oracle_finds_the_least_worst_loss_below_a_target(seed):
    problem, random = random_problem(seed), np.random.default_rng(seed)
    values = random.normal(1, 1, (6, problem.size)) * problem.mid[:, 0]
    totals = feasible_subsets(problem) @ values.T
    offsets = totals.max(axis=0) + 1
    least, oracle = (offsets - totals).max(axis=1).min(), Oracle(problem)
    found = oracle.minimax(offsets, values, 0, 2 * least, 10**9)
    loss = (offsets - values @ to_flags(found.portfolio[None], problem.size)[0]).max()
    assert [loss, found.lower_bound] == pytest.approx([least] * 2)
    assert oracle.minimax(offsets, values, 0, least / 2, 10**9) == (
        None,
        pytest.approx(least / 2),
        True,
    )
    assert oracle.minimax(offsets, values, 0, 2 * least, 3_200).lower_bound <= least + 1e-9


def test_a_portfolio_that_changes_a_status_is_not_listed_after_a_search_cut_short(monkeypatch):
    problem = random_problem(5)
    feasible = feasible_subsets(problem)
    best = non_dominated_subsets(problem, feasible)
    odd = to_bits(feasible[(feasible > best.any(axis=0)).any(axis=1)][:5])
    explorer = Explorer(problem, best[0])
    explorer.incumbents.start_from(to_bits(best), proven=True)
    monkeypatch.setattr("coreband.rpm.estimate.explorer.SEARCH_WORK", 64)
    _, proven, listable = explorer.climb_for_listing(odd, Effort(deadline=0))
    assert (len(odd), proven.any(), listable.any()) == (5, False, False)
    monkeypatch.setattr("coreband.rpm.estimate.explorer._LONGER", 1_000_000)
    tops, proven, listable = explorer.climb_for_listing(odd[:1], Effort())
    assert (proven & listable).all()
    assert bytes(tops[0]) in map(bytes, to_bits(best))
