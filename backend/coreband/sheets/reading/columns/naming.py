"""Guesses which columns hold the ids, the names and the descriptions."""

import re

from coreband.model.schema.model import Model
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.columns.costs import speaks_of_money
from coreband.sheets.reading.grid import folded, words_of
from coreband.sheets.reading.plan import Role

_SURE_ID = {"id", "code", "ref", "reference", "identifier"}
_ID = _SURE_ID | {"#", "no", "nr", "key"}
_NAME = ("title", "name", "project", "proposal", "idea", "product", "projekt", "nimi", "nom")
_DESCRIPTION = {"description", "summary", "details", "notes", "comment", "comments", "abstract"}
_CODE = re.compile(r"[A-Z]*[-_./A-Z\d]{0,20}\d[A-Za-z]?")


def guess_naming_columns(columns: list[Column], base: Model | None) -> None:
    """Titles are tried first, and then the cells."""
    _guess_id_by_title_or_session(columns, base)
    texts = [column for column in columns if not column.numeric or folded(column.label) == "name"]
    texts = [column for column in texts if not (column.is_times or column.is_emails)]
    named = [column for word in _NAME for column in texts if word in column.words]
    plainly = ("title", "name")
    _give("name", [each for each in named if each.variety > 0.5 or folded(each.label) in plainly])
    _give("description", [column for column in texts if column.words & _DESCRIPTION])
    distinct = [each for each in texts if each.variety > 0.9 and each.role in ("name", "ignored")]
    first = next((each for each in columns if not each.is_serial), None)
    before_names = any(each is not first and not each.is_links for each in distinct[:2])
    if first and before_names and not with_role(columns, "id") and _holds_ids(first, columns):
        first.role, first.reason = "id", "It comes first, and has another code in each row"
    if not with_role(columns, "name"):
        _give("name", distinct)


def _guess_id_by_title_or_session(columns: list[Column], base: Model | None) -> None:
    ids = [column for column in columns if folded(column.label) == "id"]
    ids += [each for each in columns if is_titled_as_id(each) and not _is_a_count(each, columns)]
    if base:
        known = {project.id for project in base.projects}
        ids += [each for each in columns if len(known & set(each.written)) * 2 > len(known)]
        ids.sort(key=lambda column: -len(known.intersection(column.written)))
    if column := _give("id", ids):
        titled = folded(column.label) == "id" or is_titled_as_id(column)
        column.reason = "Its title suggests ids" if titled else "It has the session’s ids"


def _give(role: Role, candidates: list[Column]) -> Column | None:
    """To the first that has none yet."""
    column = with_role(candidates, "ignored")
    if column:
        column.role = role
    return column


def is_titled_as_id(column: Column) -> bool:
    """As "Ref" and "Project number" are, but not "Number of users" or "No. votes"."""
    words = words_of(column.label) or [""]
    numbered = words[-1] == "number" and len(words) < 3
    counts = words[1:2] == ["of"] or (words[0] in ("no", "#") and len(words) > 1)
    named = (bool(column.words & _ID) or numbered) and not column.words & {"zip", "phone"}
    return named and not counts and column.variety > 0.3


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
    before = [each for each in columns if each.position < column.position and each.numeric]
    only_ranks = all(each.is_serial or "rank" in each.words for each in before)
    return not ascending and bool(before) and not (only_ranks and column.variety == 1)
