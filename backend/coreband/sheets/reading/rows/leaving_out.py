"""Leaves out the rows that are no projects, and applies the user's filter."""

from collections import Counter, defaultdict

from coreband.model.effort import checkpoint
from coreband.model.wording import listed, plural
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.numbers import rough_number, whole_of
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.rows.classifying import Judge, Verdict
from coreband.sheets.reading.table.cutting import Row, Table

_LONGEST_LABEL = 60


def sort_rows(table: Table, plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """Leaves out what is surely no project, with the reason, and asks about the doubtful."""
    if not table.rows:
        return
    judge, sheet = Judge(table), table.sheet
    exported = [letter for letter, title in table.titles.items() if "[score, " in title.lower()]
    lengths = Counter(len(sheet.rows[row.number - 1]) for row in table.rows)
    usual_length = max(lengths, key=lambda length: (lengths[length], -length))
    header_length = len(sheet.rows[table.header_row - 1]) if table.header_row else 0
    dropped: dict[str, list[Row]] = defaultdict(list)
    for position, row in enumerate(table.rows):
        checkpoint()
        verdict = judge.verdict(position)
        needed = (next(iter(table.titles)), *exported)
        if exported and all(row.entries[key].text for key in needed):
            verdict = None  # There, a project may be called anything.
        if row.number == plan.weights_row:
            row.state, table.weights = "left_out", row
        elif row.number in plan.rows or row.first is None:
            row.state = "project" if plan.rows.get(row.number) else "left_out"
        elif verdict and verdict.certain:
            row.state = "left_out"
            dropped[verdict.reason].append(row)
            if verdict.weights and not (table.weights or plan.weights_row):
                table.weights = row
        elif verdict:
            row.state = "left_out"
            _ask(row, verdict, diagnostics)
        elif sheet.separator and len(sheet.rows[row.number - 1]) > max(usual_length, header_length):
            cause = (
                "This row has more cells than the header, so they may have slipped sideways."
                f" Is there a {sheet.separator!r} inside a name or a number?"
            )
            diagnostics.report("odd_row", cause, cell=row.first.troubled())
        if row.state != "project":
            judge.leave_out(position)
    for reason, rows in dropped.items():
        _tell(rows, reason, diagnostics)
    table.weights = table.weights or _weights_above(table, plan)


def filter_rows(table: Table, plan: ImportPlan) -> None:
    for letter, choice in plan.columns.items():
        if choice.keep is not None and letter in table.titles:
            wanted = set(map(folded, choice.keep))
            for row in table.projects:
                if folded(row.entries[letter].text) not in wanted:
                    row.state = "filtered"


def _weights_above(table: Table, plan: ImportPlan) -> Row | None:
    """Weights often stand over the titles of their criteria."""
    for row in reversed(table.above):
        found = (rough_number(entry.text) for entry in row.entries.values())
        shares = [number for number in found if number is not None]
        if row.number == plan.weights_row or (shares[1:] and whole_of(shares)):
            return row
    return None


def _ask(row: Row, verdict: Verdict, diagnostics: Diagnostics) -> None:
    cause = f"This row may not be a project. It {verdict.reason}."
    weights = ImportChoice(
        label=f"Row {row.number} holds weights", plan={"weights_row": row.number}
    )
    cell = row.first.troubled() if row.first else None
    diagnostics.report("odd_row", cause, cell=cell, choices=[weights] if verdict.weights else [])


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
