"""`coreband agenda`: the few projects to discuss, and what settling the others can lose."""

import time
from typing import Annotated

import typer

from coreband.cli.solve import ModelFile, Threads, TimeLimit, searching

_SHARE_TO_SOLVE = 0.7
"""Of the time limit. The agenda gets what is left."""


def agenda(
    model_file: ModelFile,
    *,
    size: Annotated[int, typer.Option(metavar="K", min=0, help="How many to discuss, at most.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the agenda as JSON.")] = False,
    time_limit: TimeLimit = 60,
    threads: Threads = None,
) -> None:
    """Pick the projects that most deserve discussion, and settle the rest."""
    from coreband import model as library
    from coreband.cli.summaries.agenda import print_agenda

    model = library.read_model(model_file)
    with searching(model) as report:
        deadline = time.monotonic() + time_limit
        solution = library.solve(
            model, time_limit=_SHARE_TO_SOLVE * time_limit, threads=threads, on_progress=report
        )
        found = library.draw_agenda(solution, size, time_limit=max(0, deadline - time.monotonic()))
    if as_json:
        typer.echo(found.model_dump_json(ensure_ascii=True))
    else:
        print_agenda(solution, found)
