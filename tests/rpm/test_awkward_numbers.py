"""Sizes and scales at which an engine tends to go wrong."""

import copy
import itertools
import random
import time

import highspy
import pytest

from coreband.errors import InvalidInputError, LimitError
from coreband.model import advise, assess, parse_model, solve, weight_ranges
from coreband.model.demo import demo_model
from tests.support.agreement import assert_exact, portfolios_of, solvable_case
from tests.support.brute_force import brute_force
from tests.support.large_models import identical, regional, scored


@pytest.mark.parametrize("size", [63, 64, 65, 128, 129])
def test_projects_on_both_sides_of_a_word_boundary_are_told_apart(size):
    for seed in range(6):
        data, _, truth = solvable_case(seed + size, interactions=seed % 2 == 0)
        data = copy.deepcopy(data)
        for rule in data["rules"]:
            if rule["kind"] in {"count", "spend"} and not rule.keys() & {"projects", "tags"}:
                rule["projects"] = [project["id"] for project in data["projects"]]
        good = {f"X{number}": number % 2 == 0 for number in range(size - len(data["projects"]))}
        for key, wanted in good.items():
            ends = {
                c["id"]: c["best"] if wanted else 2 * c["worst"] - c["best"]
                for c in data["criteria"]
            }
            costs = {resource["id"]: 0 for resource in data["resources"]}
            data["projects"].append({"id": key, "costs": costs, "scores": ends})
        random.Random(seed).shuffle(data["projects"])
        always = {key for key, wanted in good.items() if wanted}
        found = portfolios_of(solve(parse_model(data), method="exact"))
        assert set(found) == {portfolio | always for portfolio in truth.portfolios}


@pytest.mark.parametrize(("large", "small"), [(2e9, 1), (5e7, 0.04), (1e12, 3)])
def test_tiny_costs_beside_huge_ones_still_count_toward_a_minimum(large, small):
    least = {"kind": "spend", "resource": "cost", "min": round(large + 4 * small, 6)}
    data = scored(
        [[50], [40], *([-n] for n in range(1, 7))],
        [large] * 2 + [small] * 6,
        share=0.75,
        rules=[least],
    )
    assert_exact(solve(parse_model(data)), brute_force(data))


@pytest.mark.parametrize("step", [1, -1])
def test_a_small_weight_set_is_found_whatever_the_order_of_its_statements(step):
    ids = [f"c{number}" for number in range(20)]
    statements = [{"kind": "rank", "order": [ids[0], ids[1:]]}, {"kind": "rank", "order": ids}]
    statements += [{"kind": "range", "criterion": key, "max": 0.15} for key in ids]
    ranges = weight_ranges(parse_model(scored([[1] * 20], weights=statements[::step])))
    assert (ranges[0].min, ranges[0].max) == (0.05, 0.15)


def test_one_stalled_round_does_not_end_the_exact_search(monkeypatch):
    clock, rounds, lost = time.monotonic, itertools.count(), []
    monkeypatch.setattr("time.monotonic", lambda: clock() + sum(lost))

    def stall_once():
        lost.extend([12] * (next(rounds) == 60))
        return False

    assert solve(demo_model(), cancelled=stall_once, threads=1).result.exact
    assert lost == [12]


def test_a_complete_set_too_large_to_list_still_proves_its_statuses(monkeypatch):
    exact = solve(demo_model()).result
    monkeypatch.setattr("coreband.rpm.solve.MOST_PORTFOLIOS", 100)
    result = solve(demo_model()).result
    assert not result.exact
    assert result.projects == exact.projects


def test_hundreds_of_dependencies_still_give_a_good_feasible_answer():
    data = regional(400)
    data["rules"] += [
        {"kind": "requires", "project": f"P{n}", "needs": [f"P{n + 1}"]} for n in range(0, 400, 2)
    ]
    solution = solve(parse_model(data), time_limit=3)
    assert assess(solution, solution.result.maximin.projects).feasible


def test_too_many_conditions_are_refused_with_advice():
    rules = [{"kind": "requires", "project": "P0", "needs": [f"P{n}" for n in range(1, 700)]}]
    with pytest.raises(LimitError, match=r"699 conditions on 1,500 projects.*Merge"):
        solve(parse_model(scored([[1]] * 1500, rules=rules)))


def test_a_callers_own_use_of_highs_does_no_harm():
    highspy.Highs.resetGlobalScheduler(True)
    own = highspy.Highs()
    own.setOptionValue("output_flag", False)
    own.setOptionValue("threads", 2)
    own.maximize(own.addBinary())
    try:
        data = scored([[10], [20], [30]], [1, 2, 3], rules=[{"kind": "count", "min": 1}])
        assert_exact(solve(parse_model(data)), brute_force(data))
    finally:
        highspy.Highs.resetGlobalScheduler(True)


@pytest.mark.parametrize(
    "option",
    [{"method": "Exact"}, {"time_limit": float("nan")}, {"time_limit": -1}, {"threads": 0}],
)
def test_a_senseless_option_is_refused_by_name(option):
    with pytest.raises(InvalidInputError, match=next(iter(option))):
        solve(parse_model(identical()), **option)


def test_advice_for_no_questions_is_refused():
    with pytest.raises(InvalidInputError, match="count"):
        advise(solve(demo_model()), count=0)
