"""Backups of either database, restored into either."""

import sqlite3
import subprocess
from contextlib import ExitStack, closing
from io import BytesIO

import pytest

from coreband.errors import CorebandError
from coreband.store import backups
from coreband.store.backups import back_up, restore
from coreband.store.migrations import open_database
from tests.support.coreband import COREBAND, environment, run_coreband
from tests.support.exports import decide, on_sqlite
from tests.support.history import read_everything, reopen_and_go_on, with_a_history
from tests.support.programmes import depot_plan
from tests.support.service import ADMIN_KEY, Service
from tests.support.sessions import PEOPLE_FIRST, Workshop, ok, parks


def backup_of(url) -> BytesIO:
    back_up(url, backup := BytesIO())
    backup.seek(0)
    return backup


@pytest.fixture
def serve(app, app_url):
    """Moves the app to another database."""
    with ExitStack() as stack:
        yield lambda url: Service(
            app, app_url, stack.enter_context(closing(open_database(url))), stack
        )


def test_the_commands_move_a_served_database_to_the_other_kind(
    service, api, database_url, postgres, tmp_path, serve
):
    service.start_worker()
    workshop = with_a_history(service, api)
    before, file = read_everything(workshop), tmp_path / "monday.db"
    on_postgres = database_url.startswith("postgres")
    other_url = f"sqlite:///{tmp_path / 'other.db'}" if on_postgres else postgres.new_database()

    for command, url in (("backup", database_url), ("restore", other_url)):
        ran = run_coreband(command, file, database_url=url)
        assert ran.returncode == 0, ran.stderr

    assert file.stat().st_mode & 0o777 == 0o600
    restored = serve(other_url)
    workshop = workshop.seen_by(restored.client(ADMIN_KEY))
    assert read_everything(workshop) == before
    restored.start_worker()
    reopen_and_go_on(workshop)
    restored.colleague(workshop)


@on_sqlite
def test_plans_and_a_changed_option_come_back_from_a_backup(
    service, api, database_url, tmp_path, serve
):
    service.start_worker()
    workshop = Workshop.start(api, depot_plan())
    workshop.done(1)
    reasons = dict.fromkeys(("cyber", "depot", "buses", "stops"), "A lean year")
    decide(workshop, ["cyber"], plan={"cyber": {"option": "bronze"}}, reasons=reasons)
    paths = ("/phases/1", "/phases/1/portfolios", "/decision")
    restore(backup_of(database_url), other_url := f"sqlite:///{tmp_path / 'other.db'}")
    restored = workshop.seen_by(serve(other_url).client(ADMIN_KEY))
    assert list(map(restored.read, paths)) == list(map(workshop.read, paths))
    assert restored.read("/decision")["choice"]["plan"]["cyber"]["option"] == "bronze"


@on_sqlite
def test_an_approved_plan_and_its_begun_work_come_back_from_a_backup(
    service, api, database_url, tmp_path, serve
):
    service.start_worker()
    original = Workshop.start(api, depot_plan())
    original.done(1)
    ok(original.put("/decision", revision=0, rule="maximin"))
    ok(original.post("/decision/sign-off", revision=1))
    again = Workshop(api, ok(original.post("/decision/plan-again", revision=2))["id"])
    again.done(1)
    ok(again.post("/replanning/status", report={"now": "2028"}))
    again.done(2)
    before = again.read("/replanning")
    assert before["approved"]["plan"] == original.read("/decision")["choice"]["plan"]
    assert before["marked"]

    restore(backup_of(database_url), other_url := f"sqlite:///{tmp_path / 'other.db'}")
    restored = again.seen_by(serve(other_url).client(ADMIN_KEY))
    assert restored.read("/replanning") == before


def test_a_backup_is_of_one_instant_and_holds_up_no_writer(
    api, unsolved, database_url, tmp_path, serve, monkeypatch
):
    def write_between_tables(*_):
        unsolved.add(PEOPLE_FIRST, parent=1)

    with monkeypatch.context() as patch:
        patch.setattr(backups, "_continue_numbering", write_between_tables)
        backup = backup_of(database_url)
    assert unsolved.read()["phase_count"] > 10

    restore(backup, url := f"sqlite:///{tmp_path / 'other.db'}")
    restored = serve(url)
    workshop = unsolved.seen_by(restored.client(ADMIN_KEY))
    assert (workshop.read()["phase_count"], len(workshop.read()["phases"])) == (1, 1)
    restored.start_worker()
    assert workshop.done(1)["result"]["portfolio_count"] == 2


def test_a_restore_overwrites_nothing(api, database_url):
    backup = backup_of(database_url)
    later = Workshop.start(api, parks())
    with pytest.raises(CorebandError, match="not empty"):
        restore(backup, database_url)
    assert later.read()["name"] == "Parks"


@pytest.mark.own_database
def test_a_failed_restore_says_why_and_can_be_tried_again(database_url, tmp_path):
    open_database(source := f"sqlite:///{tmp_path / 'source.db'}").close()
    sound = backup_of(source).read()

    def altered(statement):
        (file := tmp_path / "altered.db").write_bytes(sound)
        with closing(sqlite3.connect(file)) as connection, connection:
            connection.execute(statement)
        return file.read_bytes()

    for content, cause in (
        (b"Minutes of Monday", "not a file that"),
        *((sound[:-lost], "cut short") for lost in (1, 100, 2000, 4096, len(sound) // 2)),
        (sound[:-4096] + bytes(4096), "damaged"),
        (altered("DROP TABLE alembic_version"), "no Coreband data"),
        (altered("DROP TABLE drafts"), "lacks the table drafts"),
        (altered("UPDATE alembic_version SET version_num = '9999'"), "newer Coreband"),
        (altered("UPDATE installation SET first_account_id = 7"), "refer to nothing|foreign key"),
    ):
        with pytest.raises(CorebandError, match=cause):
            restore(BytesIO(content), database_url)
    restore(BytesIO(sound), database_url)


@on_sqlite
@pytest.mark.own_database
def test_a_backup_can_be_piped_into_a_restore(unsolved, tmp_path, serve):
    def pipe(command, data, content):
        arguments = [COREBAND, command, "-", "--data", data]
        ran = subprocess.run(
            arguments, env=environment(), input=content, stdout=subprocess.PIPE, check=True
        )
        return ran.stdout

    pipe("restore", tmp_path / "new", pipe("backup", tmp_path, b""))
    restored = serve(f"sqlite:///{tmp_path / 'new' / 'coreband.db'}")
    assert unsolved.seen_by(restored.client(ADMIN_KEY)).read()["name"] == "Parks"


def test_a_refused_backup_leaves_the_folder_as_it_was(tmp_path):
    (older := tmp_path / "older.db").write_text("Kept")
    for file, cause in ((older, "already exists"), (tmp_path / "new.db", "There is no database")):
        ran = run_coreband("backup", file, "--data", tmp_path / "mistyped")
        assert (ran.returncode, cause in ran.stderr) == (2, True), ran.stderr
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(older, "Kept")]
