"""Gives each column its role: the user's choice, what its header declares, or a guess."""

import re
from collections.abc import Collection

from coreband.model.effort import checkpoint
from coreband.model.schema.model import Model
from coreband.sheets.layout import read_heading
from coreband.sheets.reading.columns import Column
from coreband.sheets.reading.derived import leave_out_derived
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import folded, tidy, words_of
from coreband.sheets.reading.headers import HIGH_WORDS, LOW_WORDS
from coreband.sheets.reading.hidden import ignore_hidden
from coreband.sheets.reading.levels import guess_worded_scores
from coreband.sheets.reading.plan import ImportPlan, Role
from coreband.sheets.reading.tables import Table
from coreband.sheets.reading.years import join_years

_SURE_ID = {"id", "code", "ref", "reference", "identifier"}
_ID = _SURE_ID | {"#", "no", "nr", "key"}
_NAME = ("title", "name", "project", "proposal", "idea", "product", "projekt", "nimi", "nom")
_DESCRIPTION = {"description", "summary", "details", "notes", "comment", "comments", "abstract"}
_ASKED = {"request", "requested", "ask", "asked"}
_MONEY = _ASKED | {"cost", "costs", "price", "amount", "budget", "funding", "capex", "kosten"}
_CURRENCIES = {"$", "€", "£", "usd", "eur", "gbp"}
_NOT_SCORES = {"year", "date", "zip", "postcode", "phone", "latitude", "longitude", "lat", "lon"}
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
    _guess_cost(columns)
    join_years(free, plan, diagnostics)
    _pair_ranges(free)
    leave_out_derived(free)
    guess_worded_scores(columns)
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
    if not any(column.role == "name" for column in columns):
        take("name", [column for column in texts if column.variety > 0.9])


def _is_a_count(column: Column, columns: list[Column]) -> bool:
    """Ids in figures come before the other numbers, or else in order, unless the title is clear."""
    if not column.numeric or column.words & _SURE_ID:
        return False
    ascending = column.texts == sorted(set(column.texts), key=lambda text: (len(text), text))
    return not ascending and column is not next(each for each in columns if each.numeric)


def _is_id(column: Column) -> bool:
    words = words_of(column.label) or [""]
    numbered = words[-1] == "number" and len(words) < 3
    counts = words[1:2] == ["of"] or (words[0] in ("no", "#") and len(words) > 1)
    return (bool(column.words & _ID) or numbered) and not counts and column.variety > 0.3


def _guess_by_content(column: Column, *, titled: bool) -> None:
    if not column.written:
        column.ignore("Empty")
    elif titled and column.title == f"Column {column.letter}":
        column.ignore("Has no header")
    elif column.words & _NOT_SCORES and len(column.words) < 3 and column.numeric:
        column.role = "tag" if column.variety <= 0.5 else "ignored"
    elif column.numeric and (folded(column.label) == "no" or not _is_id(column)):
        column.role = "criterion"
    elif len(set(column.written)) <= max(len(column.texts) / 2, 3):
        column.role = "tag" if max(map(len, column.written)) <= 100 else "ignored"


def _guess_cost(columns: list[Column]) -> None:
    """What is asked for beats what the whole project costs."""
    if any(column.role == "cost" for column in columns):
        return
    scored = {"score", "points", "per", "ratio", "rank", "effectiveness", "savings", "benefit"}
    unclaimed = [each for each in columns if each.role == "criterion" and each.declared is None]
    money = [each for each in unclaimed if each.words & _MONEY and not each.words & scored]
    money = money or [each for each in unclaimed if each.words & _CURRENCIES][:1]
    money.sort(key=lambda each: (not each.words & _ASKED, "total" in each.words))
    for column in money[1:]:
        column.ignore("Another amount of money")
    for column in money[:1]:
        column.role, column.reason = "cost", "Its title speaks of money"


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
