"""Checks a solution against the brute force."""

from functools import cache

import pytest

from coreband.model import parse_model
from tests.support.brute_force import brute_force
from tests.support.random_models import random_model, with_interactions


@cache
def solvable_case(seed, projects=(3, 9), *, interactions=False):
    """A random model as JSON, the same parsed, and the truth about it."""
    for attempt in range(100):
        data = random_model(f"{seed}/{attempt}", projects)
        data = with_interactions(data, seed) if interactions else data
        if truth := brute_force(data):
            return data, parse_model(data), truth
    raise AssertionError("the generator makes nothing solvable")


def near(value):
    return pytest.approx(float(value), abs=1e-9)


def portfolios_of(solution):
    portfolios = [frozenset(ids) for ids in solution.project_ids()]
    assert len(set(portfolios)) == len(portfolios) == solution.result.portfolio_count
    return portfolios


def assert_exact(solution, truth):
    result = solution.result
    assert result.exact
    assert set(portfolios_of(solution)) == truth.portfolios
    for project in result.projects:
        assert project.core_index == near(truth.core_index[project.id])
        assert (project.status, project.proven) == (truth.status(project.id), True)
    assert_rules_solved(result, truth)
    sizes = [len(portfolio) for portfolio in truth.portfolios]
    assert result.sizes.model_dump() == {
        **{status: len(truth.with_status(status)) for status in ("core", "borderline", "exterior")},
        "largest_portfolio": max(sizes),
        "smallest_portfolio": min(sizes),
    }


def assert_rules_solved(result, truth):
    safest, steadiest = (
        frozenset(result.maximin.projects),
        frozenset(result.minimax_regret.projects),
    )
    assert {safest, steadiest} <= truth.portfolios
    assert result.maximin.value == near(truth.maximin)
    assert truth.value_range[safest][0] == truth.maximin
    assert result.minimax_regret.regret == near(truth.minimax_regret)
    assert truth.regret[steadiest] == truth.minimax_regret
    assert result.maximin.gap == result.minimax_regret.gap == 0


def assert_honest(solution, truth):
    """Whatever an estimate claims is true, however little it has found."""
    result = solution.result
    assert not result.exact
    assert set(portfolios_of(solution)) <= truth.regret.keys()
    for project in result.projects:
        assert not project.proven or project.status == truth.status(project.id)
    safest, steadiest = result.maximin, result.minimax_regret
    assert safest.value == near(truth.value_range[frozenset(safest.projects)][0])
    assert safest.value + safest.gap >= truth.maximin - 1e-6
    assert steadiest.regret >= truth.regret[frozenset(steadiest.projects)] - 1e-9
    assert steadiest.regret - steadiest.gap <= truth.minimax_regret + 1e-6
