"""An agenda, as a person reads it in a terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.table import Column, Table
from rich.text import Text

from coreband.cli.summaries.blocks import print_blocks
from coreband.cli.terminal import printable
from coreband.model.advice import Agenda
from coreband.model.solution.results import Result, Solution
from coreband.model.wording import (
    counted,
    format_share_bound,
)


def print_agenda(solution: Solution, agenda: Agenda) -> None:
    print_blocks(_blocks(solution, agenda))


def _settled_by(agenda: Agenda) -> set[str]:
    """The projects that would become the room's choice. A rule already fixes the rest."""
    return set(agenda.change.rule.chosen()) if agenda.change else set()


def _what_is_settled(result: Result, settled: set[str], others: int) -> Iterator[str]:
    yield "That would be the room’s choice, and no proof."
    proven = sum(
        each.id in settled and each.proven and each.status != "borderline"
        for each in result.projects
    )
    if proven:
        yield f"It includes {counted(proven, 'project')} whose status is proven now."
    if fixed := others - len(settled):
        yield f"A rule already fixes {counted(fixed, 'more project')}, listed here too."


def _blocks(solution: Solution, agenda: Agenda) -> Iterator[RenderableType]:
    def share(loss: float, whole: str = "", *, ceiling: bool) -> str:
        if not agenda.value:
            return f"{loss:.4g}"
        return format_share_bound(loss / agenda.value, whole, ceiling=ceiling)

    catalog, others = solution.model.catalog, len(agenda.fund) + len(agenda.drop)
    extent = counted(agenda.size, "project") if agenda.size else "no project"
    yield Text(f"Discuss {extent}", style="bold")
    for place, key in enumerate(agenda.discuss, start=1):
        yield printable(f"{place:>4}  {catalog.project_label(key)}")
    if settled := _settled_by(agenda):
        loss = share(agenda.loss_at_most, "the value", ceiling=True)
        outcome = f"can lose at most {loss}" if agenda.loss_at_most else "loses nothing"
        yield Text(f"\nSettling {counted(len(settled), 'other')} {outcome}.", style="bold")
        yield from _what_is_settled(solution.result, settled, others)
    else:
        yield Text("\nNo other project is open, so nothing needs settling.", style="bold")
    for verdict, keys in (("Fund", agenda.fund), ("Drop", agenda.drop)):
        if keys:
            yield printable(f"{verdict} {len(keys):,}: {', '.join(keys)}")
    headers = "To discuss", "Worst loss found", "At most"
    table = Table(*(Column(each, justify="right") for each in headers), box=None, pad_edge=False)
    for each in agenda.curve:
        found = share(each.loss_found, ceiling=False)
        at_most = share(each.loss_at_most, ceiling=True)
        style = "bold" if each.size == agenda.size else ""
        table.add_row(str(each.size), found, at_most, style=style)
    yield from ("", table)
