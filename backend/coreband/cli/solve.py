"""`coreband solve` and `coreband sweep`: results with no server."""

import json
import math
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coreband.cli.terminal import stdout_diverted

if TYPE_CHECKING:
    from coreband.model import BudgetLevel, Model, Progress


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
    from coreband.cli.summaries.result import print_summary
    from coreband.model import read_model
    from coreband.model.solution import solver

    model = read_model(model_file)
    with searching(model) as report:
        solution = solver.solve(
            model, method=method.value, time_limit=time_limit, threads=threads, on_progress=report
        )
    if as_json:
        listing: dict[str, object] = {"portfolios": solution.project_ids()} if portfolios else {}
        if portfolios and solution.model.has_plans:
            listing["plans"] = solution.plans()
        typer.echo(json.dumps(solution.result.model_dump() | listing))
    else:
        print_summary(solution, with_portfolios=portfolios)


@contextmanager
def searching(model: "Model") -> Iterator[Callable[["Progress"], None] | None]:
    """Readies the search, keeps standard output clean, and gives a terminal's `on_progress`."""
    from coreband.model import progress_bar, warm_up, weight_ranges

    weight_ranges(model)  # Refuses contradictory statements before the wait for the compiler.
    with stdout_diverted(), progress_bar() as show:
        warm_up()
        yield show if sys.stderr.isatty() else None


def sweep(
    model_file: ModelFile,
    *,
    resource: Annotated[str, typer.Option(metavar="ID", help="Whose budget to vary.")],
    budgets: Annotated[str, typer.Option(metavar="5,7,9", help="Amounts, between commas.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
    time_limit: TimeLimit = 60,
    threads: Threads = None,
) -> None:
    """See which projects to fund as a budget moves."""
    from coreband.cli.summaries.sweep import print_sweep
    from coreband.model import read_model
    from coreband.model.advice import variants

    amounts = [_amount(text) for text in budgets.split(",")]
    model = read_model(model_file)
    variants.budget_variants(model, resource, amounts)  # Refuses bad budgets before compiling.
    with searching(model) as report:
        levels = variants.sweep(
            model, resource, amounts, time_limit=time_limit, threads=threads, on_progress=report
        )
    if as_json:
        typer.echo(json.dumps([_flat(level) for level in levels]))
    else:
        print_sweep(model, resource, levels)


def _amount(text: str) -> float:
    if re.fullmatch(r"\s*0\d\d\s*", text):  # As in "1,000".
        cause = "commas part the budgets, so write each without thousands separators"
        raise typer.BadParameter(cause, param_hint="--budgets")
    try:
        return float(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a number", param_hint="--budgets") from None


def _flat(level: "BudgetLevel") -> dict[str, Any]:
    if level.result is None:
        return level.model_dump(exclude_none=True)
    return level.model_dump(exclude={"result", "conflict", "limit"}) | level.result.model_dump()
