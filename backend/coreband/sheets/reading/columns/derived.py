"""Spots columns that are computed from others, and would count those twice."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from coreband.sheets.reading.columns.column import Column
from coreband.sheets.reading.numbers import rough_number
from coreband.sheets.reading.rows.weights import weigh_to_totals
from coreband.sheets.reading.table.cutting import Row
from coreband.sheets.reading.table.headers import names_of

Numbers = NDArray[np.float64]

RANK = "Looks like a rank"
_SPARE_ROWS = 8
_MOST_COLUMNS = 60
_WORDS = {"total", "subtotal", "sum", "overall", "weighted", "divided"}


def leave_out_derived(columns: list[Column], weights: Row | None) -> None:
    """`weights` is the sheet's row of them."""
    tags = [each.texts for each in columns if each.role == "tag" and len(set(each.texts)) < 10]
    costs = [_numbers(column) for column in columns if column.role == "cost"]
    criteria: list[Column] = []
    parts: list[Numbers] = []
    totals: list[Numbers] = []
    for column in [each for each in columns if each.role == "criterion"][:_MOST_COLUMNS]:
        numbers = _numbers(column)
        if column.words & {"rank", "ranking"} or _is_a_rank(numbers, totals):
            column.ignore(RANK)
        elif run := _run_adding_up_to(numbers, parts):
            column.ignore("Adds up other columns")
            column.adds_up = [each.letter for each in criteria[run]]
        elif any(_is_awarded(numbers, cost) for cost in costs):
            column.ignore("Repeats the cost or is zero, as an amount awarded does")
        elif any(_is_running_total(numbers, cost) for cost in costs):
            column.ignore("A running total of the cost")
        elif len(parts) > 2 and any(_is_ratio(numbers, parts[-1], cost) for cost in costs):
            column.ignore("Another column divided by the cost")
            criteria.pop().ignore(f"Looks like the overall score behind column {column.letter}")
            totals.append(parts.pop())
        elif any(_is_ratio(numbers, top, cost) for top in parts + totals for cost in costs):
            column.ignore("Another column divided by the cost")
        elif _speaks_of_a_total(column) and any(_includes(numbers, cost) for cost in costs):
            column.ignore("Looks like a total that includes the cost")
            costs.append(numbers)
        elif _speaks_of_a_total(column) and _follows(numbers, parts + totals):
            column.ignore("Looks like a total")
        elif _is_weighted_sum_of(numbers, parts, tags[:5]) or (
            weights and _is_weighted_by(weights, column, criteria)
        ):
            column.ignore("A weighted sum of other columns")
        else:
            criteria.append(column)
        (parts if column.role == "criterion" else totals).append(numbers)


def _speaks_of_a_total(column: Column) -> bool:
    return any(word in _WORDS for name in names_of(column.label) for word in name.split())


def _includes(total: Numbers, cost: Numbers) -> bool:
    """As the whole cost of a project does the amount requested: seldom less, and often equal."""
    return bool((total >= cost).mean() > 0.9 and np.median(total) < 10 * np.median(cost))


def _follows(column: Numbers, parts: list[Numbers]) -> bool:
    """Whether the columns before it all but determine it. With few rows, they must do so fully."""
    if len(parts) < 2 or len(column) <= len(parts):
        return len(parts) > 2
    misses = _misses(np.column_stack(parts), column)
    share = 0.25 if len(column) >= len(parts) + _SPARE_ROWS else 0.001
    return bool((misses**2).mean() <= share * column.var())


def _numbers(column: Column) -> Numbers:
    numbers = {text: rough_number(text) or 0.0 for text in set(column.texts)}
    return np.array([numbers[text] for text in column.texts])


def _is_a_rank(column: Numbers, totals: list[Numbers]) -> bool:
    """It has each of 1 to n once. A few scores may too, so there it must follow a total."""
    count = len(column)
    if count < 4 or not np.array_equal(np.sort(column), np.arange(1, count + 1)):
        return False
    order = np.argsort(column)
    return any((np.diff(total[order]) <= 0).all() for total in totals) or (
        count > 10 and not np.array_equal(order, np.arange(count))
    )


def _is_awarded(column: Numbers, cost: Numbers) -> bool:
    given = column != 0
    return bool(
        1 < given.sum() < len(column) and (column == cost)[given].all() and cost.max() > 100
    )


def _is_running_total(column: Numbers, cost: Numbers) -> bool:
    agreeing = np.isclose(np.diff(column), cost[1:], rtol=1e-3) & (cost[1:] != 0)
    return len(column) > 3 and bool(agreeing.mean() > 0.8) and len(set(cost)) > 2


def _run_adding_up_to(column: Numbers, parts: list[Numbers]) -> slice | None:
    """Two or more neighbouring columns of which it is the sum."""
    if np.count_nonzero(column) < 3:
        return None
    for start in range(len(parts) - 1):
        running = np.cumsum(parts[start:], axis=0)[1:]
        fits = np.isclose(running, column, rtol=1e-3, atol=1e-9).all(axis=1)
        if fits.any():
            return slice(start, start + int(fits.argmax()) + 2)
    return None


def _is_weighted_sum_of(
    column: Numbers, parts: list[Numbers], groupings: Sequence[Sequence[str]]
) -> bool:
    """The weights may differ by group, as they do by type of area in some programmes."""
    if len(parts) < 2:
        return False
    terms = np.column_stack(parts)
    if len(column) < len(parts) + _SPARE_ROWS:  # With few rows, only an exact fit is no chance.
        return len(set(column)) > len(parts) + 2 and bool(_misses(terms, column).max() < 1e-6)
    if len(set(column)) < _SPARE_ROWS:
        return False
    for grouping in ([""] * len(column), *groupings):
        labels = np.array(grouping)
        groups = [labels == label for label in set(grouping)]
        if min(group.sum() for group in groups) < len(parts) + _SPARE_ROWS:
            continue
        misses = np.concatenate([_misses(terms[group], column[group]) for group in groups])
        if np.quantile(misses, 0.9) < 0.01 * np.median(np.abs(column - np.median(column))):
            return True
    return False


def _is_weighted_by(weights: Row, column: Column, criteria: list[Column]) -> bool:
    found = [(each, rough_number(weights.entries[each.letter].text)) for each in criteria]
    weighed = [(each, weight) for each, weight in found if weight is not None]
    rows = np.column_stack([_numbers(each) for each, _ in [*weighed, (column, 0)]]).tolist()
    return weigh_to_totals({at: weight for at, (_, weight) in enumerate(weighed)}, None, rows)


def _is_ratio(column: Numbers, benefit: Numbers, cost: Numbers) -> bool:
    """Whether it is the benefit divided by the cost, in any unit."""
    usable = (column != 0) & (benefit != 0) & (cost != 0)
    if usable.sum() < _SPARE_ROWS or len(set(cost[usable])) < 3:
        return False
    with np.errstate(all="ignore"):
        factors = column[usable] * cost[usable] / benefit[usable]
        return bool(np.quantile(np.abs(factors / np.median(factors) - 1), 0.8) < 0.01)


def _misses(terms: Numbers, column: Numbers) -> Numbers:
    weights = np.linalg.lstsq(terms, column)[0]
    return np.asarray(np.abs(terms @ weights - column))
