"""`coreband solve`: one result, with no server."""

import json
import math
import threading
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from coreband.cli.terminal import progress_bar, stdout_diverted

_SECONDS_TO_LOAD = 5


class Method(StrEnum):
    AUTO = "auto"
    EXACT = "exact"
    ESTIMATE = "estimate"


def _positive(seconds: float) -> float:
    if not 0 < seconds < math.inf:
        raise typer.BadParameter("must be a number of seconds above 0")
    return seconds


def solve(
    model_file: Annotated[Path, typer.Argument(metavar="MODEL", help="A model file (JSON).")],
    *,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    portfolios: Annotated[
        bool, typer.Option("--portfolios", help="List the non-dominated portfolios too.")
    ] = False,
    method: Annotated[
        Method, typer.Option(help="At the time limit, auto gives an estimate and exact fails.")
    ] = Method.AUTO,
    time_limit: Annotated[
        float, typer.Option(metavar="S", callback=_positive, help="Seconds to search for.")
    ] = 60,
    threads: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=1024, help="By default, one a core.")
    ] = None,
) -> None:
    """Find which projects to fund, discuss and drop."""
    from coreband.cli.summary import print_summary
    from coreband.model import reading, solving

    model = reading.read_model(model_file)
    solving.weight_ranges(model)  # Contradictions need not wait for the compiler.
    with stdout_diverted():
        _warm_up()
        with progress_bar() as show:
            solution = solving.solve(
                model,
                method=method.value,
                time_limit=time_limit,
                threads=threads,
                on_progress=lambda progress: show(progress.stage, progress.fraction),
            )
    if as_json:
        listing = {"portfolios": solution.project_ids()} if portfolios else {}
        typer.echo(json.dumps(solution.result.model_dump() | listing))
    else:
        print_summary(solution, with_portfolios=portfolios)


def _warm_up() -> None:
    """Loads the compiled search. Taking long means that it is being compiled, so say that."""
    from coreband.model.solving import warm_up

    message = "Getting the search ready. The first run on a machine has to compile it."
    notice = threading.Timer(_SECONDS_TO_LOAD, lambda: typer.echo(message, err=True))
    notice.start()
    try:
        warm_up()
    finally:
        notice.cancel()
