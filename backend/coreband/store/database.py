"""The connection to SQLite or PostgreSQL, and its two kinds of transaction."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Lock
from typing import Any

from pydantic_core import from_json, to_json
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import ArgumentError, InvalidatePoolError, OperationalError
from sqlalchemy.orm import Session as Transaction
from sqlalchemy.pool import ConnectionPoolEntry

from coreband.errors import CorebandError, Flaw, InvalidInputError
from coreband.store.disks import has_room, means_disk_full

__all__ = ["Database", "Transaction", "require_database", "sqlite_file_of"]

LOCK_WAIT_SECONDS = 30
SILENT_WRITER_SECONDS = 60
"""PostgreSQL ends a write that is idle for so long, or a frozen server would keep its locks."""
FULL_FOR_SECONDS = 30
"""How long the disk counts as full after it has refused a write."""
PING_AFTER_IDLE_SECONDS = 0.25
"""A connection to PostgreSQL that has been idle for longer is pinged before it is used."""

# Without these, a connection to a machine that has vanished waits for hours.
_POSTGRESQL_TIMEOUTS = {
    "connect_timeout": "5",
    "keepalives_idle": "30",
    "keepalives_interval": "10",
    "keepalives_count": "3",
}


class Database:
    _reader: Engine
    _writer: Engine

    def __init__(self, url: str) -> None:
        self.url = url
        self.engine = _engine_for(_parse(url))
        self._full_until = 0.0
        self._writers = Lock()
        event.listen(self.engine, "handle_error", self._notice_full_disk)
        if self.is_sqlite:
            self._reader = self.engine
            # A transaction that reads and then writes would fail at once if another wrote between.
            self._writer = self.engine.execution_options(begin="BEGIN IMMEDIATE")
        else:
            self._reader = self.engine.execution_options(
                isolation_level="REPEATABLE READ", postgresql_readonly=True
            )
            self._writer = self.engine

    @property
    def is_sqlite(self) -> bool:
        return self.engine.dialect.name == "sqlite"

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """One consistent snapshot. It never waits for a writer."""
        with Transaction(self._reader) as db:
            yield db
            if not self.is_sqlite:  # After a rollback, psycopg drops its prepared statements.
                db.expunge_all()
                db.commit()

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Commits on leaving, or stores nothing if an error is raised."""
        with (
            self._sole_writer(),
            Transaction(self._writer, expire_on_commit=False) as db,
            db.begin(),
        ):
            if not self.is_sqlite:
                limit = f"idle_in_transaction_session_timeout = '{SILENT_WRITER_SECONDS}s'"
                db.connection().exec_driver_sql(f"SET LOCAL {limit}")
            yield db

    def is_full(self) -> bool:
        """Whether the disk is full: it has little free space, or has just refused a write.

        The refusal is the only sign that we get from PostgreSQL, or of a quota.
        """
        file = sqlite_file_of(self.url)
        return time.monotonic() < self._full_until or (file is not None and not has_room(file))

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _sole_writer(self) -> Iterator[None]:
        """On SQLite, makes this process's writers wait in line.

        SQLite's own waiting is to sleep and try again, in which a writer can lose to newcomers for
        ever.
        """
        if not self.is_sqlite:
            yield
            return
        if not self._writers.acquire(timeout=LOCK_WAIT_SECONDS):
            raise OperationalError(None, None, TimeoutError("database is locked"))
        try:
            yield
        finally:
            self._writers.release()

    def _notice_full_disk(self, failure: ExceptionContext) -> None:
        if means_disk_full(failure.original_exception):
            self._full_until = time.monotonic() + FULL_FOR_SECONDS


def sqlite_file_of(url: str) -> Path | None:
    parsed = _parse(url)
    return Path(parsed.database or "") if parsed.get_backend_name() == "sqlite" else None


def require_database(url: str) -> None:
    """Refuses an SQLite file that does not exist, since connecting would create an empty one."""
    if (file := sqlite_file_of(url)) is not None and not file.is_file():
        raise CorebandError(f"There is no database at {file}.")


def _parse(text: str) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in {"postgres", "postgresql"}:
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in {None, "", ":memory:"}:
        return url
    cause = "must look like postgresql://user:password@host/name or sqlite:///path/to/file"
    raise InvalidInputError(Flaw("COREBAND_DATABASE_URL", cause))


def _engine_for(url: URL) -> Engine:
    shared: dict[str, Any] = {
        "json_serializer": lambda document: to_json(document).decode(),
        "json_deserializer": from_json,
        "hide_parameters": True,
        "pool_size": 10,
        "pool_use_lifo": True,
    }
    if url.get_backend_name() != "sqlite":
        url = url.set(query={**_POSTGRESQL_TIMEOUTS, **url.query})
        return _with_ping_after_idling(create_engine(url, **shared))
    file = Path(url.database or "")
    file.parent.mkdir(0o700, parents=True, exist_ok=True)
    with suppress(FileExistsError):  # SQLite would let everyone read it.
        file.touch(0o600, exist_ok=False)
    engine = create_engine(
        url, max_overflow=-1, connect_args={"timeout": LOCK_WAIT_SECONDS}, **shared
    )
    event.listen(engine, "connect", _prepare_sqlite)
    event.listen(engine, "begin", _begin_sqlite)
    return engine


def _with_ping_after_idling(engine: Engine) -> Engine:
    """Like `pool_pre_ping`, but a connection that was used a moment ago is not pinged."""

    @event.listens_for(engine, "checkin")
    def trust(_connection: object, entry: ConnectionPoolEntry) -> None:
        entry.info["trusted_until"] = time.monotonic() + PING_AFTER_IDLE_SECONDS

    @event.listens_for(engine, "checkout")
    def ping(connection: Any, entry: ConnectionPoolEntry, _proxy: object) -> None:
        if time.monotonic() > entry.info.get("trusted_until", float("inf")):
            try:
                engine.dialect.do_ping(connection)
            except engine.dialect.loaded_dbapi.Error as error:
                raise InvalidatePoolError from error

    return engine


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None  # We send BEGIN ourselves.
    connection.execute("PRAGMA foreign_keys = ON")


def _begin_sqlite(connection: Connection) -> None:
    connection.exec_driver_sql(connection.get_execution_options().get("begin", "BEGIN"))
