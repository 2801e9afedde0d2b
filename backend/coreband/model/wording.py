"""Numbers, amounts, lists and bounds as people say them. No phrase ends in a full stop."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal

_SIGNS = {"EUR": "€", "USD": "$", "GBP": "£", "€": "€", "$": "$", "£": "£"}
_MAGNITUDES = ((1e9, " bn"), (1e6, " M"))


def format_number(number: float, digits: int = 15) -> str:
    """A number to so many significant digits, with thousands grouped and no exponent."""
    return f"{Decimal(f'{number + 0.0:.{digits}g}'):,f}"


def format_percent(share: float) -> str:
    return f"{format_number(share * 100, 4)} %"


def format_amount(amount: float, unit: str | None, *, rounded: bool = True) -> str:
    """An amount such as "€2.86 M" or "14 staff".

    From a million up it is cut to three digits. With `rounded` off, that happens only where
    nothing is lost.
    """
    size = abs(round(amount, 6))
    figure = format_number(size)
    short = float(f"{size:.3g}")
    if size >= 1e6 and (rounded or short == size):
        scale, suffix = next(step for step in _MAGNITUDES if short >= step[0])
        figure = format_number(short / scale, 3) + suffix
    minus = "-" if amount < 0 < size else ""
    if sign := _SIGNS.get((unit or "").upper()):
        cents = re.sub(r"\.\d$", r"\g<0>0", figure)
        return f"{minus}{sign}{cents}"
    return f"{minus}{figure} {unit or ''}".rstrip()


def listed(names: Sequence[str], most: int = 6) -> str:
    """Names as in "A, B and C". A long list ends in how many are left out."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} others"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def counted(count: float, noun: str) -> str:
    return f"{format_number(count)} {noun}{'' if count == 1 else 's'}"


def bounds(
    least: float | None, most: float | None, show: Callable[[float], str] = format_number
) -> str:
    """Bounds as in "at least 3", "at most 5", "exactly 4" or "3 to 5"."""
    ends = [show(end) for end in (least, most) if end is not None]
    if most is None:
        return f"at least {ends[0]}"
    if least is None:
        return f"at most {ends[0]}"
    return f"exactly {ends[0]}" if least == most else " to ".join(ends)


def weighted_sum(terms: Mapping[str, float], label: Callable[[str], str]) -> str:
    """A sum as in "Damage + 2 × Urgency − Durability"."""
    words = []
    for key, factor in terms.items():
        times = "" if abs(factor) == 1 else f"{format_number(abs(factor), 6)} × "
        words.append(f"{'−' if factor < 0 else '+'} {times}{label(key)}")
    return " ".join(words).removeprefix("+ ")


def capitalised(phrase: str) -> str:
    return phrase[:1].upper() + phrase[1:]
