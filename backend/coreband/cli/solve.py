"""`coreband solve`: one result, with no server."""

import json
import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coreband.cli.terminal import progress_bar, stdout_diverted

if TYPE_CHECKING:
    from coreband.model import Model, Progress

_SECONDS_TO_LOAD = 5


class Method(StrEnum):
    AUTO = "auto"
    EXACT = "exact"
    ESTIMATE = "estimate"


def _positive(seconds: float) -> float:
    if not 0 < seconds < math.inf:
        raise typer.BadParameter("must be a number of seconds above 0")
    return seconds


ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A model file (JSON).")]
TimeLimit = Annotated[
    float, typer.Option(metavar="S", callback=_positive, help="Seconds to search for.")
]
Threads = Annotated[
    int | None, typer.Option(metavar="N", min=1, max=1024, help="By default, one a core.")
]


def solve(
    model_file: ModelFile,
    *,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    portfolios: Annotated[
        bool, typer.Option("--portfolios", help="List the non-dominated portfolios too.")
    ] = False,
    method: Annotated[
        Method, typer.Option(help="At the time limit, auto gives an estimate and exact fails.")
    ] = Method.AUTO,
    time_limit: TimeLimit = 60,
    threads: Threads = None,
) -> None:
    """Find which projects to fund, discuss and drop."""
    from coreband.cli.summary import print_summary
    from coreband.model import read_model
    from coreband.model.solution import solver

    model = read_model(model_file)
    with searching(model) as report:
        solution = solver.solve(
            model, method=method.value, time_limit=time_limit, threads=threads, on_progress=report
        )
    if as_json:
        listing = {"portfolios": solution.project_ids()} if portfolios else {}
        typer.echo(json.dumps(solution.result.model_dump() | listing))
    else:
        print_summary(solution, with_portfolios=portfolios)


@contextmanager
def searching(model: "Model") -> Iterator[Callable[["Progress"], None]]:
    """Readies the search, keeps standard output clean, and gives a way to show progress."""
    from coreband.model.solution.solver import weight_ranges

    weight_ranges(model)  # Contradictions need not wait for the compiler.
    with stdout_diverted():
        _warm_up()
        with progress_bar() as show:
            yield lambda progress: show(progress.stage, progress.fraction)


def _warm_up() -> None:
    """Loads the compiled search. Taking long means that it is being compiled, so say that."""
    from coreband.model import warm_up

    message = "Getting the search ready. The first run on a machine has to compile it."
    notice = threading.Timer(_SECONDS_TO_LOAD, lambda: typer.echo(message, err=True))
    notice.start()
    try:
        warm_up()
    finally:
        notice.cancel()
