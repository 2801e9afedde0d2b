"""Recognises a sheet with a row for each voter and a column for each project."""

import re
from collections import Counter

from coreband.sheets.reading.columns.column import Column, is_exported, with_role
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.grid import letter_of
from coreband.sheets.reading.numbers import is_number, rough_number, sizes_of
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import PlacedCell, Row, Table
from coreband.sheets.reading.table.transposing import IN_ROWS

_IN_A_GRID = re.compile(r"(.*?)\s*\[(.+)\]")
"""How a form titles the lines of a grid: "Safety [Footbridge]"."""
_VOTERS = {"voter", "respondent", "participant", "member", "reviewer", "judge"}
_BY_VOTERS = ImportChoice(label="Each row is a voter", plan={"layout": "voters"})

_Votes = dict[str, tuple[str, str]]
"""The criterion and the project of each column of votes, by its letter."""


def has_voters(
    table: Table, columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics
) -> bool:
    if plan.layout or table.pooled:
        return plan.layout == "voters"
    votes = _votes(columns)
    cost = with_role(columns, "cost")  # Voters may share out money, which looks like one.
    taken = (cost and not cost.doubted) or with_role(columns, "option")
    if len(votes) < 2 or taken or is_exported(columns):
        return False
    rest = [column for column in columns if column.letter not in votes]
    people = [each for each in rest if each.words & _VOTERS and each.variety > 0.9]
    signs = people or [each for each in rest if each.is_times or each.is_emails]
    if not signs:
        _ask_about_a_grid(table, columns, votes, diagnostics)
        return False
    names = [each for each in rest if each.variety > 0.9 and not each.numeric]
    names = [each for each in names if not (each.is_times or each.is_emails or each in people)]
    first_vote = next(each.position for each in columns if each.letter in votes)
    names = [each for each in names if each.position < first_vote]
    reason = f"“{signs[0].label}” shows that each row is one person’s answer"
    if not names:
        text = f"Each column of scores is read as a project: {reason}, and no column names one."
        diagnostics.guess("layout", text, IN_ROWS)
        return True
    cause = f"Does “{names[0].label}” name projects or voters? {reason}."
    cell = table.projects[0].entries[names[0].letter].troubled()
    reviews = [
        ImportChoice(
            label=f"Each row is a review of its “{each.label}”",
            plan={"layout": "reviews", "columns": {each.letter: {"role": "id"}}},
        )
        for each in rest
        if each.role == "tag" and len(set(each.keys)) > 1 and all(each.keys)
    ]
    diagnostics.report("layout", cause, None, cell, [_BY_VOTERS, IN_ROWS, *reviews[:2]])
    return False


def offer_voters(
    table: Table, columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics
) -> None:
    """Rows that are only numbered, with no cost, may be voters as well as projects.

    The cells cannot tell which, so the other reading is offered. Only rows that all have the same
    sum, as ballots that rank or share out points do, are worth a question.
    """
    votes = _votes(columns)
    scored = [each for each in columns if each.letter in votes]
    if plan.layout or len(scored) < 2 or any(plan.column(letter).role for letter in votes):
        return
    for column in columns:
        priced = column.role == "cost" and not column.doubted
        named = column.role in ("id", "name", "description", "option") and not column.is_serial
        if priced or named or column.declared is not None:
            return
    if _have_one_sum(scored):
        cause = "No row has a name, and all have the same sum, as ballots do. What is each row?"
        cell = table.projects[0].entries[scored[0].letter].troubled()
        diagnostics.report("layout", cause, None, cell, [_BY_VOTERS, IN_ROWS])
    elif _share_a_scale(scored):
        text = (
            "Each row is read as a project. No row has a name and all scores are on one scale, so"
            " the rows may be voters, with a column for each project."
        )
        diagnostics.guess("layout", text, _BY_VOTERS)


def _have_one_sum(scored: list[Column]) -> bool:
    """With under three columns or four rows, sums agree by chance."""
    rows = set(zip(*(column.texts for column in scored), strict=True))
    sums = (round(sum(rough_number(text) or 0 for text in row), 6) for row in rows)
    first = next(sums, 0)
    return len(scored) > 2 and len(rows) > 3 and first > 0 and all(total == first for total in sums)


def _share_a_scale(scored: list[Column]) -> bool:
    """An unpopular project may get no more than 2 of 5, but measures differ by powers of ten."""
    tops = [max(sizes_of(set(column.written)), default=0) for column in scored]
    return max(tops) <= 5 * min(tops)


def _ask_about_a_grid(
    table: Table, columns: list[Column], votes: _Votes, diagnostics: Diagnostics
) -> None:
    """Titles such as "Safety [Footbridge]", with the same lines under every question."""
    titled = [each for each in columns if each.letter in votes and is_in_a_grid(each)]
    questions, lines = map(set, zip(*votes.values(), strict=True))
    if len(titled) != len(questions) * len(lines) or with_role(columns, "high"):
        return
    if table.projects and not any(map(is_number, lines)):
        cause = f"Titles such as “{titled[0].title}” may name projects, with a voter in each row."
        cell = table.projects[0].entries[titled[0].letter].troubled()
        diagnostics.report("layout", cause, None, cell, [_BY_VOTERS, IN_ROWS])


def is_in_a_grid(column: Column) -> bool:
    return bool(_IN_A_GRID.fullmatch(column.title))


def as_reviews(table: Table, columns: list[Column]) -> tuple[Table, str, set[str]]:
    """A row for each voter and project, the letter of the project's column, and those of scores.

    A criterion takes the letter of its first column. Every cell keeps its address.
    """
    votes, key = _votes(columns), letter_of(table.sheet.width + 1)
    letters: dict[str, str] = {}
    for letter, (criterion, _) in votes.items():
        letters.setdefault(criterion, letter)
    kept = {each.letter: each.title for each in columns if each.role == "tag"}
    kept = {letter: title for letter, title in kept.items() if letter not in votes}
    titles = {key: "Project"} | kept | {letter: title for title, letter in letters.items()}
    sources = {pair: letter for letter, pair in votes.items()}
    rows = []
    for row in table.rows:
        for project in dict.fromkeys(project for _, project in votes.values()):
            entries = {letter: row.entries[letter] for letter in kept}
            entries[key] = PlacedCell(key, row.number, project, project, project)
            for criterion, letter in letters.items():
                blank = PlacedCell(key, row.number, "", "", "")
                entries[letter] = row.entries.get(sources.get((criterion, project), ""), blank)
            rows.append(Row(row.number, entries, row.state))
    reviews = Table(table.sheet, table.header_row, titles, rows, layout="voters")
    return reviews, key, set(letters.values())


def _votes(columns: list[Column]) -> _Votes:
    grid = {each.letter: found for each in columns if (found := _IN_A_GRID.fullmatch(each.title))}
    questions = Counter(found[1] for found in grid.values())
    lines = {
        letter: (found[1] or "Score", found[2])
        for letter, found in grid.items()
        if questions[found[1]] > 1
    }
    # One voter's score may happen to add up two others, so no column counts as derived.
    scored = (each for each in columns if each.numeric or each.role == "criterion")
    return lines or {
        each.letter: ("Score", each.label)
        for each in scored
        if each.role != "id" and not (each.is_times or each.is_serial or each.words & _VOTERS)
    }
