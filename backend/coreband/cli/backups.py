"""The commands that back the database up and restore it."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Annotated

import typer

from coreband.cli.service import DEFAULT_DATA, DataOption
from coreband.errors import CorebandError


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
