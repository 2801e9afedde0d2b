"""`coreband audit`: whether a list of projects holds."""

import csv
import time
from typing import TYPE_CHECKING, Annotated

import typer

from coreband.cli.solve import ModelFile, Threads, TimeLimit, searching
from coreband.errors import Flaw, InvalidInputError

if TYPE_CHECKING:
    from coreband.model import Model
    from coreband.model.schema.plans import Plan

_SHARE_TO_SOLVE = 0.6
"""Of the time limit. The audit gets what is left."""


def audit(
    model_file: ModelFile,
    *,
    projects: Annotated[
        str | None, typer.Option(metavar="A,B,C", help="The list: ids or names, between commas.")
    ] = None,
    tag: Annotated[
        str | None, typer.Option(metavar="NAME=VALUE", help="The list: all with this tag.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the audit as JSON.")] = False,
    time_limit: TimeLimit = 60,
    threads: Threads = None,
) -> None:
    """See whether your own list of projects holds."""
    from coreband import model as library
    from coreband.cli.summaries.audit import print_audit

    if (projects is None) == (tag is None):
        raise typer.BadParameter("give one of the two", param_hint="--projects or --tag")
    model = library.read_model(model_file)
    listed = _named(model, projects or "") if tag is None else _tagged(model, tag)
    with searching(model) as report:
        deadline = time.monotonic() + time_limit
        solution = library.solve(
            model, time_limit=_SHARE_TO_SOLVE * time_limit, threads=threads, on_progress=report
        )
        left = max(0, deadline - time.monotonic())
        found = library.audit(solution, list(listed), listed, time_limit=left, on_progress=report)
    if as_json:
        typer.echo(found.model_dump_json(ensure_ascii=True))
    else:
        print_audit(model, found)


def _named(model: "Model", text: str) -> "Plan":
    """A name with a comma in it goes in double quotes, as in a CSV file."""
    from coreband.model.auditing.sources import matched

    rows = csv.reader(text.splitlines(), skipinitialspace=True)
    names = [name for row in rows for name in row]
    entries, unmatched, repeated = matched(model, names)
    if unmatched:
        raise InvalidInputError(
            *(Flaw("--projects", f"“{one.text}” {one.cause}") for one in unmatched)
        )
    for place in repeated:
        typer.echo(f"--projects: {names[place - 1]!r} is a repeat, and counts once.", err=True)
    return entries


def _tagged(model: "Model", text: str) -> "Plan":
    from coreband.model.auditing.sources import tagged

    name, equals, value = text.partition("=")
    if not equals:
        raise typer.BadParameter("must be NAME=VALUE, as in funded=Yes", param_hint="--tag")
    return {key: {} for key in tagged(model, name, value)}
