import pytest

from tests.support.models import too_hard
from tests.support.sessions import PEOPLE_FIRST, Workshop, fields, ok, parks, refused

REASONS = {"B": "Promised to the ward", "C": "Can wait a year"}


def choose(workshop, **choice):
    revision = workshop.read("/decision")["revision"]
    return ok(workshop.put("/decision", revision=revision, rule="minimax_regret", **choice))


def sign_off(workshop):
    return workshop.post("/decision/sign-off", revision=workshop.read("/decision")["revision"])


def test_a_decision_needs_a_phase_that_is_done(unsolved):
    assert unsolved.read("/decision")["choice"] is None
    refused(unsolved.put("/decision", revision=0, rule="maximin"), 409, "wrong_state")
    refused(sign_off(unsolved), 409, "wrong_state")


def test_a_decision_starts_from_the_rules_portfolio(workshop):
    choice = choose(workshop)["choice"]
    assert (choice["projects"], choice["overrides"], choice["unproven"]) == (["A", "C"], [], [])
    refused(workshop.put("/decision", revision=0, rule="maximin"), 409, "stale")
    refused(workshop.post("/decision/sign-off", revision=0), 409, "stale")


def test_sign_off_needs_a_reason_for_every_override(workshop):
    choose(workshop, projects=["A", "B"], reasons={"B": REASONS["B"], "C": "  "})
    assert fields(refused(sign_off(workshop), 422, "invalid")) == ["reasons.C"]
    choose(workshop, projects=["A", "B"], reasons=REASONS)
    (entry,) = ok(sign_off(workshop))["record"]
    assert entry["choice"]["overrides"] == [
        {"project": "B", "action": "added", "reason": REASONS["B"]},
        {"project": "C", "action": "removed", "reason": REASONS["C"]},
    ]
    assert (entry["author"], entry["assessment"]["regret"]) == ("facilitator", pytest.approx(0.5))


UNSAFE = {"project": "C", "action": "removed", "reason": "Unsafe"}
WITHOUT_C = {"kind": "add_rule", "rule": {"kind": "exclude", "project": "C"}}


def overrides_of(decision):
    return decision["choice"]["overrides"], decision["choice"]["dormant_overrides"]


def test_an_override_outlives_a_phase_that_agrees_with_it(workshop):
    assert choose(workshop, overrides=[UNSAFE])["choice"]["projects"] == ["A"]
    workshop.done(workshop.add(WITHOUT_C))
    assert overrides_of(choose(workshop, overrides=[UNSAFE])) == ([], [UNSAFE])
    assert overrides_of(choose(workshop, phase=1, overrides=[UNSAFE])) == ([UNSAFE], [])


def test_an_override_outlives_a_phase_that_lacks_its_project(workshop):
    workshop.done(workshop.add({"kind": "remove_project", "id": "C"}))
    promised = {"project": "C", "action": "added", "reason": None}
    decision = choose(workshop, overrides=[promised])
    assert overrides_of(decision) == ([], [promised])
    assert "C" not in decision["choice"]["projects"]
    assert ok(sign_off(workshop))["signed_off"]


def test_a_list_of_projects_keeps_only_the_overrides_that_agree_with_it(workshop):
    choose(workshop, overrides=[UNSAFE])
    workshop.done(workshop.add(WITHOUT_C))
    decision = choose(workshop)
    assert overrides_of(decision) == ([], [UNSAFE])
    added = choose(workshop, projects=[*decision["choice"]["projects"], "C"])
    assert overrides_of(added) == ([{"project": "C", "action": "added", "reason": None}], [])


@pytest.mark.parametrize(
    ("edit", "field"),
    [
        ({"overrides": [UNSAFE | {"project": "Z"}]}, "overrides[0].project"),
        ({"overrides": [UNSAFE, UNSAFE | {"action": "added"}]}, "overrides[1].project"),
        ({"overrides": [], "projects": ["A"]}, "body"),
    ],
)
def test_overrides_that_make_no_sense_are_refused(workshop, edit, field):
    attempt = workshop.put("/decision", revision=0, rule="maximin", **edit)
    assert fields(refused(attempt, 422, "invalid")) == [field]


def test_an_infeasible_portfolio_cannot_be_signed_off(workshop):
    choose(workshop, projects=["A", "B", "C"], reasons=REASONS)
    assert fields(refused(sign_off(workshop), 422, "invalid")) == ["projects"]
    assert not workshop.read()["signed_off"]


def test_a_decision_on_an_earlier_phase_cannot_be_signed_off(workshop):
    choose(workshop)
    assert workshop.read("/bands")["chosen"] == ["A", "C"]
    workshop.add(PEOPLE_FIRST)
    assert workshop.read("/bands")["chosen"] is None
    assert workshop.read("/decision")["outdated"]
    refused(sign_off(workshop), 409, "wrong_state")


def test_sign_off_freezes_the_session_until_it_is_reopened_on_record(workshop):
    choose(workshop)
    revision = ok(sign_off(workshop))["revision"]
    for attempt in (
        workshop.post("/phases", changes=[PEOPLE_FIRST]),
        workshop.put("/current", number=1),
        workshop.put("/draft", model=parks(), base=1, revision=0),
        workshop.post("/draft/commit", revision=0),
        workshop.delete("/draft", revision=0),
        workshop.put("/decision", revision=revision, rule="maximin"),
        sign_off(workshop),
        workshop.delete(),
    ):
        refused(attempt, 409, "signed_off")
    refused(workshop.post("/decision/reopen", revision=revision, reason=" "), 422, "invalid")
    ok(workshop.post("/decision/reopen", revision=revision, reason="A grant came"))
    signed, reopened = choose(workshop, projects=["A"])["record"]
    assert signed["choice"]["projects"] == ["A", "C"]
    assert (reopened["action"], reopened["reason"]) == ("reopened", "A grant came")
    assert workshop.add(PEOPLE_FIRST) == 2


def test_sign_off_records_the_unproven_statuses(api, workshop):
    large = Workshop.start(api, too_hard(), method="estimate", time_limit=0.001)
    unproven = [each["id"] for each in large.done(1)["result"]["projects"] if not each["proven"]]
    choose(large)
    assert ok(sign_off(large))["record"][0]["choice"]["unproven"] == unproven != []
