"""Guesses which column holds the costs."""

import re
from statistics import median

from coreband.sheets.reading.columns.column import Column, is_exported, with_role
from coreband.sheets.reading.numbers import has_currency, is_number, sizes_of
from coreband.sheets.reading.plan import ImportPlan

_ASKED = {"request", "requested", "ask", "asked"}
_MONEY = _ASKED | {"cost", "costs", "price", "amount", "budget", "funding", "capex", "kosten"}
_SCORED = {"score", "points", "per", "ratio", "rank", "effectiveness", "savings", "benefit"}
_CURRENCIES = {"$", "€", "£", "usd", "eur", "gbp"}
_SAMPLE = 200
OTHER_AMOUNT = "Another amount of money"


def guess_cost_by_title(columns: list[Column]) -> None:
    """What is asked for beats what the whole project costs."""
    if with_role(columns, "cost"):
        return
    unclaimed = _unclaimed(columns)
    money = [each for each in unclaimed if speaks_of_money(each)]
    money = money or [each for each in unclaimed if each.words & _CURRENCIES][:1]
    money.sort(key=lambda each: (not each.words & _ASKED, "total" in each.words))
    for column in money[1:]:
        column.ignore(OTHER_AMOUNT)
    for column in money[:1]:
        column.role, column.reason = "cost", "Its title mentions money"


def guess_cost_by_cells(columns: list[Column], plan: ImportPlan) -> None:
    """For a title in any language. One who picks a number of projects needs no cost."""
    if plan.pick or is_exported(columns) or with_role(columns, "cost"):
        return
    chosen = {letter for letter, choice in plan.columns.items() if choice.role == "cost"}
    unclaimed = [each for each in _unclaimed(columns) if not each.words & _SCORED]
    unclaimed = [each for each in unclaimed if not chosen or each.letter in chosen]
    signs = (
        (_has_signs, "Its cells have a currency"),
        (lambda each: has_currency(each.label), "Its title has a currency"),
        (_has_round_amounts, "Its numbers are large and round, as amounts of money are"),
    )
    for test, reason in signs:
        for column in filter(test, unclaimed):
            column.role, column.reason, column.doubted = "cost", reason, True
            for other in unclaimed:
                if other is not column and looks_like_money(other) and _bounds(other, column):
                    other.doubted = True
                    other.ignore(OTHER_AMOUNT)
            return


def looks_like_money(column: Column) -> bool:
    return _has_signs(column) or has_currency(column.label) or _has_round_amounts(column)


def _bounds(other: Column, cost: Column) -> bool:
    """Whether it is near the cost and always on one side, as a total or a share of it is."""
    rows = zip(other.texts[:_SAMPLE], cost.texts[:_SAMPLE], strict=True)
    both = [row for row in rows if all(map(is_number, row))]
    amounts, costs = (sizes_of(row[at] for row in both) for at in (0, 1))
    ratios = [amount / own for amount, own in zip(amounts, costs, strict=True) if own]
    one_sided = len(ratios) > 2 and not min(ratios) < 1 < max(ratios)
    return one_sided and min(ratios) >= 0.2 and max(ratios) <= 5


def speaks_of_money(column: Column) -> bool:
    return bool(column.words & _MONEY) and not column.words & _SCORED


def _unclaimed(columns: list[Column]) -> list[Column]:
    return [each for each in columns if each.role == "criterion" and each.declared is None]


def _has_signs(column: Column) -> bool:
    sample = column.written[:_SAMPLE]
    return sum(map(has_currency, sample)) * 2 > len(sample)


def _has_round_amounts(column: Column) -> bool:
    """Counts of votes or of people are large too, but seldom end in 0 or have cents."""
    sample = column.written[:_SAMPLE]
    sizes = [size for size in sizes_of(sample) if size]
    if not sizes or median(sizes) < 1_000:
        return False
    cents = sum(bool(re.search(r"\d[.,]\d\d$", text)) for text in sample)
    return max(cents, sum(size % 50 == 0 for size in sizes)) * 2 >= len(sizes)
