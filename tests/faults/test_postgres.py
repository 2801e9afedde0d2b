"""PostgreSQL goes away, or one of its clients does."""

from contextlib import closing

import pytest
from sqlalchemy.exc import DBAPIError

from coreband.store import database as connections
from coreband.store.migrations import open_database
from coreband.store.tables import InstallationRow
from tests.faults.deployments import on_a_cluster, searching, solved, stopped
from tests.support.processes import wait_until
from tests.support.sessions import PEOPLE_FIRST, ok, refused


@on_a_cluster
@pytest.mark.slow
def test_a_search_whose_result_finds_no_database_is_done_again(deployment, api):
    workshop = solved(api)
    before, search = workshop.read(), searching(api, seconds=1.5)
    with workshop.events() as events, stopped(deployment.postgres):
        refused(workshop.post_keyed("one", PEOPLE_FIRST), 503, "unavailable")
        # The stream's end is what tells a browser to fetch afresh later.
        assert {event["revision"] for event in events} == {before["revision"]}
        wait_until(lambda: "out of reach" in deployment.worker.log, "the worker to notice")

    assert workshop.read() == before
    assert workshop.done(ok(workshop.post_keyed("one", PEOPLE_FIRST))["number"])["number"] == 2
    assert search.done(1)["result"]["portfolio_count"] > 0


def test_a_writer_that_falls_silent_loses_its_locks(postgres_url, monkeypatch):
    def lock(db):
        return db.get_one(InstallationRow, 1, with_for_update=True)

    def fall_silent_while_another_writes(database):
        with database.writing() as silent:
            lock(silent).address = "silent"
            monkeypatch.undo()
            with database.writing() as db:
                lock(db).address = "heard"

    monkeypatch.setattr(connections, "SILENT_WRITER_SECONDS", 1)
    with closing(open_database(postgres_url)) as database:
        with pytest.raises(DBAPIError):
            fall_silent_while_another_writes(database)
        with database.reading() as db:
            assert db.get_one(InstallationRow, 1).address == "heard"
