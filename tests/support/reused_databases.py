"""One open database of each kind for a whole test process.

Making one, migrating it and compiling its queries would cost more than most tests do.
"""

from contextlib import closing, contextmanager

from sqlalchemy import text

from coreband.store.database import Database
from coreband.store.migrations import open_database
from coreband.store.tables import InstallationRow

_OPEN: dict[str, Database] = {}


@contextmanager
def reusing(url):
    with closing(open_database(url)) as _OPEN[url]:
        yield url
    del _OPEN[url]


@contextmanager
def opened(url):
    """A reused database stays open, and is left as the migrations made it."""
    if url not in _OPEN:
        with closing(open_database(url)) as database:
            yield database
        return
    try:
        yield _OPEN[url]
    finally:
        _empty(_OPEN[url])


def _empty(database):
    tables = InstallationRow.metadata.sorted_tables
    with database.writing() as db:
        for table in reversed(tables):
            db.execute(table.delete())
        db.add(InstallationRow(id=1))
    if not database.is_sqlite:
        with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as db:
            db.execute(text("SELECT setval(seqrelid, 1, false) FROM pg_sequence"))
            # Or the order of a test's rows would depend on the gaps that earlier tests left.
            db.execute(text(f"VACUUM {', '.join(table.name for table in tables)}"))
