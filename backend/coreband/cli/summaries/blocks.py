"""What the summaries share."""

from collections.abc import Iterable

from rich.console import Console, RenderableType
from rich.table import Column, Table

from coreband.cli.terminal import printable
from coreband.model.schema.plans import PlanEntry
from coreband.model.solution.results import (
    Status,
)

COLOURS: dict[Status, str] = {"core": "green", "borderline": "yellow", "exterior": "red"}


def plain_console() -> Console:
    """Users' text is never read as markup."""
    return Console(markup=False, emoji=False, highlight=False)


def print_blocks(blocks: Iterable[RenderableType]) -> None:
    console = plain_console()
    for block in blocks:
        console.print(block)


def qualifier(*, chosen: bool, proven: bool) -> str:
    """What follows a status that the room chose, or that is not proven."""
    if chosen:
        return " by choice"
    return "" if proven else " so far"


def with_entry(key: str, entry: PlanEntry) -> str:
    option = f" ({entry['option']})" if "option" in entry else ""
    return key + option + (f" from {entry['start']}" if "start" in entry else "")


def figure_table(first: str, *others: str) -> Table:
    figures = (Column(printable(title), justify="right", overflow="fold") for title in others)
    return Table(Column(first, overflow="fold"), *figures, box=None, pad_edge=False)
