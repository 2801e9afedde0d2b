"""Recognises sheets in which a project has several rows: its reviews, or its options."""

from collections import Counter
from itertools import groupby, pairwise, takewhile
from statistics import fmean

from coreband.model.schema.projects import MOST_OPTIONS
from coreband.sheets.reading.columns.column import Column, is_exported, with_role
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.layouts.repeats import (
    Repeats,
    depends_on,
    find_repeats,
    is_people,
    make_the_id,
    repeats_itself,
)
from coreband.sheets.reading.layouts.reviews import leave_out_counts, note_second_reviews, pool_by
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import Table
from coreband.sheets.reading.table.transposing import IN_ROWS

_OPTIONS = {"option", "alternative", "variant"}
_USUAL_OPTIONS = 4


def settle_repeats(
    table: Table, columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics
) -> None:
    """Marks a table of reviews as pooled, or asks what the rows of one project are."""
    if plan.layout == "rows" or plan.id_prefix or is_exported(columns):
        return
    chosen = plan.layout == "reviews"
    if with_role(columns, "option") and not chosen:
        return
    found = find_repeats(columns, plan, chosen=chosen)
    if found is None:
        if chosen:
            diagnostics.report("table", "Make the column that names each review’s project the id.")
        else:
            _offer_options(columns, plan, diagnostics)
        return
    key, partner = found
    costs = [column for column in columns if column.role == "cost"]
    if chosen or (partner and is_people(partner)) or any(each.is_times for each in columns):
        # On a form, an amount that only looks like a cost may be each person's answer.
        costs = [each for each in costs if not each.doubted or depends_on(each, key)]
    priced_alike = all(depends_on(cost, key) for cost in costs)
    if chosen or (priced_alike and (sign := _sign_of_reviews(columns, partner))):
        if not chosen:
            text = f"Each row is read as a review: “{key.label}” repeats, and {sign}."
            diagnostics.guess("layout", text, IN_ROWS)
        table.layout = "reviews"
        pool_by(key, columns, plan)
        note_second_reviews(found, diagnostics)
        leave_out_counts(columns, plan, diagnostics)
    elif partner and partner.words & _OPTIONS and not plan.column(partner.letter).role:
        make_the_id(key, columns, plan)
        partner.role, partner.reason = "option", "Tells a project’s rows apart"
        text = f"Rows with the same “{key.label}” are read as options, named by “{partner.label}”."
        diagnostics.guess("layout", text, IN_ROWS)
    elif priced_alike:
        _ask_what_rows_are(found, table, diagnostics)
    elif partner and not any(each.role == "id" and each.variety > 0.9 for each in columns):
        # Rows with costs of their own are most often projects of their own.
        text = f"{_described(key, partner)} They are not read as options."
        diagnostics.guess("layout", text, _as_options_of(key, partner))


def _sign_of_reviews(columns: list[Column], partner: Column | None) -> str | None:
    if partner and (is_people(partner) or len(set(partner.keys)) > MOST_OPTIONS):
        return f"“{partner.label}” tells its rows apart"
    if timed := next((each for each in columns if each.is_times or each.is_emails), None):
        return f"“{timed.label}” says {'when' if timed.is_times else 'by whom'} each was sent"
    return None


def _as_reviews_of(key: Column) -> ImportChoice:
    plan = {"layout": "reviews", "columns": {key.letter: {"role": "id"}}}
    return ImportChoice(label=f"Reviews of each “{key.label}”", plan=plan)


def _as_options_of(key: Column, option: Column) -> ImportChoice:
    roles = {key.letter: {"role": "id"}, option.letter: {"role": "option"}}
    plan = {"layout": "rows", "columns": roles}
    return ImportChoice(label=f"Options of each “{key.label}”", plan=plan)


def _offer_options(columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """For a text that repeats in short runs just before the rows' names, whatever the titles.

    A district before its projects looks the same, but most often in longer runs or in no order.
    So this is never more than an offer.
    """
    if any(each.role == "id" and not each.is_serial for each in columns):
        return
    labels = takewhile(lambda each: not each.numeric, (one for one in columns if not one.is_serial))
    for key, name in pairwise(labels):
        if plan.column(key.letter).role == "tag" or plan.column(name.letter).role in ("id", "name"):
            continue
        if name.role != "name" or not (all(key.keys) and repeats_itself(key)):
            continue
        runs = [len(list(run)) for _, run in groupby(key.keys)]
        short = fmean(runs) <= _USUAL_OPTIONS and max(runs) <= MOST_OPTIONS
        if short and len(runs) == len(set(key.keys)):
            text = (
                f"Each row is read as a project. A few rows in turn share a “{key.label}”, so"
                f" “{name.label}” may name its options."
            )
            diagnostics.guess("layout", text, _as_options_of(key, name))


def _ask_what_rows_are(found: Repeats, table: Table, diagnostics: Diagnostics) -> None:
    key, partner = found
    if partner is None:
        cause = f"Rows share a “{key.label}”, and nothing tells them apart. What are they?"
        choices = [_as_reviews_of(key), IN_ROWS]
    else:
        cause = f"{_described(key, partner)} What are they?"
        # The reviewer may as well come first.
        swapped = _as_reviews_of(partner)
        choices = [_as_reviews_of(key), _as_options_of(key, partner), IN_ROWS, swapped]
    commonest = Counter(key.keys).most_common(1)[0][0]
    cells = [row.entries[key.letter] for row in table.projects]
    for cell in [cell for cell in cells if key.key_of(cell.original) == commonest][:3]:
        diagnostics.report("layout", cause, None, cell.troubled(), choices)


def _described(key: Column, partner: Column) -> str:
    return f"Rows share a “{key.label}”, and “{partner.label}” tells them apart."
