"""Advice as jobs. tests/model/test_advice.py checks what it says against brute force."""

from datetime import timedelta
from threading import Event

from sqlalchemy import update

from coreband.jobs import advice_job
from coreband.jobs.control import Heartbeat
from coreband.store.columns import now
from coreband.store.tables import JobRow
from coreband.workshop.queue.claims import FORGOTTEN_AFTER, claim_next, recover_expired
from coreband.workshop.queue.service import MOST_ADVICE_A_SESSION
from tests.support.exports import Page, decide, downloaded
from tests.support.processes import wait_until
from tests.support.sessions import (
    COMPILE_PATIENCE,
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

SWEEP = {"kind": "sweep", "resource": "cost", "budgets": [100, 200, 340]}


def ask(workshop, number=1, **request) -> str:
    return f"/advice/{ok(workshop.post(f'/phases/{number}/advice', **request))['id']}"


def answer_of(workshop, path):
    def ended():
        job = workshop.read(path)
        return job["state"] in {"done", "failed"} and job

    job = wait_until(ended, "the advice", COMPILE_PATIENCE)
    assert job["state"] == "done", job["failure"]
    return job["answer"]


def advice(workshop, number=1, **request):
    return answer_of(workshop, ask(workshop, number, **request))[request["kind"]]


def run_survey(service):
    """Runs the next sweep as a worker would, on this thread."""
    with service.database.writing() as db:
        db.execute(update(JobRow).values(due_at=now()))
    claim = claim_next(service.database, "sweep", "test", timedelta(minutes=10))
    advice_job.AdviceTask(claim, Heartbeat(claim, Event())).run()


def test_each_answer_does_what_the_advice_said(workshop):
    workshop.solve(set_score("C", "people", 20), set_score("C", "nature", 80))
    question = advice(workshop, 2, kind="questions")["questions"][0]
    assert question["settles"] == 170
    for answer in question["answers"]:
        phase = workshop.solve(answer["change"], what_if=True)
        settled = phase["outline"]["settled"]
        assert settled["now_core"] == answer["now_core"]
        assert settled["now_exterior"] == answer["now_exterior"]


def test_each_remedy_brings_its_project_in(workshop):
    explanation = advice(workshop, kind="explanation", project="D")
    assert (explanation["status"], explanation["exact"]) == ("exterior", True)
    assert explanation["remedies"]
    for remedy in explanation["remedies"]:
        assert statuses(workshop.solve(remedy["change"], parent=1))["D"] != "exterior"


def test_a_sweep_carries_the_conflict_of_a_budget_that_is_too_small(workshop):
    number = workshop.solve(force("A"))["number"]
    revision = workshop.read()["revision"]
    small, present, ample = advice(workshop, number, **SWEEP | {"budgets": [50, 200, 340]})
    assert small["result"] is None
    assert "A" in small["conflict"]
    assert statuses(present) == statuses(workshop.phase(number))
    assert set(statuses(ample).values()) == {"core"}
    assert workshop.read()["revision"] == revision


def test_a_status_that_hangs_on_the_end_of_a_cost_range_is_named(service, api):
    model = parks()
    model["projects"][3]["costs"]["cost"] = [10, 70]
    service.start_worker()
    fits = advice(Workshop.start(api, model), kind="cost_fits")
    assert fits["dependent"] == ["D"]
    assert [statuses(case)["D"] for case in fits["cases"]] == ["core", "exterior", "exterior"]


def test_a_flawed_request_is_refused_at_once(workshop):
    for request, field in [
        ({"kind": "explanation", "project": "Z"}, "project"),
        (SWEEP | {"resource": "staff"}, "resource"),
        (SWEEP | {"budgets": []}, "budgets"),
        (SWEEP | {"budgets": [5, -1]}, "budgets[1]"),
        (SWEEP | {"time_limit": 0}, "time_limit"),
    ]:
        problem = refused(workshop.post("/phases/1/advice", **request), 422, "invalid")
        assert fields(problem) == [field]


def test_questions_need_a_result(unsolved):
    refused(unsolved.post("/phases/1/advice", kind="questions"), 409, "wrong_state")


def test_a_sweep_gives_way_to_a_phase_and_keeps_its_levels(service, unsolved, monkeypatch):
    ok(unsolved.post("/phases/1/cancel"))
    solve, solved = advice_job.sweep, []

    def solve_then_be_interrupted(model, resource, budgets, **options):
        if solved == [100]:
            ok(unsolved.post("/phases/1/retry"))
            wait_until(options["cancelled"], "the sweep to notice the phase")
            solved.append("interrupted")
        levels = solve(model, resource, budgets, **options)
        solved.extend(budgets)
        return levels

    monkeypatch.setattr(advice_job, "LEVELS_AT_A_TIME", 1)
    monkeypatch.setattr(advice_job, "sweep", solve_then_be_interrupted)
    path = ask(unsolved, **SWEEP)
    run_survey(service)
    job = unsolved.read(path)
    assert (job["state"], job["answer"]) == ("queued", None)
    assert job["stage"] == "Waiting for the session's other work"

    ok(unsolved.post("/phases/1/cancel"))
    run_survey(service)
    assert solved == [100, "interrupted", 200, 340]
    assert [level["budget"] for level in answer_of(unsolved, path)["sweep"]] == SWEEP["budgets"]


def test_advice_is_read_and_cancelled_only_through_its_own_session(api, unsolved):
    path, other = ask(unsolved, **SWEEP), Workshop.start(api, parks())
    refused(other.get(path), 404, "not_found")
    ok(other.delete(path))
    assert unsolved.read(path)["state"] == "queued"
    ok(unsolved.delete(path))
    refused(unsolved.get(path), 404, "not_found")


def test_only_advice_that_nobody_polls_is_forgotten(service, unsolved):
    polled, abandoned = ask(unsolved, **SWEEP), ask(unsolved, **SWEEP)
    with service.database.writing() as db:
        db.execute(update(JobRow).values(created_at=now() - 2 * FORGOTTEN_AFTER))
    unsolved.read(polled)
    recover_expired(service.database)
    assert unsolved.read(polled)["state"] == "queued"
    refused(unsolved.get(abandoned), 404, "not_found")


def test_a_session_cannot_queue_advice_without_end(unsolved):
    for _ in range(MOST_ADVICE_A_SESSION):
        ask(unsolved, **SWEEP)
    refused(unsolved.post("/phases/1/advice", **SWEEP), 429, "too_many")


def test_robustness_needs_official_weights_and_agrees_with_a_phase_at_that_margin(workshop):
    workshop.done(1)
    refusal = refused(workshop.post("/phases/1/advice", kind="robustness"), 422, "invalid")
    assert fields(refusal) == ["weights"]
    columns = [{"weights": {"people": 50, "nature": 50}}]
    official = {"kind": "set_official_weights", "columns": columns}
    workshop.solve(official | {"percent": 20})
    found = advice(workshop, 2, kind="robustness")["projects"][2]
    for end, status in {"holds_to": "core", "opens_at": "borderline"}.items():
        assert statuses(workshop.solve(official | {"percent": found[end]}))["C"] == status


def test_a_phase_keeps_its_checks_and_its_paper_reports_them(workshop):
    columns = [{"weights": {"people": 50, "nature": 50}}]
    workshop.solve({"kind": "set_official_weights", "columns": columns, "percent": 20})
    found = {kind: advice(workshop, 2, kind=kind) for kind in ("robustness", "zero")}

    assert found.items() <= ok(workshop.get("/phases/2/checks")).items()
    assert ok(workshop.get("/phases/1/checks"))["zero"] is None
    paper = Page(workshop.get("/report").text).text
    for each in found.values():
        assert " ".join(each["sentences"][0].split()) in paper


def test_checks_that_an_archive_leaves_out_can_be_made_again_after_sign_off(api, workshop):
    columns = [{"weights": {"people": 50, "nature": 50}}]
    workshop.solve({"kind": "set_official_weights", "columns": columns, "percent": 20})
    found = {kind: advice(workshop, 2, kind=kind) for kind in ("robustness", "zero")}
    decide(workshop)

    moved = Workshop(api, ok(api.post("/archives", content=downloaded(workshop, "/archive")))["id"])

    assert [moved.read("/phases/2/checks")[kind] for kind in found] == [None, None]
    assert {kind: advice(moved, 2, kind=kind) for kind in found} == found
    assert found.items() <= moved.read("/phases/2/checks").items()


def test_the_what_if_of_another_zero_moves_the_projects_that_were_named(workshop):
    before = workshop.solve(set_budget(160), set_score("D", "people", 60))
    (case,) = advice(workshop, 2, kind="zero")["cases"]
    after = workshop.solve(*case["changes"], what_if=True)
    moved = statuses(after).items() - statuses(before).items()
    assert {(each["id"], each["after"]["status"]) for each in case["moved"]} == moved != set()


def test_the_outline_gives_the_regret_as_a_share_and_whether_that_is_small(workshop):
    outline = workshop.done(1)["outline"]
    assert (round(outline["regret_share"], 6), outline["decidable"]) == (
        round(0.4 / 1.45, 6),
        False,
    )
    assert workshop.solve(PEOPLE_FIRST)["outline"]["decidable"]


def test_a_phase_accounts_for_every_project_that_becomes_or_stops_being_a_choice(workshop):
    settled = workshop.solve(advice(workshop, kind="agenda", size=0)["change"])
    assert settled["outline"]["chosen_count"] == 4
    assert settled["outline"]["settled"] == {
        "now_core": ["C"],
        "now_exterior": ["B"],
        "reopened": [],
        "now_chosen": ["A", "D"],
    }
    (rule,) = settled["model"]["rules"]
    withdrawn = workshop.solve({"kind": "remove_rule", "id": rule["id"]})
    assert withdrawn["outline"]["settled"] == {
        "now_core": [],
        "now_exterior": [],
        "reopened": ["B", "C"],
        "now_proven": ["A", "D"],
    }


def test_an_agenda_settles_the_others_as_one_phase_that_can_be_reopened(workshop):
    agenda = advice(workshop, kind="agenda", size=0)
    settled = workshop.solve(agenda["change"])
    assert settled["label"] == (
        "The room settled 4 projects without discussion: 2 to fund and 2 to drop"
    )
    assert all(each["chosen"] for each in settled["result"]["projects"])
    assert workshop.read("/bands")["bands"][-1]["chosen"] == ["A", "B", "C", "D"]
    reopened = workshop.solve(*({"kind": "reopen_project", "project": key} for key in "BC"))
    assert statuses(reopened) == statuses(workshop.phase(1))
    assert reopened["outline"]["chosen_count"] == 2
    flawed = workshop.post("/phases/1/advice", kind="agenda", size=-1)
    assert fields(refused(flawed, 422, "invalid")) == ["size"]
