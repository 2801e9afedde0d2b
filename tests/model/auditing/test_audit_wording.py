"""What an audit says of lists that are small enough to work out by hand."""

from dataclasses import replace

import pytest

from coreband.model import audit, group_by, parse_model, solve
from coreband.model.auditing.wording import loss, swap
from tests.support.programmes import depot_plan
from tests.support.sessions import parks


def official(percent, **weights):
    return [{"kind": "near", "weights": weights, "percent": percent}]


def audited(picks, **model):
    return audit(solve(parse_model(parks(**model))), list(picks))


def test_the_nearest_weights_are_where_the_list_draws_level():
    """B is ahead of C once people weigh 5/9."""
    found = audited("AB", weights=official(50, people=40, nature=60))
    assert found.weights == pytest.approx({"people": 5 / 9, "nature": 4 / 9})
    assert found.allowed_weights.moved == pytest.approx(5 / 9 - 0.4)
    assert "people at 55.6 % (official 40.0 %)" in found.weights_text


def test_official_weights_that_differ_by_a_tag_are_given_as_their_mean():
    model = parks(weights=official(50, people=40, nature=60))
    model["criteria"][0]["emphasis"] = {"tag": "ward", "factors": {"East": 1}}
    assert "(official mean 40.0 %)" in audited("AB", **model).weights_text


def test_a_list_can_be_improved_with_no_pick_overturned():
    assert audited("A").verdict.endswith("are right. No single pick would be overturned.")


def test_a_list_is_told_what_it_lacks():
    assert audited("C").verdict.endswith("1 project that it lacks would be added.")


def test_weights_beyond_the_allowed_ones_are_offered_as_such():
    """At 44 % for people, the list is worth 1.364 and the best 1.468."""
    found = audited("AB", weights=official(10, people=40, nature=60))
    assert found.least_shortfall == pytest.approx(0.104)
    assert found.weights_text.startswith(
        "No allowed weights justify it: the best choice is always worth at least 7.6 % more."
        " Beyond those, it is the best"
    )


def test_a_criterion_on_which_nothing_scores_justifies_nothing():
    model = parks()
    model["criteria"].append({"id": "blank", "worst": 0, "best": 1})
    for project in model["projects"]:
        project["scores"]["blank"] = 0
    found = audited("CD", **model)
    assert (found.least_shortfall, found.weights["blank"]) == (0, pytest.approx(1))
    assert found.weights_text == (
        "No weights justify it: the best choice is always worth at least 100 % more."
    )


def test_scores_that_a_tolerance_widens_are_said_to_go_the_lists_way():
    model, condition = parks(), "if the uncertain scores go its way"
    assert condition not in audited("AB", **model).weights_text
    model["criteria"][0]["tolerance"] = {"kind": "percent", "amount": 10}
    assert condition in audited("AB", **model).weights_text


def test_a_list_that_does_not_fit_is_never_called_the_best():
    found = audited("ABC")
    assert (found.feasible, found.regret, found.least_shortfall) == (False, 0, 0)
    assert found.verdict == "The list does not fit. Budget of €200: missed by €70."
    assert found.weights_text == "It is worth as much as any that fits at the central weights."


def test_the_standings_count_projects_and_money_on_and_off_the_list():
    assert [
        (each.status, each.listed.projects, each.listed.costs, each.left_out.costs)
        for each in audited("BD").standings
    ] == [
        ("core", [], {"cost": 0}, {"cost": 100}),
        ("borderline", ["B"], {"cost": 90}, {"cost": 80}),
        ("exterior", ["D"], {"cost": 70}, {"cost": 0}),
    ]


def test_an_estimate_that_is_too_early_overturns_only_what_is_proven():
    model = parks()
    model["projects"][0]["tags"] = {"side": "north"}
    solution = solve(parse_model(model))
    projects = [
        one.model_copy(update={"proven": one.id == "D"}) for one in solution.result.projects
    ]
    doubts = {"exact": False, "too_early": True, "projects": projects}
    early = replace(solution, method="estimate", result=solution.result.model_copy(update=doubts))
    found = audit(early, ["B", "D"])
    assert (found.too_early, found.standings) == (True, [])
    assert [each.project for each in found.overturned] == ["D"]
    assert found.verdict.endswith("It is too early to count the picks that would be overturned.")
    assert group_by(early, "side").too_early


def test_a_swap_says_only_what_changes_in_a_project_that_stays():
    listed = {"cyber": {"option": "bronze", "start": "2027"}, "stops": {"start": "2027"}}
    changed = {"cyber": {"option": "gold", "start": "2027"}, "stops": {"start": "2029"}}
    assert swap(parse_model(depot_plan()), listed, [], {"depot": {"start": "2027"}}, changed) == (
        "Add Depot from 2027; change Cyber to Gold and Stops to a start in 2029"
    )


def test_what_the_room_settled_is_no_finding_against_the_list():
    """B is as good as C until the room settles on C."""
    rules = [{"kind": "settled", "fund": ["C"], "drop": ["B"]}]
    found = audited("AB", rules=rules)
    assert [(each.project, each.chosen) for each in found.overturned] == [("B", True), ("C", True)]
    assert found.verdict == (
        "The list fits, but departs from what the room settled, on 2 projects."
    )
    assert audited("ABC", rules=rules).verdict.startswith("The list does not fit.")
    assert audited("AC", rules=rules).verdict.startswith("The list holds, given what the room")


def test_the_most_that_a_list_can_lose_is_rounded_up():
    found = audited("AC").model_copy(update={"regret_share": 0.01234})
    assert "up to 1.3 % more than the list" in loss(found)
    assert "up to 164 % more" in loss(found.model_copy(update={"regret_share": 1.632}))


def test_the_most_and_the_least_that_a_list_loses_have_one_base():
    """At any weights it is worth 0.75, and the best 1.5."""
    scores = {"A": 100, "B": 50, "C": 50, "D": 25}
    projects = [
        each | {"scores": dict.fromkeys(("people", "nature"), scores[each["id"]])}
        for each in parks()["projects"]
    ]
    found = audited("CD", weights=official(10, people=50, nature=50), projects=projects)
    assert found.loss_text == "The best choice could be worth up to 100 % more than the list."
    assert found.weights_text == (
        "No weights justify it, and under those allowed the best choice is always worth at least"
        " 100 % more."
    )


def test_no_swap_is_sought_once_its_time_is_up(monkeypatch):
    assert audited("BD").overturned[0].swap
    monkeypatch.setattr("coreband.model.auditing.audits._LEAST_SECONDS_OF_A_STEP", 0)
    late = audit(solve(parse_model(parks())), ["B", "D"], time_limit=0).overturned[0]
    assert (late.project, late.swap) == ("D", None)
