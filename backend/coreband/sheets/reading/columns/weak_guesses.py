"""Says which columns have their roles on weak evidence, and offers the other reading."""

from coreband.model.wording import listed
from coreband.sheets.reading.columns.column import Column, follows_scores, with_role
from coreband.sheets.reading.columns.costs import looks_like_money
from coreband.sheets.reading.columns.levels import may_be_ratings
from coreband.sheets.reading.columns.ranges import offer_ranges
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.grid import tidy
from coreband.sheets.reading.plan import ImportPlan


def show_weak_guesses(columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics) -> None:
    guessed = [
        column
        for column in columns
        if column.declared is None and not plan.column(column.letter).role
    ]
    for column in guessed:
        if text := _doubt_about(column, columns):
            roles = {column.letter: {"role": "criterion"}}
            choice = ImportChoice(label="Make it a criterion", plan={"columns": roles})
            diagnostics.guess("columns", text, choice)
        elif column.role == "criterion" and column.is_one_to_n:
            diagnostics.guess(
                "columns",
                f"“{column.label}” is read as a criterion, but runs 1, 2, 3 down the rows, as row"
                " numbers and ranks do.",
                ImportChoice(
                    label="Ignore it", plan={"columns": {column.letter: {"role": "ignored"}}}
                ),
            )
    if (cost := with_role(guessed, "cost")) and cost.doubted:
        _offer_other_costs(cost, guessed, diagnostics)
    offer_ranges(columns, plan, diagnostics)


def _offer_other_costs(cost: Column, columns: list[Column], diagnostics: Diagnostics) -> None:
    for column in columns:
        ignored = column.role == "ignored" and column.doubted
        if ignored or (column.role == "criterion" and looks_like_money(column)):
            roles = {cost.letter: {"role": "ignored"}, column.letter: {"role": "cost"}}
            diagnostics.guess(
                "columns",
                f"“{column.label}” looks like money too, and is"
                f" {'ignored' if ignored else 'read as a criterion'}.",
                ImportChoice(label="Make it the cost", plan={"columns": roles}),
            )


def _doubt_about(column: Column, columns: list[Column]) -> str | None:
    if column.role == "cost" and column.doubted:
        return f"“{column.label}” is read as the cost. {column.reason}."
    if column.role == "tag" and follows_scores(column, columns) and may_be_ratings(column):
        words = listed([f"“{tidy(word)}”" for word in dict.fromkeys(column.written)], 4)
        return f"“{column.label}” has {words}. It is read as a tag, and not as ratings."
    return None
