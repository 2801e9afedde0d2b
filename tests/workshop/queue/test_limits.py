"""A full queue refuses with a time to wait."""

from concurrent.futures import ThreadPoolExecutor

from sqlalchemy import select

from coreband.store.tables import JobRow
from coreband.workshop.queue import service as queue
from tests.support.processes import wait_until
from tests.support.sessions import Workshop, ok, parks, seconds_to_wait


def test_a_full_queue_refuses_more_and_stores_nothing(api, unsolved, monkeypatch):
    monkeypatch.setattr(queue, "MOST_JOBS_A_SESSION", 2)
    monkeypatch.setattr(queue, "MOST_JOBS", 3)
    unsolved.add()
    assert seconds_to_wait(unsolved.post("/phases", changes=[]))
    assert seconds_to_wait(unsolved.post("/preview", changes=[]))
    assert len(unsolved.read()["phases"]) == 2
    Workshop.start(api, parks())
    assert seconds_to_wait(api.post("/sessions", json={"model": parks()}))
    assert len(ok(api.get("/sessions"))) == 2
    ok(unsolved.post("/phases/2/cancel"))
    assert unsolved.add() == 3
    assert seconds_to_wait(unsolved.post("/phases/2/retry"))


def test_a_session_holds_only_so_many_requests_open(service, unsolved, monkeypatch):
    def is_asked():
        with service.database.reading() as db:
            return db.scalar(select(JobRow.id).filter_by(kind="preview"))

    monkeypatch.setattr(queue, "MOST_AWAITED_A_SESSION", 1)
    with ThreadPoolExecutor() as pool:
        pool.submit(unsolved.post, "/preview", changes=[])
        wait_until(is_asked)
        assert seconds_to_wait(unsolved.post("/preview", changes=[])) == 1
        unsolved.add()
        ok(unsolved.delete())
