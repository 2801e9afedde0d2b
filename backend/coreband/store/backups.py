"""A backup is an SQLite database, whichever kind it was taken from or is restored into.

Rows are copied at the schema they were written in. So a backup never migrates the database that
is being served, and a restore runs the same migrations as an upgrade would.
"""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from alembic.migration import MigrationContext
from alembic.util import CommandError
from sqlalchemy import JSON, Connection, LargeBinary, MetaData, Table, func, inspect, select
from sqlalchemy.exc import DBAPIError

from coreband.errors import CorebandError
from coreband.settings import SQLITE_HEADER, sqlite_url
from coreband.store.database import Database, require_database
from coreband.store.migrations import migrating, upgrade

ROWS_AT_ONCE = 50


def back_up(url: str, backup: IO[bytes]) -> None:
    """Writes the database as it stood at one instant, without blocking its writers."""
    require_database(url)
    with _explained("The backup failed"), TemporaryDirectory() as scratch:
        copy = Path(scratch, "backup.db")
        with _snapshot(url) as rows, _empty(sqlite_url(copy)) as target:
            _copy(rows, target)
        with copy.open("rb") as finished:
            shutil.copyfileobj(finished, backup)
        backup.flush()


def restore(backup: IO[bytes], url: str) -> None:
    """Fills an empty database, in one transaction."""
    with _explained("Nothing was restored"), TemporaryDirectory() as scratch:
        if backup.read(len(SQLITE_HEADER)) != SQLITE_HEADER:
            raise CorebandError("This is not a file that `coreband backup` wrote.")
        copy = Path(scratch, "backup.db")
        with copy.open("wb") as file:
            file.write(SQLITE_HEADER)
            shutil.copyfileobj(backup, file)
        _require_whole(copy)
        with _snapshot(sqlite_url(copy)) as rows, _empty(url) as target:
            _copy(rows, target)
            upgrade(target)


def _require_whole(backup: Path) -> None:
    """Refuses a damaged or truncated backup.

    The integrity check misses a last page that is cut short, since SQLite reads the missing bytes
    as zeros. So the file's length is checked too.
    """
    try:
        with closing(sqlite3.connect(backup)) as connection:
            pages, page_size, verdict = (
                connection.execute(f"PRAGMA {question}").fetchone()[0]
                for question in ("page_count", "page_size", "integrity_check(1)")
            )
        whole = verdict == "ok" and backup.stat().st_size >= pages * page_size
    except sqlite3.OperationalError:
        raise  # Such as a full disk, which says nothing about the backup.
    except sqlite3.DatabaseError:
        whole = False
    if not whole:
        raise CorebandError("Nothing was restored: the backup is cut short or damaged.")


@contextmanager
def _explained(outcome: str) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        raise CorebandError(f"{outcome}: {error}") from error
    except DBAPIError as error:
        raise CorebandError(f"{outcome}: {error.orig}") from error
    except CommandError as error:
        raise CorebandError(f"{outcome}: the data is from a newer Coreband. {error}") from error


@contextmanager
def _snapshot(url: str) -> Iterator[Connection]:
    with closing(Database(url)) as database, database.reading() as db:
        yield db.connection()


@contextmanager
def _empty(url: str) -> Iterator[Connection]:
    with closing(Database(url)) as database, migrating(database) as connection:
        if inspect(connection).has_table("alembic_version"):
            raise CorebandError(
                "The database is not empty, and a restore overwrites nothing. Name a new data "
                "folder or PostgreSQL database, before any server or worker has started on it."
            )
        yield connection


def _copy(source: Connection, target: Connection) -> None:
    revision = MigrationContext.configure(source).get_current_revision()
    if revision is None:
        raise CorebandError("The database holds no Coreband data.")
    upgrade(target, revision)
    originals, tables = _reflected(source).tables, _reflected(target).sorted_tables
    for table in reversed(tables):
        if table.name not in originals:
            raise CorebandError(f"The data lacks the table {table.name}.")
        target.execute(table.delete())  # The migrations put in a row or two.
    for table in tables:
        bulky = any(isinstance(column.type, LargeBinary) for column in table.columns)
        batches = {"yield_per": 1 if bulky else ROWS_AT_ONCE}
        rows = source.execute(select(originals[table.name]), execution_options=batches)
        for batch in rows.mappings().partitions():
            target.execute(table.insert(), [dict(row) for row in batch])
        _continue_numbering(target, table)


def _reflected(connection: Connection) -> MetaData:
    schema = MetaData()
    schema.reflect(connection)
    for table in schema.tables.values():
        for column in table.columns:
            if isinstance(column.type, JSON):
                column.type = JSON(none_as_null=True)
    return schema


def _continue_numbering(target: Connection, table: Table) -> None:
    """Moves PostgreSQL's sequence past the copied ids, which it does not notice by itself."""
    serial = table.autoincrement_column
    if serial is not None and target.dialect.name == "postgresql":
        sequence = func.pg_get_serial_sequence(table.name, serial.name)
        target.execute(select(func.setval(sequence, func.max(serial))))
