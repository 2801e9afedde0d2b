"""The bounds, the corners and the prices, each against an independent computation."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import highspy
import numpy as np
import pytest

from coreband.rpm.arrays import to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.exact.bounds import CompletionBounds, find_bins
from coreband.rpm.exact.pruning.corners import corners_of
from coreband.rpm.exact.pruning.lookup import prune
from coreband.rpm.exact.search import Search
from coreband.rpm.prices import price
from coreband.rpm.problem import FREE, Problem
from coreband.rpm.solve import solve, surveyed


def subsets(size):
    return np.array(list(product((0, 1), repeat=size)), np.int64).reshape(2**size, size)


def random_problem(random, size, rows, least=-3):
    values = random.integers(least, 10, (size, 3)) * 1.0
    usage = random.integers(least, 10, (rows, size))
    limits = usage @ (random.random(size) < 0.5)
    return Problem(values, values, np.eye(3), usage, limits, np.full(size, FREE))


def bounds_and_optima(problem, decided, steps):
    """For each state that has a feasible completion: its bounds, and the best completions."""
    values = problem.mid.T
    bounds = CompletionBounds(
        problem, np.arange(problem.size), values, price(problem, values).prices, steps
    )
    before = subsets(decided - 1) @ problem.usage[:, : decided - 1].T
    table = bounds.after(decided, before, problem.usage[:, decided - 1], Effort())
    rest, bins = subsets(problem.size - decided), np.empty(len(table.first_bin), np.int64)
    for use in subsets(decided) @ problem.usage[:, :decided].T:
        fitting = rest[(use + rest @ problem.usage[:, decided:].T <= problem.limits).all(axis=1)]
        if len(fitting):
            find_bins.py_func(table, use, bins)
            yield table.bounds[bins, :3].min(axis=0), (fitting @ problem.mid[decided:]).max(axis=0)


@pytest.mark.parametrize("steps", [60, 100_000], ids=["relaxed", "listed"])
@pytest.mark.parametrize("seed", range(20))
def test_no_completion_is_worth_more_than_its_bound(seed, steps):
    problem = random_problem(np.random.default_rng(seed), 10, rows=1 + seed % 3)
    for decided in (1, 4, 7, 10):
        bounds, optima = zip(*bounds_and_optima(problem, decided, steps), strict=True)
        assert (np.array(bounds) >= np.array(optima) - 1e-5).all()


@pytest.mark.parametrize("seed", range(10))
def test_with_one_budget_and_room_for_its_steps_the_bound_is_the_optimum(seed):
    problem = random_problem(np.random.default_rng(seed), 10, rows=1)
    bounds, optima = zip(*bounds_and_optima(problem, 4, 100_000), strict=True)
    assert np.array_equal(bounds, optima)


@pytest.mark.parametrize("seed", range(40))
def test_the_corners_lie_below_just_the_points_that_no_reference_exceeds(seed):
    random, sides = np.random.default_rng(seed), 2 + seed % 4
    references = random.integers(0, 5, (random.integers(1, 25), sides)) * 1.0
    corners = corners_of(references, np.full(sides, -1.0), 10_000)
    grid = np.array(list(product(range(-1, 5), repeat=sides)))[:, None]
    exceeded = (references > grid).all(axis=2).any(axis=1)
    assert np.array_equal((grid >= corners).all(axis=2).any(axis=1), ~exceeded)


def test_too_many_corners_give_none():
    staircase = np.column_stack([np.arange(20.0), -np.arange(20.0)])
    assert len(corners_of(staircase, np.full(2, -99.0), 100)) == 21
    assert corners_of(staircase, np.full(2, -99.0), 10) is None


def relaxed_optimum(values, usage, limits):
    highs = highspy.Highs()
    highs.silent()
    shares = [highs.addVariable(0, 1) for _ in values]
    for row, limit in zip(usage.tolist(), limits.tolist(), strict=True):
        highs.addConstr(sum(a * x for a, x in zip(row, shares, strict=True)) <= limit)
    highs.maximize(sum(v * x for v, x in zip(values.tolist(), shares, strict=True)))
    return highs.getObjectiveValue()


@pytest.mark.parametrize("seed", range(40))
def test_the_simplex_prices_give_the_optimum_of_the_linear_relaxation(seed):
    problem = random_problem(np.random.default_rng(seed), 5 + seed, rows=1 + seed % 7)
    pricing = price(problem, problem.mid.T)
    assert (pricing.prices >= 0).all()
    assert pricing.profits == pytest.approx(problem.mid.T - pricing.prices @ problem.usage)
    optima = [relaxed_optimum(values, problem.usage, problem.limits) for values in problem.mid.T]
    assert pricing.upper_bound == pytest.approx(optima, abs=1e-6)


def test_a_bound_holds_where_huge_prices_cancel():
    """Two rows that differ by a few parts in 10**8 leave just one portfolio."""
    for seed in range(50):
        random = np.random.default_rng(seed)
        costs = random.integers(10**7, 10**8, 2)
        usage = np.array([costs, -costs - [0, 3]])
        values = np.array([[random.random(), -random.random()]])
        problem = Problem(values.T, values.T, np.eye(1), usage, usage.sum(axis=1), np.full(2, FREE))
        bound = price(problem, values).upper_bound[0]
        assert bound >= sum(map(Fraction, values[0])) - problem.tolerance


def non_dominated_by_plain_programme(problem):
    """Lemma 1 alone, in whole numbers, for unit weights and one budget."""
    low, high, costs = problem.low.astype(int), problem.high.astype(int), problem.usage[0]

    def undominated(states, spent):
        """A rival that is never worse is so at the high scores too, which is quick to see."""
        kept, highs = np.ones(len(states), bool), np.ascontiguousarray((states @ high).T)
        for rival in np.argsort(-states @ (low + high).sum(axis=1)):
            if kept[rival]:
                below = (highs <= highs[:, [rival]]).all(axis=0)
                rows = np.flatnonzero(kept & below & (spent >= spent[rival]))
                its, theirs = states[rival] > states[rows], states[rows] > states[rival]
                never_worse = (its @ low >= theirs @ high).all(axis=1)
                kept[rows[never_worse & (its @ high > theirs @ low).any(axis=1)]] = False
        return states[kept]

    states = np.zeros((1, problem.size), int)
    for project in np.eye(problem.size, dtype=int):
        states = np.vstack([states, states + project])
        states = states[states @ costs <= problem.limits[0]]
        states = undominated(states, states @ costs)
    return set(map(tuple, undominated(states, np.zeros(len(states))).tolist()))


@pytest.fixture
def discarded(monkeypatch):
    """How many states each call of step 2(c) has discarded so far."""
    counts = []

    def counting(lookup, table, states, passed, effort):
        before = passed.sum()
        prune(lookup, table, states, passed, effort)
        counts.append(before - passed.sum())

    monkeypatch.setattr("coreband.rpm.exact.search.prune", counting)
    return counts


@pytest.mark.parametrize(("criteria", "width"), [(2, 0), (3, 0), (7, 0), (2, 4), (3, 2)])
def test_pruning_discards_many_states_and_no_non_dominated_portfolio(criteria, width, discarded):
    """Corners serve point scores on up to four criteria, and single references the rest."""
    random, size = np.random.default_rng(criteria), {2: 26, 3: 20, 7: 15}[criteria]
    low, costs = random.integers(1, 100, (size, criteria)) * 1.0, random.integers(5, 30, (1, size))
    budget = costs.sum(axis=1) // 2
    problem = Problem(low, low + width, np.eye(criteria), costs, budget, np.full(size, FREE))
    expected = non_dominated_by_plain_programme(problem)
    search = Search(problem, surveyed(problem, Effort()).references())
    searched = search.finish(Effort())
    assert sum(discarded) > size
    for found in (searched, solve(problem, Effort(), "exact").portfolios):
        assert set(map(tuple, to_flags(found, size).tolist())) == expected


@pytest.mark.parametrize("width", [0, 2])
def test_pruning_changes_nothing_across_words_rows_and_vectors(width, discarded):
    """70 projects, a budget, a spending floor, a count, and with ranges 20 extreme points."""
    random = np.random.default_rng(5)
    low = random.integers(1, 100, (70, 1)) + random.integers(0, 12, (70, 3)) * 1.0
    costs = random.integers(1, 6, 70)
    usage = np.array([costs, -costs * (np.arange(70) % 3 == 0), np.ones(70, int)])
    problem = Problem(
        low, low + width, np.eye(3), usage, np.array([30, -12, 12]), np.full(70, FREE)
    )
    if width:
        problem = replace(problem, weights=random.dirichlet(np.ones(3), 20))
    pruned = Search(problem, surveyed(problem, Effort()).references())
    plain = Search(problem, np.zeros((0, 70), bool))
    expected = set(map(bytes, plain.finish(Effort())))
    assert not discarded
    found = set(map(bytes, pruned.finish(Effort())))
    assert found == expected
    assert len(found) > 1
    assert sum(discarded) > 100
