"""An agenda, as a person reads it in a terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.table import Column, Table
from rich.text import Text

from coreband.cli.summaries.blocks import print_blocks
from coreband.cli.terminal import printable
from coreband.model.advice import Agenda
from coreband.model.schema.model import Model
from coreband.model.wording import (
    counted,
    format_share_bound,
)


def print_agenda(model: Model, agenda: Agenda) -> None:
    print_blocks(_blocks(model, agenda))


def _blocks(model: Model, agenda: Agenda) -> Iterator[RenderableType]:
    def share(loss: float, whole: str = "", *, ceiling: bool) -> str:
        if not agenda.value:
            return f"{loss:.4g}"
        return format_share_bound(loss / agenda.value, whole, ceiling=ceiling)

    catalog, others = model.catalog, len(agenda.fund) + len(agenda.drop)
    yield Text(f"Discuss {counted(agenda.size, 'project')}", style="bold")
    for place, key in enumerate(agenda.discuss, start=1):
        yield printable(f"{place:>4}  {catalog.project_label(key)}")
    yield Text(
        f"\nSettling {counted(others, 'other')} can lose at most"
        f" {share(agenda.loss_at_most, 'the value', ceiling=True)}.",
        style="bold",
    )
    yield "That would be a choice, and no proof of their statuses."
    for verdict, keys in (("Fund", agenda.fund), ("Drop", agenda.drop)):
        yield printable(f"{verdict} {len(keys):,}: {', '.join(keys) or 'none'}")
    headers = "To discuss", "Worst loss found", "At most"
    table = Table(*(Column(each, justify="right") for each in headers), box=None, pad_edge=False)
    for each in agenda.curve:
        found = share(each.loss_found, ceiling=False)
        at_most = share(each.loss_at_most, ceiling=True)
        style = "bold" if each.size == agenda.size else ""
        table.add_row(str(each.size), found, at_most, style=style)
    yield from ("", table)
