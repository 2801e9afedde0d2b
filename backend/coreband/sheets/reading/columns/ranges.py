"""Pairs the columns that hold the low and the high ends of one range."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from coreband.model.schema.model import Model
from coreband.sheets.reading.columns.column import Column, high_end_of, with_role
from coreband.sheets.reading.columns.costs import OTHER_AMOUNT
from coreband.sheets.reading.columns.years import years_of
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.numbers import rough_number
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.headers import HIGH_WORDS, LOW_WORDS


class _Pair(NamedTuple):
    """`stem` is what the two titles share, as "Safety" is of "Safety low" and "Safety high"."""

    stem: str
    low: Column
    high: Column


def pair_scores(columns: list[Column]) -> None:
    for stem, low, high in _titled_pairs([each for each in columns if each.role == "criterion"]):
        low.label, high.role, high.of = stem, "high", low.letter


def pair_costs(
    columns: list[Column], plan: ImportPlan, base: Model | None, diagnostics: Diagnostics
) -> None:
    """Makes a range of the cost, where its title and another's say low and high."""
    cost = with_role(columns, "cost")
    amounts = [each for each in columns if _is_an_amount(each) or each.role == "criterion"]
    pair = next((each for each in _titled_pairs(amounts) if cost in (each.low, each.high)), None)
    if cost is None or pair is None or years_of(cost, columns)[1:]:
        return
    stem, low, high = pair
    if _is_taken_alone(pair, plan, base):
        if plan.column(low.letter).role:
            high.ignore(OTHER_AMOUNT)
        return
    alone = (
        ImportChoice(
            label=f"Count only “{one.title}”",
            plan={"columns": {one.letter: {"role": "cost"}, other.letter: {"role": "ignored"}}},
        )
        for one, other in ((low, high), (high, low))
    )
    text = f"Each cost is read as a range, from “{low.title}” to “{high.title}”."
    diagnostics.guess("columns", text, *alone)
    low.role, low.reason, low.doubted = "cost", cost.reason, cost.doubted
    high.role, high.reason, high.doubted, high.of = "high", None, False, low.letter
    if all(folded(each.label) != folded(stem) for each in columns):
        low.label = stem


def offer_ranges(columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """For the pairs that only their cells give away, and for amounts that were not paired."""
    free = [each for each in columns if each.declared is None]
    for low, high in pairwise(free):
        scores = low.role == high.role == "criterion" and not plan.column(high.letter).role
        if scores and _differ_in_a_word(low, high, at=-1) and _is_never_above(low, high):
            _offer(low, high, "They are read as two criteria", {}, diagnostics)
    cost = with_role(free, "cost")
    if cost and not (high_end_of(cost, columns) or years_of(cost, columns)[1:]):
        _offer_cost_range(cost, free, diagnostics)


def _offer_cost_range(cost: Column, columns: list[Column], diagnostics: Diagnostics) -> None:
    amounts = [each for each in columns if each is cost or each.reason == OTHER_AMOUNT]
    pairs = [(pair.low, pair.high) for pair in _titled_pairs(amounts)]
    pairs += [
        (low, high)
        for low, high in pairwise(amounts)
        if low is cost and any(_differ_in_a_word(low, high, at) for at in (0, -1))
    ]
    for low, high in [pair for pair in pairs if _is_never_above(*pair)][:1]:
        roles = {cost.letter: {"role": "ignored"}} | {low.letter: {"role": "cost"}}
        _offer(low, high, f"The cost is “{cost.title}” alone", roles, diagnostics)


def _offer(
    low: Column,
    high: Column,
    reading: str,
    roles: dict[str, dict[str, str]],
    diagnostics: Diagnostics,
) -> None:
    roles = roles | {high.letter: {"role": "high", "of": low.letter}}
    diagnostics.guess(
        "columns",
        f"“{low.title}” is never above “{high.title}”. {reading}.",
        ImportChoice(label="Read them as the ends of a range", plan={"columns": roles}),
    )


def _is_an_amount(column: Column) -> bool:
    return column.role == "cost" or column.reason == OTHER_AMOUNT


def _is_taken_alone(pair: _Pair, plan: ImportPlan, base: Model | None) -> bool:
    """Whether the user or the session has one of the two for a cost of its own."""
    low, high = plan.column(pair.low.letter), plan.column(pair.high.letter)
    if high.role or (low.role and folded(low.id or "") != folded(pair.stem)):
        return True
    known = {folded(each.label) for each in base.resources} if base else set()
    return bool(known & {folded(pair.low.label), folded(pair.high.label)})


def _titled_pairs(columns: list[Column]) -> Iterator[_Pair]:
    """Titles that are the same but for a word such as "min" in one and "max" in the other."""
    lows = {folded(stem): (stem, each) for each in columns if (stem := _stem(each, LOW_WORDS))}
    for column in columns:
        if (stem := _stem(column, HIGH_WORDS)) and folded(stem) in lows:
            yield _Pair(*lows.pop(folded(stem)), column)


def _stem(column: Column, end_words: tuple[str, ...]) -> str | None:
    end = "|".join(end_words)
    in_front = rf"(?:{end})[\s_.-]+(.+)"
    behind = rf"(.+?)[\s_.,-]*(?<![a-z])[(\[]?(?:{end})[)\]]?"
    match = re.fullmatch(f"{in_front}|{behind}", column.title[:200], re.IGNORECASE)
    return tidy(match[1] or match[2]) if match else None


def _differ_in_a_word(low: Column, high: Column, at: int) -> bool:
    """As "Sicherheit von" and "Sicherheit bis" do. "Score A" and "Score 2" are only numbered."""
    ours, theirs = low.label.split(), high.label.split()
    if min(len(ours), len(theirs)) < 2:
        return False
    own = ours.pop(at), theirs.pop(at)
    return ours == theirs and all(sum(map(str.isalpha, word)) > 1 for word in own)


def _is_never_above(low: Column, high: Column) -> bool:
    """In two rows, one column is below another by chance."""
    pairs = zip(map(rough_number, low.texts), map(rough_number, high.texts), strict=True)
    ordered = [start <= end for start, end in pairs if start is not None and end is not None]
    return len(ordered) > 2 and all(ordered)
