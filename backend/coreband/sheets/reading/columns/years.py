"""Recognises costs that have a column for each year."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from coreband.model.schema.projects import MOST_PERIODS
from coreband.model.wording import listed
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.numbers import rough_number, sizes_of
from coreband.sheets.reading.plan import ImportPlan

_YEAR = re.compile(
    r"(?<!\d)(20\d\d)(?:[-/–]\d\d(?:\d\d)?)?(?!\d)|\b(?:FY ?|year )(\d\d?)\b", re.IGNORECASE
)
_ORDINAL = re.compile(r"(\D*)(\d\d?)(\D*)")
_LEAST_AMOUNT = 1_000

_Numbered = dict[str, list[tuple[int, Column]]]


def period_of(column: Column) -> str:
    return found[0] if (found := _YEAR.search(column.title)) else column.title[:200]


def years_of(cost: Column, columns: list[Column]) -> list[Column]:
    """A cost's own column, and those of its later periods."""
    later = [each for each in columns if each.role == "later_cost" and each.of == cost.letter]
    newest_first = all(each.position < cost.position for each in later)
    return [cost, *(reversed(later) if newest_first else later)]


def join_years(columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """Makes one cost of a run of years that holds the cost, or else is all the money there is."""
    for run in _runs(columns):
        first, *later = run
        cost = with_role(columns, "cost")
        roles = [plan.column(column.letter).role for column in run]
        is_money = cost in run or (_adds_up_to(cost, run) if cost else _are_amounts(run))
        span = f"“{first.label}” to “{later[-1].label}”"
        if roles[1:] == ["later_cost"] * len(later):
            first.label = _label(first)
        elif any(roles) or not is_money:
            if is_money or not cost:
                diagnostics.guess("years", f"{span} are not read as one cost.", _joining(run))
        else:
            for total in _totals_beside(run, columns):
                total.ignore("Adds up the years")
            first.role, first.reason, first.label = "cost", None, _label(first)
            for column in later:
                column.role, column.of, column.reason = "later_cost", first.letter, None
            alone = {each.letter: {"role": "ignored"} for each in later}
            diagnostics.guess(
                "years",
                f"{span} are read as one cost profile, since they are amounts for"
                f" {listed(list(map(period_of, run)))}. The budget is for all of them.",
                ImportChoice(
                    label=f"Count only {period_of(first)}",
                    plan={"columns": {first.letter: {"role": "cost"}, **alone}},
                ),
            )


def offer_years_with_gaps(columns: list[Column], diagnostics: Diagnostics) -> None:
    """They may be a profile, or else an old and a new estimate of the same cost."""
    cost = with_role(columns, "cost")
    for dated in _by_stem(columns).values():
        run = [column for _, column in sorted(dated, key=lambda each: each[0])]
        if not cost or cost not in run or _consecutive([dated]):
            continue
        if len(years_of(cost, columns)) > 1:
            cost.label = _label(cost)
        elif 1 < len(run) <= MOST_PERIODS:
            others = listed([f"“{each.label}”" for each in run if each is not cost])
            text = f"“{cost.label}” is read without {others}, as the years are not consecutive."
            diagnostics.guess("years", text, _joining(run))


def _joining(run: list[Column]) -> ImportChoice:
    first, *later = run
    joined = {each.letter: {"role": "later_cost", "of": first.letter} for each in later}
    plan = {"columns": {first.letter: {"role": "cost"}, **joined}}
    return ImportChoice(label="Read them as a cost profile", plan=plan)


def _runs(columns: list[Column]) -> list[list[Column]]:
    """Columns whose titles differ only in the year, which goes up or down by one.

    Amounts that are numbered as "Jahr 1" and "Jahr 2" count too, if another column adds them up
    or some years cost nothing.
    """
    numbered: _Numbered = defaultdict(list)
    for column in columns:
        found = None if _YEAR.search(column.title) else _ORDINAL.fullmatch(column.title)
        if found and column.role == "criterion":
            numbered[folded(found[1] + found[3])].append((int(found[2]), column))
    counted = [run for run in _consecutive(numbered.values()) if _are_amounts(run)]
    return _consecutive(_by_stem(columns).values()) + [
        run for run in counted if _totals_beside(run, columns) or _has_idle_years(run)
    ]


def _by_stem(columns: list[Column]) -> _Numbered:
    """The columns of numbers with a year in their title, by the rest of the title."""
    by_stem: _Numbered = defaultdict(list)
    for column in columns:
        if (found := _YEAR.search(column.title)) and (column.numeric or not column.written):
            by_stem[folded(_stem(column))].append((int(found[1] or found[2]), column))
    return by_stem


def _consecutive(groups: Iterable[list[tuple[int, Column]]]) -> list[list[Column]]:
    """Each from its earliest year."""
    runs = (run if run[0][0] <= run[-1][0] else run[::-1] for run in groups)
    return [
        [column for _, column in run]
        for run in runs
        if 1 < len(run) <= MOST_PERIODS
        and all(year == run[0][0] + at for at, (year, _) in enumerate(run))
    ]


def _has_idle_years(run: list[Column]) -> bool:
    """Offers from several firms are numbered too, but none of them is for nothing."""
    return len(run) > 2 and any(rough_number(text) == 0 for each in run for text in each.written)


def _totals_beside(run: list[Column], columns: list[Column]) -> list[Column]:
    others = (each for each in columns if each.role in ("cost", "criterion") and each not in run)
    return [column for column in others if _adds_up_to(column, run)]


def _stem(column: Column) -> str:
    return tidy(re.sub(r"\(\s*\)", "", _YEAR.sub("", column.title))).strip(" _-,:")[:200]


def _label(first: Column) -> str:
    stem = _stem(first) if _YEAR.search(first.title) else ""
    return tidy(f"Cost {stem}") if stem[:1] in ("", "(") else stem


def _totals(run: list[Column]) -> Iterator[float]:
    rows = zip(*(column.texts for column in run), strict=True)
    return (sum(rough_number(text) or 0 for text in row) for row in rows)


def _adds_up_to(cost: Column, run: list[Column]) -> bool:
    pairs = zip(_totals([cost]), _totals(run), strict=True)
    return all(abs(total - parts) <= 1e-3 * abs(total) for total, parts in pairs)


def _are_amounts(run: list[Column]) -> bool:
    return any(size >= _LEAST_AMOUNT for each in run for size in sizes_of(each.written[:200])) or (
        max(_totals(run), default=0) >= _LEAST_AMOUNT
    )
