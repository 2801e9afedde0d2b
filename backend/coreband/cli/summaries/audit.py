"""An audit, as a person reads it in a terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from coreband.cli.summaries.blocks import figure_table, print_blocks, qualifier, with_entry
from coreband.cli.terminal import printable
from coreband.model.auditing import Audit
from coreband.model.schema.model import Model
from coreband.model.solution.results import (
    VERDICTS,
)
from coreband.model.wording import (
    counted,
    format_amount,
)


def print_audit(model: Model, audit: Audit) -> None:
    print_blocks(_blocks(model, audit))


def _standing_blocks(model: Model, audit: Audit) -> Iterator[RenderableType]:
    table = figure_table("", *(VERDICTS[each.status] for each in audit.standings))
    for title, side in (("On the list", "listed"), ("Not on it", "left_out")):
        shares = [getattr(each, side) for each in audit.standings]
        table.add_row(title, *(counted(len(each.projects), "project") for each in shares))
        for resource in model.resources:
            amounts = (format_amount(each.costs[resource.id], resource.unit) for each in shares)
            table.add_row(*map(printable, (f"  {resource.label}", *amounts)))
    yield table
    if not audit.statuses_proven:
        yield "These statuses are an estimate: not all are proven."


def _blocks(model: Model, audit: Audit) -> Iterator[RenderableType]:
    yield Text(printable(audit.verdict), style="bold")
    others = (f"It also breaks “{each.rstrip('.')}”." for each in audit.broken[1:])
    yield from map(printable, [*others, audit.loss_text, audit.weights_text, ""])
    if not audit.too_early:
        yield from _standing_blocks(model, audit)
    if audit.overturned:
        yield Text("\nOverturned. Each swap is better by itself.", style="bold")
    elif audit.improvement:
        yield printable(f"\nOne way to improve it: {audit.improvement.text}.")
    projects = model.catalog.projects
    for each in audit.overturned:
        hedge = qualifier(chosen=each.chosen, proven=each.proven)
        status = VERDICTS["exterior" if each.listed else "core"] + hedge
        swap = f". {each.swap.text}" if each.swap else ""
        yield printable(f"{status}: {projects[each.project].label_with(each.option)}{swap}.")
    if model.has_plans:
        entries = (with_entry(key, entry) for key, entry in audit.plan.items())
        yield printable(f"\nAudited as: {', '.join(entries)}")
