"""Leaves out the rows that are no projects, and applies the user's filter."""

from collections import Counter, defaultdict

from coreband.model.effort import checkpoint
from coreband.model.wording import listed, plural
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.grid import declares_scores, folded, tidy
from coreband.sheets.reading.numbers import rough_number, whole_of
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.rows import filler, labels, weights
from coreband.sheets.reading.rows.exclusion import Exclusion
from coreband.sheets.reading.rows.shape import Shape
from coreband.sheets.reading.rows.subtotals import Subtotals
from coreband.sheets.reading.table.cutting import Row, Table

_LONGEST_LABEL = 60


def leave_out_rows(table: Table, plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """Leaves out what is surely no project, with the reason, and asks about the doubtful."""
    if not table.rows:
        return
    shape = Shape(table)
    subtotals, most_cells = Subtotals(shape), _most_cells(table)
    exported = [letter for letter, title in table.titles.items() if declares_scores(title)]
    dropped: dict[str, list[Row]] = defaultdict(list)
    for position, row in enumerate(table.rows):
        checkpoint()
        exclusion = _exclusion(shape, subtotals, position)
        if exported and all(row.entries[key].text for key in (next(iter(table.titles)), *exported)):
            exclusion = None  # There, a project may be called anything.
        if row.number == plan.weights_row:
            row.state, table.weights = "left_out", row
        elif row.number in plan.rows or row.first is None:
            row.state = "project" if plan.rows.get(row.number) else "left_out"
        elif exclusion and exclusion.certain:
            row.state = "left_out"
            dropped[exclusion.reason].append(row)
            if exclusion.may_hold_weights and not (table.weights or plan.weights_row):
                table.weights = row
        elif exclusion:
            row.state = "left_out"
            _ask(row, exclusion, diagnostics)
        elif table.sheet.separator and len(table.sheet.rows[row.number - 1]) > most_cells:
            cause = (
                "This row has more cells than the header, so they may have slipped sideways."
                f" Is there a {table.sheet.separator!r} inside a name or a number?"
            )
            diagnostics.report("odd_row", cause, cell=row.first.troubled())
        if row.state != "project":
            shape.left_out.add(position)
            subtotals.leave_out(position)
    for reason, rows in dropped.items():
        _tell(rows, reason, diagnostics)
    table.weights = table.weights or _weights_above(table, plan)


def _exclusion(shape: Shape, subtotals: Subtotals, position: int) -> Exclusion | None:
    """None for a project. The strongest evidence is tried first, and gives the reason."""
    if not any(shape.texts[position]):
        return None
    if found := labels.by_words(shape, position) or filler.as_filler(shape, position):
        return found
    cells = weights.comparable_cells(shape, position)
    if cells and (
        found := weights.as_scales(shape, position, cells)
        or weights.as_shares(shape, position, cells)
    ):
        return found
    return (
        # Sums go before the other weights, since a total tops every column too.
        subtotals.as_summary(position)
        or (weights.as_other_weights(shape, position, cells) if cells else None)
        or weights.as_shares_without_ids(shape, position)
        or labels.as_numbered_weights(shape, position)
        or subtotals.as_heading_sum(position)
        or labels.as_setting(shape, position)
        or filler.as_odd_end(shape, position)
        or labels.as_unlabelled(shape, position)
    )


def _most_cells(table: Table) -> int:
    """As many as the header has, or most rows, since a text file may end each with a separator."""
    rows = table.sheet.rows
    lengths = Counter(len(rows[row.number - 1]) for row in table.rows)
    usual = max(lengths, key=lambda length: (lengths[length], -length))
    return max(usual, len(rows[table.header_row - 1]) if table.header_row else 0)


def filter_rows(table: Table, plan: ImportPlan) -> None:
    for letter, choice in plan.columns.items():
        if choice.keep is not None and letter in table.titles:
            wanted = set(map(folded, choice.keep))
            for row in table.projects:
                if folded(row.entries[letter].text) not in wanted:
                    row.state = "filtered"


def _weights_above(table: Table, plan: ImportPlan) -> Row | None:
    """Weights often stand over the titles of their criteria."""
    if plan.weights_row:
        return next((row for row in table.above if row.number == plan.weights_row), None)
    for row in reversed(table.above):
        found = (rough_number(entry.text) for entry in row.entries.values())
        shares = [number for number in found if number is not None]
        if len(shares) > 1 and whole_of(shares):
            return row
    return None


def _ask(row: Row, exclusion: Exclusion, diagnostics: Diagnostics) -> None:
    cause = f"This row may not be a project. It {exclusion.reason}."
    choice = ImportChoice(label=f"Row {row.number} holds weights", plan={"weights_row": row.number})
    cell = row.first.troubled() if row.first else None
    diagnostics.report(
        "odd_row", cause, cell=cell, choices=[choice] if exclusion.may_hold_weights else []
    )


def _tell(rows: list[Row], reason: str, diagnostics: Diagnostics) -> None:
    labels = {row.number: tidy(row.first.text) for row in rows if row.first}
    names = [
        f"{number} (“{label[:_LONGEST_LABEL].rstrip()}{'…' * (len(label) > _LONGEST_LABEL)}”)"
        for number, label in labels.items()
    ]
    subject, kept = ("It", "it as a project") if len(rows) == 1 else ("Each", "them as projects")
    diagnostics.guess(
        "rows",
        f"Left out: {plural(len(rows), 'row')} {listed(names)}. {subject} {reason}.",
        ImportChoice(label=f"Keep {kept}", plan={"rows": {row.number: True for row in rows}}),
    )
