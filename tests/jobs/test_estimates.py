"""An estimate can be used as it stands, and a later search goes on from it."""

from coreband.model.solution.results import Result
from coreband.workshop.room.consensus import funding_from
from tests.support.exports import on_sqlite
from tests.support.models import too_hard
from tests.support.sessions import Workshop, ok, refused


def settled(phase):
    projects = phase["result"]["projects"] if phase["result"] else []
    return {each["id"] for each in projects if each["proven"] and each["status"] != "borderline"}


def test_a_stopped_search_leaves_a_result_that_advice_and_a_decision_accept(api, workshop):
    large = Workshop.start(api, too_hard(), time_limit=600)
    large.when(1, lambda phase: phase["result"])
    stopped = ok(large.post("/phases/1/stop"))
    assert (stopped["state"], stopped["method"], stopped["progress"]) == ("done", "estimate", None)
    assert ok(large.post("/phases/1/stop")) == stopped
    ok(large.put("/decision", revision=large.read("/decision")["revision"], rule="maximin"))
    ok(large.post("/phases/1/advice", kind="questions"))


@on_sqlite
def test_an_estimate_that_is_too_early_gives_the_room_no_unproven_status(api, workshop):
    large = Workshop.start(api, too_hard(), time_limit=0.001)
    result = Result.model_validate(large.done(1)["result"])
    funding = funding_from(result)
    assert funding.too_early
    assert {*funding.core, *funding.borderline} <= set(funding.proven)
    guessed = next(each.id for each in result.projects if not each.proven)
    assert large.read("/phases/1/history", project=guessed)["standings"] == []
    refused(large.post("/rounds", kind="scores", projects="borderline"), 409, "wrong_state")


@on_sqlite
def test_a_phase_with_no_estimate_cannot_be_stopped_and_goes_on(unsolved):
    refused(unsolved.post("/phases/1/stop"), 409, "wrong_state")
    assert unsolved.phase(1)["state"] == "queued"


@on_sqlite
def test_searching_again_or_longer_or_narrower_keeps_the_proofs(api, workshop):
    model = too_hard()
    for project in model["projects"][:3]:
        project.update(costs={"cost": 1}, scores=dict.fromkeys(project["scores"], 100))
    large = Workshop.start(api, model, time_limit=600, method="estimate")
    assert not settled(Workshop.start(api, model, time_limit=0.001).done(1))
    large.when(1, settled)
    proven = settled(ok(large.post("/phases/1/cancel")))
    # With next to no time, only an earlier search can have proven anything.
    ok(large.post("/phases/1/retry", time_limit=0.001))
    assert settled(large.done(1)) >= proven
    assert settled(large.solve(time_limit=0.001)) >= proven
    ranking = {"kind": "rank", "order": [each["id"] for each in model["criteria"]]}
    narrower = large.solve({"kind": "add_weight", "statement": ranking}, time_limit=0.001)
    assert settled(narrower) >= proven
