"""A result as a person reads it in a terminal."""

from collections.abc import Iterator

from rich.console import Console, RenderableType
from rich.table import Column, Table
from rich.text import Text

from coreband.cli.terminal import printable
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Project
from coreband.model.solution.costs import parts_by_status, total_cost
from coreband.model.solution.results import (
    VERDICTS,
    ProjectResult,
    Result,
    Solution,
    Status,
    format_core_index,
)
from coreband.model.wording import counted, format_amount, format_number

COLOURS: dict[Status, str] = {"core": "green", "borderline": "yellow", "exterior": "red"}
_BAR_WIDTH = 10


def print_summary(solution: Solution, *, with_portfolios: bool) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for block in _blocks(solution.model, solution.result):
        console.print(block)
    if with_portfolios:
        console.print("\nPortfolios", style="bold")
        for number, project_ids in enumerate(solution.project_ids(), start=1):
            console.out(printable(f"{number:>4}  {', '.join(project_ids) or '(no project)'}"))


def _blocks(model: Model, result: Result) -> Iterator[RenderableType]:
    if model.name:
        yield Text(printable(model.name), style="bold")
    facts = [
        counted(len(model.projects), "project"),
        *(each.describe() for each in model.resources),
    ]
    yield printable(". ".join(facts) + ".")
    yield _certainty(result)
    yield from (Text(printable(notice), style="bold") for notice in result.notices)
    yield ""
    yield _totals(model, result)
    yield ""
    yield _projects(model, result)
    yield ""
    yield from _recommendations(result)


def _certainty(result: Result) -> Text:
    found = counted(result.portfolio_count, "non-dominated portfolio")
    if result.exact:
        return Text(f"Exact: {found}, in {result.seconds:.2f} s.")
    return Text.assemble(
        ("This is an estimate.", "bold"),
        f" It rests on {counted(result.portfolio_count, 'portfolio')} found in"
        f' {result.seconds:.1f} s, and others may exist. A status marked "so far" is not proven.',
    )


def _totals(model: Model, result: Result) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column()
    for _ in range(1 + len(model.resources)):
        table.add_column(justify="right")
    for status, parts in parts_by_status(model, result).items():
        rows = [row for row in _rows(model, result) if row[1].status == status]
        costs = [
            format_amount(total_cost(parts, each).counted, each.unit) for each in model.resources
        ]
        unproven = sum(not outcome.proven for _, outcome in rows)
        table.add_row(
            Text.assemble((VERDICTS[status], f"bold {COLOURS[status]}"), f" ({status})"),
            counted(len(rows), "project"),
            *map(printable, costs),
            *([f"{unproven:,} not proven"] if unproven else []),
        )
    return table


def _projects(model: Model, result: Result) -> Table:
    table = Table(
        Column("Project", overflow="fold"),
        Column("Core index", justify="right", no_wrap=True),
        Column("Status", no_wrap=True),
        Column("Picks", no_wrap=True),
        *(Column(printable(resource.label), justify="right") for resource in model.resources),
        box=None,
        pad_edge=False,
    )
    maximin, least_regret = set(result.maximin.projects), set(result.minimax_regret.projects)
    for project, outcome in sorted(_rows(model, result), key=lambda row: -row[1].core_index):
        colour = COLOURS[outcome.status]
        index = format_core_index(outcome.core_index)
        costs = (
            format_amount(model.counted_costs(project)[each.id], each.unit)
            for each in model.resources
        )
        table.add_row(
            printable(project.label),
            Text.assemble(_bar(outcome.core_index, colour), f" {index:>5}"),
            Text(outcome.status if outcome.proven else f"{outcome.status} so far", style=colour),
            ("▲ " if project.id in maximin else "  ") + "▼" * (project.id in least_regret),
            *map(printable, costs),
        )
    return table


def _rows(model: Model, result: Result) -> list[tuple[Project, ProjectResult]]:
    return list(zip(model.projects, result.projects, strict=True))


def _bar(index: float, colour: str) -> Text:
    filled = round(index * _BAR_WIDTH)
    if 0 < index < 1:
        filled = min(max(filled, 1), _BAR_WIDTH - 1)
    return Text.assemble(("█" * filled, colour), ("·" * (_BAR_WIDTH - filled), "dim"))


def _recommendations(result: Result) -> Iterator[str]:
    maximin, regret = result.maximin, result.minimax_regret
    yield (
        f"▲ Maximin: {counted(len(maximin.projects), 'project')},"
        f" worst-case value {format_number(maximin.value, 4)}{_gap(maximin.gap)}."
    )
    yield (
        f"▼ Minimax regret: {counted(len(regret.projects), 'project')},"
        f" greatest regret {format_number(regret.regret, 4)}{_gap(regret.gap)}."
    )


def _gap(gap: float) -> str:
    return f"; another portfolio may be better by up to {format_number(gap, 2)}" if gap else ""
