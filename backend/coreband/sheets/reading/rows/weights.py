"""Rows of weights, of scales, or of the most points to be had, told by the other rows' numbers."""

import math
import re
from collections.abc import Callable, Mapping

from coreband.sheets.reading.numbers import is_number, readings, rough_number, whole_of
from coreband.sheets.reading.rows.exclusion import Exclusion
from coreband.sheets.reading.rows.shape import Figures, Shape, first_text
from coreband.sheets.reading.table.headers import Texts

Others = Mapping[int, list[float]]
"""The other rows' numbers, by column."""

_LARGEST_FACTOR = 10
_ANY_RANGE = re.compile(r"(-?\d+)\D{1,12}?(\d+)\D{0,12}")


def comparable_cells(shape: Shape, position: int) -> dict[int, list[str]] | None:
    """The other rows' numbers as written, by column, for a row that may hold weights or scales.

    It must be at the table's edge, with figures in two columns where two other rows have numbers.
    """
    if not shape.is_at_edge(position):
        return None
    row, rest = shape.texts[position], shape.other_rows(position)
    cells = {at: [each[at] for each in rest if is_number(each[at])] for at in shape.scored}
    with_digits = _with_digits(shape, row)
    compared = [*with_digits, *shape.figures(position)]
    return cells if len(with_digits) > 1 and all(len(cells[at]) > 1 for at in compared) else None


def as_scales(shape: Shape, position: int, cells: dict[int, list[str]]) -> Exclusion | None:
    row = shape.texts[position]
    if all(_spans(row[at], cells[at]) for at in _with_digits(shape, row)):
        return Exclusion("gives a range that spans each column, as a row of scales does")
    return None


def as_shares(shape: Shape, position: int, cells: dict[int, list[str]]) -> Exclusion | None:
    """Weights that add up to 1 or 100. Scores may too, so the row must differ in another way."""
    row, figures = shape.texts[position], shape.figures(position)
    if len(figures) < 2 or not (whole := whole_of(list(figures.values()))):
        return None
    reason = f"has numbers that add up to {whole}, as weights do"
    unlike = sum(_is_unlike(row[at], cells[at]) for at in figures)
    if shape.has_no_label(position) or unlike * 2 > len(figures):
        return Exclusion(reason, may_hold_weights=True)
    if shape.gaps[position] or _has_the_least_sum(shape, position, figures):
        return Exclusion(reason, certain=False, may_hold_weights=True)
    return None


def as_shares_without_ids(shape: Shape, position: int) -> Exclusion | None:
    """Shares with the first column's number among them.

    That number may be an id, so only strong evidence counts, and only for a question.
    """
    other = shape.without_ids
    if not other or not (cells := comparable_cells(other, position)):
        return None
    found = as_shares(other, position, cells)
    return found._replace(certain=False) if found and found.certain else None


def as_other_weights(shape: Shape, position: int, cells: dict[int, list[str]]) -> Exclusion | None:
    """Weights that add up to nothing in particular, or the ends of each column."""
    figures = shape.figures(position)
    if len(figures) < 2:
        return None
    if _weighs_the_last_column(shape.scored[-1], figures, shape.other_rows(position)):
        reason = "has the weights that give the last column of numbers"
        return Exclusion(reason, may_hold_weights=True)
    others = {at: [rough_number(text) or 0.0 for text in cells[at]] for at in figures}
    extremes = _as_extremes(shape, position, figures, others)
    return extremes or _as_factors(shape, position, figures, others)


def _with_digits(shape: Shape, row: list[str]) -> list[int]:
    return [at for at in shape.scored if re.search(r"\d", row[at])]


def _has_the_least_sum(shape: Shape, position: int, figures: Figures) -> bool:
    """Scores add up to 100 by chance too, but seldom in fives and well below every other row."""
    rest = shape.other_rows(position)
    sums = (sum(rough_number(row[at]) or 0 for at in figures) for row in rest)
    in_fives = len(figures) > 2 and all(figure % 5 == 0 for figure in figures.values())
    return in_fives and shape.is_outermost(position) and min(sums) > 110


def _weighs_the_last_column(last: int, figures: Figures, rest: Texts) -> bool:
    """With no more rows than weights, some weights would always fit."""
    weights = {at: figure for at, figure in figures.items() if at != last}
    found = [[rough_number(row[at]) for at in (*weights, last)] for row in rest]
    rows = [[number or 0.0 for number in row] for row in found if None not in row]
    return len(rows) > len(weights) and weigh_to_totals(weights, figures.get(last), rows)


def _as_extremes(shape: Shape, position: int, figures: Figures, others: Others) -> Exclusion | None:
    """Rows of maxima and minima follow a mean. The most points to be had top every column."""
    if position - 1 in shape.left_out and shape.is_near_the_end(position):
        for end, extreme in (("highest", max), ("lowest", min)):
            if all(figures[at] == extreme(others[at]) for at in figures):
                return Exclusion(f"repeats the {end} number of each column", certain=False)
    if not all(figures[at] >= max(others[at]) for at in figures):
        return None
    if shape.lacks_a_label(position):
        return Exclusion("lacks an id or a name, and tops every column", certain=False)
    if shape.is_outermost(position) and (
        shape.missing_amount(position) or _are_round_maxima(figures, others)
    ):
        reason = "tops every column, as weights or the most points to be had do"
        return Exclusion(reason, certain=False, may_hold_weights=True)
    return None


def _as_factors(shape: Shape, position: int, figures: Figures, others: Others) -> Exclusion | None:
    """Weights such as 3, 1 and 2 look like scores, so any one sign only raises a question."""
    figures = {at: figure for at, figure in figures.items() if figure or at not in shape.amounts}
    if len(figures) < 2 or not shape.is_outermost(position) or not _are_factors(figures):
        return None
    row, rest = shape.texts[position], shape.rows_apart_from(position)
    if 0 in shape.labels and all(re.search(r"\d", each[0]) for each in (row, *rest)):
        return None  # It starts with a number or a code, as every other row does.
    label, cost = first_text(row), shape.missing_amount(position)
    signs = {
        "has no id or no name, unlike the rest": any(
            not row[at] and all(each[at] for each in rest) for at in shape.labels
        ),
        f"has no cost like the others in {cost}": cost is not None,
        "has numbers far below all the others": _are_far_below(figures, others),
        "has numbers past the others’ scale": _are_past_the_scale(figures, others),
        "has fractions where the rest have whole numbers": (
            fractions_among_wholes(figures, others) > max(len(figures) / 2, 1)
        ),
        "stands apart from the rest": shape.stands_apart(position),
        "has a label that ends in a colon": label.endswith(":"),
        "has a label of another shape than the rest": (
            _is_unlike_the_names(label, list(map(first_text, rest)))
        ),
    }
    for reason in filter(signs.get, signs):
        return Exclusion(f"{reason}, and may hold weights", certain=False, may_hold_weights=True)
    return None


def _is_unlike(text: str, others: list[str]) -> bool:
    """A percentage among plain numbers, a fraction among whole ones, or far above them all."""
    number, numbers = rough_number(text) or 0.0, [rough_number(each) or 0.0 for each in others]
    return (
        ("%" in text and not any("%" in other for other in others))
        or (0 < number < 1 and all(other.is_integer() for other in numbers))
        or number >= 2 * max(numbers) > 0
    )


def _is_unlike_the_names(label: str, names: list[str]) -> bool:
    """Whether it lacks the number that every name has, or has a shape that none of them has."""
    if len(names) < 3:
        return False
    if not re.search(r"\d", label) and all(re.search(r"\d", name) for name in names):
        return True
    shapes: tuple[Callable[[str], object], ...] = (
        lambda text: text.isupper() and re.search(r"[^\W\d]{5}", text),  # Longer than "CCTV".
        lambda text: re.fullmatch(r"[(\[<*].+[)\]>*]", text),
        lambda text: re.search(r"\(\d ?(?:[-–]|\.\.) ?\d\d?\)$", text),  # A scale: "Gewicht (1-3)".
    )
    return any(has(label) and not any(map(has, names)) for has in shapes)


def _spans(text: str, others: list[str]) -> bool:
    """Whether it is a range over all their numbers, with any word between its ends."""
    span, worded = next(iter(readings(text).values()), None), _ANY_RANGE.fullmatch(text)
    if span and span.high is not None:
        low, high = span.ends
    elif worded and not span:
        low, high = float(worded[1]), float(worded[2])
    else:
        return False
    found = [next(iter(readings(other).values())) for other in others]
    return all(each.high is None and low <= each.low <= high for each in found)


def _are_factors(figures: Figures) -> bool:
    """Of one size, as weights are, and none an amount of money."""
    low, high = min(figures.values()), max(figures.values())
    return 0 < low <= high <= min(100, 20 * low)


def _are_far_below(figures: Figures, others: Others) -> bool:
    """Up to 10, and at most a third of the lowest score: a weak project is seldom that far off."""
    return all(
        0 < figure <= min(_LARGEST_FACTOR, min(others[at]) / 3) for at, figure in figures.items()
    )


def _are_past_the_scale(figures: Figures, others: Others) -> bool:
    """Where the other rows show a scale that all columns share, by reaching much the same top.

    The best project may pass that top too, but not in two columns and by half as much again.
    """
    tops = [max(others[at]) for at in figures]
    past = sum(figure > max(tops) for figure in figures.values())
    one_scale = max(tops) > 2 and min(tops) >= max(tops) - 1
    return one_scale and past > 1 and max(figures.values()) > 1.5 * max(tops)


def fractions_among_wholes(figures: Figures, others: Others) -> int:
    return sum(
        not figure.is_integer() and len(others[at]) > 2 and all(n.is_integer() for n in others[at])
        for at, figure in figures.items()
    )


def _are_round_maxima(figures: Figures, others: Others) -> bool:
    """The best project may top every column too, but not with round numbers alone.

    Round numbers prove nothing where most scores are given in fives.
    """
    rest = [number for numbers in others.values() for number in numbers]
    return (
        len(set(figures.values())) > 1
        and all(figure % 5 == 0 and 0 < figure <= 100 for figure in figures.values())
        and sum(figure > max(others[at]) for at, figure in figures.items()) > 2
        and sum(number % 5 == 0 for number in rest) < 0.7 * len(rest)
    )


def weigh_to_totals(weights: Figures, own_total: float | None, rows: list[list[float]]) -> bool:
    """Whether each row's last number is its others weighted by these, up to a common factor.

    `rows` have a number for each weight, and then their total, which may be rounded. Equal weights
    are a plain sum, and under three different totals fit by chance.
    """
    factors = list(weights.values())
    sums = [math.fsum(map(math.prod, zip(factors, row, strict=False))) for row in rows]
    if len({row[-1] for row in rows}) < 3 or len(set(factors)) < 2 or not sum(sums):
        return False
    scale = sum(row[-1] for row in rows) / sum(sums)

    def fits(weighted: float, total: float) -> bool:
        return math.isclose(scale * weighted, total, rel_tol=0.005)

    is_a_project = own_total is not None and fits(sum(each**2 for each in factors), own_total)
    return not is_a_project and all(map(fits, sums, (row[-1] for row in rows)))
