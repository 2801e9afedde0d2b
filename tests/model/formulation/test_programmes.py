"""Objectives, options, pots and periods, against a brute force over plans."""

import json
import random
from collections import Counter, defaultdict
from functools import cache

import pytest

from coreband.errors import ConflictError
from coreband.model import (
    advise,
    apply_changes,
    assess,
    explain,
    measure,
    parse_model,
    read_model,
    solve,
)
from coreband.model.solution.costs import cost_by_status
from coreband.rpm import problem
from tests.support.brute_force_plans import (
    all_plans,
    brute_force_plans,
    identity,
    may_pay,
    outlays,
    plan_of,
)
from tests.support.random_programmes import MIXES, random_programme

SEEDS = range(12)
every_mix = pytest.mark.parametrize("features", MIXES, ids="+".join)


def near(number):
    return pytest.approx(float(number), abs=1e-9)


@cache
def cases(features):
    """Each model as JSON, with the truth about it."""
    models = [random_programme(seed, features) for seed in SEEDS]
    return [(data, brute_force_plans(data)) for data in models]


def solvable(features, count=None):
    return [(data, truth) for data, truth in cases(features) if truth][:count]


def listed(data, solution):
    return [plan_of(data, plan) for plan in solution.plans()]


def check_exact(data, truth, solution):
    plans, result = listed(data, solution), solution.result
    assert result.exact
    assert set(plans) <= truth.plans
    assert Counter(identity(data, plan) for plan in plans) == Counter(
        {identity(data, plan) for plan in truth.plans}
    )
    for project in result.projects:
        held = [choice for plan in plans for choice in plan if choice[0] == project.id]
        assert project.core_index == near(len(held) / len(plans))
        for option in project.options:
            assert option.core_index == near(sum(one[1] == option.id for one in held) / len(plans))
        assert list(project.starts) == data.get("periods", [])
        for at, share in enumerate(project.starts.values()):
            assert share == near(sum(one[2] == at for one in held) / len(plans))
    assert result.maximin.value == near(max(low for low, _ in truth.value_range.values()))
    assert result.maximin.value == near(truth.value_range[plan_of(data, result.maximin.plan)][0])
    regret = result.minimax_regret
    assert regret.regret == near(min(truth.regret.values()))
    assert regret.regret == near(truth.regret[plan_of(data, regret.plan)])
    assert {plan_of(data, each.plan) for each in (result.maximin, regret)} <= set(plans)


@pytest.mark.parametrize(
    ("features", "pots_as"),
    [*((mix, "rows") for mix in MIXES), *((mix, "flows") for mix in MIXES if "pots" in mix)],
    ids=str,
)
def test_the_search_finds_every_non_dominated_plan(features, pots_as, monkeypatch):
    if pots_as == "flows":
        monkeypatch.setattr(problem, "MOST_HALL_ROWS", 0)
    assert len(solvable(features)) > len(SEEDS) / 3
    for data, truth in cases(features):
        if truth:
            check_exact(data, truth, solve(parse_model(data), method="exact"))
        else:
            with pytest.raises(ConflictError):
                solve(parse_model(data))


@every_mix
def test_an_estimate_lists_only_feasible_plans_and_proves_only_what_is_true(features, monkeypatch):
    for place, (data, truth) in enumerate(solvable(features, 4)):
        if place == 2:
            monkeypatch.setattr(problem, "MOST_HALL_ROWS", 0)
        estimate = solve(parse_model(data), method="estimate", time_limit=5)
        plans, exact = listed(data, estimate), solve(parse_model(data), method="exact")
        assert set(plans) <= truth.regret.keys()
        assert len({identity(data, plan) for plan in plans}) == len(plans)
        for found, true in zip(estimate.result.projects, exact.result.projects, strict=True):
            for one, other in zip((found, *found.options), (true, *true.options), strict=True):
                assert not one.proven or one.status == other.status
        maximin, regret = estimate.result.maximin, estimate.result.minimax_regret
        assert (
            maximin.value - 1e-9 <= exact.result.maximin.value <= maximin.value + maximin.gap + 1e-9
        )
        assert truth.regret[plan_of(data, regret.plan)] <= regret.regret + 1e-9
        assert regret.regret - regret.gap <= exact.result.minimax_regret.regret + 1e-9


@every_mix
def test_each_answer_to_a_question_filters_to_what_a_new_search_finds(features):
    filtered = 0
    undecided = [
        data
        for data, truth in solvable(features)
        if len({identity(data, one) for one in truth.plans}) > 1
    ]
    for data in undecided[:3]:
        solution = solve(parse_model(data))
        advice = advise(solution, count=3, time_limit=60)
        for answer in (answer for question in advice.questions for answer in question.answers):
            model = apply_changes(solution.model, [answer.change])
            narrowed, afresh = solve(model, solution), solve(model, method="exact")
            filtered += narrowed.method == "filter"
            ours, theirs = (
                {identity(data, one) for one in listed(data, each)} for each in (narrowed, afresh)
            )
            assert ours == theirs
            assert answer.portfolio_count == len(theirs)
            left = cost_by_status(model, afresh.result, model.resources[0])["borderline"].counted
            assert model.synergies or answer.settles == near(advice.borderline - left)
    assert filtered


@every_mix
def test_any_plan_is_assessed_and_measured_as_the_brute_force_has_it(features):
    for data, truth in solvable(features, 5):
        solution, periods = solve(parse_model(data)), data.get("periods")
        measures = measure(solution)
        for row, plan in enumerate(listed(data, solution)):
            assert (measures.value_low[row], measures.value_high[row]) == tuple(
                map(near, truth.value_range[plan])
            )
            assert measures.regret[row] == near(truth.regret[plan])
        draw = random.Random(0)
        for plan in [*draw.sample(all_plans(data), 4), *draw.choices(list(truth.regret), k=4)]:
            stated = {
                key: ({"option": option} if option else {})
                | ({"start": periods[start]} if periods else {})
                for key, option, start in plan
            }
            assessment = assess(solution, list(stated), stated)
            assert assessment.feasible == (plan in truth.regret)
            if assessment.feasible:
                assert assessment.regret == near(truth.regret[plan])
                assert (assessment.dominated_by is None) == (plan in truth.plans)
                check_funding(data, plan, assessment.funding)


def check_funding(data, plan, funding):
    for each in funding:
        resource = next(one for one in data["resources"] if one["id"] == each.resource)
        pots = {pot["id"]: pot for pot in resource.get("pots", [])}
        paid, drawn = defaultdict(float), defaultdict(float)
        for payment in each.payments:
            period = data["periods"].index(payment.period) if payment.period else 0
            paid[payment.project, period] += payment.amount
            drawn[payment.pot] += payment.amount
            assert not pots or may_pay(data, pots[payment.pot], payment.project, period)
        due = {
            (key, period): float(amount)
            for key, period, amount in outlays(data, plan, resource)
            if amount
        }
        assert paid == pytest.approx(due)
        for pot in each.pots:
            assert (pot.paid, pot.left) == (near(drawn[pot.id]), near(pot.budget - drawn[pot.id]))
            assert pot.left >= 0


@every_mix
def test_every_remedy_brings_its_project_into_a_non_dominated_plan(features):
    for data, _ in solvable(features, 3):
        solution = solve(parse_model(data))
        for place, project in enumerate(solution.result.projects):
            explanation = explain(solution, project.id, time_limit=30)
            assert explanation.status == project.status
            for remedy in explanation.remedies:
                mended = solve(apply_changes(solution.model, [remedy.change]))
                assert mended.result.projects[place].status != "exterior"


@pytest.mark.parametrize("number", range(1, 13))
def test_the_small_shared_programmes_are_reproduced(shared_cases, number):
    path = shared_cases / "programmes" / f"small-{number}.json"
    expected = json.loads(path.with_suffix(".expected.json").read_text())
    result = solve(read_model(path)).result
    count = result.portfolio_count
    assert count == expected["portfolio_count"]
    assert result.maximin.value == pytest.approx(expected["maximin_value"])
    assert result.minimax_regret.regret == pytest.approx(expected["minimax_regret"], abs=1e-7)
    holders = {each.id: round(each.core_index * count) for each in result.projects}
    assert holders == expected["portfolios_containing"]
    assert expected.get("portfolios_with_option", {}) == {
        each.id: {option.id: round(option.core_index * count) for option in each.options}
        for each in result.projects
        if each.options
    }
