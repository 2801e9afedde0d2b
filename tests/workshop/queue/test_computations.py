"""What a request works out: outside any transaction, rechecked, and by a worker if it is slow."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from coreband.model import solve
from coreband.model.schema.model import Model
from coreband.model.solution.solver import weight_ranges
from coreband.store.tables import JobRow
from coreband.workshop.changes import service as changes
from coreband.workshop.drafts import service as drafts
from coreband.workshop.phases import service as phases
from coreband.workshop.queue import computations
from coreband.workshop.queue import service as queue
from coreband.workshop.room import revealing
from tests.support.exports import on_sqlite
from tests.support.sessions import (
    NATURE_FIRST,
    PEOPLE_FIRST,
    Workshop,
    ok,
    parks,
    refused,
    set_budget,
)


@pytest.fixture
def handed_over(monkeypatch):
    """Nothing is quick enough for a request. Lists the computations that a worker then runs."""
    ran = []

    def noted(payload):
        ran.append(payload["name"])
        return computations.computation_in(payload)

    monkeypatch.setattr(computations, "REQUEST_SECONDS", 0)
    monkeypatch.setattr("coreband.jobs.awaited_jobs.computation_in", noted)
    return ran


@pytest.fixture
def meanwhile(monkeypatch):
    """Does something once, in the middle of the next call of a function."""

    def arrange(module, name, action):
        original = getattr(module, name)

        def interrupted(*arguments):
            monkeypatch.setattr(module, name, original)
            action()
            return original(*arguments)

        monkeypatch.setattr(module, name, interrupted)

    monkeypatch.setattr(computations, "REQUEST_SECONDS", 60)
    return arrange


@on_sqlite
@pytest.mark.parametrize("compute", [weight_ranges, solve])
def test_the_watch_that_every_service_test_has_sees_an_offence(service, compute):
    compute(Model.model_validate(parks()))
    assert service.offences == []
    with service.database.reading() as db:
        db.scalar(select(JobRow))
        compute(Model.model_validate(parks()))
    assert service.offences
    service.offences.clear()


def test_a_worker_gives_the_answers_and_the_errors_that_a_request_would(
    api, service, workshop, room, handed_over
):
    asked = room.open("weights")
    ok(asked.answer(room.join(), weights=[PEOPLE_FIRST["statement"]]))
    assert ok(asked.post("/reveal"))["state"] == "revealed"
    assert asked.read("/poolings")["options"][0]["effect"]["answers"] == 1
    assert workshop.solve(asked.change())["result"]["portfolio_count"] == 1
    conflict = refused(workshop.post("/phases", changes=[NATURE_FIRST]), 422, "conflict")
    assert len(conflict["culprits"]) == 2

    ok(workshop.put("/draft", model=parks(name="Gardens"), base=1, revision=0))
    assert ok(workshop.post("/draft/commit", revision=1))["model"]["name"] == "Gardens"
    copy = Workshop(api, ok(workshop.post("/copy"))["id"])
    assert copy.phase(1)["model"] == workshop.phase(3)["model"]
    assert set(handed_over) == {
        "check_draft",
        "reveal_results_of",
        "poolings_of",
        "phase_from_changes",
        "phase_from_draft",
        "phase_from_model",
    }
    with service.database.reading() as db:
        assert db.scalars(select(JobRow).filter_by(kind="computation")).all() == []


@on_sqlite
def test_with_no_worker_the_request_does_it_after_all(unsolved, handed_over, monkeypatch):
    monkeypatch.setattr(queue, "UNCLAIMED_AFTER", timedelta(0))
    assert (unsolved.add(PEOPLE_FIRST), handed_over) == (2, [])


@on_sqlite
def test_work_past_the_limit_is_refused_and_stores_nothing(workshop, handed_over, monkeypatch):
    monkeypatch.setattr(computations, "MOST_SECONDS", 0)
    problem = refused(workshop.post("/phases", changes=[PEOPLE_FIRST]), 422, "limit")
    assert "more than 0 seconds" in problem["detail"]
    assert workshop.read()["phase_count"] == 1


@on_sqlite
def test_only_so_many_requests_wait_for_a_worker(unsolved, handed_over, monkeypatch):
    monkeypatch.setattr(queue, "MOST_COMPUTATIONS", 0)
    refused(unsolved.post("/phases", changes=[PEOPLE_FIRST]), 429, "too_many")


def test_a_phase_follows_the_one_that_came_while_it_was_checked(unsolved, meanwhile):
    meanwhile(phases, "weight_ranges", lambda: unsolved.add(set_budget(150)))
    phase = unsolved.phase(unsolved.add(PEOPLE_FIRST))
    assert (phase["number"], phase["parent"]) == (3, 2)
    assert phase["model"]["resources"][0]["budget"] == 150


@on_sqlite
def test_what_came_meanwhile_can_make_it_stale_or_a_conflict(unsolved, meanwhile):
    seen = unsolved.read()["revision"]
    meanwhile(phases, "weight_ranges", lambda: unsolved.add(set_budget(150)))
    refused(unsolved.post("/phases", changes=[PEOPLE_FIRST], revision=seen), 409, "stale")
    meanwhile(phases, "weight_ranges", lambda: unsolved.add(NATURE_FIRST))
    refused(unsolved.post("/phases", changes=[PEOPLE_FIRST]), 422, "conflict")
    assert unsolved.read()["phase_count"] == 3


@on_sqlite
def test_a_commit_never_drops_what_was_typed_while_it_was_checked(unsolved, meanwhile):
    def save(name, revision):
        ok(unsolved.put("/draft", model=parks(name=name), base=1, revision=revision))

    save("Gardens", 0)
    meanwhile(phases, "weight_ranges", lambda: save("Meadows", 1))
    refused(unsolved.post("/draft/commit", revision=1), 409, "stale")
    assert unsolved.read("/draft")["model"]["name"] == "Meadows"


@on_sqlite
def test_a_reveal_counts_the_answer_that_came_while_it_was_worked_out(room, meanwhile):
    asked, phones = room.open("weights"), [room.join(), room.join("Bo")]
    ok(asked.answer(phones[0], weights=[PEOPLE_FIRST["statement"]]))

    def answer_late():
        ok(asked.then("reopen").answer(phones[1], weights=[NATURE_FIRST["statement"]]))
        asked.then("close")

    meanwhile(revealing, "rank_spreads", answer_late)
    assert asked.then("reveal").read("/disagreement")["answers"] == 2


def test_a_worker_checks_a_draft_and_reads_a_sheet_as_a_request_would(
    api, workshop, handed_over, monkeypatch
):
    rules = [{"kind": "include", "project": "A"}]
    content = b"id,cost,people,nature\nA,100,10-20,30\nE,50,1,2\n"
    sheet = ok(api.post("/imports/sheet", content=content))
    plan = {"pick": 1, "rows": {"2": True}}

    def answers():
        found = []
        for model in (parks(rules=rules), parks(rules=rules, criteria=[])):
            revision = workshop.read("/draft")["revision"]
            status = ok(workshop.put("/draft", model=model, base=1, revision=revision))
            found.append(status | {"revision": None, "updated_at": None})
        found.append(ok(api.post("/imports/preview", json={"sheet": sheet, "plan": plan})))
        found.append(ok(workshop.post("/imports/preview", sheet=sheet)))
        return found

    by_worker = answers()
    assert handed_over == ["check_draft"] * 4 + ["preview_sheet"] * 2
    assert by_worker[0]["change_count"] == 1
    assert by_worker[1]["flaws"]
    assert by_worker[3]["changes"]
    monkeypatch.setattr(computations, "REQUEST_SECONDS", 60)
    assert answers() == by_worker
    assert len(handed_over) == 6


def test_a_large_draft_goes_straight_to_a_worker(workshop, handed_over, monkeypatch):
    monkeypatch.setattr(computations, "REQUEST_SECONDS", 60)
    monkeypatch.setattr(drafts, "LARGE_DRAFT_BYTES", 100)
    assert workshop.read("/draft")["flaws"] == []
    assert handed_over == ["check_draft"]


@on_sqlite
def test_many_changes_go_straight_to_a_worker(workshop, handed_over, monkeypatch):
    monkeypatch.setattr(computations, "REQUEST_SECONDS", 60)
    monkeypatch.setattr(changes, "MANY_CHANGES", 1)
    workshop.add(set_budget(190))
    assert handed_over == []
    assert workshop.solve(set_budget(200), PEOPLE_FIRST)["result"]["portfolio_count"] == 1
    assert handed_over == ["phase_from_changes"]
