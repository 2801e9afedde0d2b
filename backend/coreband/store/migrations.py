"""Brings the database up to date at start, however many processes start at once."""

import logging
import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from pathlib import Path
from typing import cast

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Connection, func, select
from sqlalchemy.exc import DBAPIError

from coreband.errors import CorebandError
from coreband.store.database import LOCK_WAIT_SECONDS, Database, sqlite_file_of
from coreband.store.disks import is_on_network_drive

MIGRATION_LOCK = int.from_bytes(b"coreband")
OLDEST_SQLITE = (3, 35)
"""The first with RETURNING."""


def open_database(url: str) -> Database:
    """Connect, and run the migrations that are missing."""
    if (file := sqlite_file_of(url)) is not None:
        _check_sqlite(file)
    try:
        with ExitStack() as on_failure:
            database = on_failure.enter_context(closing(Database(url)))
            with migrating(database) as connection:
                upgrade(connection)
            on_failure.pop_all()
    except (OSError, sqlite3.Error) as error:
        raise CorebandError(f"The database cannot be opened: {error}") from error
    except DBAPIError as error:
        raise CorebandError(f"The database cannot be opened: {error.orig}") from error
    except CommandError as error:
        raise CorebandError(f"The database is from a newer Coreband. {error}") from error
    return database


def migrating(database: Database) -> AbstractContextManager[Connection]:
    """A transaction in which no other process changes the tables."""
    file = sqlite_file_of(database.url)
    return _alone_on_sqlite(database, file) if file else _alone_on_postgresql(database)


def upgrade(connection: Connection, revision: str = "head") -> None:
    command.upgrade(_alembic_config(connection), revision)


def _check_sqlite(file: Path) -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise CorebandError(
            f"This Python has SQLite {sqlite3.sqlite_version}, and Coreband needs "
            f"{'.'.join(map(str, OLDEST_SQLITE))} or newer. Install a newer Python, "
            "or set COREBAND_DATABASE_URL to a PostgreSQL database."
        )
    if is_on_network_drive(file.resolve()):
        logging.getLogger(__name__).warning(
            "%s is on a network drive, where SQLite is slow and a lost connection can damage it. "
            "Keep the data on this machine's own disk, with `--data`.",
            file,
        )


def _alembic_config(connection: Connection) -> Config:
    package = Path(__file__).parents[1]
    in_wheel, in_checkout = package / "migrations", package.parents[1] / "alembic"
    scripts = in_wheel if in_wheel.is_dir() else in_checkout
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    return config


@contextmanager
def _alone_on_postgresql(database: Database) -> Iterator[Connection]:
    with database.engine.begin() as connection:
        connection.execute(select(func.pg_advisory_xact_lock(MIGRATION_LOCK)))
        yield connection


@contextmanager
def _alone_on_sqlite(database: Database, file: Path) -> Iterator[Connection]:
    with database.engine.connect().execution_options(begin="BEGIN IMMEDIATE") as connection:
        driver = cast(sqlite3.Connection, connection.connection.driver_connection)
        connection.detach()  # Never back into the pool with its foreign keys off.
        # The write-ahead log needs shared memory, which a network drive does not give.
        _set_journal_mode(driver, "DELETE" if is_on_network_drive(file.resolve()) else "WAL")
        # Rebuilding a table with foreign keys on would delete its children.
        driver.execute("PRAGMA foreign_keys = OFF")
        with connection.begin():
            yield connection
            if driver.execute("PRAGMA foreign_key_check").fetchone():
                raise CorebandError("The database has rows that refer to nothing.")


def _set_journal_mode(driver: sqlite3.Connection, mode: str) -> None:
    """Retries while the database is busy, since this one statement ignores the busy timeout."""
    deadline = time.monotonic() + LOCK_WAIT_SECONDS
    while True:
        try:
            driver.execute(f"PRAGMA journal_mode = {mode}")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
        else:
            return
