import pytest

from coreband.errors import ConflictError, InvalidInputError
from coreband.model import (
    apply_changes,
    changes_between,
    parse_changes,
    parse_model,
    read_model,
    solve,
)
from coreband.model.advice.explanations import explain
from coreband.model.advice.variants import compare_cost_fits
from coreband.model.changes import changes_in_brief, describe_change, with_ids
from coreband.model.files import model_file
from coreband.model.schema.official_weights import official_weights
from tests.support.programmes import depot_plan
from tests.support.random_programmes import FEATURES, random_programme

PLAN = parse_model(depot_plan())
COLUMNS = [
    {"value": "urban", "weights": {"service": 70, "safety": 30, "speed": 25, "comfort": 75}},
    {"value": "rural", "weights": {"service": 40, "safety": 60, "speed": 50, "comfort": 50}},
]


def after(*changes, model=PLAN):
    return apply_changes(model, parse_changes(list(changes)))


def official(percent, columns=COLUMNS):
    return {"kind": "set_official_weights", "tag": "Area", "columns": columns, "percent": percent}


def budgets(model):
    return [pot.budget for pot in model.resources[0].pots], model.resources[0].budget


def test_a_budget_is_set_for_one_pot_or_for_all_in_proportion():
    change = {"kind": "set_budget", "resource": "cost", "budget": 100}
    assert budgets(after(change)) == ([45, 40, 15], 100)
    assert budgets(after(change | {"pot": "grant"})) == ([90, 80, 100], 270)
    (one,) = parse_changes([change | {"pot": "grant"}])
    assert describe_change(one, PLAN) == "The pot Green grant raised from €30 to €100"


def test_each_project_is_valued_at_its_own_official_weights():
    result = solve(after(official(0))).result
    gold = 0.6 * 0.7
    depot = 0.6 * 0.1 + 0.4 * (0.5 * 0.4 + 0.5 * 0.1)
    buses = 0.3 * 0.2 + 0.7 * (0.25 * 0.6 + 0.75 * 0.8)
    assert result.maximin.plan == {
        "cyber": {"option": "gold", "start": "2027"},
        "depot": {"start": "2027"},
        "buses": {"start": "2029"},
    }
    assert result.maximin.value == pytest.approx(gold + depot + 0.9**2 * buses)


def test_official_weights_read_back_as_they_were_given_and_can_be_withdrawn():
    model = after(official(20))
    read = official_weights(model.catalog, model.weights)
    assert read.model_dump() == {"tag": "Area", "columns": COLUMNS, "percent": 20}
    assert after(official(0, []), model=model) == with_ids(PLAN)


def test_a_project_that_has_no_column_of_official_weights_is_pointed_out():
    columns = [COLUMNS[1], COLUMNS[0] | {"value": "coastal"}]
    (notice,) = solve(after(official(0, columns))).result.notices
    assert "no column for the Area of Buses" in notice


def test_a_smaller_margin_on_the_same_official_weights_only_filters():
    wide = solve(after(official(60)))
    narrow = after(official(10), model=wide.model)
    assert len(narrow.weights) == len(wide.model.weights)
    assert solve(narrow, wide).method == "filter"


def test_a_removed_objective_leaves_its_members_to_its_parent():
    top = {"kind": "put_objective", "objective": {"id": "all", "members": ["service", "safety"]}}
    model = after(
        top,
        {"kind": "remove_objective", "id": "service"},
        {"kind": "remove_criterion", "id": "speed"},
    )
    assert [each.members for each in model.objectives] == [["comfort", "safety"]]
    assert all("speed" not in option.scores for option in model.projects[0].options)


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        (
            {"kind": "set_score", "project": "cyber", "criterion": "speed", "score": 1},
            "option",
            "bronze, gold",
        ),
        (
            {
                "kind": "set_score",
                "project": "depot",
                "option": "x",
                "criterion": "speed",
                "score": 1,
            },
            "option",
            "no options",
        ),
        ({"kind": "set_budget", "resource": "cost", "pot": "x", "budget": 1}, "pot", "no pot 'x'"),
        (
            {"kind": "put_objective", "objective": {"id": "service", "members": ["service"]}},
            "objective.members",
            "circ",
        ),
        (
            official(0, [{"value": "urban", "weights": {"service": 1}}]),
            "columns[0].weights.safety",
            "missing",
        ),
        (official(0) | {"tag": "Region"}, "tag", "Region"),
    ],
)
def test_a_bad_change_is_named_with_its_place(change, field, cause):
    with pytest.raises(InvalidInputError) as raised:
        after(change)
    flaw = raised.value.flaws[0]
    assert flaw.field.startswith(f"changes[0].{field}")
    assert cause in flaw.cause


def test_a_profile_that_fits_no_start_is_named():
    data = depot_plan()
    data["projects"][1]["starts"] = ["2029"]
    with pytest.raises(InvalidInputError, match=r"projects\[1\].*2029"):
        parse_model(data)


def test_a_conflict_names_the_pots_that_fall_short():
    forced = {"kind": "add_rule", "rule": {"kind": "include", "project": "buses"}}
    with pytest.raises(ConflictError, match="Later money and Green grant fall short by €"):
        solve(
            after(forced, {"kind": "set_budget", "resource": "cost", "pot": "later", "budget": 10})
        )


@pytest.mark.parametrize("seed", range(20))
def test_any_programme_is_reached_by_changes_and_survives_its_file(seed, tmp_path):
    old, new = (
        with_ids(parse_model(random_programme(each, FEATURES))) for each in (seed, seed + 1)
    )
    changes = changes_between(old, new)
    assert apply_changes(old, changes) == new
    assert all(describe_change(change, old) for change in changes)
    (path := tmp_path / "model.json").write_text(model_file(new))
    assert read_model(path) == new


def test_an_emphasis_that_is_left_without_its_official_weights_is_pointed_out():
    model = after(official(20))
    orphaned = after({"kind": "remove_weight", "id": model.weights[0].id}, model=model)
    (notice,) = solve(orphaned).result.notices
    assert "differs by Area, though no official weights give the percentages" in notice


def test_official_weights_and_a_shared_cut_read_as_one_change_each():
    model = after(official(20), {"kind": "set_budget", "resource": "cost", "budget": 100})
    assert [describe_change(each, PLAN) for each in changes_in_brief(PLAN, model)] == [
        "Official weights for each Area, within ±20 %",
        "Budget cut from €200 to €100, all pots in proportion",
    ]
    assert describe_change(changes_in_brief(model, PLAN)[0], model) == "Withdrawn: Official weights"


def test_a_scenario_is_told_in_the_projects_own_official_weights():
    figures = {"safety": [0, 100], "speed": 0, "comfort": 0}
    projects = [
        {"id": area, "tags": {"Area": area}, "costs": {"cost": 90}, "scores": figures}
        for area in ("urban", "rural")
    ]
    resources = [{"id": "cost", "budget": 90}]
    model = parse_model(depot_plan(projects=projects, resources=resources, rules=[]))
    explanation = explain(solve(after(official(0), model=model)), "urban")
    assert (
        "the weights for Area urban are Service 70 % and Safety 30 %" in explanation.favouring.text
    )


def test_a_level_that_hangs_on_the_end_of_a_cost_range_is_found():
    cyber = depot_plan()["projects"][0]
    cyber["options"][1]["costs"]["cost"] = [40, 60]
    model = depot_plan(projects=[cyber], resources=[{"id": "cost", "budget": 45}], rules=[])
    assert compare_cost_fits(parse_model(model)).dependent == ["cyber"]


def test_with_several_conflicts_the_shortfall_is_that_of_every_rule():
    scores = dict.fromkeys(("speed", "comfort", "safety"), 1)
    model = depot_plan(
        projects=[{"id": key, "costs": {"cost": 30}, "scores": scores} for key in "ABC"],
        resources=[{"id": "cost", "pots": [{"id": "Grant", "budget": 10}]}],
        rules=[{"kind": "include", "project": key} for key in "ABC"],
    )
    with pytest.raises(ConflictError) as raised:
        solve(parse_model(model))
    assert len(raised.value.correction) == 3
    assert raised.value.shortfall == "With every rule, at best, the pot Grant falls short by 80."


def test_a_shortfall_in_scaled_pots_is_rounded_up():
    model = depot_plan()
    model["resources"][0] |= {"unit": "kEUR"}
    cut = {"kind": "set_budget", "resource": "cost", "budget": 10.123}
    with pytest.raises(ConflictError, match=r"short by 15\.45 kEUR"):
        solve(after(cut, model=parse_model(model)))
