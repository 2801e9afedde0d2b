"""Whose weights lead where, and a decision that starts from the compromise."""

import pytest

from tests.support.exports import downloaded
from tests.support.processes import wait_until
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE, ratio
from tests.support.sessions import COMPILE_PATIENCE, Workshop, ok, refused, set_budget

VIEWS = {"Ada": [PEOPLE_TWICE], "Bo": [NATURE_TWICE], "Cy": [NATURE_TWICE]}


def revealed(room, views, **options):
    asked, phones = room.open("weights", **options), {name: room.join(name) for name in views}
    for name, view in views.items():
        ok(asked.answer(phones[name], weights=view))
    return asked.then("reveal"), phones


def worked_out(asked) -> dict:
    def ended():
        state = asked.read("/compromise")
        return not state["computing"] and state

    ok(asked.post("/compromise"))
    state = wait_until(ended, "the compromise", COMPILE_PATIENCE)
    assert not state["outdated"]
    return state["comparison"] or state["failure"]


def losses(comparison):
    return {
        each["name"]: round(each["under_proposal"]["at_most"], 6) for each in comparison["views"]
    }


def test_each_persons_loss_follows_the_proposed_portfolio(room, workshop):
    asked, phones = revealed(room, VIEWS, anonymous=False)
    found = worked_out(asked)
    assert (found["proposal"], list(found["plan"])) == ("minimax_regret", ["A", "C"])
    assert losses(found) == {"Ada": 0.4, "Bo": 0, "Cy": 0}
    assert [(each["id"], each["supporters"]) for each in found["contested"]] == [("B", 1), ("C", 2)]
    ok(workshop.put("/decision", revision=0, rule="maximin", projects=["A", "B"]))
    assert asked.read("/compromise")["outdated"]
    assert losses(worked_out(asked)) == {"Ada": 0, "Bo": 0.5, "Cy": 0.5}

    response = asked.seen_by(phones["Bo"]).get("/compromise")
    assert "Ada" not in response.text
    assert ok(response)["comparison"]["own"]["under_proposal"]["at_most"] == pytest.approx(0.5)

    workshop.solve({"kind": "add_weight", "statement": ratio("nature", "people", min=1)})
    assert worked_out(asked)["left_out"] == [{"reason": "excluded", "people": 1, "names": ["Ada"]}]
    asked.then("reopen")
    refused(asked.get("/compromise"), 409, "wrong_state")
    assert asked.then("reveal").read("/compromise")["comparison"] is None


def test_losses_say_when_they_rest_on_the_rooms_choices_or_on_overspending(room, workshop):
    asked, _ = revealed(room, VIEWS)
    found = worked_out(asked)
    assert (found["proposal_fits"], found["chosen_count"]) == (True, 0)
    workshop.solve({"kind": "add_rule", "rule": {"kind": "settled", "fund": ["A"]}})
    ok(workshop.put("/decision", revision=0, rule="maximin", projects=["A", "B", "C"]))
    found = worked_out(asked)
    assert found["under_proposal"]["at_most"] == 0
    assert (found["proposal_fits"], found["chosen_count"]) == (False, 1)
    assert revealed(room, {})[0].read("/consensus")["chosen"] == ["A"]


def test_an_anonymous_comparison_is_the_same_whoever_said_what_and_when(room, workshop):
    asked, phones = revealed(room, VIEWS)
    swapped, _ = revealed(room, {"Di": [NATURE_TWICE], "Ed": [NATURE_TWICE], "Fay": [PEOPLE_TWICE]})
    found = worked_out(asked)
    assert found == worked_out(swapped)
    assert [(each["name"], each["people"]) for each in found["views"]] == [(None, 1), (None, 2)]
    ok(workshop.delete(f"/participants/{phones['Ada'].participant}"))
    workshop.solve(set_budget(201))
    assert worked_out(asked) == found | {"phase": 2}

    elsewhere = room.open_link(ok(workshop.post(f"/participants/{phones['Bo'].participant}/link")))
    assert asked.seen_by(elsewhere).read("/compromise")["comparison"]["own"] is None


def test_two_anonymous_views_are_not_shown_apart(room, workshop):
    asked, phones = revealed(room, {"Ada": [PEOPLE_TWICE], "Bo": [NATURE_TWICE]})
    found = worked_out(asked)
    assert (found["withheld"], found["views"], found["contested"]) == (True, [], [])
    assert asked.seen_by(phones["Ada"]).read("/compromise")["comparison"]["own"]["funds"] == {}


def test_a_round_with_nothing_to_compare_says_so(room, workshop):
    assert "no answers" in worked_out(room.open("weights").then("reveal"))["detail"]
    refused(room.open("scores").then("reveal").post("/compromise"), 409, "wrong_state")


def test_a_decision_keeps_the_compromise_that_it_started_from(room, workshop, api):
    asked, _ = revealed(room, {"Ada": [PEOPLE_TWICE]}, anonymous=False)

    def start(revision, **seen):
        start = {"round": asked.number, **seen}
        return workshop.put("/decision", revision=revision, rule="compromise", compromise=start)

    refused(start(0), 409, "wrong_state")
    refused(workshop.put("/decision", revision=0, rule="compromise"), 422, "invalid")
    plan = worked_out(asked)["plan"]
    refused(start(0, plan={"D": {}}), 409, "stale")
    choice = ok(start(0, plan=plan))["choice"]
    assert (choice["round"], choice["projects"], choice["overrides"]) == (1, ["A", "B"], [])
    asked.then("reopen")
    assert ok(start(1))["choice"] == choice
    ok(workshop.post("/decision/sign-off", revision=2))
    assert "the compromise found between" in downloaded(workshop, "/report").decode()
    archive = downloaded(workshop, "/archive")
    opened = Workshop(api, ok(api.post("/archives", content=archive))["id"])
    assert opened.read("/decision")["choice"] == choice
