from functools import reduce
from operator import getitem, setitem

import pytest
from pydantic import BaseModel, ValidationError

from coreband.errors import InvalidInputError
from coreband.model.files import parse_model
from coreband.model.schema.model import Model
from coreband.model.schema.validation import LIMITS, flaws_of
from tests.support.models import roads


def flaws_in(data) -> dict[str, str]:
    with pytest.raises(InvalidInputError) as raised:
        parse_model(data)
    return dict(raised.value.flaws)


def with_score(criterion, score):
    data = roads()
    data["projects"][1]["scores"][criterion] = score
    return data


@pytest.mark.parametrize("section", ["criteria", "resources", "projects", "weights", "rules"])
def test_an_id_is_used_once(section):
    data = roads(
        weights=[{"kind": "floor", "id": "low", "min": 0.1}],
        rules=[{"kind": "count", "id": "few", "max": 2}],
    )
    first, last = data[section][0], len(data[section])
    data[section].append(first)
    assert flaws_in(data) == {
        f"{section}[{last}].id": f"{first['id']!r} is already the id of {section}[0]"
    }


@pytest.mark.parametrize(
    ("criterion", "score", "cause"),
    [
        ("damage", [5, 3], "the range is reversed; write the lower number first: [3, 5]"),
        ("delay", [18, 12], "the range is reversed"),
        ("safety", "Fine", "'Fine' is neither a number nor a level of Safety: Poor, Good"),
        ("safety", ["Poor", "Fine"], "'Fine' is neither"),
        ("damage", "12", "'12' is text, and Damage takes only numbers"),
        ("damage", 1e9, "over a million scale lengths"),
        ("delay", [-1e9, 0], "over a million scale lengths"),
        *(
            ("damage", score, "must be a number")
            for score in (None, True, [1], [1, 2, 3], {}, float("nan"), 1e300, 10**400)
        ),
        ("noise", 3, "there is no criterion 'noise'"),
    ],
)
def test_a_bad_score_is_named_by_place_and_project(criterion, score, cause):
    [(field, message)] = flaws_in(with_score(criterion, score)).items()
    assert field == f"projects[1].scores.{criterion}"
    assert cause in message
    assert message.endswith("(project 'B')")


def test_a_tolerance_cannot_carry_a_score_out_of_reach():
    data = roads()
    data["criteria"][0]["tolerance"] = {"kind": "absolute", "amount": 1e12}
    assert list(flaws_in(data)) == ["projects[1].scores.damage", "projects[2].scores.damage"]


def test_a_score_may_lie_outside_the_scale():
    assert parse_model(with_score("damage", [-50, 400])).projects[1].scores["damage"] == (-50, 400)


@pytest.mark.parametrize(
    ("budget", "cause"),
    [
        (-1, "must be at least 0"),
        (0.1234567, "0.1234567 has more than 6 decimals"),
        ("100", "must be a number, not text in quotes"),
        (None, "must be a number"),
    ],
)
def test_a_bad_budget_is_named(budget, cause):
    flaws = flaws_in(roads(resources=[{"id": "cost", "budget": budget}]))
    assert flaws == {"resources[0].budget": f"{cause} (resource 'cost')"}


def test_every_project_has_every_score_and_cost():
    data = roads()
    del data["projects"][0]["scores"]["delay"]
    data["projects"][2]["costs"] = {"staff": 1}
    assert flaws_in(data) == {
        "projects[0].scores.delay": "is missing (project 'A')",
        "projects[2].costs.staff": "there is no resource 'staff' (project 'C')",
        "projects[2].costs.cost": "is missing (project 'C')",
    }


@pytest.mark.parametrize(
    ("statement", "field", "cause"),
    [
        ({"kind": "rank", "order": ["damage", ["delay", "x"]]}, "order[1]", "no criterion 'x'"),
        ({"kind": "rank", "order": ["delay", ["delay"]]}, "order", "'delay' more than once"),
        ({"kind": "rank", "order": ["delay", 3]}, "order[1]", "must be a criterion's id"),
        ({"kind": "centroid", "order": ["delay"] * 2, "percent": 5}, "order", "more than once"),
        ({"kind": "range", "criterion": "x", "min": 0}, "criterion", "no criterion 'x'"),
        ({"kind": "ratio", "criterion": "delay", "to": "delay", "min": 2}, "to", "with itself"),
        ({"kind": "ratio", "criterion": "delay", "to": "x", "min": 2}, "to", "no criterion 'x'"),
        ({"kind": "linear", "terms": {"x": 1}, "min": 0}, "terms.x", "no criterion 'x'"),
        ({"kind": "floor", "min": 5}, "min", "must be at most 1"),
        ({"kind": "floor", "min": -0.1}, "min", "must be at least 0"),
        ({"kind": "centroid", "order": ["delay", "damage"], "percent": -5}, "percent", "at least"),
        ({"kind": "range", "criterion": "delay", "max": 1e16}, "max", "within ±1e15"),
        ({"kind": "rnak"}, "kind", "'rnak' is not one of 'rank'"),
        ({"kind": ["rank"]}, "kind", "is not one of"),
        ({"order": ["delay"]}, "kind", "is missing"),
        (
            {"kind": "any_of", "views": [[], [{"kind": "rank", "order": ["x"]}]]},
            "views[1][0].order[0]",
            "no criterion 'x'",
        ),
        ({"kind": "any_of", "views": [[{"kind": "floor"}]]}, "views[0][0].min", "is missing"),
        ({"kind": "any_of", "views": [[{"kind": "any_of"}]]}, "views[0][0].kind", "not one of"),
    ],
)
def test_a_bad_statement_is_named(statement, field, cause):
    flaws = flaws_in(roads(weights=[statement]))
    assert list(flaws) == [f"weights[0].{field}"]
    assert cause in flaws[f"weights[0].{field}"]


@pytest.mark.parametrize(
    ("rule", "field", "cause"),
    [
        ({"kind": "include", "project": "X"}, ".project", "there is no project 'X'"),
        ({"kind": "requires", "project": "A", "needs": ["B", "X"]}, ".needs[1]", "there is no"),
        ({"kind": "count", "projects": ["X"], "max": 1}, ".projects[0]", "there is no"),
        ({"kind": "spend", "resource": "x", "max": 1}, ".resource", "there is no resource 'x'"),
        ({"kind": "linear", "terms": {"X": 1}, "max": 1}, ".terms.X", "there is no"),
        ({"kind": "count", "min": 3, "max": 2}, "", "min 3 is above max 2"),
        ({"kind": "count"}, "", "needs a min, a max or both"),
    ],
)
def test_a_bad_rule_is_named(rule, field, cause):
    flaws = flaws_in(roads(rules=[rule]))
    assert list(flaws) == [f"rules[0]{field}"]
    assert cause in flaws[f"rules[0]{field}"]


def test_misshapen_and_inconsistent_parts_come_in_one_list_without_echoes():
    data = roads(rules=[{"kind": "include", "project": "A"}], wieghts=[])
    data["projects"][0]["costs"]["cost"] = "much"
    data["projects"][2]["scores"]["damage"] = [9, 1]
    assert set(flaws_in(data)) == {"wieghts", "projects[0].costs.cost", "projects[2].scores.damage"}


@pytest.mark.parametrize("section", LIMITS)
def test_an_oversized_model_is_refused_before_its_parts_are_read(section):
    most, advice = LIMITS[section]
    flaws = flaws_in(roads(**{section: [None] * (most + 1)}))
    assert flaws == {section: f"has {most + 1:,} entries and the limit is {most:,}; {advice}"}


def test_a_newer_format_asks_for_an_upgrade():
    assert "upgrade Coreband" in flaws_in({"format": 2, "novelty": 1})["format"]


def test_a_model_inside_a_request_keeps_its_paths_and_causes():
    class Request(BaseModel):
        model: Model

    with pytest.raises(ValidationError) as raised:
        Request.model_validate({"model": with_score("{about}", 1)})
    errors = [error | {"loc": ("body", *error["loc"])} for error in raised.value.errors()]
    assert flaws_of(errors) == [
        ("model.projects[1].scores.{about}", "there is no criterion '{about}' (project 'B')")
    ]


def _places(node, place=()):
    yield place
    if isinstance(node, dict | list):
        for step in node if isinstance(node, dict) else range(len(node)):
            yield from _places(node[step], (*place, step))


def _sample():
    view = [{"kind": "ratio", "criterion": "damage", "to": "delay", "min": 1}]
    return roads(
        weights=[{"kind": "rank", "order": ["damage"]}, {"kind": "any_of", "views": [view]}],
        rules=[{"kind": "spend", "resource": "cost", "tags": {"region": "North"}, "max": 9}],
    )


def _assert_explained(spoil):
    """Spoils each place of a model in turn. Pydantic's own messages all say "should"."""
    causes = []
    for *parents, last in list(_places(_sample()))[1:]:
        data = _sample()
        spoil(reduce(getitem, parents, data), last)
        try:
            parse_model(data)
        except InvalidInputError as error:
            causes.append(str(error).encode())
    assert causes
    assert not [cause for cause in causes if b"should" in cause]


@pytest.mark.parametrize("junk", [None, True, -1e99, "", "\0", "\ud800", [], [[]], {}, {"\0": {}}])
def test_a_junk_value_anywhere_is_read_or_explained_in_our_own_words(junk):
    _assert_explained(lambda node, step: setitem(node, step, junk))


@pytest.mark.parametrize("junk", ["", "\0", "\ud800", 7, None])
def test_a_junk_key_anywhere_is_read_or_explained_in_our_own_words(junk):
    _assert_explained(lambda node, _: isinstance(node, dict) and setitem(node, junk, 1))
