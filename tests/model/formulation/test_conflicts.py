"""A conflict says how far off it is, and all that must go."""

import random

import pytest

from coreband.errors import ConflictError
from coreband.model import parse_model, solve
from tests.support.brute_force import brute_force
from tests.support.exact_weights import weight_corners
from tests.support.models import roads
from tests.support.random_models import random_model, random_rule, random_statement

CRITERIA = ("damage", "delay", "safety")


def conflict_in(**replaced):
    with pytest.raises(ConflictError) as raised:
        solve(parse_model(roads(**replaced)))
    return raised.value


def each_weight(**bounds):
    return [{"kind": "range", "criterion": key, **bounds} for key in CRITERIA]


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        (each_weight(min=0.333, max=0.333), "at most 99.9 %"),
        (each_weight(min=0.334, max=0.334), "at least 100.2 %"),
        ([{"kind": "floor", "min": 0.2}, each_weight(min=0.7)[0]], "at least 110 %"),
    ],
)
def test_weights_that_cannot_sum_to_the_whole_are_told_their_sum(weights, total):
    shortfall = conflict_in(weights=weights).shortfall
    assert shortfall == f"These weights sum to {total}, and they must sum to 100 %."


def test_two_ranges_of_one_weight_are_told_no_sum():
    assert conflict_in(weights=[each_weight(min=0.6)[0], each_weight(max=0.5)[0]]).shortfall is None


def test_all_statements_that_a_contrary_ratio_unseats_are_named_at_once():
    weights = [
        {"id": "floor", "kind": "floor", "min": 0.05},
        {"id": "most", "kind": "rank", "order": ["damage", ["delay", "safety"]]},
        {"id": "harmless", "kind": "range", "criterion": "safety", "max": 0.3},
        {"id": "ranked", "kind": "rank", "order": list(CRITERIA)},
        {"id": "near", "kind": "centroid", "order": list(CRITERIA), "percent": 10},
        {"id": "contrary", "kind": "ratio", "criterion": "delay", "to": "damage", "min": 2},
    ]
    assert [each.id for each in conflict_in(weights=weights).correction] == [
        "most",
        "ranked",
        "near",
    ]


def test_all_rules_that_a_new_one_unseats_are_named_at_once():
    rules = [
        {"id": "north", "kind": "count", "tags": {"region": "South"}, "max": 0},
        {"id": "harmless", "kind": "count", "max": 2},
        {"id": "never", "kind": "exclude", "project": "C"},
        {"id": "new", "kind": "include", "project": "C"},
    ]
    assert [each.id for each in conflict_in(rules=rules).correction] == ["north", "never"]


@pytest.mark.parametrize("section", ["weights", "rules"])
def test_a_correction_ends_every_conflict_and_has_nothing_to_spare(section):
    def holds(data, without):
        return brute_force(leaving_out(data, without)) is not None

    def leaving_out(data, without):
        kept = [each for at, each in enumerate(data[section]) if f"{section}[{at}]" not in without]
        return {**data, section: kept}

    def holds_with_weight_for_all(data, without):
        by_criterion = zip(*weight_corners(leaving_out(data, without)), strict=True)
        return holds(data, without) and all(map(any, by_criterion))

    corrected = 0
    make = {"weights": random_statement, "rules": random_rule}[section]
    for seed in range(25):
        data, draw = random_model(seed, (3, 5)) | {"weights": [], "rules": []}, random.Random(seed)
        data[section] = [make(draw, data) for _ in range(6)]
        try:
            solve(parse_model(data))
        except ConflictError as conflict:
            fields = {each.field for each in conflict.correction}
            if all(field.startswith(section) for field in fields):
                assert holds(data, fields)
                assert not any(
                    holds_with_weight_for_all(data, fields - {field}) for field in fields
                )
                corrected += 1
    assert corrected > 5


def test_what_must_go_is_the_opposite_statement_and_not_one_that_only_zeros_would_break():
    def ratio(name, to, low, high):
        return {"kind": "ratio", "criterion": name, "to": to, "min": low, "max": high}

    ids = ["reach", "carbon", "safety"]
    model = parse_model(
        {
            "criteria": [{"id": key, "worst": 0, "best": 1} for key in ids],
            "projects": [{"id": "A", "scores": dict.fromkeys(ids, 1)}],
            "weights": [
                {"kind": "floor", "min": 0.15},
                ratio("reach", "carbon", 1.5, 3),
                ratio("reach", "safety", 0.2, 0.5),
                ratio("safety", "reach", 0.1, 0.2),
            ],
        }
    )
    with pytest.raises(ConflictError) as raised:
        solve(model)
    assert [each.field for each in raised.value.correction] == ["weights[0]", "weights[2]"]
