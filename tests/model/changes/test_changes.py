import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from coreband.errors import InvalidInputError
from coreband.model.changes import Change, apply_changes, changes_between, parse_changes, with_ids
from coreband.model.files import parse_model
from tests.support.models import roads

CHANGES = TypeAdapter(list[Change])
FLOOR = {"kind": "floor", "min": 0.1}
RANK = {"kind": "rank", "order": ["damage", "delay"]}
NOISE = {"kind": "put_criterion", "criterion": {"id": "noise", "worst": 0, "best": 9}}


def changed(model, *changes):
    return apply_changes(model, parse_changes(changes))


def add(statement):
    return {"kind": "add_weight", "statement": statement}


def set_score(project, criterion, score):
    return {"kind": "set_score", "project": project, "criterion": criterion, "score": score}


@pytest.fixture
def model():
    return parse_model(roads(weights=[RANK], rules=[{"kind": "include", "project": "A"}]))


def test_changes_make_a_new_model_and_leave_the_old_one(model):
    before = model.model_copy(deep=True)
    after = changed(
        model,
        add(FLOOR),
        set_score("C", "delay", [4, 5]),
        {"kind": "set_budget", "resource": "cost", "budget": 7},
        {"kind": "add_rule", "rule": {"kind": "count", "max": 2}},
    )
    assert [statement.kind for statement in after.weights] == ["rank", "floor"]
    assert after.projects[2].scores == {"damage": 20, "delay": (4, 5), "safety": 40}
    assert after.resources[0].budget == 7
    assert after.rules[1].max == 2
    assert model == before


def test_ids_are_filled_in_once_and_kept():
    model = with_ids(parse_model(roads(weights=[RANK, RANK, FLOOR | {"id": "mine"}])))
    ids = [statement.id for statement in model.weights]
    assert len(set(ids) - {None}) == 3
    assert ids[2] == "mine"
    assert [statement.id for statement in changed(model, add(RANK)).weights[:3]] == ids


def test_a_withdrawn_id_does_not_pass_to_another_statement(model):
    withdrawn = with_ids(model).weights[0].id
    without = changed(model, {"kind": "remove_weight", "id": withdrawn})
    later = changed(without, add(RANK | {"order": ["delay", "damage"]}))
    assert without.weights == []
    assert later.weights[0].id != withdrawn


def test_a_new_criterion_comes_together_with_its_scores(model):
    after = changed(model, NOISE, *(set_score(key, "noise", 4) for key in "ABC"))
    assert [project.scores["noise"] for project in after.projects] == [4, 4, 4]


def test_a_removed_criterion_or_resource_takes_its_cells_along(model):
    after = changed(
        model,
        {"kind": "remove_criterion", "id": "safety"},
        {"kind": "remove_resource", "id": "cost"},
    )
    assert after.projects[2].scores == {"damage": 20, "delay": 6}
    assert after.projects[2].costs == {}


def test_point_estimates_leave_no_width_even_under_a_tolerance():
    data = roads()
    data["criteria"][0]["tolerance"] = {"kind": "percent", "amount": 10}
    after = changed(parse_model(data), {"kind": "use_point_estimates", "projects": ["A", "B"]})
    ends = [
        [criterion.ends(project.scores[criterion.id]) for criterion in after.criteria]
        for project in after.projects
    ]
    assert ends[0] == [(85, 85), (3, 3), (80, 80)]
    assert ends[1] == [(60, 60), (15, 15), (45, 45)]
    assert ends[2][0] == (18, 22)


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        (set_score("X", "delay", 1), ".project", "there is no project 'X'"),
        (set_score("A", "x", 1), ".criterion", "there is no criterion 'x'"),
        (set_score("A", "delay", [5, 3]), ".score", "reversed"),
        ({"kind": "set_budget", "resource": "x", "budget": 1}, ".resource", "no resource 'x'"),
        (add(RANK | {"order": ["x"]}), ".statement.order[0]", "no criterion 'x'"),
        (add(FLOOR | {"id": "first"}), ".statement.id", "already the id of a statement"),
        ({"kind": "remove_weight", "id": "x"}, ".id", "there is no statement 'x'"),
        ({"kind": "remove_project", "id": "A"}, "", "rules[0].project: there is no project 'A'"),
        ({"kind": "remove_criterion", "id": "delay"}, "", "weights[0].order[1]"),
        (NOISE, ".criterion", "projects[0].scores.noise: is missing (project 'A')"),
        ({"kind": "use_point_estimates", "projects": ["A", "X"]}, ".projects[1]", "no project"),
        ({"kind": "reorder", "section": "projects", "ids": ["A"]}, ".ids", "every project once"),
        (
            {"kind": "put_project", "project": {"id": "D", "scores": {}}},
            ".project.costs.cost",
            "is missing",
        ),
    ],
)
def test_a_flaw_points_at_the_change_behind_it(model, change, field, cause):
    with pytest.raises(InvalidInputError) as raised:
        changed(model, add(FLOOR | {"id": "first"}), change)
    assert raised.value.flaws[0].field == f"changes[1]{field}"
    assert cause in raised.value.flaws[0].cause


def test_the_last_project_cannot_go():
    with pytest.raises(InvalidInputError, match="changes: after these, projects needs at least 1"):
        changed(parse_model(roads()), *({"kind": "remove_project", "id": key} for key in "ABC"))


def test_a_misshapen_change_has_a_path_that_exists_in_the_request():
    with pytest.raises(InvalidInputError) as raised:
        parse_changes([add({"kind": "rank"})])
    assert raised.value.flaws == (("changes[0].statement.order", "is missing"),)


def test_the_smallest_kind_of_change_describes_a_difference(model):
    edits = [{"kind": "set_budget", "resource": "cost", "budget": 7}, set_score("C", "delay", 4)]
    assert changes_between(model, changed(model, *edits)) == CHANGES.validate_python(edits)


def test_statements_without_ids_are_matched_by_content(model):
    longer = parse_model(roads(weights=[RANK, FLOOR], rules=model.rules))
    assert [change.kind for change in changes_between(with_ids(model), longer)] == ["add_weight"]


@st.composite
def models(draw):
    """Small models over few ids and values, so that two of them share much."""

    def some(ids, least=0):
        return draw(st.lists(st.sampled_from(ids), unique=True, min_size=least))

    def one(*values):
        return draw(st.sampled_from(values))

    criteria, resources, projects = some("xyz", 1), some("rs"), some("ABCD", 1)
    data = {
        "name": one(None, "Old", "New"),
        "criteria": [{"id": key, "worst": 0, "best": one(9, 10)} for key in criteria],
        "resources": [
            {"id": key, "unit": one(None, "h"), "budget": one(1, 2)} for key in resources
        ],
        "projects": [
            {
                "id": key,
                "name": one(None, None, "Named"),
                "costs": {resource: one(1, 1, 2) for resource in resources},
                "scores": {criterion: one(1, [1, 1], [1, 2]) for criterion in criteria},
            }
            for key in projects
        ],
        "weights": [{"kind": "rank", "id": key, "order": some(criteria, 1)} for key in some("123")],
        "rules": [{"kind": "include", "id": key, "project": one(*projects)} for key in some("123")],
    }
    return parse_model(data)


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(models(), models())
def test_the_changes_between_two_models_lead_from_one_to_the_other(old, new):
    sent = CHANGES.dump_json(changes_between(old, new))
    assert apply_changes(old, CHANGES.validate_json(sent)) == new
    assert changes_between(new, new) == []
