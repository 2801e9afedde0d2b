"""An estimate may know little, but what it claims is true."""

import itertools

import numpy as np
import pytest

from coreband.errors import LimitError
from coreband.model import assess, parse_model, solve
from coreband.model.formulation import formulate
from coreband.rpm.arrays import to_bits
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.oracle import Minimax, Oracle
from coreband.rpm.exact.pruning.fixing import with_clear_projects_fixed
from tests.support.agreement import (
    assert_exact,
    assert_honest,
    assert_rules_solved,
    near,
    solvable_case,
)
from tests.support.brute_force import brute_force
from tests.support.large_models import scored


def feasible_flags(model, truth):
    return np.array([[p.id in chosen for p in model.projects] for chosen in truth.regret])


@pytest.mark.parametrize("seed", range(150))
def test_an_estimate_cut_short_anywhere_claims_nothing_false(seed, monkeypatch):
    _, model, truth = solvable_case(seed)
    # Each look at the clock takes a millisecond, and the searches give up after little work.
    monkeypatch.setattr("time.monotonic", itertools.count(0, 0.001).__next__)
    monkeypatch.setattr(
        "coreband.rpm.estimate.explorer.SEARCH_WORK", (1_920, 14_080, 640_000)[seed % 3]
    )
    monkeypatch.setattr("coreband.rpm.estimate.explorer.MOST_LISTED", (1, 3, 1_000, 2)[seed % 4])
    heard = []
    limit = (0, 0.02, 0.1, 0.4, 1.5)[seed % 5]
    last = solve(model, method="estimate", time_limit=limit, threads=1, on_estimate=heard.append)
    for solution in [*heard, last]:
        assert_honest(solution, truth)


@pytest.mark.parametrize("seed", range(60))
def test_with_time_an_estimate_proves_every_status_and_solves_both_rules(seed):
    _, model, truth = solvable_case(seed)
    solution = solve(model, method="estimate")
    assert_honest(solution, truth)
    assert all(project.proven for project in solution.result.projects)
    assert_rules_solved(solution.result, truth)


@pytest.mark.parametrize("seed", range(20))
def test_auto_answers_when_the_search_has_no_memory(seed):
    # A borderline project cannot be fixed beforehand, so the search has a round to do.
    cases = (solvable_case(seed + 20 * attempt) for attempt in itertools.count())
    _, model, truth = next(case for case in cases if case[2].with_status("borderline"))
    with pytest.raises(LimitError, match="memory limit"):
        solve(model, method="exact", memory_limit=1)
    solution = solve(model, memory_limit=1, time_limit=0.3)
    assert solution.method == "estimate"
    assert_honest(solution, truth)
    assert solve(model).method == "dp"


@pytest.mark.parametrize("work", [1_920, 64_000_000])
def test_the_oracle_calls_a_portfolio_non_dominated_only_if_it_is(work):
    verdicts = []
    for seed in range(100):
        _, model, truth = solvable_case(seed)
        oracle = Oracle(formulate(model).problem.tightened())
        tops, proven = oracle.climb(to_bits(feasible_flags(model, truth)), work, Effort())
        assert {
            frozenset(formulate(model).items.project_ids(top)) for top in tops[proven]
        } <= truth.portfolios
        verdicts += proven.tolist()
    assert any(verdicts)
    assert all(verdicts) == (work > 64_000)


def test_bounds_fix_only_core_and_exterior_projects():
    fixed = 0
    for seed in range(250):
        _, model, truth = solvable_case(seed)
        problem = formulate(model).problem.tightened()
        narrower = with_clear_projects_fixed(problem, feasible_flags(model, truth)[::-1])
        for project, forced in zip(model.projects, narrower.forced, strict=True):
            assert forced < 0 or truth.core_index[project.id] == forced
        fixed += len(problem.free) - len(narrower.free)
    assert fixed > 150


@pytest.mark.parametrize("seed", range(40))
def test_a_hand_picked_portfolio_is_judged_alike_by_a_list_and_by_an_estimate(seed):
    _, model, truth = solvable_case(seed)
    everything = frozenset(project.id for project in model.projects)
    for solution in (solve(model), solve(model, method="estimate", time_limit=0)):
        for chosen in list(truth.regret)[:: max(1, len(truth.regret) // 4)]:
            verdict = assess(solution, list(chosen))
            assert verdict.feasible
            assert (verdict.regret, verdict.regret_proven) == (near(truth.regret[chosen]), True)
            assert verdict.value_low == near(truth.value_range[chosen][0])
            assert (verdict.dominated_by is None) == (chosen in truth.portfolios)
        assert assess(solution, list(everything)).feasible == (everything in truth.regret)


@pytest.mark.parametrize("time_limit", [0, 1e-4, 1e-2, 1])
@pytest.mark.parametrize("hair", [1e-12, 3e-12, 1e-11])
def test_a_portfolio_that_only_ties_for_best_is_no_witness(hair, time_limit):
    """P1 dominates P0, by less than the tolerance where the first criterion has most weight."""
    data = scored([[0.8, 0.1], [0.8, 0.1 + hair], [0.7, 0.9]], [4, 5, 5], (0, 1), share=5 / 14)
    truth = brute_force(data)
    assert truth.status("P0") == "exterior"
    assert_exact(solve(parse_model(data)), truth)
    assert_honest(solve(parse_model(data), method="estimate", time_limit=time_limit), truth)


def test_an_optimum_is_called_unique_only_if_nothing_else_comes_near():
    verdicts = []
    for seed in range(100):
        _, model, truth = solvable_case(seed)
        problem = formulate(model).problem.tightened()
        scenarios = problem.weights @ problem.mid.T
        optima = Oracle(problem).optimise(scenarios, 64_000_000, Effort())
        values = scenarios @ feasible_flags(model, truth).T
        best = values.max(axis=1, keepdims=True)
        assert optima.value + scenarios @ (problem.forced == 1) == pytest.approx(best[:, 0])
        if problem.tolerance:
            assert (optima.unique == ((values > best - 1e-9).sum(axis=1) == 1)).all()
        verdicts += optima.unique.tolist()
    assert set(verdicts) == {False, True}


def test_mixed_scenarios_bound_the_regret_where_the_oracle_stalls(monkeypatch):
    def stalled(_oracle, _offsets, _values, floor, _target, _steps):
        return Minimax(None, floor, finished=False)

    monkeypatch.setattr(Oracle, "minimax", stalled)
    raised = 0
    for seed in range(16):
        _, model, truth = solvable_case(seed)
        solution = solve(model, method="estimate", time_limit=0.3)
        assert_honest(solution, truth)
        raised += solution.result.minimax_regret.gap < solution.result.minimax_regret.regret
    assert raised
