"""Which statuses depend on where the scales start, against the brute force."""

from dataclasses import replace

import pytest

from coreband.model import apply_changes, check_zero, parse_model, solve
from tests.support.agreement import solvable_case
from tests.support.brute_force import brute_force


def grants(worst=0, **criterion):
    """From 0, two poor and cheap projects outscore a good one. From 40, they do not."""
    scored = {"good": (2, 80), "poor": (1, 40), "fair": (1, 50)}
    return {
        "criteria": [{"id": "points", "worst": worst, "best": worst + 100, **criterion}],
        "resources": [{"id": "cost", "budget": 2}],
        "projects": [
            {"id": key, "costs": {"cost": cost}, "scores": {"points": points}}
            for key, (cost, points) in scored.items()
        ],
    }


def checked(data):
    return check_zero(solve(parse_model(data)))


def scales(case):
    return [(each.criterion.worst, each.criterion.best) for each in case.changes]


@pytest.mark.parametrize("seed", range(20))
def test_the_projects_named_are_those_whose_status_changes_in_the_what_if(seed):
    data, model, truth = solvable_case(seed, (4, 7), interactions=seed % 3 == 0)
    found = check_zero(solve(model))
    assert found.exact
    for case in found.cases:
        moved = apply_changes(model, case.changes)
        other = brute_force(moved.model_dump(mode="json", exclude_none=True))
        assert {each.id: (each.before.status, each.after.status) for each in case.moved} == {
            key: (truth.status(key), other.status(key))
            for key in (each["id"] for each in data["projects"])
            if truth.status(key) != other.status(key)
        }
        for before, after in zip(model.criteria, moved.criteria, strict=True):
            assert after.best - after.worst == pytest.approx(before.best - before.worst)


def test_a_cheap_project_with_the_lowest_score_turns_from_fund_to_drop():
    found = checked(grants())
    (case,) = found.cases
    assert scales(case) == [(40, 140)]
    assert {each.id: each.after.status for each in case.moved} == {
        "good": "core",
        "poor": "exterior",
        "fair": "exterior",
    }
    assert case.sentence.endswith("3 projects would change status, between Fund and Drop.")


def test_a_scale_that_starts_above_zero_is_tried_from_zero():
    assert [scales(case) for case in checked(grants(40)).cases] == [[(0, 100)]]
    assert [scales(case) for case in checked(grants(35)).cases] == [[(40, 140)], [(0, 100)]]


def test_where_lower_is_better_the_worst_score_is_the_highest():
    assert scales(checked(grants(100, best=0)).cases[0]) == [(80, -20)]


def test_a_change_of_the_settled_option_counts():
    data = grants()
    good, poor, fair = data["projects"]
    tiers = [{**good, "id": "gold"}, {**fair, "id": "bronze"}]
    data["projects"] = [{"id": "tiered", "options": tiers}, poor]
    found = checked(data)
    assert found.dependent == ["poor", "tiered"]
    assert "2 projects would change status or level, 1 of them between" in found.sentences[0]


def test_a_zero_that_was_placed_with_care_is_left_alone():
    assert checked(grants(45)).cases == []
    curved = checked(grants(curve=[{"score": 50, "value": 0.2}]))
    assert (curved.cases, curved.sentences[-1]) == (
        [],
        "A scale with a curve is not moved: points.",
    )


def test_an_unproven_status_is_never_said_to_change():
    solution = solve(parse_model(grants()))
    first, *others = solution.result.projects
    projects = [first.model_copy(update={"proven": False}), *others]
    result = solution.result.model_copy(update={"exact": False, "projects": projects})
    found = check_zero(replace(solution, result=result))
    assert (found.dependent, found.exact) == (["poor", "fair"], False)
    assert "at least 2 projects" in found.sentences[0]


def test_a_check_says_that_it_takes_the_rooms_choices_as_given():
    found = checked(grants() | {"rules": [{"kind": "settled", "fund": ["poor"]}]})
    assert found.sentences[-1] == "That takes the room’s choice on 1 project as given."
