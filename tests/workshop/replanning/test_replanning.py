"""Planning again from a signed-off decision, through the API."""

import pytest

from tests.support.exports import Report, archive_lines, archive_of, downloaded
from tests.support.programmes import depot_plan
from tests.support.sessions import Workshop, ok, parks, refused

SAFETY_FIRST = {"kind": "range", "criterion": "safety", "min": 0.8}
LATE_DEPOT = {
    "now": "2028",
    "work": [
        {"project": "depot", "state": "started", "to_complete": {"cost": {"profile": [20, 20]}}}
    ],
}
SIGNED = 2


def signed_off(api, model):
    workshop = Workshop.start(api, model)
    workshop.done(1)
    ok(workshop.put("/decision", revision=0, rule="maximin"))
    ok(workshop.post("/decision/sign-off", revision=1))
    return workshop


def keyed(workshop, path, **body):
    return workshop.client.post(workshop.url + path, json=body, headers={"Idempotency-Key": "k"})


def planned_again(original):
    created = ok(original.post("/decision/plan-again", revision=SIGNED))
    return Workshop(original.client, created["id"])


def texts(changes):
    return [f"{each['kind']} {each['text']}" for each in changes]


@pytest.fixture
def original(service, api):
    service.start_worker()
    return signed_off(api, depot_plan(weights=[SAFETY_FIRST]))


def test_the_approved_plan_outlives_its_session_and_travels_in_an_archive(original, api):
    again, plan = planned_again(original), original.read("/decision")["choice"]["plan"]
    assert again.done(1)["model"] == original.phase(1)["model"]
    assert [each.read()["has_approved_plan"] for each in (original, again)] == [False, True]
    ok(original.post("/decision/reopen", revision=SIGNED, reason="To delete it"))
    ok(original.delete())

    before = again.read("/replanning")
    assert (before["approved"]["session_name"], before["approved"]["plan"]) == ("Depot plan", plan)
    assert (before["maximin"], before["decision"]) == ([], None)
    archive = downloaded(again, "/archive")
    assert (
        Workshop(api, ok(api.post("/archives", content=archive))["id"]).read("/replanning")
        == before
    )

    lines = archive_lines(archive)
    lines[-1]["approved"]["plan"]["cyber"]["option"] = "platinum"
    problem = refused(api.post("/archives", content=archive_of(lines)), 422, "invalid")
    assert "approved.plan.cyber" in problem["detail"]


def test_planning_again_twice_with_one_key_makes_one_session(original, api):
    first = ok(keyed(original, "/decision/plan-again", revision=SIGNED))
    ok(original.post("/decision/reopen", revision=SIGNED, reason="Meanwhile"))
    assert ok(keyed(original, "/decision/plan-again", revision=SIGNED))["id"] == first["id"]
    refused(keyed(original, "/decision/plan-again", revision=SIGNED, name="Other"), 422, "invalid")
    assert len(ok(api.get("/sessions"))) == 2


def test_only_the_sign_off_that_was_seen_is_planned_again(original):
    ok(original.post("/decision/reopen", revision=SIGNED, reason="Meanwhile"))
    refused(original.post("/decision/plan-again", revision=SIGNED), 409, "stale")
    refused(original.post("/decision/plan-again", revision=SIGNED + 1), 409, "wrong_state")
    refused(original.get("/replanning"), 409, "wrong_state")


def test_a_status_report_is_one_phase_and_undo_takes_it_back(original):
    again = planned_again(original)
    preview = ok(again.post("/replanning/preview", report=LATE_DEPOT))
    assert [each["state"] for each in preview["work"]] == ["finished", "started"]
    seen = again.read()["revision"]
    for _ in range(2):
        phase = ok(keyed(again, "/replanning/status", report=LATE_DEPOT, revision=seen))
        assert (phase["number"], phase["label"]) == (
            2,
            "Status in 2028: 1 project under way, 1 finished",
        )
    refused(again.post("/replanning/status", report=LATE_DEPOT, revision=seen), 409, "stale")

    again.done(2)
    ok(again.put("/decision", revision=0, rule="maximin", projects=["cyber", "depot"]))
    found = again.read("/replanning")
    assert found["marked"] == {"cyber": "finished", "depot": "started"}
    assert texts(found["maximin"]) == ["dropped Buses", "added Stops from 2028"]
    assert texts(found["decision"]) == ["dropped Buses"]
    ok(again.post("/undo"))
    assert again.read("/replanning")["marked"] == {}


def test_a_flat_list_with_one_budget_is_planned_again(service, api):
    service.start_worker()
    again = planned_again(signed_off(api, parks()))
    overrun = {"project": "A", "state": "started", "to_complete": {"cost": 125}}
    again.done(ok(again.post("/replanning/status", report={"work": [overrun]}))["number"])
    assert texts(again.read("/replanning")["maximin"]) == ["dropped C", "added D"]


def test_the_report_sets_the_recommendation_and_then_the_decision_against_the_plan(original):
    def report(workshop):
        return Report(workshop).text

    assert "approved plan" not in report(original)
    again = planned_again(original)
    again.done(ok(again.post("/replanning/status", report=LATE_DEPOT))["number"])
    assert "Dropped: Buses. Added: Stops from 2028. Under way: Depot." in report(again)
    ok(again.put("/decision", revision=0, rule="maximin", projects=["cyber", "depot"]))
    assert "The decision departs from it in 1 project." in report(again)
    paper = Report(again)
    assert "Fund 1 of 3 projects, for €40 From 2028: Depot." in paper.text
    assert "Funded: 1 project" in paper.text
    assert "The figures leave out 1 finished project." in paper.text
    assert ["rural", "1 of 2", "€70", "€40", ""] in paper.rows
    assert not [row for row in paper.rows if row[:1] == ["cyber"]]
