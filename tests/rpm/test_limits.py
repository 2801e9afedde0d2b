"""Progress, cancelling and limits, on models too large to list."""

import pytest

from coreband.errors import CancelledError, LimitError
from coreband.model import assess, parse_model, solve
from coreband.model.solution.measures import worth
from coreband.model.solution.results import describe_certainty
from coreband.rpm.effort import Effort
from tests.support.large_models import AWKWARD, identical, regional
from tests.support.models import roads


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_model_gets_a_feasible_answer_that_is_called_an_estimate(name):
    solution = solve(parse_model(AWKWARD[name]()), time_limit=1)
    assert (solution.method, solution.result.exact) == ("estimate", False)
    assert assess(solution, solution.result.maximin.projects).feasible


def test_identical_projects_are_all_proven_borderline():
    result = solve(parse_model(identical()), memory_limit=20_000_000).result
    assert {(project.status, project.proven) for project in result.projects} == {
        ("borderline", True)
    }
    assert all(project.core_index == pytest.approx(0.5, abs=0.05) for project in result.projects)


@pytest.mark.parametrize(
    ("limit", "message"),
    [({"time_limit": 0.2}, "time limit"), ({"memory_limit": 5_000_000}, "memory limit")],
)
def test_an_exact_search_past_a_limit_ends_with_advice(limit, message):
    with pytest.raises(LimitError, match=f'{message} was reached.*narrow the weights.*"auto"'):
        solve(parse_model(regional()), method="exact", **limit)


@pytest.mark.parametrize("method", ["exact", "auto", "estimate"])
def test_a_search_reports_progress_and_can_be_cancelled(method):
    heard = []
    with pytest.raises(CancelledError):
        solve(
            parse_model(regional()),
            method=method,
            on_progress=heard.append,
            cancelled=lambda: len(heard) > 2,
        )
    assert all(0 <= step.fraction <= 1 and step.stage for step in heard)


def test_estimates_arrive_before_the_end():
    heard = []
    with pytest.raises(CancelledError):
        solve(parse_model(regional()), on_estimate=heard.append, cancelled=lambda: len(heard) > 1)
    assert [solution.result.exact for solution in heard] == [False, False]


def test_a_tiny_model_is_exact_even_if_its_time_has_passed():
    assert solve(parse_model(roads()), time_limit=0).result.exact


def test_an_estimate_is_too_early_until_it_has_looked_for_counterexamples():
    model, heard = parse_model(regional(120)), []
    first = solve(model, time_limit=0)
    assert first.result.too_early
    assert "too early to say" in describe_certainty(first.result)
    with pytest.raises(CancelledError):
        solve(
            model,
            first,
            method="estimate",
            on_estimate=heard.append,
            cancelled=lambda: any(not each.result.too_early for each in heard),
        )
    assert not solve(model, heard[-1], time_limit=0).result.too_early


def test_regrets_that_run_out_of_time_are_lower_bounds_and_say_so():
    solution = solve(parse_model(roads()))
    (exact, whole), (hurried, hurried_whole) = (
        worth(solution, effort) for effort in (Effort(), Effort(deadline=0))
    )
    assert (whole, hurried_whole) == (True, False)
    assert (hurried["regret"] <= exact["regret"] + 1e-12).all()
    assert hurried["regret"].min() == pytest.approx(solution.result.minimax_regret.regret)
