import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text

from tests.support.large_models import ideas
from tests.support.sessions import (
    NATURE_FIRST,
    PEOPLE_FIRST,
    Workshop,
    fields,
    force,
    ok,
    parks,
    refused,
    set_budget,
    set_score,
    statuses,
)

NOTHING = {"now_core": [], "now_exterior": [], "reopened": []}


def withdrawal_of(statement):
    return {"kind": "remove_weight", "id": statement["id"]}


def test_the_first_phase_is_searched_and_adds_up_its_money(workshop):
    phase = workshop.phase(1)
    assert (phase["method"], phase["progress"]) == ("dp", None)
    assert statuses(phase) == {"A": "core", "B": "borderline", "C": "borderline", "D": "exterior"}
    (money,) = phase["outline"]["spending"]
    assert [money[part] for part in ("budget", "core", "borderline", "exterior")] == [
        200,
        100,
        170,
        70,
    ]


def test_a_statement_filters_and_says_what_it_settled(workshop):
    phase = workshop.solve(PEOPLE_FIRST)
    assert (phase["number"], phase["parent"], phase["method"]) == (2, 1, "filter")
    assert phase["outline"]["settled"] == NOTHING | {"now_core": ["B"], "now_exterior": ["C"]}
    (statement,) = phase["statements"]
    assert statement["id"] == phase["model"]["weights"][0]["id"]
    assert [phase["label"]] == phase["change_texts"] == [statement["text"]]


def test_a_withdrawn_statement_reopens_projects_and_filters_an_older_set(workshop):
    (statement,) = workshop.solve(PEOPLE_FIRST)["statements"]
    phase = workshop.solve({"kind": "remove_weight", "id": statement["id"]})
    assert phase["outline"]["settled"] == NOTHING | {"reopened": ["B", "C"]}
    assert phase["method"] == "filter"


def test_a_widened_range_is_searched_again(workshop):
    phase = workshop.solve(set_score("D", "people", [10, 100]))
    assert (phase["method"], phase["outline"]["settled"]["reopened"]) == ("dp", ["D"])


def test_a_contradiction_names_its_culprits_and_stores_nothing(unsolved):
    (standing,) = unsolved.phase(unsolved.add(PEOPLE_FIRST))["statements"]
    before = unsolved.read()
    problem = refused(unsolved.post("/phases", changes=[NATURE_FIRST]), 422, "conflict")
    assert [culprit["field"] for culprit in problem["culprits"]] == ["weights[0]", "weights[1]"]
    assert problem["culprits"][0]["id"] == standing["id"]
    assert unsolved.read() == before


def test_a_phase_stores_its_model_in_a_fraction_of_its_size(service, api):
    workshop = Workshop.start(api, ideas())
    with service.database.reading() as db:
        stored = db.scalar(text("SELECT length(model) FROM phases"))
    assert stored < len(json.dumps(workshop.phase(1)["model"])) / 8


def test_a_mended_conflict_is_named_by_what_was_said(unsolved):
    (earlier,) = unsolved.phase(unsolved.add(PEOPLE_FIRST))["statements"]
    mended = unsolved.phase(unsolved.add(withdrawal_of(earlier), NATURE_FIRST))
    assert mended["label"] == "nature is worth at least 2 times people"
    withdrawn = unsolved.phase(unsolved.add(withdrawal_of(*mended["statements"])))
    assert withdrawn["label"] == f"Withdrawn: {mended['label']}"


def test_impossible_rules_fail_the_phase_with_the_conflict(workshop):
    failed = workshop.ended(workshop.add(force("A"), force("B"), force("C")))
    assert (failed["state"], failed["result"]) == ("failed", None)
    assert {rule["id"] for rule in failed["rules"]} < {
        culprit["id"] for culprit in failed["failure"]["culprits"]
    }
    assert "70" in failed["failure"]["shortfall"]
    mended = workshop.solve(set_budget(270))
    assert mended["outline"]["settled"] == NOTHING | {"now_core": ["B", "C"]}
    settled_by = workshop.read("/phases/3/history", project="B")["settled_by"]
    assert settled_by["change_texts"] == failed["change_texts"] + mended["change_texts"]


def test_a_flawed_change_names_its_field(unsolved):
    problem = refused(
        unsolved.post("/phases", changes=[set_score("Z", "people", 1)]), 422, "invalid"
    )
    assert fields(problem) == ["changes[0].project"]
    assert fields(refused(unsolved.post("/phases", changes=[], parent=9), 422, "invalid")) == [
        "parent"
    ]
    refused(unsolved.get("/phases/9"), 404, "not_found")


def test_a_flawed_score_of_a_synergy_names_its_field(api):
    synergy = {"id": "pair", "kind": "synergy", "projects": ["A", "B"], "scores": {"people": 5}}
    workshop = Workshop.start(api, parks(rules=[synergy, force("A")["rule"] | {"id": "must"}]))
    sound = {"kind": "set_synergy_score", "rule": "pair", "criterion": "people", "score": [2, 4]}
    slips = [("rule", "none"), ("rule", "must"), ("criterion", "none"), ("score", [4, 2])]
    for field, value in slips:
        answer = workshop.post("/phases", changes=[sound | {field: value}])
        assert fields(refused(answer, 422, "invalid")) == [f"changes[0].{field}"]
    assert workshop.phase(workshop.add(sound))["model"]["rules"][0]["scores"] == {"people": [2, 4]}


def test_undo_moves_current_and_no_number_is_used_again(unsolved):
    unsolved.add(PEOPLE_FIRST)
    assert ok(unsolved.put("/current", number=1))["current"] == 1
    assert unsolved.add(NATURE_FIRST) == 3
    assert unsolved.add(set_budget(100), what_if=True) == 4
    session = unsolved.read()
    assert session["current"] == 3
    assert [phase["parent"] for phase in session["phases"]] == [None, 1, 1, 3]


def test_only_a_new_phase_or_a_move_of_current_makes_a_revision_stale(service, unsolved):
    seen = unsolved.read()["revision"]
    service.start_worker()
    unsolved.done(1)
    assert unsolved.read()["revision"] > seen
    unsolved.add(set_budget(100), what_if=True, revision=seen)
    refused(unsolved.post("/phases", changes=[], revision=seen), 409, "stale")
    refused(unsolved.put("/current", number=1, revision=seen), 409, "stale")
    refused(unsolved.put("/current", number=1, revision=seen + 1000), 409, "stale")
    ok(unsolved.put("/current", number=1, revision=unsolved.read()["revision"]))


def test_of_edits_at_one_revision_exactly_one_wins(unsolved):
    seen = unsolved.read()["revision"]

    def edit(budget):
        return unsolved.post("/phases", changes=[set_budget(budget)], revision=seen).status_code

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(edit, range(100, 104))) == [201, 409, 409, 409]


def test_edits_at_once_without_a_revision_form_one_line(unsolved):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda budget: unsolved.add(set_budget(budget)), range(100, 104)))
    assert [phase["parent"] for phase in unsolved.read()["phases"]] == [None, 1, 2, 3, 4]


def test_a_cancelled_phase_can_be_retried_but_a_done_one_is_final(service, unsolved):
    refused(unsolved.post("/phases/1/retry"), 409, "wrong_state")
    assert ok(unsolved.post("/phases/1/cancel"))["state"] == "cancelled"
    refused(unsolved.get("/phases/1/portfolios"), 409, "wrong_state")
    service.start_worker()
    assert ok(unsolved.post("/phases/1/retry", time_limit=5))["time_limit"] == 5
    unsolved.done(1)
    refused(unsolved.post("/phases/1/cancel"), 409, "wrong_state")
    refused(unsolved.post("/phases/1/retry"), 409, "wrong_state")


def test_a_summary_words_only_the_first_changes(unsolved):
    unsolved.add(*(set_score("A", "people", score) for score in range(50)))
    summary = unsolved.read()["phases"][1]
    assert (summary["change_count"], len(summary["change_texts"])) == (50, 20)
    assert len(unsolved.phase(2)["changes"]) == 50


def test_a_history_names_the_statement_that_settled_a_project(workshop):
    settling = workshop.solve(PEOPLE_FIRST)
    workshop.solve(set_score("D", "people", 5))
    history = workshop.read("/phases/3/history", project="B")
    assert [standing["core_index"] for standing in history["standings"]] == [0.5, 1, 1]
    assert history["settled_by"]["phase"] == 2
    assert history["settled_by"]["change_texts"] == settling["change_texts"]
    assert workshop.read("/phases/1/history", project="B")["settled_by"] is None
    refused(workshop.get("/phases/1/history", project="Z"), 404, "not_found")


def test_a_first_phase_credits_a_status_only_to_a_rule_that_forces_it(service, api):
    service.start_worker()
    rules = [force("D")["rule"], {"kind": "count", "max": 3}, {"kind": "exclude", "project": "B"}]
    workshop = Workshop.start(api, parks(rules=rules, weights=[PEOPLE_FIRST["statement"]]))
    forced_in, _, forced_out = (rule["text"] for rule in workshop.done(1)["rules"])
    credited = {
        key: workshop.read("/phases/1/history", project=key)["settled_by"]["change_texts"]
        for key in "ABCD"
    }
    assert credited == {"A": [], "B": [forced_out], "C": [], "D": [forced_in]}


def test_a_comparison_prices_a_forced_project(workshop):
    workshop.solve(force("D"), what_if=True)
    comparison = workshop.read("/comparison", before=1, after=2)
    assert comparison["maximin"] == {"entering": ["D"], "leaving": ["C"], "changed": []}
    assert comparison["value_lost"] == pytest.approx(0.3)
    assert comparison["value_lost_share"] == pytest.approx(0.3 / 1.3)
    assert {move["project"]: move["after"] for move in comparison["moves"]} == {
        "B": "exterior",
        "C": "exterior",
        "D": "core",
    }


def test_values_on_different_scales_are_not_compared(workshop):
    workshop.solve(
        {"kind": "put_criterion", "criterion": {"id": "people", "worst": 0, "best": 200}}
    )
    assert workshop.read("/comparison", before=1, after=2)["value_lost"] is None
