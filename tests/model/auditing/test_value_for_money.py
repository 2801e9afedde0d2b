"""Value for money, against a brute force and on cases that can be worked out by hand."""

from itertools import accumulate

import pytest

from coreband.errors import InvalidInputError
from coreband.model import parse_model, solve, value_for_money
from tests.support.brute_force_plans import brute_force_plans, fits, outlays, plan_of
from tests.support.random_programmes import FEATURES, random_programme


@pytest.mark.parametrize("features", [(), ("pots",), FEATURES], ids="+".join)
def test_ranges_the_line_and_departures_agree_with_brute_force(features):
    departures = 0
    for seed in range(6):
        data = random_programme(seed, features)
        if not brute_force_plans(data):
            continue
        solution, resource = solve(parse_model(data)), data["resources"][0]
        found, best = value_for_money(solution), solution.result.minimax_regret.plan
        alone = {"rules": [{"kind": "count", "max": 1}], "resources": []}
        value_range = brute_force_plans(data | alone).value_range
        for place, row in enumerate(found.projects):
            own = plan_of(data, {row.project: row.entry})
            assert row.cost == sum(amount for *_, amount in outlays(data, own, resource))
            assert sum(row.contributions.values()) == pytest.approx(row.value)
            if row.cost > 0:
                ends = [float(end) / row.cost for end in value_range[own]]
                assert [row.ratio_low, row.ratio_high] == pytest.approx(ends)
                assert row.ratio == pytest.approx(row.value / row.cost)
            assert row.entry == best.get(row.project, row.entry)
            assert bool(row.departure) == ((place < found.above_line) != (row.project in best))
            if row.departure and row.departure.cause == "rule":
                assert not fits(data, plan_of(data, best) ^ own)
            departures += bool(row.departure)
        ratios = [
            row.ratio for row in found.projects if row.ratio is not None and not row.mandatory
        ]
        assert ratios == sorted(ratios, reverse=True)
        running = list(accumulate(row.cost for row in found.projects if row.value or not row.cost))
        assert found.above_line == sum(
            each <= solution.model.resources[0].budget for each in running
        )
    assert departures


def ranked(projects, budget=10, **fields):
    """Each project is a cost and a score."""
    data = {
        "criteria": [{"id": "v", "worst": 0, "best": 100}],
        "resources": [{"id": "cost", "unit": "EUR", "budget": budget}],
        "projects": [
            {"id": key, "costs": {"cost": cost}, "scores": {"v": score}}
            for key, (cost, score) in projects.items()
        ],
    }
    return value_for_money(solve(parse_model(data | fields)))


def causes(found):
    return {row.project: row.departure.cause for row in found.projects if row.departure}


def test_two_that_fill_the_budget_beat_the_best_ratio():
    found = ranked({"a": (6, 66), "b": (5, 50), "c": (5, 45)})
    assert causes(found) == dict.fromkeys("abc", "exchange")
    assert found.summary == (
        "In this order the budget pays for 1 project, with €4 left. The recommended portfolio "
        "passes over 1 of them and takes 2 from below the line. At these weights that is worth "
        "44 % more."
    )


THREE = {"a": (5, 90), "b": (5, 60), "c": (5, 30)}
POTS = [{"id": "x", "budget": 5}, {"id": "y", "budget": 5, "projects": ["c"]}]


@pytest.mark.parametrize(
    ("projects", "fields", "expected"),
    [
        (THREE, {}, {}),
        (THREE | {"b": (6, 70), "c": (4, 20)}, {}, {"c": "fit"}),
        (THREE, {"rules": [{"kind": "include", "project": "c"}]}, {}),
        (
            THREE,
            {"rules": [{"kind": "count", "projects": ["c"], "min": 1}]},
            {"b": "exchange", "c": "rule"},
        ),
        (
            THREE,
            {"rules": [{"kind": "count", "projects": ["a", "b"], "max": 1}]},
            {"b": "rule", "c": "exchange"},
        ),
        (THREE, {"resources": [{"id": "cost", "pots": POTS}]}, {"b": "pot", "c": "pot"}),
        (
            THREE,
            {"rules": [{"kind": "synergy", "projects": ["a", "c"], "scores": {"v": 40}}]},
            {"b": "exchange", "c": "synergy"},
        ),
        (
            THREE,
            {"rules": [{"kind": "synergy", "projects": ["a", "b"], "scores": {"v": -40}}]},
            {"b": "synergy", "c": "exchange"},
        ),
        (
            {"a": (6, [58, 66]), "b": (5, 50), "c": (5, 49)},
            {},
            dict.fromkeys("abc", "close"),
        ),
    ],
)
def test_each_departure_has_its_cause(projects, fields, expected):
    assert causes(ranked(projects, **fields)) == expected


def test_mandatory_work_comes_first_and_takes_its_part_of_the_budget():
    found = ranked(THREE, rules=[{"kind": "include", "project": "c"}])
    assert [(row.project, row.running_cost) for row in found.projects] == [
        ("c", 5),
        ("a", 10),
        ("b", 15),
    ]
    assert (found.above_line, found.order_breaks) == (2, [])
    assert "2 projects, starting with 1 that must be funded, with €0 left" in found.summary


def test_what_is_free_comes_first_and_what_is_worthless_stays_below_the_line():
    found = ranked({"idle": (1, 0), "paid": (2, 50), "free": (0, 5)})
    assert [(row.project, row.ratio) for row in found.projects] == [
        ("free", None),
        ("paid", 0.25),
        ("idle", 0),
    ]
    assert (found.above_line, found.unspent) == (2, 8)


def test_the_order_is_at_the_official_weights_and_splits_by_objective():
    data = {
        "criteria": [{"id": key, "worst": 0, "best": 10} for key in "xyz"],
        "objectives": [{"id": "both", "members": ["x", "y"]}],
        "weights": [{"kind": "near", "weights": {"both": 80, "z": 20}, "percent": 20}],
        "resources": [{"id": "cost", "budget": 2}],
        "projects": [{"id": "a", "costs": {"cost": 2}, "scores": {"x": 5, "y": 5, "z": [0, 10]}}],
    }
    found = value_for_money(solve(parse_model(data)))
    assert found.official
    assert found.projects[0].contributions == pytest.approx({"both": 0.4, "z": 0.1})


def test_a_model_with_no_resource_is_refused():
    data = {"criteria": [{"id": "v", "worst": 0, "best": 1}]}
    solution = solve(parse_model(data | {"projects": [{"id": "a", "scores": {"v": 1}}]}))
    with pytest.raises(InvalidInputError, match="resource: the model has none"):
        value_for_money(solution)
