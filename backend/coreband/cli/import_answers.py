"""What `coreband import` asks and reports, and the options that answer for many cells at once."""

from collections.abc import Callable
from dataclasses import dataclass

from coreband.model.wording import counted, format_full_amount, listed
from coreband.sheets.reading.diagnostics import Trouble
from coreband.sheets.reading.grid import tidy
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.preview import ImportPreview

_MOST_CELLS_LISTED = 12
_ADVICE = {
    "layout": "Add --layout rows, columns, reviews or voters, or --option COL.",
    "blank_year": "Add --blank-years if they cost nothing.",
    "second_table": "Add --more-tables join or --more-tables leave, or pick one with --header-row.",
    "odd_row": "Add --skip-row N, --keep-row N, --weights-row N or --skip-troubled.",
    "repeated_id": "Mend it, or add --id-prefix COL, --keep COL=TEXT or --skip-row N.",
    "ambiguous": "Add --decimal-mark point or --decimal-mark comma.",
    "cell": "Add --edit CELL=TEXT, --replace COL:OLD=NEW, --take-suggestions or --skip-troubled.",
    "levels": "Add --level WORD=SCORE for each.",
    "blank": "Add --blank zero or --blank unknown.",
    "scale": "Add --scale COL=WORST:BEST.",
    "budget": "Add --cost COL with --budget AMOUNT, or --pick K.",
}
_OTHERWISE = {
    "layout": "--layout and --option say otherwise.",
    "rows": "--keep-row N keeps one.",
    "years": "--cost FIRST..LAST takes a profile, and a year's own title that year alone.",
    "pooling": "--pooling has other ways.",
    "weights": "See --official-weights.",
    "objectives": "See --objectives.",
}


@dataclass(frozen=True)
class Bulk:
    replacements: list[str]
    take_suggestions: bool
    skip_troubled: bool


def answered(
    plan: ImportPlan, bulk: Bulk, read: Callable[[ImportPlan], ImportPreview]
) -> tuple[ImportPreview, list[str]]:
    """The preview once the suggestions are taken and the rest skipped, and what that took."""
    outcome, notices = read(plan), []
    cells = [cell for each in outcome.troubles if each.kind == "cell" for cell in each.cells]
    if bulk.take_suggestions and (mended := [cell for cell in cells if cell.suggestion]):
        notices += [f"{cell.address}: read {cell.text!r} as {cell.suggestion}." for cell in mended]
        edits = {cell.address: cell.suggestion for cell in mended}
        plan = plan.model_copy(update={"edits": plan.edits | edits})
        outcome = read(plan)
    skippable = (each for each in outcome.troubles if each.kind in ("cell", "odd_row"))
    rows = sorted({cell.row for each in skippable for cell in each.cells})
    if bulk.skip_troubled and rows:
        numbers = listed(list(map(str, rows)), len(rows))
        notices.append(f"Left out {counted(len(rows), 'troubled row')}: {numbers}.")
        outcome = read(plan.model_copy(update={"rows": plan.rows | dict.fromkeys(rows, False)}))
    return outcome, notices


def notices_of(outcome: ImportPreview) -> list[str]:
    """Each guess comes with the option that overrules it."""
    topics = {guess.text: guess.topic for guess in outcome.guesses}
    ids = [
        f"The ids are from {column.label!r} (column {column.letter}). {column.reason}."
        for column in outcome.columns
        if column.reason and column.role in ("id", "name")
    ]
    return ids + [
        f"{notice} {_OTHERWISE.get(topics.get(notice, ''), '')}".rstrip()
        for notice in outcome.notices
        if topics.get(notice) != "marks"
    ]


def summary_of(outcome: ImportPreview) -> str:
    """A row that is no project most often comes first or last, so those two are named."""
    projects = outcome.model.projects if outcome.model else []
    ends = dict.fromkeys(f"“{each.label[:40]}”" for each in projects[:1] + projects[-1:])
    totals = [
        f" “{column.label}” adds up to {format_full_amount(column.total, column.unit)}."
        for column in outcome.columns
        if column.total is not None
    ]
    return f"Read {counted(len(projects), 'project')}: {' to '.join(ends)}.{''.join(totals)}"


def explained(trouble: Trouble) -> str:
    column = f"{trouble.title} (column {trouble.column}): " if trouble.column else ""
    lines = [f"{column}{trouble.cause} {_ADVICE.get(trouble.kind, '')}".rstrip()]
    # Cells that one option settles need not all be listed.
    most = _MOST_CELLS_LISTED if trouble.kind in ("blank", "blank_year", "ambiguous") else 200
    for cell in trouble.cells[:most]:
        text = f": {tidy(cell.text)[:60]!r}" if cell.text else ""
        perhaps = f", perhaps {cell.suggestion[:60]}" if cell.suggestion else ""
        lines.append(f"  {cell.address} (row {cell.row}){text}{perhaps}")
    if len(trouble.cells) > most:
        lines.append(f"  and {len(trouble.cells) - most:,} more")
    return "\n".join(lines)
