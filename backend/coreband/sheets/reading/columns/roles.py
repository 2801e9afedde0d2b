"""Gives each column its role: the user's choice, what its header declares, or a guess."""

import re
from collections.abc import Collection

from coreband.model.effort import checkpoint
from coreband.model.schema.model import Model
from coreband.sheets.layout import read_heading
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.columns.costs import (
    OTHER_AMOUNT,
    guess_cost_by_cells,
    guess_cost_by_title,
    speaks_of_money,
)
from coreband.sheets.reading.columns.derived import leave_out_derived
from coreband.sheets.reading.columns.hidden import ignore_hidden
from coreband.sheets.reading.columns.levels import guess_worded_scores
from coreband.sheets.reading.columns.ranges import pair_costs, pair_scores
from coreband.sheets.reading.columns.years import join_years
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import folded, words_of
from coreband.sheets.reading.plan import ImportPlan, Role
from coreband.sheets.reading.table.cutting import Table

_SURE_ID = {"id", "code", "ref", "reference", "identifier"}
_ID = _SURE_ID | {"#", "no", "nr", "key"}
_NAME = ("title", "name", "project", "proposal", "idea", "product", "projekt", "nimi", "nom")
_DESCRIPTION = {"description", "summary", "details", "notes", "comment", "comments", "abstract"}
_NOT_SCORES = {"year", "date", "zip", "postcode", "phone", "latitude", "longitude", "lat", "lon"}
_CODE = re.compile(r"[A-Z]*[-_./A-Z\d]{0,20}\d[A-Za-z]?")
_LONGEST_TAG = 100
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
    """Each guess takes columns from those that the earlier ones left, so their order matters.

    Guesses rest on the cells as they came, so that mending or filtering never moves them.
    """
    columns = [_column(table, letter, diagnostics) for letter in table.titles]
    free = ignore_hidden([column for column in columns if column.declared is None], hidden)
    # Ids come first, as they may be numbers. Every other column of numbers is then a criterion.
    _guess_labels(free, base)
    for column in free:
        checkpoint()
        if column.role == "ignored":
            _guess_by_content(column, titled=bool(table.header_row))
        if column.role == "criterion" and column.is_serial:
            column.ignore("Counts the rows")
        elif column.is_outcome:
            column.role, column.reason = "tag", "Looks like the decision that was made"
    # The cost is taken from among the criteria, by the strongest evidence first.
    guess_cost_by_title(columns)
    join_years(free, plan, diagnostics)
    guess_cost_by_cells(columns, plan)
    pair_costs(free, plan, base, diagnostics)
    # Ends are paired before totals are sought, or a high end could pass for one. Ratios need the
    # cost, and a decision is the last criterion that is left.
    pair_scores(free)
    leave_out_derived(free, table.weights)
    _guess_outcome(free)
    # Words are told from tags partly by standing between columns of numbers.
    guess_worded_scores(columns)
    _apply_choices(columns, plan)
    return columns


def settle_ignored(columns: list[Column], plan: ImportPlan) -> None:
    """The last step: what continues an unused column is ignored, and each ignored one says why."""
    roles = {column.letter: column.role for column in columns}
    once_scores = {
        each.letter for each in columns if (each.guessed_role, each.role) == ("criterion", "cost")
    }
    profiles = {column.of for column in columns if column.role == "later_cost"}
    for column in columns:
        whole = roles.get(column.of or "")
        if column.role == "high" and whole not in ("criterion", "cost"):
            column.ignore("Its low column is neither a criterion nor a cost")
        elif column.role == "high" and whole == "cost" and column.of in profiles:
            column.ignore("A cost by year takes ranges only in its own cells, as in 90..120")
        elif (
            column.role == "high"
            and column.of in once_scores
            and not plan.column(column.letter).role
        ):
            column.ignore(
                OTHER_AMOUNT
            )  # One column was named as the cost, so the range is offered.
        elif column.role == "later_cost" and whole != "cost":
            column.ignore("Its first period’s column is not a cost")
        elif column.role == "ignored" and not column.reason:
            column.ignore(_why_unused(column))


def _why_unused(column: Column) -> str:
    if column.declared is not None:
        return "Its header says so"
    if column.is_times or column.is_emails or column.is_links:
        return "Times of day" if column.is_times else "Links" if column.is_links else "Emails"
    if max(map(len, column.written), default=0) > _LONGEST_TAG:
        return "Its texts are too long for a tag"
    return "Too many different texts for a tag"


def _apply_choices(columns: list[Column], plan: ImportPlan) -> None:
    for column in columns:
        column.guessed_role = column.role
    for column in columns:
        choice = plan.column(column.letter)
        if choice.role in _SINGLE:
            for rival in [each for each in columns if each.role == choice.role]:
                rival.ignore(f"Column {column.letter} is chosen in its place")
        if choice.role:
            column.role, column.of = choice.role, choice.of
            column.reason = "By your choice" if choice.role == "ignored" else None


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
    """Numbers are scores, and texts that repeat are tags. Other texts stay ignored."""
    if not column.written:
        column.ignore("Empty")
    elif titled and column.title == f"Column {column.letter}":
        column.ignore("Has no header")
    elif column.words & _NOT_SCORES and len(column.words) < 3 and column.numeric:
        if column.variety <= 0.5:
            column.role = "tag"
        else:
            column.ignore("Its title speaks of a date, a place or a phone")
    elif column.is_years:
        column.role, column.reason = "tag", "Its numbers are years"
    elif column.numeric and (folded(column.label) == "no" or not _is_id(column)):
        column.role = "criterion"  # A "No" that is not the id counts the votes against.
    elif len(set(column.written)) <= max(len(column.texts) / 2, 3):
        column.role = "tag" if max(map(len, column.written)) <= _LONGEST_TAG else "ignored"
    elif column.numeric:
        column.ignore("Its title speaks of ids, and not of scores")


def _guess_outcome(columns: list[Column]) -> None:
    """Ones and zeros after scores of another kind most often say what was decided.

    Three such columns are a checklist, and under four rows any scores may be only ones and zeros.
    """
    criteria = [column for column in columns if column.role == "criterion"]
    if len(criteria) < 2 or len(criteria[-1].texts) < 4:
        return
    *scores, last = criteria
    ticks = [each for each in criteria if each.numeric and each.is_ticks]
    if last not in ticks or len(ticks) > 2 or all(each in ticks for each in scores):
        return
    last.role, last.doubted = "tag", True
    last.reason = "It has only 1 and 0 and follows the scores, as a decision does"
