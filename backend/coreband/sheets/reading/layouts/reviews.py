"""Gives the columns their roles in a table with a row for each review."""

from coreband.model.wording import counted, listed
from coreband.sheets.reading.columns.column import Column
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.layouts.repeats import PEOPLE, Repeats, depends_on, make_the_id
from coreband.sheets.reading.numbers import sizes_of
from coreband.sheets.reading.plan import ImportPlan


def pool_by(key: Column, columns: list[Column], plan: ImportPlan) -> None:
    """Keeps the scores, and whatever else is the same in all the reviews of a project."""
    for column in columns:
        if column is key or plan.column(column.letter).role:
            continue
        if column.doubted and not depends_on(column, key):  # Neither a cost nor a decision, then.
            column.role, column.reason = "criterion", None
        elif column.role in ("id", "name", "description", "tag") and not depends_on(column, key):
            column.ignore("Differs between a project’s reviews")
        elif column.role == "criterion" and (
            column.words & PEOPLE or _numbers_a_panel(column, key)
        ):
            column.ignore("Numbers the reviewers")
        elif column.role == "tag" and column.is_links:
            column.ignore("Links")
    make_the_id(key, columns, plan)


def _numbers_a_panel(column: Column, key: Column) -> bool:
    """Whether each of its values comes once with each project, as a panel's members do."""
    values, projects = len(set(column.texts)), len(set(key.keys))
    if values * projects != len(key.keys) or values < 2 or projects < 3:
        return False
    return len(set(zip(key.keys, column.texts, strict=True))) == len(key.keys)


def leave_out_counts(columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """A form's ratings share a scale. Numbers far past it that add up to a total are tallies."""
    tallied = {letter for column in columns for letter in column.adds_up}
    criteria = [each for each in columns if each.role == "criterion" and each.numeric]
    tops = {each.letter: max(sizes_of(set(each.written)), default=0) for each in criteria}
    scales = [top for letter, top in tops.items() if letter not in tallied]
    counts = [each for each in criteria if each.letter in tallied]
    if len(scales) < 2 or len(set(scales)) > 1 or len({tops[one.letter] for one in counts}) < 2:
        return
    if not all("0" in each.written and tops[each.letter] > 2 * scales[0] for each in counts):
        return
    if counts := [each for each in counts if not plan.column(each.letter).role]:
        for column in counts:
            column.ignore("Looks like a count of votes on the review")
        roles = {each.letter: {"role": "criterion"} for each in counts}
        diagnostics.guess(
            "columns",
            f"Ignored, as counts: {listed([f'“{each.label}”' for each in counts])}. They add up to"
            " another column, and go far past the scale that the other scores share.",
            ImportChoice(label="Make them criteria", plan={"columns": roles}),
        )


def note_second_reviews(found: Repeats, diagnostics: Diagnostics) -> None:
    key, partner = found
    if partner and (extra := len(key.keys) - len(set(zip(key.keys, partner.keys, strict=True)))):
        diagnostics.notices.append(
            f"The same “{partner.label}” comes again for the same project in"
            f" {counted(extra, 'row')}. Every row counts, unless you leave it out."
        )
