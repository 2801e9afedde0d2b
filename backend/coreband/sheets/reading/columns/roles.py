"""Gives each column its role: the user's choice, what its header declares, or a guess."""

from collections.abc import Collection

from coreband.model.effort import checkpoint
from coreband.model.schema.model import Model
from coreband.sheets.layout import read_heading
from coreband.sheets.reading.columns.column import Column
from coreband.sheets.reading.columns.costs import (
    OTHER_AMOUNT,
    guess_cost_by_cells,
    guess_cost_by_title,
)
from coreband.sheets.reading.columns.derived import leave_out_derived
from coreband.sheets.reading.columns.hidden import ignore_hidden
from coreband.sheets.reading.columns.levels import guess_worded_scores
from coreband.sheets.reading.columns.naming import guess_naming_columns, is_titled_as_id
from coreband.sheets.reading.columns.ranges import pair_costs, pair_scores
from coreband.sheets.reading.columns.years import join_years, offer_years_with_gaps
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import folded
from coreband.sheets.reading.plan import ImportPlan, Role
from coreband.sheets.reading.table.cutting import Table

_NOT_SCORES = {"year", "date", "zip", "postcode", "phone", "latitude", "longitude", "lat", "lon"}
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

    Guesses rest on the cells as they came, so that fixing or filtering never moves them.
    """
    columns = [_column(table, letter, at, diagnostics) for at, letter in enumerate(table.titles)]
    free = ignore_hidden([column for column in columns if column.declared is None], hidden)
    # Ids come first, as they may be numbers. Every other column of numbers is then a criterion.
    guess_naming_columns(free, base)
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
    offer_years_with_gaps(columns, diagnostics)
    return columns


def settle_ignored(columns: list[Column], plan: ImportPlan) -> None:
    """The last step: what continues an unused column is ignored, and each ignored one says why."""
    roles = {column.letter: column.role for column in columns}
    once_scores = {
        each.letter for each in columns if (each.guessed_role, each.role) == ("criterion", "cost")
    }
    profiles = {column.of for column in columns if column.role == "later_cost"}
    for column in columns:
        whole, chosen = roles.get(column.of or ""), plan.column(column.letter).role
        if column.role == "high" and whole not in ("criterion", "cost"):
            column.ignore("Its low column is neither a criterion nor a cost")
        elif column.role == "high" and whole == "cost" and column.of in profiles:
            column.ignore("A cost by year takes ranges only in its own cells, as in 90..120")
        elif column.role == "high" and column.of in once_scores and not chosen:
            # One column was named as the cost, so the range is only offered.
            column.ignore(OTHER_AMOUNT)
        elif column.role == "later_cost" and whole != "cost":
            column.ignore("Its first period’s column is not a cost")
        elif column.role == "ignored" and not column.reason:
            column.ignore(_why_unused(column))


def _why_unused(column: Column) -> str:
    if column.declared is not None:
        return "Its header says so"
    if column.is_times:
        return "Times of day"
    if column.is_links:
        return "Links"
    if column.is_emails:
        return "Emails"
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


def _column(table: Table, letter: str, position: int, diagnostics: Diagnostics) -> Column:
    title = table.column(letter)[1]
    texts = [row.entries[letter].original for row in table.projects]
    try:
        heading = read_heading(title)
    except ValueError:
        diagnostics.report("table", "Its header has a misshapen number.", (letter, title))
        heading = None
    if heading is None:
        return Column(letter, position, title, title[:200], texts)
    role = _DECLARED.get(heading.kind, "ignored")
    return Column(
        letter, position, title, heading.label or letter, texts, role, declared=heading.fields
    )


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
            column.ignore("Its title suggests a date, a place or a phone number")
    elif column.is_years:
        column.role, column.reason = "tag", "Its numbers are years"
    elif column.numeric and (folded(column.label) == "no" or not is_titled_as_id(column)):
        column.role = "criterion"  # A "No" that is not the id counts the votes against.
    elif len(set(column.written)) <= max(len(column.texts) / 2, 3):
        column.role = "tag" if max(map(len, column.written)) <= _LONGEST_TAG else "ignored"
    elif column.numeric:
        column.ignore("Its title suggests ids, not scores")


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
