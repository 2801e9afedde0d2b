"""Gives each column its role: the user's choice, what its header declares, or a guess."""

import re
from collections.abc import Collection

from coreband.model.effort import checkpoint
from coreband.model.schema.model import Model
from coreband.sheets.layout import read_heading
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.columns.costs import (
    guess_cost_by_cells,
    guess_cost_by_title,
    speaks_of_money,
)
from coreband.sheets.reading.columns.derived import leave_out_derived
from coreband.sheets.reading.columns.hidden import ignore_hidden
from coreband.sheets.reading.columns.levels import guess_worded_scores
from coreband.sheets.reading.columns.years import join_years
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import folded, tidy, words_of
from coreband.sheets.reading.plan import ImportPlan, Role
from coreband.sheets.reading.table.cutting import Table
from coreband.sheets.reading.table.headers import HIGH_WORDS, LOW_WORDS

_SURE_ID = {"id", "code", "ref", "reference", "identifier"}
_ID = _SURE_ID | {"#", "no", "nr", "key"}
_NAME = ("title", "name", "project", "proposal", "idea", "product", "projekt", "nimi", "nom")
_DESCRIPTION = {"description", "summary", "details", "notes", "comment", "comments", "abstract"}
_NOT_SCORES = {"year", "date", "zip", "postcode", "phone", "latitude", "longitude", "lat", "lon"}
_CODE = re.compile(r"[A-Z]*[-_./A-Z\d]{0,20}\d[A-Za-z]?")
_DECLARED: dict[str, Role] = {
    "score": "criterion",
    "cost": "cost",
    "tag": "tag",
    "option": "option",
    "option_name": "option_name",
    "starts": "starts",
}
_SINGLE: tuple[Role, ...] = ("id", "name", "description", "option", "option_name", "starts")


def assign_roles(
    table: Table,
    plan: ImportPlan,
    base: Model | None,
    diagnostics: Diagnostics,
    hidden: Collection[str] = (),
) -> list[Column]:
    """Guesses rest on the cells as they came, so that mending or filtering never moves them."""
    columns = [_column(table, letter, diagnostics) for letter in table.titles]
    free = [column for column in columns if column.declared is None]
    free = ignore_hidden(free, hidden)
    _guess_labels(free, base)
    for column in free:
        checkpoint()
        if column.role == "ignored":
            _guess_by_content(column, titled=bool(table.header_row))
    for column in free:
        if column.role == "criterion" and column.is_serial:
            column.ignore("Counts the rows")
        elif column.is_outcome:
            column.role, column.reason = "tag", "Looks like the decision that was made"
    guess_cost_by_title(columns)
    join_years(free, plan, diagnostics)
    doubtful = [guess_cost_by_cells(columns, plan)]
    _pair_ranges(free)
    leave_out_derived(free, table.weights)
    doubtful.append(_guess_outcome(free))
    guess_worded_scores(columns)
    for column in filter(None, doubtful):
        column.doubted = True
    for column in columns:
        choice = plan.column(column.letter)
        if choice.role in _SINGLE:
            for other in columns:
                if other.role == choice.role:
                    other.role = "ignored"
        if choice.role:
            column.role, column.reason, column.of = choice.role, None, choice.of
    return columns


def _column(table: Table, letter: str, diagnostics: Diagnostics) -> Column:
    title = table.column(letter)[1]
    texts = [row.entries[letter].original for row in table.projects]
    try:
        heading = read_heading(title)
    except ValueError:
        diagnostics.report("table", "Its header has a misshapen number.", (letter, title))
        heading = None
    if heading is None:
        return Column(letter, title, title[:200], texts)
    role = _DECLARED.get(heading.kind, "ignored")
    return Column(letter, title, heading.label or letter, texts, role, declared=heading.fields)


def _guess_labels(columns: list[Column], base: Model | None) -> None:
    def take(role: Role, candidates: list[Column]) -> None:
        for column in [each for each in candidates if each.role == "ignored"][:1]:
            column.role = role

    ids = [column for column in columns if folded(column.label) == "id"]
    ids += [column for column in columns if _is_id(column) and not _is_a_count(column, columns)]
    if base:
        known = {project.id for project in base.projects}
        ids += [each for each in columns if len(known & set(each.written)) * 2 > len(known)]
        ids.sort(key=lambda column: -len(known.intersection(column.written)))
    take("id", ids)
    for column in columns:
        if column.role == "id":
            titled = folded(column.label) == "id" or _is_id(column)
            column.reason = "Its title speaks of ids" if titled else "It has the session’s ids"
    texts = [column for column in columns if not column.numeric or folded(column.label) == "name"]
    texts = [column for column in texts if not (column.is_times or column.is_emails)]
    named = [column for word in _NAME for column in texts if word in column.words]
    take("name", [each for each in named if each.variety > 0.5 or folded(each.label) in _NAME[:2]])
    take("description", [column for column in texts if column.words & _DESCRIPTION])
    distinct = [each for each in texts if each.variety > 0.9 and each.role in ("name", "ignored")]
    first = next((each for each in columns if not each.is_serial), None)
    before_names = any(each is not first and not each.is_links for each in distinct[:2])
    if first and before_names and not with_role(columns, "id") and _holds_ids(first, columns):
        first.role, first.reason = "id", "It comes first, and has another code in each row"
    if not with_role(columns, "name"):
        take("name", distinct)


def _holds_ids(column: Column, columns: list[Column]) -> bool:
    """By its cells. Scores that a list is sorted by may come first too, but they go down."""
    if column.role != "ignored" or column.variety < 1 or len(column.texts) < 3:
        return False
    if not column.numeric:
        return all(map(_CODE.fullmatch, column.texts))
    falling = column.texts == sorted(column.texts, reverse=True)
    others = sum(each.numeric and not each.is_serial for each in columns) > 1
    return column.is_codes and others and not (falling or speaks_of_money(column))


def _is_a_count(column: Column, columns: list[Column]) -> bool:
    """Ids in figures come before the other numbers, or else in order, unless the title is clear."""
    if not column.numeric or column.words & _SURE_ID:
        return False
    ascending = column.texts == sorted(set(column.texts), key=lambda text: (len(text), text))
    before = [each for each in columns[: columns.index(column)] if each.numeric]
    only_ranks = all(each.is_serial or "rank" in each.words for each in before)
    return not ascending and bool(before) and not (only_ranks and column.variety == 1)


def _is_id(column: Column) -> bool:
    words = words_of(column.label) or [""]
    numbered = words[-1] == "number" and len(words) < 3
    counts = words[1:2] == ["of"] or (words[0] in ("no", "#") and len(words) > 1)
    named = (bool(column.words & _ID) or numbered) and not column.words & {"zip", "phone"}
    return named and not counts and column.variety > 0.3


def _guess_by_content(column: Column, *, titled: bool) -> None:
    if not column.written:
        column.ignore("Empty")
    elif titled and column.title == f"Column {column.letter}":
        column.ignore("Has no header")
    elif column.words & _NOT_SCORES and len(column.words) < 3 and column.numeric:
        column.role = "tag" if column.variety <= 0.5 else "ignored"
    elif column.is_years:
        column.role, column.reason = "tag", "Its numbers are years"
    elif column.numeric and (folded(column.label) == "no" or not _is_id(column)):
        column.role = "criterion"
    elif len(set(column.written)) <= max(len(column.texts) / 2, 3):
        column.role = "tag" if max(map(len, column.written)) <= 100 else "ignored"


def _guess_outcome(columns: list[Column]) -> Column | None:
    """Ones and zeros after scores of another kind most often say what was decided."""
    criteria = [column for column in columns if column.role == "criterion"]
    if len(criteria) < 2 or len(criteria[-1].texts) < 4:
        return None
    *scores, last = criteria
    ticks = [each for each in criteria if each.numeric and each.is_ticks]
    if last not in ticks or len(ticks) > 2 or all(each in ticks for each in scores):
        return None
    last.role, last.reason = "tag", "It has only 1 and 0 and follows the scores, as a decision does"
    return last


def _pair_ranges(columns: list[Column]) -> None:
    def stem(column: Column, ends: tuple[str, ...]) -> str | None:
        end = "|".join(ends)
        pattern = rf"(?:{end})[\s_.-]+(.+)|(.+?)[\s_.,-]*(?<![a-z])[(\[]?(?:{end})[)\]]?"
        match = re.fullmatch(pattern, column.label, re.IGNORECASE)
        return tidy(match[1] or match[2]) if match and column.role == "criterion" else None

    lows = {folded(name): (name, each) for each in columns if (name := stem(each, LOW_WORDS))}
    for column in columns:
        if (name := stem(column, HIGH_WORDS)) and folded(name) in lows:
            label, low = lows.pop(folded(name))
            low.label, column.role, column.of = label, "high", low.letter
