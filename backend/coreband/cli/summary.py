"""A result or a budget sweep, as a person reads it in a terminal."""

from collections.abc import Iterator

from rich.console import Console, RenderableType
from rich.table import Column, Table
from rich.text import Text

from coreband.cli.terminal import printable
from coreband.model.advice import Agenda, BudgetLevel
from coreband.model.auditing import Audit
from coreband.model.formulation.funding import Financing, funding_of
from coreband.model.schema.model import Model
from coreband.model.schema.plans import PlanEntry
from coreband.model.schema.projects import Alternative, Project
from coreband.model.schema.resources import Resource
from coreband.model.solution.costs import cost_by_status, total_cost
from coreband.model.solution.results import (
    TOO_EARLY,
    VERDICTS,
    OptionResult,
    ProjectResult,
    Result,
    Solution,
    Status,
    describe_certainty,
    format_core_index,
    is_level_open,
)
from coreband.model.solution.weight_outline import weight_outline
from coreband.model.wording import (
    counted,
    format_amount,
    format_bound,
    format_number,
    format_percent,
    listed,
)

COLOURS: dict[Status, str] = {"core": "green", "borderline": "yellow", "exterior": "red"}
_BAR_WIDTH = 10


def print_summary(solution: Solution, *, with_portfolios: bool) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for block in _blocks(solution.model, solution.result):
        console.print(block)
    if with_portfolios:
        console.print("\nPortfolios", style="bold")
        for number, plan in enumerate(solution.plans(), start=1):
            entries = (_with_entry(key, entry) for key, entry in plan.items())
            console.out(printable(f"{number:>4}  {', '.join(entries) or '(no project)'}"))


def _with_entry(key: str, entry: PlanEntry) -> str:
    option = f" ({entry['option']})" if "option" in entry else ""
    return key + option + (f" from {entry['start']}" if "start" in entry else "")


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
    hedge = " by choice" if outcome.chosen else " so far" * (not outcome.proven)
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
        f"▼ Minimax regret: {counted(len(regret.projects), 'project')},"
        f" greatest regret {format_number(regret.regret, 4)}{_gap(regret.gap)}."
    )


def _gap(gap: float) -> str:
    return f"; another portfolio may be better by up to {format_number(gap, 2)}" if gap else ""


def _funding(resource: Resource, funding: Financing) -> Iterator[RenderableType]:
    def amounts(*figures: float) -> list[str]:
        return [printable(resource.format(figure)) for figure in figures]

    yield Text(printable(f"\n{resource.label} in the minimax regret portfolio"), style="bold")
    if funding.periods:
        table = _table("Period", "Spent")
        for period in funding.periods:
            table.add_row(printable(period.period), *amounts(period.spent))
        yield table
    if funding.pots:
        yield from [""] if funding.periods else []
        table = _table("Pot", "Holds", "Pays", "Left", "")
        for pot in funding.pots:
            figures = amounts(pot.budget, pot.paid, pot.left)
            table.add_row(printable(pot.name), *figures, "binds" if pot.binds else "")
        yield table


def _weights(model: Model, result: Result) -> Iterator[RenderableType]:
    """Where official weights differ by a tag, the ranges are no project's own, and are left out."""
    branches, official, tags = weight_outline(model, result)
    if not (model.objectives or official):
        return
    columns, ranged = official.columns if official else [], not (official and official.tag)
    titles = [f"{tags[0]} {each.value}" if each.value else "Official" for each in columns]
    table = _table("Weights", *titles, *(["Least", "Most"] if ranged else []))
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


def _table(first: str, *others: str) -> Table:
    figures = (Column(printable(title), justify="right", overflow="fold") for title in others)
    return Table(Column(first, overflow="fold"), *figures, box=None, pad_edge=False)


_SHADES = "░▒▓"
_LEGEND = "█ core   ▓▒░ borderline, by falling core index   · exterior   ? not proven"
_MOST_IN_FIGURES = 6
"""More budgets than this fit a terminal only as shades."""


def print_sweep(model: Model, resource: str, levels: list[BudgetLevel]) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for block in _sweep_blocks(model, resource, levels):
        console.print(block)


def _sweep_blocks(
    model: Model, resource: str, levels: list[BudgetLevel]
) -> Iterator[RenderableType]:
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
                " to ".join(dict.fromkeys(format_number(end or 0, 4) for end in ends)),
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


def print_audit(model: Model, audit: Audit) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for block in _audit_blocks(model, audit):
        console.print(block)


def _standing_blocks(model: Model, audit: Audit) -> Iterator[RenderableType]:
    table = _table("", *(VERDICTS[each.status] for each in audit.standings))
    for title, side in (("On the list", "listed"), ("Not on it", "left_out")):
        shares = [getattr(each, side) for each in audit.standings]
        table.add_row(title, *(counted(len(each.projects), "project") for each in shares))
        for resource in model.resources:
            amounts = (format_amount(each.costs[resource.id], resource.unit) for each in shares)
            table.add_row(*map(printable, (f"  {resource.label}", *amounts)))
    yield table
    if not audit.statuses_proven:
        yield "These statuses are an estimate: not all are proven."


def _audit_blocks(model: Model, audit: Audit) -> Iterator[RenderableType]:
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
        hedge = " by choice" if each.chosen else " so far" * (not each.proven)
        status = VERDICTS["exterior" if each.listed else "core"] + hedge
        swap = f". {each.swap.text}" if each.swap else ""
        yield printable(f"{status}: {projects[each.project].label_with(each.option)}{swap}.")
    if model.has_plans:
        entries = (_with_entry(key, entry) for key, entry in audit.plan.items())
        yield printable(f"\nAudited as: {', '.join(entries)}")


def print_agenda(model: Model, agenda: Agenda) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for block in _agenda_blocks(model, agenda):
        console.print(block)


def _agenda_blocks(model: Model, agenda: Agenda) -> Iterator[RenderableType]:
    def share(loss: float, *, ceiling: bool) -> str:
        return format_bound(loss / agenda.value, ceiling=ceiling) if agenda.value else f"{loss:.4g}"

    catalog, others = model.catalog, len(agenda.fund) + len(agenda.drop)
    yield Text(f"Discuss {counted(agenda.size, 'project')}", style="bold")
    for place, key in enumerate(agenda.discuss, start=1):
        yield printable(f"{place:>4}  {catalog.project_label(key)}")
    yield Text(
        f"\nSettling {counted(others, 'other')} can lose at most"
        f" {share(agenda.loss_at_most, ceiling=True)}{' of the value' if agenda.value else ''}.",
        style="bold",
    )
    yield "That would be a choice, and no proof of their statuses."
    for verdict, keys in (("Fund", agenda.fund), ("Drop", agenda.drop)):
        yield printable(f"{verdict} {len(keys):,}: {', '.join(keys) or 'none'}")
    headers = "To discuss", "Worst loss found", "At most"
    table = Table(*(Column(each, justify="right") for each in headers), box=None, pad_edge=False)
    for each in agenda.curve:
        found, ceiling = (
            share(each.loss_found, ceiling=False),
            share(each.loss_at_most, ceiling=True),
        )
        table.add_row(str(each.size), found, ceiling, style="bold" * (each.size == agenda.size))
    yield from ("", table)
