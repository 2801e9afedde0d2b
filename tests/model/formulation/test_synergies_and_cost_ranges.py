"""Synergies and uncertain costs, against the brute force."""

import copy
import random

import pytest

from coreband.errors import InvalidInputError
from coreband.model import assess, compare_cost_fits, measure, parse_model, solve
from tests.support.agreement import assert_exact, assert_honest, near, portfolios_of, solvable_case
from tests.support.brute_force import brute_force, costed_parts
from tests.support.large_models import scored


def total_cost(data, fit, portfolio):
    data = {**data, "resources": [{**data["resources"][0], "fit": fit}]}
    return sum(cost for members, cost in costed_parts(data, "r0") if members <= portfolio)


@pytest.mark.parametrize("seed", range(100))
def test_synergies_of_either_sign_give_the_true_portfolios_and_never_show_as_projects(seed):
    data, model, truth = solvable_case(seed, (3, 8), interactions=True)
    solution = solve(model)
    assert_exact(solution, truth)
    assert [each.id for each in solution.result.projects] == [each.id for each in model.projects]
    measures = measure(solution)
    for row, portfolio in enumerate(portfolios_of(solution)):
        assert measures.regret[row] == near(truth.regret[portfolio])
        assert measures.value_high[row] == near(truth.value_range[portfolio][1])
        if model.resources:
            assert measures.costs[row, 0] == near(
                total_cost(data, model.resources[0].fit, portfolio)
            )
            assert measures.costs_low[row, 0] == near(total_cost(data, "low", portfolio))
            assert measures.costs_high[row, 0] == near(total_cost(data, "high", portfolio))
    assert assess(solution, list(portfolio)).regret == near(truth.regret[portfolio])


@pytest.mark.parametrize("seed", range(25))
def test_filtering_and_estimating_heed_synergies(seed):
    data, model, truth = solvable_case(seed, (3, 8), interactions=True)
    assert_honest(solve(model, method="estimate", time_limit=0.3), truth)
    again = solve(parse_model({**data, "name": "The same again"}), solve(model))
    assert again.method == "filter"
    assert_exact(again, truth)


def test_the_statuses_that_depend_on_which_end_of_a_cost_must_fit_are_named():
    dependent = 0
    for seed in range(25):
        data, model, _ = solvable_case(seed, (3, 8), interactions=True)
        fits = compare_cost_fits(model)
        truths = [
            brute_force({**data, "resources": [{**r, "fit": case.fit} for r in data["resources"]]})
            for case in fits.cases
        ]
        assert [case.result is None for case in fits.cases] == [truth is None for truth in truths]
        ids = [project.id for project in model.projects]
        assert fits.dependent == [k for k in ids if len({t.status(k) for t in truths if t}) > 1]
        dependent += len(fits.dependent)
    assert dependent > 5


BRIDGE = {
    "criteria": [{"id": "use", "name": "Use", "worst": 0, "best": 10}],
    "resources": [{"id": "cost", "unit": "EUR", "budget": 1000}],
    "projects": [{"id": key, "costs": {"cost": 600}, "scores": {"use": 4}} for key in "AB"],
    "rules": [
        {"kind": "synergy", "projects": ["A", "B"], "costs": {"cost": -200}, "scores": {"use": 1}}
    ],
}


def test_running_out_of_time_is_neither_a_conflict_nor_exact():
    """Equalities on large random numbers defeat a solver, though the even projects meet them."""
    draw, model = random.Random(1).randint, scored([[1, 2]] * 60, [1] * 60, share=1)
    model["rules"] = []
    for _ in range(6):
        terms = {f"P{number}": draw(1, 1000) for number in range(60)}
        total = sum(list(terms.values())[::2])
        model["rules"].append({"kind": "linear", "terms": terms, "min": total, "max": total})
    fits = compare_cost_fits(parse_model(model), time_limit=0)
    assert [(case.conflict, bool(case.limit)) for case in fits.cases] == [(None, True)] * 3
    assert not fits.exact


def test_a_saving_lets_two_projects_fit_that_would_not_alone():
    model = parse_model(BRIDGE)
    assert solve(model).project_ids() == [["A", "B"]]
    assert (
        model.rules[0].describe(model.catalog)
        == "Together, A and B save €200 and score 1 more on Use"
    )


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (("rules", 0, "projects"), ["A", "A"], r"rules\[0\].*more than once"),
        (("rules", 0, "projects"), ["A", "Z"], r"rules\[0\].projects\[1\].*no project 'Z'"),
        (("rules", 0, "costs"), {"staff": 1}, r"rules\[0\].costs.staff.*no resource"),
        (("criteria", 0, "curve"), [{"score": 5, "value": 0.8}], r"scores.use.*linear criterion"),
        (("projects", 0, "costs"), {"cost": [700, 500]}, r"projects\[0\].costs.cost.*reversed"),
        (("projects", 0, "costs"), {"cost": [1, 2, 3]}, r"costs.cost.*\[low, high\]"),
        (("projects", 0, "costs"), {"cost": [1, 2.1234567]}, r"costs.cost.*6 decimals"),
    ],
)
def test_a_flawed_synergy_or_cost_range_is_refused_by_place_and_cause(place, value, message):
    data = copy.deepcopy(BRIDGE)
    data[place[0]][place[1]][place[2]] = value
    with pytest.raises(InvalidInputError, match=message):
        parse_model(data)
