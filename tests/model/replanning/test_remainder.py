"""What is left of a plan, on models small enough to work out by hand."""

import pytest

from coreband.errors import ConflictError, InvalidInputError
from coreband.model import apply_changes, changes_between, parse_model, solve
from coreband.model.changes import with_ids
from coreband.model.formulation import formulate
from coreband.model.replanning.departures import departures
from coreband.model.replanning.remainder import remainder_of
from coreband.model.replanning.schemas import StatusReport
from coreband.model.replanning.work import marked_work
from tests.support.programmes import depot_plan
from tests.support.random_programmes import MIXES, random_programme
from tests.support.sessions import parks

APPROVED = {
    "cyber": {"option": "gold", "start": "2027"},
    "depot": {"start": "2027"},
    "buses": {"start": "2029"},
}
PARKS = {"A": {}, "B": {}}


def read(model):
    return with_ids(parse_model(model))


def rest(model=None, approved=APPROVED, **report):
    model = read(model or depot_plan()) if isinstance(model, dict | None) else model
    return remainder_of(model, approved, StatusReport(**report))


def work(project, state, cost=None, **more):
    return {
        "project": project,
        "state": state,
        "to_complete": {"cost": cost} if cost else {},
    } | more


def left(remainder):
    return {each.pot: each.budget for each in remainder.left}


def rules(model):
    return [rule.describe(model.catalog) for rule in model.rules]


def test_what_is_not_reported_has_gone_as_planned():
    model, remainder = rest(now="2028")
    assert model.periods == ["2028", "2029"]
    assert marked_work(model) == {"cyber": "finished", "depot": "started"}
    cyber, depot, *_ = model.model_dump()["projects"]
    assert [(each["id"], each["costs"]) for each in cyber["options"]] == [("gold", {"cost": 0})]
    assert depot["costs"] == {"cost": {"profile": [30]}}
    assert left(remainder) == {"later": 80, "grant": 30}
    assert remainder.notes == ["The pot 2027 money can no longer pay."]
    assert solve(model).result.maximin.plan == APPROVED | {
        "cyber": {"option": "gold", "start": "2028"},
        "depot": {"start": "2028"},
    }


def test_a_pot_that_goes_on_loses_what_it_has_paid():
    model, remainder = rest(now="2029")
    assert left(remainder) == {"later": 80 - 30, "grant": 30}
    assert model.resources[0].pots[0].periods == ["2029"]


def test_finished_work_holds_nothing_up():
    model, remainder = rest(now="2028", work=[work("depot", "finished")])
    assert solve(model).result.maximin.plan["buses"] == {"start": "2028"}
    assert "“Buses starts after Depot has finished” is met, and goes." in remainder.notes


def test_work_that_runs_late_holds_up_what_waits_for_it():
    model, _ = rest(now="2028", work=[work("depot", "started", {"profile": [20, 20]})])
    plan = solve(model).result.maximin.plan
    changes = departures(read(depot_plan()), APPROVED, model, plan)
    assert [(each.kind, each.text) for each in changes] == [
        ("dropped", "Buses"),
        ("added", "Stops from 2028"),
    ]


def test_work_that_started_early_waits_for_nothing():
    model, _ = rest(now="2028", work=[work("buses", "started")])
    assert "Buses only together with Depot" in rules(model)
    plan = solve(model).result.maximin.plan
    (moved,) = departures(read(depot_plan()), APPROVED, model, plan)
    assert moved.text == "Buses: starts in 2028 instead of 2029"


def test_work_is_forced_in_at_the_option_that_was_started():
    model, _ = rest(now="2028", work=[work("cyber", "started", 5, option="bronze")])
    assert "Cyber (Bronze) must be funded" in rules(model)
    (other,) = departures(read(depot_plan()), APPROVED, model, solve(model).result.maximin.plan)
    assert (other.kind, other.text) == ("other_option", "Cyber: Bronze instead of Gold")


def test_a_project_whose_starts_have_passed_is_forced_out():
    model, remainder = rest(now="2029", work=[work("depot", "not_started")])
    assert "Depot is forced out, since its last start has passed." in remainder.notes
    assert set(solve(model).result.maximin.plan) == {"cyber", "stops"}


def test_a_mandatory_project_that_can_no_longer_finish_is_named():
    model = depot_plan(rules=[{"kind": "include", "project": "depot"}])
    with pytest.raises(InvalidInputError, match="Depot must be funded, but it can no longer"):
        rest(model, now="2029", work=[work("depot", "not_started")])


def test_a_later_report_goes_on_from_the_earlier_one():
    once, _ = rest(now="2028", work=[work("depot", "started", {"profile": [25, 10]})])
    assert rest(once)[0] == once
    twice, remainder = rest(once, now="2029")
    assert twice.projects[1].model_dump()["costs"] == {"cost": {"profile": [10]}}
    assert left(remainder) == {"later": 80 - 25, "grant": 30}
    with pytest.raises(InvalidInputError, match="Cyber is marked as finished already"):
        rest(once, work=[work("cyber", "started")])


def test_one_budget_and_a_bound_on_spending_lose_what_was_spent():
    cap = {"kind": "spend", "resource": "cost", "projects": ["A", "C"], "max": 180}
    reported = [work("A", "finished"), work("B", "started", 60)]
    model, remainder = rest(parks(rules=[cap]), PARKS, work=reported)
    assert left(remainder) == {None: 200 - 100 - 30}
    assert [each.costs["cost"] for each in model.projects] == [0, 60, 80, 70]
    assert model.rules[0].max == 80
    more = [{"resource": "cost", "budget": 140}]
    model, _ = rest(parks(), PARKS, work=reported, left=more)
    assert solve(model).result.maximin.projects == ["A", "B", "C"]


def test_a_synergy_of_finished_work_is_paid_once():
    joint = {"kind": "synergy", "projects": ["A", "B"], "costs": {"cost": -20}}
    model, remainder = rest(parks(rules=[joint]), PARKS, work=[work(k, "finished") for k in "AB"])
    assert (left(remainder), model.rules[0].costs) == ({None: 30}, {})


@pytest.mark.parametrize(
    ("report", "flaw"),
    [
        ({"now": "2031"}, "now: there is no period '2031'"),
        ({"work": [work("pier", "started")]}, "work[0].project: there is no project 'pier'"),
        ({"work": [work("stops", "started")] * 2}, "work[1].project: 'stops' is listed twice"),
        ({"work": [work("cyber", "started", option="x")]}, "option: must be one of bronze, gold"),
        ({"work": [work("stops", "finished", 5)]}, "work[0].to_complete: is only for work"),
        ({"work": [work("stops", "started", -5)]}, "cost: for Stops, it must be 0 or more"),
        (
            {"now": "2029", "work": [work("depot", "started", {"profile": [1, 1]})]},
            "for Depot, it lasts 2 periods from 2029, so it would pass 2029",
        ),
        (
            {"now": "2028", "left": [{"resource": "cost", "pot": "first", "budget": 1}]},
            "left[0].pot: there is no pot 'first' from now on",
        ),
    ],
)
def test_a_flawed_report_is_refused_with_its_place(report, flaw):
    with pytest.raises(InvalidInputError) as refusal:
        rest(**report)
    assert flaw in str(refusal.value)


@pytest.mark.parametrize("features", [mix for mix in MIXES if "objectives" not in mix], ids=str)
def test_a_plan_that_has_gone_as_planned_still_fits_and_departs_in_nothing(features):
    checked = 0
    for seed in range(12):
        try:
            model = read(random_programme(seed, features))
            approved = solve(model).result.maximin.plan
        except ConflictError:
            continue
        for now in model.periods or [None]:
            done = [] if now else [work(key, "finished") for key in list(approved)[::2]]
            after, remainder = rest(model, approved, now=now, work=done)
            begun = {each.project: {"start": now} if now else {} for each in remainder.work}
            plan = {key: entry | begun.get(key, {}) for key, entry in approved.items()}
            assert formulate(after).broken_by(plan) == [], (seed, now)
            assert departures(model, approved, after, plan) == []
            assert apply_changes(model, changes_between(model, after)) == after
            checked += 1
    assert checked >= 4
