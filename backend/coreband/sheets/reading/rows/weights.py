"""Signs that a row holds weights, scales or the most points, told by the other rows' numbers."""

import math
import re
from collections.abc import Callable, Mapping

from coreband.sheets.reading.numbers import readings, rough_number

Figures = Mapping[int, float]
"""A row's numbers, by column."""
Others = Mapping[int, list[float]]
"""The other rows' numbers, by column."""

_LARGEST_FACTOR = 10
_ANY_RANGE = re.compile(r"(-?\d+)\D{1,12}?(\d+)\D{0,12}")


def is_unlike(text: str, others: list[str]) -> bool:
    """A percentage among plain numbers, a fraction among whole ones, or far above them all."""
    number, numbers = rough_number(text) or 0.0, [rough_number(each) or 0.0 for each in others]
    return (
        ("%" in text and not any("%" in other for other in others))
        or (0 < number < 1 and all(other.is_integer() for other in numbers))
        or number >= 2 * max(numbers) > 0
    )


def is_unlike_the_names(label: str, names: list[str]) -> bool:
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


def spans(text: str, others: list[str]) -> bool:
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


def are_factors(figures: Figures) -> bool:
    """Of one size, as weights are, and none an amount of money."""
    low, high = min(figures.values()), max(figures.values())
    return 0 < low <= high <= min(100, 20 * low)


def are_far_below(figures: Figures, others: Others) -> bool:
    return all(
        0 < figure <= min(_LARGEST_FACTOR, min(others[at]) / 3) for at, figure in figures.items()
    )


def are_past_the_scale(figures: Figures, others: Others) -> bool:
    """Where the other rows show a scale that all columns share, by reaching much the same top."""
    tops = [max(others[at]) for at in figures]
    past = sum(figure > max(tops) for figure in figures.values())
    return min(tops) >= max(tops) - 1 > 1 and past > 1 and max(figures.values()) > 1.5 * max(tops)


def fractions_among_wholes(figures: Figures, others: Others) -> int:
    return sum(
        not figure.is_integer() and len(others[at]) > 2 and all(n.is_integer() for n in others[at])
        for at, figure in figures.items()
    )


def are_round_maxima(figures: Figures, others: Others) -> bool:
    """The best project may top every column too, but not with round numbers alone."""
    rest = [number for numbers in others.values() for number in numbers]
    return (
        len(set(figures.values())) > 1
        and all(figure % 5 == 0 and 0 < figure <= 100 for figure in figures.values())
        and sum(figure > max(others[at]) for at, figure in figures.items()) > 2
        and sum(number % 5 == 0 for number in rest) < 0.7 * len(rest)
    )


def weigh_to_totals(weights: Figures, own_total: float | None, rows: list[list[float]]) -> bool:
    """Whether each row's last number is its others weighted by these, up to a common factor.

    `rows` have a number for each weight, and then their total.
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
