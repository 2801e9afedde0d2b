"""A result, as a person reads it in a terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.table import Column, Table
from rich.text import Text

from coreband.cli.summaries.blocks import (
    COLOURS,
    figure_table,
    plain_console,
    print_blocks,
    qualifier,
    with_entry,
)
from coreband.cli.terminal import printable
from coreband.model.formulation.funding import Financing, funding_of
from coreband.model.schema.model import Model
from coreband.model.schema.plans import PlanEntry
from coreband.model.schema.projects import Alternative, Project
from coreband.model.schema.resources import Resource
from coreband.model.solution.costs import cost_by_status, total_cost
from coreband.model.solution.results import (
    VERDICTS,
    OptionResult,
    ProjectResult,
    Result,
    Solution,
    describe_certainty,
    format_core_index,
    is_level_open,
)
from coreband.model.solution.weight_outline import weight_outline
from coreband.model.wording import (
    counted,
    format_amount,
    format_number,
    format_percent,
    listed,
)

_BAR_WIDTH = 10


def print_summary(solution: Solution, *, with_portfolios: bool) -> None:
    print_blocks(_blocks(solution.model, solution.result))
    if with_portfolios:
        console = plain_console()
        console.print("\nPortfolios", style="bold")
        for number, plan in enumerate(solution.plans(), start=1):
            entries = (with_entry(key, entry) for key, entry in plan.items())
            console.out(printable(f"{number:>4}  {', '.join(entries) or '(no project)'}"))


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
    if result.too_early:
        yield "Give it more time with --time-limit."
        return
    yield ""
    yield _totals(model, result)
    yield ""
    yield _projects(model, result)
    yield ""
    yield from _recommendations(result)
    if model.periods and not model.delay_loss:
        yield "With no loss for delay, the starts are those of one schedule that fits."
    for funding in funding_of(model, result.minimax_regret.plan):
        yield from _funding(model.catalog.resources[funding.resource], funding)
    yield from _weights(model, result)


def _certainty(result: Result) -> Text:
    found = counted(result.portfolio_count, "non-dominated portfolio")
    if result.exact:
        return Text(f"Exact: {found}, in {result.seconds:.2f} s.")
    if result.too_early:
        return Text(describe_certainty(result), style="bold")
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
    totals = [cost_by_status(model, result, each) for each in model.resources]
    for status in VERDICTS:
        rows = [row for row in _rows(model, result) if row[1].status == status]
        costs = [
            format_amount(total[status].counted, each.unit)
            for total, each in zip(totals, model.resources, strict=True)
        ]
        unproven = sum(not outcome.proven for _, outcome in rows)
        level_open = sum(is_level_open(outcome) for _, outcome in rows)
        remarks = [f"{unproven:,} not proven"] if unproven else []
        chosen = sum(outcome.chosen for _, outcome in rows)
        remarks += [f"{chosen:,} by choice"] if chosen else []
        remarks += [f"level still open for {level_open:,}"] if level_open else []
        table.add_row(
            Text.assemble((VERDICTS[status], f"bold {COLOURS[status]}"), f" ({status})"),
            counted(len(rows), "project"),
            *map(printable, costs),
            *([", ".join(remarks)] if remarks else []),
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
    picks = {"▲": result.maximin.plan, "▼": result.minimax_regret.plan}
    width = 1 + max(map(len, model.periods), default=0)
    for project, outcome in sorted(_rows(model, result), key=lambda row: -row[1].core_index):
        entries = {mark: plan.get(project.id) for mark, plan in picks.items()}
        costs = [] if project.options else _costs(model, project)
        table.add_row(printable(project.label), *_standing(outcome), _picks(entries, width), *costs)
        for option, standing in zip(project.options, outcome.options, strict=True):
            held: dict[str, PlanEntry | None] = {
                mark: {} if entry and entry["option"] == option.id else None
                for mark, entry in entries.items()
            }
            table.add_row(
                printable(f"  {option.label}"),
                *_standing(standing),
                _picks(held, width),
                *_costs(model, option),
            )
    return table


def _standing(outcome: OptionResult) -> tuple[Text, Text]:
    colour, index = COLOURS[outcome.status], format_core_index(outcome.core_index)
    hedge = qualifier(chosen=outcome.chosen, proven=outcome.proven)
    return (
        Text.assemble(_bar(outcome.core_index, colour), f" {index:>5}"),
        Text(outcome.status + hedge, style=colour),
    )


def _picks(entries: dict[str, PlanEntry | None], width: int) -> str:
    """The mark of each decision rule that holds it, with the start if there are periods."""
    marks = (
        " " if entry is None else mark + entry.get("start", "") for mark, entry in entries.items()
    )
    return printable(" ".join(mark.ljust(width) for mark in marks).rstrip())


def _costs(model: Model, alternative: Alternative) -> list[str]:
    return [
        printable(format_amount(total_cost([alternative], each).counted, each.unit))
        for each in model.resources
    ]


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
        f"▼ Recommended (minimax regret): {counted(len(regret.projects), 'project')},"
        f" greatest regret {format_number(regret.regret, 4)}{_gap(regret.gap)}."
    )


def _gap(gap: float) -> str:
    return f"; another portfolio may be better by up to {format_number(gap, 2)}" if gap else ""


def _funding(resource: Resource, funding: Financing) -> Iterator[RenderableType]:
    def amounts(*figures: float) -> list[str]:
        return [printable(resource.format(figure)) for figure in figures]

    yield Text(printable(f"\n{resource.label} in the recommended portfolio"), style="bold")
    if funding.periods:
        table = figure_table("Period", "Spent")
        for period in funding.periods:
            table.add_row(printable(period.period), *amounts(period.spent))
        yield table
    if funding.pots:
        if funding.periods:
            yield ""
        table = figure_table("Pot", "Holds", "Pays", "Left", "")
        for pot in funding.pots:
            figures = amounts(pot.budget, pot.paid, pot.left)
            table.add_row(printable(pot.name), *figures, "binds" if pot.binds else "")
        yield table


def _weights(model: Model, result: Result) -> Iterator[RenderableType]:
    """The table of weights. It has no ranges if official weights differ by a tag.

    Those ranges are from before that difference, and so apply to no project.
    """
    branches, official, tags = weight_outline(model, result)
    if not (model.objectives or official):
        return
    columns, ranged = official.columns if official else [], not (official and official.tag)
    titles = [f"{tags[0]} {each.value}" if each.value else "Official" for each in columns]
    table = figure_table("Weights", *titles, *(["Least", "Most"] if ranged else []))
    for part, depth, weight in branches:
        shares = [
            each.weights[part.id] / 100 if part.id in each.weights else None for each in columns
        ]
        shares += [weight.min, weight.max] if ranged else []
        cells = ("" if share is None else format_percent(round(share, 3)) for share in shares)
        table.add_row(printable("  " * depth + part.label), *cells)
    yield from ("", table)
    if official:
        nested = " Under an objective, they are shares of it." if model.objectives else ""
        yield f"Official weights hold within ±{format_number(official.percent, 4)} %.{nested}"
    elif tags:
        yield printable(f"Weights differ by {listed(tags)}. These are before that difference.")
