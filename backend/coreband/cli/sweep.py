"""`coreband sweep`: the result at each of several budgets."""

import json
import re
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coreband.cli.solve import ModelFile, Threads, TimeLimit, searching

if TYPE_CHECKING:
    from coreband.model.advice import BudgetLevel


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
    from coreband.cli.sweep_summary import print_sweep
    from coreband.model import read_model
    from coreband.model.advice import variants

    amounts = [_amount(text) for text in budgets.split(",")]
    model = read_model(model_file)
    variants.budget_variants(model, resource, amounts)  # A flaw need not wait for the compiler.
    with searching(model) as report:
        levels = variants.sweep(
            model, resource, amounts, time_limit=time_limit, threads=threads, on_progress=report
        )
    if as_json:
        typer.echo(json.dumps([_flat(level) for level in levels]))
    else:
        print_sweep(model, resource, levels)


def _amount(text: str) -> float:
    if re.fullmatch(r"\s*0\d\d\s*", text):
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
