"""Two web processes and two Celery workers are one service."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import text

from coreband.jobs.celery_runner import TASK, CeleryRunner
from coreband.settings import Settings
from coreband.store.database import Database
from tests.faults.deployments import frozen, on_a_cluster, searching, solved
from tests.support.coreband import Server, Worker
from tests.support.processes import wait_until
from tests.support.room import PEOPLE_TWICE, Doors, Room
from tests.support.sessions import NATURE_FIRST, PEOPLE_FIRST, ok, refused

pytestmark = on_a_cluster


@pytest.fixture(scope="module")
def other_worker(shared_cluster):
    with Worker(**shared_cluster.worker.settings) as worker:
        yield worker


@pytest.fixture(scope="module")
def other_server(shared_cluster, other_worker):
    with Server(**shared_cluster.server.settings) as server:
        yield server


@pytest.fixture
def other_api(other_server):
    with other_server.client() as client:
        yield client


@pytest.mark.slow
def test_what_one_server_is_told_the_other_shows_live(api, other_api):
    here = solved(api)
    there = here.seen_by(other_api)
    with there.events() as events:
        seen = next(events)["revision"]
        phase = here.solve(PEOPLE_FIRST)
        assert any(event["revision"] >= phase["result_revision"] > seen for event in events)
    assert there.read() == here.read()
    assert there.read("/phases/2/portfolios") == here.read("/phases/2/portfolios")
    assert ok(there.post("/preview", changes=[NATURE_FIRST], parent=1))["portfolio_count"] == 1
    refused(there.post("/phases", changes=[], revision=seen), 409, "stale")


@pytest.mark.slow
def test_a_phone_on_one_server_takes_part_in_a_round_on_the_other(api, other_server):
    workshop = solved(api)
    with Doors(other_server) as doors:
        phone = Room(doors, workshop).join()
        with phone.seats() as seats, workshop.events() as events:
            asked = Room(doors, workshop).open("weights")
            assert any(seat["open_rounds"] for seat in seats)
            ok(asked.answer(phone, weights=[PEOPLE_TWICE]))
            assert any(turnout["answered"] for event in events for turnout in event["turnout"])


def test_a_request_and_its_retry_at_the_other_server_make_one_phase(api, other_api):
    here = solved(api)
    doors = [here, here.seen_by(other_api)] * 3
    with ThreadPoolExecutor(len(doors)) as pool:
        answers = pool.map(lambda door: ok(door.post_keyed("one", PEOPLE_FIRST)), doors)
        assert {answer["number"] for answer in answers} == {2}


@pytest.mark.slow
def test_a_job_that_is_delivered_many_times_runs_once(deployment, api, other_worker):
    workshop = solved(api)

    def revisions_spent_on_a_phase(deliveries):
        before = workshop.read()["revision"]
        with frozen(deployment.worker), frozen(other_worker):
            number = workshop.add(PEOPLE_FIRST, parent=1)
            for _ in range(deliveries):
                runner.app.send_task(TASK, args=["short"])
        workshop.done(number)
        return workshop.read()["revision"] - before

    runner = CeleryRunner(Settings(**deployment.worker.settings))
    with runner.app:
        assert revisions_spent_on_a_phase(10) == revisions_spent_on_a_phase(0)
    runner.stop()


def freeze_between_writes(worker):
    """Frozen within one, it would keep its locks for the minute that a silent writer is given."""
    writing = text(
        "SELECT 1 FROM pg_stat_activity WHERE datname = current_database()"
        " AND backend_xid IS NOT NULL"
    )

    def caught_idle():
        worker.signal_group(signal.SIGSTOP)
        with database.reading() as db:
            busy = db.scalar(writing)
        if busy:
            worker.signal_group(signal.SIGCONT)
        return not busy

    with closing(Database(worker.settings["database_url"])) as database:
        wait_until(caught_idle, "the worker to be between writes")


@pytest.mark.slow
def test_a_frozen_workers_search_is_finished_by_the_other_and_stays_so(
    deployment, api, other_worker
):
    first = deployment.worker
    with frozen(other_worker):
        search = searching(api, seconds=1.5)
        freeze_between_writes(first)
    try:
        finished = search.done(1)
    finally:
        first.signal_group(signal.SIGCONT)
    with frozen(other_worker):
        solved(api)
    assert search.phase(1) == finished
