"""The queue's rules, with the test playing the workers."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import timedelta
from threading import Event

import pytest
from sqlalchemy import event

from coreband.errors import CancelledError, LimitError
from coreband.jobs import control, phase_job, worker
from coreband.jobs.control import Heartbeat
from coreband.jobs.phase_job import PhaseJob
from coreband.store.columns import now
from coreband.store.database import Database
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.queue import claims
from coreband.workshop.queue.claims import MOST_ATTEMPTS, claim_next, recover_expired, release_jobs
from coreband.workshop.queue.service import enqueue
from tests.support.models import too_hard
from tests.support.sessions import PEOPLE_FIRST, Workshop, ok, parks, set_budget

LEASE, EXPIRED = timedelta(minutes=5), timedelta(seconds=-1)


@pytest.fixture
def claim(service):
    return lambda lane="short", lease=LEASE: claim_next(service.database, lane, "test", lease)


def run(claimed):
    PhaseJob(claimed, Heartbeat(claimed, Event())).run()


def test_each_job_is_claimed_by_one_worker(claim, unsolved):
    for budget in range(4):
        unsolved.add(set_budget(budget))
    with ThreadPoolExecutor(8) as pool:
        jobs = [each.job_id for each in pool.map(lambda _: claim(), range(8)) if each]
    assert len(jobs) == len(set(jobs)) == 5


def test_a_later_phase_has_priority_over_a_new_preview(service, claim, unsolved, monkeypatch):
    def next_after_a_preview_and_a_phase(budget):
        with service.database.writing() as db:
            enqueue(db, "preview", PhaseTree(db, unsolved.id).get(1))
        unsolved.add(set_budget(budget))
        return [claim().kind, claim().kind]

    claim()
    monkeypatch.setattr(claims, "PHASE_PRIORITY_WINDOW", LEASE)
    assert next_after_a_preview_and_a_phase(1) == ["phase", "preview"]
    monkeypatch.setattr(claims, "PHASE_PRIORITY_WINDOW", EXPIRED)
    assert next_after_a_preview_and_a_phase(2) == ["preview", "phase"]


def test_a_filter_is_shown_as_running_only_if_it_lasts(claim, unsolved, monkeypatch):
    run(claim())
    run(claim("long"))
    unsolved.add(PEOPLE_FIRST)
    revision = unsolved.read()["revision"]
    run(claim())
    assert (unsolved.phase(2)["method"], unsolved.read()["revision"]) == ("filter", revision + 2)

    def slowly(*arguments, **options):
        unsolved.when(3, lambda phase: phase["state"] == "running")
        return solve(*arguments, **options)

    solve = phase_job.solve_formulation
    monkeypatch.setattr(phase_job, "solve_formulation", slowly)
    monkeypatch.setattr(control, "BEAT_SECONDS", 0.01)
    unsolved.add(PEOPLE_FIRST, parent=1)
    heartbeat = Heartbeat(claimed := claim(), Event())
    with heartbeat.beating():
        PhaseJob(claimed, heartbeat).run()
    assert unsolved.done(3)["method"] == "filter"


def test_a_renewed_lease_keeps_the_job_and_shows_its_progress(service, claim, unsolved):
    assert claim().renew("Searching", 0.25)
    recover_expired(service.database)
    assert claim() is None
    assert unsolved.phase(1)["progress"] == {"phase": 1, "stage": "Searching", "fraction": 0.25}


def test_a_worker_that_lost_its_lease_writes_nothing(service, claim, unsolved):
    run(claim())
    late = claim("long", EXPIRED)
    recover_expired(service.database)
    successor = claim("long")
    assert not late.renew("Searching", 0.5)
    with pytest.raises(CancelledError):
        run(late)
    assert unsolved.phase(1)["result"] is None
    run(successor)
    assert unsolved.phase(1)["state"] == "done"


def test_a_cancelled_job_never_overwrites_its_retry(claim, unsolved):
    run(claim())
    older = claim("long")
    ok(unsolved.post("/phases/1/cancel"))
    ok(unsolved.post("/phases/1/retry"))
    with pytest.raises(CancelledError):
        run(older)
    assert unsolved.phase(1)["state"] == "queued"


def test_a_job_that_keeps_losing_its_worker_fails_with_a_reason(service, claim, unsolved):
    for _ in range(MOST_ATTEMPTS):
        assert claim(lease=EXPIRED)
        recover_expired(service.database)
    phase = unsolved.phase(1)
    assert (phase["state"], claim()) == ("failed", None)
    assert "worker stopped 3 times" in phase["failure"]["detail"]


def test_an_orderly_stop_costs_no_attempt(service, claim, unsolved):
    for _ in range(MOST_ATTEMPTS + 1):
        assert claim()
        release_jobs(service.database, "test")
    assert unsolved.phase(1)["state"] == "queued"


def set_clock_back(monkeypatch):
    monkeypatch.setattr(claims, "now", lambda: now() - timedelta(hours=1))


def test_a_clock_set_back_holds_up_no_queued_phase(claim, unsolved, monkeypatch):
    unsolved.add(PEOPLE_FIRST)
    run(claim())
    run(claim())  # It begins to wait for its parent.
    set_clock_back(monkeypatch)
    assert claim("long")
    with claim().holding() as job:
        assert job.start_waiting() <= claims.now()


def test_a_clock_set_back_lengthens_no_lease(service, claim, unsolved, monkeypatch):
    assert claim()
    set_clock_back(monkeypatch)
    claims.shorten_leases(service.database, LEASE)
    recover_expired(service.database)
    assert claim() is None
    monkeypatch.setattr(claims, "now", lambda: now() - timedelta(hours=1) + 2 * LEASE)
    recover_expired(service.database)
    assert claim()


NO_MORE_SETS = """
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
    CREATE TRIGGER refusing BEFORE INSERT ON portfolio_sets EXECUTE FUNCTION refuse()
"""


@contextmanager
def no_room_for_a_result(database):
    """The database itself refuses, as it does on a full disk. Small writes still fit."""
    if not database.is_sqlite:
        with database.engine.begin() as connection:
            connection.exec_driver_sql(NO_MORE_SETS)
        yield
        with database.engine.begin() as connection:
            connection.exec_driver_sql("DROP TRIGGER refusing ON portfolio_sets")
        return
    with closing(database.engine.raw_connection()) as connection:
        connection.execute("VACUUM")  # Free pages would be room.
    pages = [1]
    event.listen(
        database.engine, "checkout", lambda to, *_: to.execute(f"PRAGMA max_page_count={pages[0]}")
    )
    yield
    pages[0] = 2**30


@pytest.mark.own_database
def test_a_result_that_the_disk_has_no_room_for_fails_its_phase_and_says_so(service, api):
    workshop = Workshop.start(api, example="pavement")
    with no_room_for_a_result(service.database):
        service.start_worker()
        assert "disk is full" in workshop.ended(1)["failure"]["detail"]
    ok(workshop.post("/phases/1/retry"))
    workshop.done(1)


def test_a_phase_says_why_it_waits_when_its_worker_cannot(claim, unsolved, monkeypatch):
    claim(lease=EXPIRED)
    assert "cannot write" in unsolved.phase(1)["progress"]["stage"]
    monkeypatch.setattr(Database, "is_full", lambda _: True)
    assert "disk is full" in unsolved.read()["phases"][0]["progress"]["stage"]


def test_a_phase_waits_in_the_queue_to_filter_its_parent(claim, unsolved, monkeypatch):
    monkeypatch.setattr(phase_job, "LONGEST_WAIT_FOR_ANCESTOR", LEASE)
    monkeypatch.setattr(claims, "LONGEST_PAUSE", LEASE)
    unsolved.add(PEOPLE_FIRST)
    run(claim())
    run(claim())
    assert claim() is None
    assert "phase 1" in unsolved.phase(2)["progress"]["stage"]
    run(claim("long"))
    run(claim())
    assert unsolved.phase(2)["method"] == "filter"


def test_a_phase_does_not_wait_long_for_its_parent(claim, unsolved, monkeypatch):
    monkeypatch.setattr(phase_job, "LONGEST_WAIT_FOR_ANCESTOR", timedelta(0))
    unsolved.add(PEOPLE_FIRST)
    run(claim())
    run(claim())
    assert [phase["state"] for phase in unsolved.read()["phases"]] == ["queued", "done"]


def test_a_search_that_must_queue_shows_an_estimate_meanwhile(api, claim, unsolved):
    large = Workshop.start(api, too_hard())
    run(claim())
    run(claim())
    phase = large.phase(1)
    assert (phase["state"], phase["method"], phase["result"]["exact"]) == (
        "running",
        "estimate",
        False,
    )


def test_a_first_second_that_finds_nothing_leaves_the_search_its_full_time(
    api, claim, unsolved, monkeypatch
):
    def out_of_time(*_model, **_limits):
        raise LimitError("The time ran out before any portfolio that meets the rules was found.")

    second = Workshop.start(api, parks())
    run(claim())
    with monkeypatch.context() as slow:
        slow.setattr(phase_job, "solve_formulation", out_of_time)
        run(claim())
    run(claim("long"))
    run(claim("long"))
    assert second.phase(1)["state"] == "done"


def test_a_full_long_lane_holds_up_no_filter_and_cancelling_frees_it(api, workshop):
    searches = [
        Workshop.start(api, too_hard(), method="exact", time_limit=600)
        for _ in range(worker.SLOTS["long"])
    ]
    for search in searches:
        search.when(1, lambda phase: phase["state"] == "running")
    assert workshop.solve(PEOPLE_FIRST)["method"] == "filter"
    waiting = Workshop.start(api, parks(), method="exact")
    ok(searches[0].post("/phases/1/cancel"))
    waiting.done(1)
    assert [search.phase(1)["state"] for search in searches] == ["cancelled", "running"]


def test_a_running_search_publishes_provisional_results(api, workshop):
    large = Workshop.start(api, too_hard(), time_limit=600)
    phase = large.when(1, lambda phase: phase["result"])
    assert (phase["state"], phase["outline"]["exact"]) == ("running", False)
    assert not large.read("/phases/1/portfolios")["exact"]
    assert ok(large.post("/phases/1/cancel"))["result"] is not None


def test_an_exact_search_fails_at_its_time_limit(api, workshop):
    phase = Workshop.start(api, too_hard(), method="exact", time_limit=0.2).ended(1)
    assert phase["state"] == "failed"
    assert phase["failure"]["code"] == "limit"


def test_a_phase_says_so_while_the_engine_compiles(service, unsolved, monkeypatch):
    compiled = Event()
    monkeypatch.setattr(worker, "warm_up", compiled.wait)
    service.start_worker()
    waiting = unsolved.when(1, lambda phase: phase["progress"]["stage"] == worker.WARMING_UP)
    assert waiting["state"] == "queued"
    compiled.set()
    unsolved.done(1)


def test_a_bug_fails_the_phase_and_spares_the_worker(workshop, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(phase_job, "worth", None)
        assert workshop.ended(workshop.add(PEOPLE_FIRST))["failure"]["code"] == "bug"
    ok(workshop.post("/phases/2/retry"))
    assert workshop.done(2)["failure"] is None
