import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime, timedelta, timezone

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import func, select, text
from sqlalchemy.exc import IntegrityError, InternalError, OperationalError

from coreband.errors import CorebandError
from coreband.store import database as connections
from coreband.store.migrations import open_database
from coreband.store.tables import AccountRow, FacilitatorRow, InstallationRow, SessionRow

pytestmark = pytest.mark.own_database


@pytest.fixture
def database(database_url):
    with closing(open_database(database_url)) as opened:
        yield opened


def test_the_migrations_make_exactly_the_tables(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), SessionRow.metadata) == []


def test_processes_that_start_at_once_migrate_once(database_url):
    script = "import sys; from coreband.store.migrations import *; open_database(sys.argv[1])"
    starting = [subprocess.Popen([sys.executable, "-c", script, database_url]) for _ in range(3)]
    assert [process.wait() for process in starting] == [0, 0, 0]
    with closing(open_database(database_url)) as database, database.reading() as db:
        assert db.scalar(select(func.count()).select_from(InstallationRow)) == 1


def test_foreign_keys_are_on_after_migrating(database):
    with pytest.raises(IntegrityError), database.writing() as db:
        db.add(FacilitatorRow(session_id="none", account_id=1))


def test_writers_that_read_first_lose_no_update(database):
    with database.writing() as db:
        db.add(SessionRow(id="s", name="S", join_code="S"))

    def advance(_):
        with database.writing() as db:
            db.get_one(SessionRow, "s", with_for_update=True).advance()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(advance, range(40)))
    with database.reading() as db:
        assert db.get_one(SessionRow, "s").revision == 40


def test_a_snapshot_stores_nothing_and_keeps_its_statements_prepared(postgres_url):
    with closing(open_database(postgres_url)) as database:
        for _ in range(10):
            with database.reading() as db:
                assert db.scalar(select(func.count(SessionRow.id))) == 0
                db.add(SessionRow(id="s", name="S", join_code="S"))
        with database.reading() as db:
            assert db.scalar(text("SELECT count(*) FROM pg_prepared_statements")) > 0
        with pytest.raises(InternalError, match="read-only"), database.reading() as db:
            db.execute(SessionRow.__table__.delete())


def test_a_connection_that_was_lost_while_idle_is_replaced(postgres_url, monkeypatch):
    monkeypatch.setattr(connections, "PING_AFTER_IDLE_SECONDS", 0)
    with closing(connections.Database(postgres_url)) as database, database.reading() as other:
        other.connection()
        with database.reading() as db:
            lost = db.scalar(select(func.pg_backend_pid()))
        assert other.scalar(select(func.pg_terminate_backend(lost, 60_000)))
        with database.reading() as db:
            assert db.scalar(select(func.pg_backend_pid())) != lost


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_a_writer_gives_up_waiting_for_its_turn(database, monkeypatch):
    monkeypatch.setattr(connections, "LOCK_WAIT_SECONDS", 0)
    with database.writing(), pytest.raises(OperationalError, match="locked"), database.writing():
        pass
    with database.writing() as db:
        assert db.get(InstallationRow, 1) is not None


def test_a_time_keeps_its_instant(database):
    noon = datetime(2030, 1, 1, 12, tzinfo=timezone(timedelta(hours=2)))
    with database.writing() as db:
        db.add(AccountRow(id=1, username="kim", created_at=noon))
    with database.reading() as db:
        assert db.get_one(AccountRow, 1).created_at == noon


def test_a_database_of_a_later_release_is_left_alone(database):
    with database.writing() as db:
        db.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(CorebandError, match="newer Coreband"):
        open_database(database.url)


@pytest.mark.parametrize("url", ["nonsense", "mysql://user:secret@host/name", "sqlite://"])
def test_an_unusable_url_names_the_setting_and_not_the_password(url):
    with pytest.raises(CorebandError, match="COREBAND_DATABASE_URL") as raised:
        open_database(url)
    assert "secret" not in str(raised.value)


def test_a_file_that_is_no_database_is_reported(tmp_path):
    (tmp_path / "notes.db").write_text("Not a database at all. " * 100)
    with pytest.raises(CorebandError, match="cannot be opened"):
        open_database(f"sqlite:///{tmp_path / 'notes.db'}")
