"""A budget sweep, as a person reads it in a terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.table import Column, Table
from rich.text import Text

from coreband.cli.summaries.blocks import COLOURS, print_blocks
from coreband.cli.terminal import printable
from coreband.model.advice import BudgetLevel
from coreband.model.schema.model import Model
from coreband.model.solution.results import (
    TOO_EARLY,
    OptionResult,
    Result,
    format_core_index,
)
from coreband.model.wording import (
    format_amount,
    format_number,
    from_to,
)

_SHADES = "░▒▓"
_LEGEND = "█ Fund   ▓▒░ Discuss, by falling core index   · Drop   ? not proven"
_MOST_IN_FIGURES = 6
"""More budgets than this fit a terminal only as shades."""


def print_sweep(model: Model, resource: str, levels: list[BudgetLevel]) -> None:
    print_blocks(_blocks(model, resource, levels))


def _blocks(model: Model, resource: str, levels: list[BudgetLevel]) -> Iterator[RenderableType]:
    unit = model.catalog.resources[resource].unit
    names = [printable(format_amount(level.budget, unit, rounded=False)) for level in levels]
    yield _levels(names, levels)
    if model.catalog.resources[resource].pots:
        yield "\nAll pots change in proportion."
    for name, level in zip(names, levels, strict=True):
        if obstacle := level.conflict or level.limit:
            yield printable(f"\nAt {name}: {obstacle}")
    solved = {
        number: each.result
        for number, each in enumerate(levels, start=1)
        if each.result and not each.result.too_early
    }
    if solved:
        yield ""
        yield _sweep_projects(model, solved)
        yield f"\n{_LEGEND}"


def _levels(names: list[str], levels: list[BudgetLevel]) -> Table:
    headers = ("No.", "Budget", "Fund", "Discuss", "Drop", "Value", "Result")
    table = Table(*(Column(each, justify="right") for each in headers), box=None, pad_edge=False)
    for number, (name, level) in enumerate(zip(names, levels, strict=True), start=1):
        cells = ["", "", "", "", "no portfolio" if level.conflict else "unknown"]
        if result := level.result:
            sizes, ends = result.sizes, (level.value_low, level.value_high)
            cells = [
                *map(str, (sizes.core, sizes.borderline, sizes.exterior)),
                from_to(format_number(end or 0, 4) for end in ends),
                "exact" if result.exact else "estimate",
            ]
            if result.too_early:
                cells = ["", "", "", cells[3], TOO_EARLY.lower()]
        table.add_row(str(number), name, *cells)
    return table


def _sweep_projects(model: Model, results: dict[int, Result]) -> Table:
    in_figures = len(results) <= _MOST_IN_FIGURES
    table = Table(
        Column("Project", overflow="fold"),
        *(Column(str(number), justify="right", no_wrap=True) for number in results),
        box=None,
        pad_edge=False,
        padding=(0, 0, 0, 2 if in_figures else 1),
    )
    by_project = zip(*(result.projects for result in results.values()), strict=True)
    rows = list(zip(model.projects, by_project, strict=True))
    rows.sort(key=lambda row: -sum(outcome.core_index for outcome in row[1]))
    for project, outcomes in rows:
        cells = (_cell(outcome, in_figures=in_figures) for outcome in outcomes)
        table.add_row(printable(project.label), *cells)
        for place, option in enumerate(project.options):
            cells = (_cell(each.options[place], in_figures=in_figures) for each in outcomes)
            table.add_row(printable(f"  {option.label}"), *cells)
    return table


def _cell(outcome: OptionResult, *, in_figures: bool) -> Text:
    shades = {"core": "█", "exterior": "·"}
    shade = shades.get(outcome.status) or _SHADES[int(outcome.core_index * len(_SHADES))]
    figure = f"{format_core_index(outcome.core_index)} " if in_figures else ""
    mark = shade + (shade if outcome.proven else "?")
    return Text.assemble(figure, (mark, COLOURS[outcome.status]))
