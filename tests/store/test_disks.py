"""Data folders that are oddly named, full, or on another machine."""

import sqlite3
import tempfile
from contextlib import closing
from io import BytesIO
from pathlib import PurePosixPath, PureWindowsPath
from types import SimpleNamespace

import psutil
import pytest
from sqlalchemy import event

from coreband.errors import CorebandError
from coreband.settings import Settings, sqlite_url
from coreband.store import database as connections
from coreband.store import disks
from coreband.store.backups import back_up, restore
from coreband.store.database import sqlite_file_of
from coreband.store.migrations import open_database
from tests.support.coreband import client_of
from tests.support.exports import on_sqlite
from tests.support.processes import wait_until
from tests.support.sessions import ok, refused

ODD_NAMES = ["what now?", "town%20hall", "100% #1 ö@"]


@pytest.mark.parametrize("name", ODD_NAMES)
def test_the_database_is_in_its_folder_and_private_whatever_that_is_called(
    tmp_path, monkeypatch, name
):
    (folder := tmp_path / name).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    open_database(url := Settings().database_in(folder)).close()
    back_up(url, backup := BytesIO())
    restore(BytesIO(backup.getvalue()), Settings().database_in(folder / name))

    files = {path: path.stat().st_mode & 0o777 for path in tmp_path.rglob("*") if path.is_file()}
    assert files == {folder / "coreband.db": 0o600, folder / name / "coreband.db": 0o600}


@pytest.mark.parametrize("name", ODD_NAMES[:2])
def test_a_database_that_the_first_release_misplaced_is_still_used(tmp_path, caplog, name):
    open_database(url := f"sqlite:///{tmp_path / name / 'coreband.db'}").close()
    assert sqlite_file_of(Settings().database_in(tmp_path / name)) == sqlite_file_of(url)
    assert f"is at {sqlite_file_of(url)}" in caplog.text


def test_an_old_sqlite_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(CorebandError, match=r"needs 3\.35 or newer"):
        open_database(sqlite_url(tmp_path / "coreband.db"))


def mount(monkeypatch, kinds):
    mounts = [SimpleNamespace(mountpoint=str(at), fstype=kind) for at, kind in kinds.items()]
    monkeypatch.setattr(psutil, "disk_partitions", lambda **_: mounts)


def test_a_drive_is_known_by_its_nearest_mount_or_its_share(monkeypatch):
    mount(monkeypatch, {"/": "ext4", "/home": "nfs4", "/home/fast": "xfs", "/far": "fuse.sshfs"})
    remote = [PurePosixPath("/home/kim/a"), PurePosixPath("/far/a"), PureWindowsPath(r"\\hq\all\a")]
    local = [PurePosixPath("/homely/a"), PurePosixPath("/home/fast/a"), PureWindowsPath(r"C:\a")]
    assert list(filter(disks.is_on_network_drive, remote + local)) == remote


def test_a_network_drive_gets_a_warning_and_no_write_ahead_log(tmp_path, monkeypatch, caplog):
    def journal_mode():
        with closing(open_database(sqlite_url(tmp_path / "a.db"))) as it, it.reading() as db:
            return db.connection().exec_driver_sql("PRAGMA journal_mode").scalar()

    assert (journal_mode(), caplog.text) == ("wal", "")
    mount(monkeypatch, {tmp_path: "cifs"})
    assert journal_mode() == "delete"
    assert "network drive" in caplog.text


def refuse_to_grow(database):
    """Has the database itself raise the error of a full disk."""
    if database.is_sqlite:
        event.listen(database.engine, "checkout", lambda to, *_: to.execute(NO_MORE_PAGES))
        return
    with database.engine.begin() as connection:
        connection.exec_driver_sql(NO_MORE_SESSIONS)


NO_MORE_PAGES = "PRAGMA max_page_count = 1"
NO_MORE_SESSIONS = """
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
    CREATE TRIGGER refusing BEFORE INSERT ON sessions EXECUTE FUNCTION refuse()
"""


@pytest.mark.own_database
def test_a_full_disk_is_named_and_the_server_is_not_ready_for_a_while(
    service, api, app_url, monkeypatch
):
    monkeypatch.setattr(connections, "FULL_FOR_SECONDS", 2)
    refuse_to_grow(service.database)
    writes = (api.post("/sessions", json={"name": "x" * 100}) for _ in range(200))
    failed = next(response for response in writes if not response.is_success)
    with client_of(app_url) as client:
        for response in (failed, client.get("/readyz")):
            refused(response, 503, "unavailable")
            assert "disk is full" in response.json()["detail"]
        wait_until(lambda: client.get("/readyz").is_success, "readiness")


@on_sqlite
def test_a_disk_without_room_is_not_ready_before_any_write(service, app_url, monkeypatch):
    with client_of(app_url) as client:
        ok(client.get("/readyz"))
        monkeypatch.setattr(disks, "LEAST_FREE_BYTES", 2**70)
        refused(client.get("/readyz"), 503, "unavailable")
