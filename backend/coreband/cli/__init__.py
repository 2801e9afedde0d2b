"""The `coreband` command. Each subcommand imports what it needs only when it runs."""

import atexit
import gc
import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from coreband.cli.agenda import agenda
from coreband.cli.audit import audit
from coreband.cli.importing import import_sheet
from coreband.cli.service import backup, restore, serve, sign_in_link, worker
from coreband.cli.solve import solve, sweep
from coreband.cli.terminal import printable
from coreband.errors import CorebandError, LimitError

BAD_INPUT = 2
OUT_OF_REACH = 1


def main() -> None:
    # The engine has threads of its own, and those of NumPy's BLAS would only spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(10_000)  # Imports make many objects, and hardly any garbage.
    atexit.register(gc.freeze)  # Collecting Numba's objects on the way out takes most of a second.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every console can show every name.
        if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ:
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")  # Also into a file.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # Or the help comes in boxes.
    )
    app.callback()(_options)
    for command in (serve, worker, sign_in_link, backup, restore, solve, sweep, audit, agenda):
        app.command()(command)
    app.command("import")(import_sheet)
    try:
        sys.exit(app(prog_name="coreband", standalone_mode=False))
    except typer.TyperException as error:  # Typer's own report has the usage above it.
        typer.echo(error.format_message().replace("Value error, ", ""), err=True)
        sys.exit(BAD_INPUT)
    except CorebandError as error:
        typer.echo(printable(str(error)), err=True)
        sys.exit(OUT_OF_REACH if isinstance(error, LimitError) else BAD_INPUT)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"coreband {version('coreband')}")
        raise typer.Exit


def _options(
    _version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Decide which projects to fund when weights and scores are only roughly known."""
