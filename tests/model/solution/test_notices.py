"""A model that is allowed, but looks like a slip, says so with its result."""

from coreband.model import parse_model, solve
from tests.support.models import roads


def notices(**replaced):
    return solve(parse_model(roads(**replaced))).result.notices


def test_opposite_statements_that_leave_no_weight_are_pointed_out():
    ranking = {"kind": "rank", "order": ["damage", "delay"]}
    opposite = {"kind": "ratio", "criterion": "delay", "to": "damage", "min": 2}
    (notice,) = notices(weights=[ranking, opposite])
    assert notice.startswith("The statements leave Damage and Delay no weight at all.")
    assert notices(weights=[ranking, {"kind": "range", "criterion": "safety", "max": 0}]) == []


def test_opposite_statements_are_named_and_no_others():
    twice = {"kind": "ratio", "min": 2}
    weights = [
        {**twice, "id": "first", "criterion": "damage", "to": "delay"},
        {"kind": "rank", "order": ["safety", "damage"]},
        {**twice, "id": "second", "criterion": "delay", "to": "damage"},
    ]
    result = solve(parse_model(roads(weights=weights))).result
    assert [each.id for each in result.opposed] == ["first", "second"]
    (notice,) = result.notices
    assert notice == (
        "The statements leave Damage and Delay no weight at all. That is the only way for"
        " “Damage is worth at least 2 times Delay” and “Delay is worth at least 2 times Damage”"
        " to hold together."
    )
    alone = [{"kind": "range", "criterion": "safety", "min": 1}]
    assert solve(parse_model(roads(weights=alone))).result.opposed == []


def test_a_tag_that_no_project_has_is_pointed_out():
    (notice,) = notices(rules=[{"kind": "count", "tags": {"region": "north"}, "max": 0}])
    assert notice.startswith("No project has the tags")
    assert "north" in notice
    assert notices(rules=[{"kind": "count", "tags": {"region": "North"}, "max": 0}]) == []
