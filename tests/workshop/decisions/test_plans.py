import pytest

from tests.support.programmes import depot_plan
from tests.support.sessions import Workshop, ok, refused

SAFETY_FIRST = {"kind": "range", "criterion": "safety", "min": 0.8}
RECOMMENDED = {
    "cyber": {"option": "gold", "start": "2027"},
    "depot": {"start": "2027"},
    "buses": {"start": "2029"},
}
BRONZE = {"project": "cyber", "action": "changed", "option": "bronze", "reason": "Enough"}


@pytest.fixture
def plan(service, api):
    service.start_worker()
    workshop = Workshop.start(api, depot_plan(weights=[SAFETY_FIRST]))
    workshop.done(1)
    return workshop


def decide(plan, /, **fields):
    revision = plan.read("/decision")["revision"]
    return plan.put("/decision", revision=revision, rule="maximin", **fields)


def test_money_under_fund_is_what_is_surely_committed(service, api):
    service.start_worker()
    phase = Workshop.start(api, depot_plan()).done(1)
    cyber = phase["result"]["projects"][0]
    assert [each["status"] for each in (cyber, *cyber["options"])] == [
        "core",
        "borderline",
        "borderline",
    ]
    (money,) = phase["outline"]["spending"]
    assert (money["budget"], money["core"], money["borderline"]) == (200, 20 + 70 + 70, 30 + 30)


def test_an_option_is_changed_by_hand_and_signed_off_with_who_pays(plan):
    choice = ok(decide(plan, overrides=[BRONZE]))["choice"]
    assert choice["recommended_plan"] == RECOMMENDED
    assert choice["plan"] == RECOMMENDED | {"cyber": {"option": "bronze", "start": "2027"}}
    (record,) = ok(plan.post("/decision/sign-off", revision=1))["record"]
    (funding,) = record["assessment"]["funding"]
    assert {pot["id"]: pot["left"] for pot in funding["pots"]} == {
        "first": 30,
        "later": 10,
        "grant": 0,
    }
    assert [period["spent"] for period in funding["periods"]] == [60, 30, 70]


def test_a_start_that_breaks_a_precedence_cannot_be_signed_off(plan):
    choice = ok(decide(plan, plan={"buses": {"start": "2028"}}, reasons={"buses": "Sooner"}))[
        "choice"
    ]
    assert choice["overrides"] == [
        {"project": "buses", "action": "changed", "start": "2028", "reason": "Sooner"}
    ]
    assert (
        "has finished"
        in refused(plan.post("/decision/sign-off", revision=1), 422, "invalid")["detail"]
    )


def test_an_override_for_an_option_that_has_gone_lies_dormant(plan):
    ok(decide(plan, overrides=[BRONZE]))
    cyber = depot_plan()["projects"][0]
    plan.solve({"kind": "put_project", "project": cyber | {"options": cyber["options"][1:]}})
    choice = ok(decide(plan, overrides=[BRONZE]))["choice"]
    assert (choice["plan"], choice["dormant_overrides"]) == (RECOMMENDED, [BRONZE])
    assert ok(decide(plan, phase=1, overrides=[BRONZE]))["choice"]["overrides"] == [BRONZE]


def test_an_option_or_start_that_is_not_open_is_refused_with_its_place(plan):
    late = {"project": "depot", "action": "changed", "start": "2029"}
    assert (
        "overrides[0].start: must be one of 2027, 2028"
        in refused(decide(plan, overrides=[late]), 422, "invalid")["detail"]
    )
    asked = plan.post("/phases/1/assessment", projects=["cyber"])
    assert (
        "plan.cyber.option: must be one of bronze, gold" in refused(asked, 422, "invalid")["detail"]
    )
