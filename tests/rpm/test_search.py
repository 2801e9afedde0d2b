"""The exact search against the brute force."""

import numpy as np
import pytest

from coreband.model import measure, parse_model, solve
from coreband.model.formulation import formulate
from coreband.rpm.effort import Effort
from coreband.rpm.exact.search import Search
from tests.support.agreement import assert_exact, assert_honest, near, portfolios_of, solvable_case
from tests.support.brute_force import brute_force


def projects_with(scores, costs=None):
    return [
        {
            "id": f"P{number}",
            "costs": {"cost": costs[number] if costs else 1},
            "scores": {f"c{column}": score for column, score in enumerate(row)},
        }
        for number, row in enumerate(scores)
    ]


def model_with(scores, budget, costs=None, scale=(0, 1), **more):
    criteria = [{"id": f"c{n}", "worst": scale[0], "best": scale[1]} for n in range(len(scores[0]))]
    resources = [{"id": "cost", "budget": budget}]
    return {
        "criteria": criteria,
        "resources": resources,
        "projects": projects_with(scores, costs),
        **more,
    }


@pytest.mark.parametrize("seed", range(250))
def test_the_search_finds_exactly_the_non_dominated_portfolios(seed):
    _, model, truth = solvable_case(seed)
    assert_exact(solve(model, method="exact"), truth)


@pytest.mark.parametrize("seed", range(30))
def test_the_search_and_an_estimate_are_right_on_up_to_fourteen_projects(seed):
    size = 10 + seed % 5
    _, model, truth = solvable_case(seed, (size, size))
    assert_exact(solve(model, method="exact"), truth)
    assert_honest(solve(model, method="estimate", time_limit=0.05), truth)


@pytest.mark.parametrize("seed", range(150))
def test_any_feasible_references_or_none_give_the_same_set(seed):
    _, model, truth = solvable_case(seed)
    problem = formulate(model).problem.tightened()
    feasible = np.array([[p.id in chosen for p in model.projects] for chosen in truth.regret])
    references = np.random.default_rng(seed).permutation(feasible)[: (0, 1, 5, 1000)[seed % 4]]
    found = Search(problem, references).finish(Effort())
    assert {
        frozenset(formulate(model).items.project_ids(portfolio)) for portfolio in found
    } == truth.portfolios


@pytest.mark.parametrize("seed", range(60))
def test_each_portfolio_has_its_true_value_range_and_regret(seed):
    data, model, truth = solvable_case(seed)
    solution = solve(model)
    measures = measure(solution)
    for row, portfolio in enumerate(portfolios_of(solution)):
        assert measures.value_low[row] == near(truth.value_range[portfolio][0])
        assert measures.value_high[row] == near(truth.value_range[portfolio][1])
        assert measures.regret[row] == near(truth.regret[portfolio])
        scores = [
            np.atleast_1d(p["scores"]["c0"]) for p in data["projects"] if p["id"] in portfolio
        ]
        assert measures.totals_low[row, 0] == near(sum(score[0] for score in scores))
        assert measures.totals_high[row, 0] == near(sum(score[-1] for score in scores))


@pytest.mark.parametrize("seed", range(4))
def test_more_extreme_points_than_a_simd_vector_holds_are_all_heeded(seed):
    random = np.random.default_rng(seed)
    scores = [
        [[low, low + seed % 2] for low in row] for row in random.integers(9, size=(9, 6)).tolist()
    ]
    most = {"kind": "rank", "order": ["c0", ["c1", "c2", "c3", "c4", "c5"]]}
    data = model_with(scores, 22, random.integers(1, 9, 9).tolist(), (0, 10), weights=[most])
    assert len(formulate(parse_model(data)).problem.weights) == 32
    assert_exact(solve(parse_model(data)), brute_force(data))


@pytest.mark.parametrize("width", [0, 0.01])
def test_pruning_and_threads_change_nothing_on_a_model_too_large_for_brute_force(width):
    random = np.random.default_rng(7)
    scores = [[[low, low + width] for low in row] for row in random.random((22, 3)).tolist()]
    model = parse_model(model_with(scores, 600, random.integers(20, 90, 22).tolist()))
    unpruned = Search(formulate(model).problem, np.zeros((0, 22), bool)).finish(Effort())
    expected = {frozenset(formulate(model).items.project_ids(portfolio)) for portfolio in unpruned}
    assert len(expected) > 20
    for threads in (1, 3):
        assert set(portfolios_of(solve(model, threads=threads))) == expected


def test_portfolios_within_rounding_of_each_other_do_not_dominate_in_a_circle():
    tiny = 2e-13
    scores = np.array([[tiny, 0, -tiny], [0, -tiny, tiny], [-tiny, tiny, 0]]) * 0.6 + 0.5
    assert solve(parse_model(model_with(scores.tolist(), 1))).result.portfolio_count == 3


def test_a_billionth_of_the_scale_is_a_real_difference():
    assert solve(parse_model(model_with([[0.5], [0.500000001]], 1))).project_ids() == [["P1"]]


def test_sums_that_are_equal_as_decimals_tie_on_a_scale_far_from_zero():
    scores = [[1000000.1], [1000000.2], [1000000.3]]
    data = model_with(scores, 2, costs=[1, 1, 2], scale=(1000000, 1000001))
    assert set(portfolios_of(solve(parse_model(data)))) == {
        frozenset({"P0", "P1"}),
        frozenset({"P2"}),
    }


def test_one_millionth_over_a_huge_budget_is_over_even_where_a_minimum_needs_the_milp():
    costs = [500_000_000, 500_000_000.000001, 499_999_999]
    rules = [{"kind": "count", "min": 2}]
    data = model_with([[0.9], [0.8], [0.1]], 1_000_000_000, costs, rules=rules)
    for method in ("exact", "estimate"):
        assert solve(parse_model(data), method=method).project_ids() == [["P0", "P2"]]
