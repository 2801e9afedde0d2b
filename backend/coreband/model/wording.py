"""Numbers, amounts, lists and bounds as people say them. No phrase ends in a full stop.

The app has twins of some of these, and tests/vectors holds both. Babel is imported where it is
used, so that a command which words nothing does not wait for it.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

_LOCALE = "en"
_LIST_LOCALE = "en_GB"  # It has no comma before "and".
_MAGNITUDES = ((1e9, " bn"), (1e6, " M"))
_HALF_UP = Context(prec=400, rounding=ROUND_HALF_UP)


def format_number(number: float, digits: int = 15) -> str:
    """A number to so many significant digits, with thousands grouped and no exponent."""
    return f"{Decimal(f'{number + 0.0:.{digits}g}'):,f}"


def format_percent(share: float) -> str:
    return f"{format_number(share * 100, 4)} %"


def format_bound(share: float, *, ceiling: bool) -> str:
    """A percentage to two digits, or whole. A ceiling rounds up and a floor down, to stay one."""
    size = abs(share) * 100
    # As on the screens, a ceiling goes no finer than a hundredth.
    precision = 1 if ceiling and size < 0.1 else max(2, len(f"{size // 1:.0f}"))
    share = max(share, 1e-4) if ceiling and share > 0 else share
    digits = Context(prec=precision, rounding=ROUND_CEILING if ceiling else ROUND_FLOOR)
    return f"{format_number(float(digits.create_decimal(f'{share * 100:.12g}')))} %"


def format_share_bound(share: float, whole: str, *, ceiling: bool) -> str:
    """A bound as in "3.2 % of the value", where `whole` is "the value" or else empty.

    A loss can exceed the value that it is measured against. It then reads "1.1 times the value".
    """
    if round(share, 9) <= 1:
        return format_bound(share, ceiling=ceiling) + (f" of {whole}" if whole else "")
    rounding = ROUND_CEILING if ceiling else ROUND_FLOOR
    tenths = Decimal(f"{share * 10:.12g}").to_integral_value(rounding)
    return f"{format_number(float(tenths) / 10)} times {whole}".rstrip()


def format_amount(amount: float, unit: str | None, *, rounded: bool = True) -> str:
    """An amount such as "€2.86 M" or "14 staff".

    From a million up it is cut to three digits. With `rounded` off, that happens only where
    nothing is lost.
    """
    size = abs(amount)
    short = float(f"{size:.3g}")
    if size >= 1e6 and (rounded or short == round(size, 6)):
        scale, suffix = next(step for step in _MAGNITUDES if short >= step[0])
        return _with_unit(format_number(short / scale, 3) + suffix, unit, negative=amount < 0)
    return format_full_amount(amount, unit)


def format_full_amount(amount: float, unit: str | None) -> str:
    """With every digit, as in "€3,000,000", for a column that is to be added up."""
    size = abs(amount) if round(amount, 6) else 0.0
    return _with_unit(_figure(size, is_money(unit or "")), unit, negative=amount < 0 < size)


def _with_unit(figure: str, unit: str | None, *, negative: bool) -> str:
    sign, minus = _currency(unit or "")[0], "−" * negative
    return f"{minus}{sign}{figure}" if sign else f"{minus}{figure} {unit or ''}".rstrip()


def _figure(size: float, money: bool) -> str:
    """Up to six decimals, which someone may have typed, are kept. Any more are rounded to two.

    Money from 100 up is always shown in whole cents, since a part of one does not matter there.
    """
    exact = Decimal(f"{size:.14g}") if size < 1e12 else Decimal(repr(size))
    typed = exact == _HALF_UP.quantize(exact, Decimal("1e-6")) and not (money and size >= 100)
    if not typed and size < 0.1:
        return format_number(size, 2)
    shown = exact if typed else _HALF_UP.quantize(exact, Decimal("0.01"))
    whole, _, decimals = f"{shown:,f}".partition(".")
    cents = money and exact != exact.to_integral_value()
    return f"{whole}.{decimals.rstrip('0').ljust(2 if cents else 0, '0')}".rstrip(".")


def is_money(unit: str) -> bool:
    """A currency's code or sign alone: EUR and €, but not kEUR or M€."""
    return _currency(unit)[1]


@lru_cache(maxsize=256)
def _currency(unit: str) -> tuple[str, bool]:
    """The sign that stands before an amount, if any, and whether the unit is money."""
    from babel.numbers import get_currency_symbol, is_currency

    code = unit.upper()
    symbol = get_currency_symbol(code, _LOCALE) if is_currency(code) else unit
    prefix = re.fullmatch(r"(?![km].$)[a-z]{0,3}(.)", symbol, re.IGNORECASE)
    if prefix and unicodedata.category(prefix[1]) == "Sc":
        return symbol, True
    return "", is_currency(unit)


def listed(names: Sequence[str], most: int = 6) -> str:
    """Names as in "A, B and C". A long list ends in how many are left out."""
    from babel.lists import format_list

    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return format_list(list(names), locale=_LIST_LOCALE)


def from_to(ends: Iterable[str], unit: str | None = None) -> str:
    """The ends of a range as in "3 to 5 weeks", or just "3 weeks" if they read the same.

    If both end in `unit`, it stands once.
    """
    distinct = list(dict.fromkeys(ends))
    suffix = re.compile(rf"\s{re.escape(unit or '')}$")
    if unit and all(map(suffix.search, distinct)):
        distinct[:-1] = (suffix.sub("", end) for end in distinct[:-1])
    return " to ".join(distinct)


def plural(count: float, one: str, many: str | None = None) -> str:
    """The form of a word that goes with this count."""
    from babel import Locale

    number = int(count) if count == int(count) else count  # To CLDR, 1.0 is a plural.
    return one if Locale(_LOCALE).plural_form(number) == "one" else many or f"{one}s"


def counted(count: float, noun: str) -> str:
    return f"{format_number(count)} {plural(count, noun)}"


def counted_parts(noun: str, parts: Iterable[tuple[int, str]]) -> str:
    """As in "2 projects to fund and 1 to drop". A part with a count of 0 is left out."""
    present = [(count, words) for count, words in parts if count]
    phrases = [
        f"{format_number(count) if place else counted(count, noun)} {words}"
        for place, (count, words) in enumerate(present)
    ]
    return listed(phrases)


def fund_and_drop(fund: int, drop: int) -> str:
    """How a number of projects divides: "2 to fund and 1 to drop", or "all to fund"."""
    if fund and drop:
        return f"{fund:,} to fund and {drop:,} to drop"
    whole = {1: "", 2: "both "}.get(fund + drop, "all ")
    return f"{whole}to {'fund' if fund else 'drop'}"


def bounds(
    least: float | None,
    most: float | None,
    show: Callable[[float], str] = format_number,
    unit: str | None = None,
) -> str:
    """Bounds as in "at least 3", "at most 5", "exactly 4" or "3 to 5"."""
    ends = [show(end) for end in (least, most) if end is not None]
    if most is None:
        return f"at least {ends[0]}"
    if least is None:
        return f"at most {ends[0]}"
    return f"exactly {ends[0]}" if least == most else from_to(ends, unit)


def weighted_sum(terms: Mapping[str, float], label: Callable[[str], str]) -> str:
    """A sum as in "Damage + 2 × Urgency − Durability"."""
    words = []
    for key, factor in terms.items():
        times = "" if abs(factor) == 1 else f"{format_number(abs(factor), 6)} × "
        words.append(f"{'−' if factor < 0 else '+'} {times}{label(key)}")
    return " ".join(words).removeprefix("+ ")


def capitalised(phrase: str) -> str:
    return phrase[:1].upper() + phrase[1:]
