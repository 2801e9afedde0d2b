"""The commands that run the service, and that back its database up and restore it."""

import os
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Annotated

import typer

from coreband.errors import CorebandError

DEFAULT_DATA = Path("coreband-data")
DataOption = Annotated[
    Path,
    typer.Option(
        metavar="DIR",
        file_okay=False,
        help="The folder of the SQLite database. Unused when COREBAND_DATABASE_URL is set.",
    ),
]


def serve(
    host: Annotated[
        str | None,
        typer.Option(help="The address to listen on: 127.0.0.1, or with --room all of them."),
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")] = 8000,
    data: DataOption = DEFAULT_DATA,
    demo: Annotated[
        bool, typer.Option("--demo", help="Add a demo session, and print a sign-in link.")
    ] = False,
    room: Annotated[
        bool, typer.Option("--room", help="Let phones on this network in, and show the address.")
    ] = False,
) -> None:
    """Serve the API and the app."""
    from coreband.api import server

    usual_host = "0.0.0.0" if room else "127.0.0.1"  # noqa: S104
    server.serve(host or usual_host, port, data, demo, room)


def worker(
    check: Annotated[
        bool, typer.Option("--check", help="Only ask whether this machine's worker answers.")
    ] = False,
) -> None:
    """Run a Celery worker.

    It needs COREBAND_DATABASE_URL and COREBAND_REDIS_URL.
    """
    from coreband.jobs.celery_runner import run_worker, worker_is_alive

    if not check:
        run_worker()
    elif not worker_is_alive():
        typer.echo("No worker on this machine answers.", err=True)
        raise typer.Exit(1)


def sign_in_link(
    account: Annotated[
        str | None, typer.Argument(help="Whom to sign in; by default the first facilitator.")
    ] = None,
    data: DataOption = DEFAULT_DATA,
) -> None:
    """Print a link that signs a facilitator in once."""
    from coreband.settings import read_settings
    from coreband.store.database import require_database
    from coreband.store.migrations import open_database
    from coreband.workshop.installation.service import link_notice, new_sign_in_link

    require_database(url := read_settings().database_in(data))
    with closing(open_database(url)) as database:
        typer.echo(link_notice(new_sign_in_link(database, account)))


def backup(
    file: Annotated[Path, typer.Argument(help="A new file, or - for standard output.")],
    data: DataOption = DEFAULT_DATA,
) -> None:
    """Copy the database to a file, also while it is served."""
    from coreband.settings import read_settings
    from coreband.store.backups import back_up

    url = read_settings().database_in(data)
    if file == Path("-"):
        back_up(url, sys.stdout.buffer)
        return
    with _new_file(file) as written:
        back_up(url, written)
    typer.echo(f"Backed up to {file}.", err=True)


def restore(
    file: Annotated[
        typer.FileBinaryRead, typer.Argument(help="A backup, or - for standard input.")
    ],
    data: DataOption = DEFAULT_DATA,
) -> None:
    """Fill a new, empty database from a backup."""
    from coreband.settings import read_settings
    from coreband.store import backups

    backups.restore(file, read_settings().database_in(data))
    typer.echo("Restored.", err=True)


@contextmanager
def _new_file(path: Path) -> Iterator[IO[bytes]]:
    """It gets its name only once it is whole, and only its owner may read it."""
    try:
        if path.exists():
            raise CorebandError(f"{path} already exists. Name a new file.")
        with TemporaryDirectory(dir=path.parent, prefix=".coreband-") as beside:
            unfinished = Path(beside, path.name)
            unfinished.touch(0o600)
            with unfinished.open("wb") as file:
                yield file
                os.fsync(file.fileno())
            unfinished.replace(path)
    except OSError as error:
        raise CorebandError(f"{path} cannot be written: {error.strerror}.") from error
