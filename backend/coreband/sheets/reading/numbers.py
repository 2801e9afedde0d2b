"""Numbers and ranges as people write them, under either decimal mark.

The app has the same grammar, and tests/vectors holds both.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from coreband.model.schema.fields import LARGEST_NUMBER

DecimalMark = Literal[".", ","]
MARKS: tuple[DecimalMark, DecimalMark] = (".", ",")

_LONGEST = 80
_SIGNS = str.maketrans("−\u2010\u2011\u2012–—\u2015’", "-------'")
_CURRENCY = (
    r"(?:US|CA|AU|NZ|[CAR])?\$|[€£¥₹₩₽₺₪]|kr\.?|zł|Kč"
    r"|USD|EUR|GBP|CHF|SEK|NOK|DKK|PLN|CZK|HUF|CAD|AUD|NZD|JPY|CNY|INR|BRL|ZAR|MXN"
)
_UNITS = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£"}
_MAGNITUDES = {"k": 3, "m": 6, "bn": 9}
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner>-?)"
    r"(?P<digits>\d(?:[\d.,' ]*\d)?[.,]?|[.,]\d+)(?P<power>[eE][-+]?\d{1,3})?(?:[.,]-)?"
    rf" ?(?P<magnitude>[kKmM]|[bB][nN])?? ?(?P<after>%|{_CURRENCY})?"
)
_DASH = re.compile(rf"(?:{_CURRENCY})? ?--? ?(?:%|{_CURRENCY})?")
_BRACKETED = re.compile(rf"((?:{_CURRENCY})?) ?\(([^-+()]+)\)(.*)")
_BETWEEN = re.compile(r"\.\.\.?| to |-")
_PLAIN = re.compile(r"([$€£])?(-?\d{1,14}(\.\d+)?)", re.ASCII)
_START = re.compile(rf"[^A-Za-z]|{_CURRENCY}")
_NUMERAL = re.compile(r"[-\d−\u2010-\u2015\uff0d]")
_UNKNOWN = re.compile(r"t\.?b\.?[acd]\.?|\?+|unknown|to be (determined|confirmed)", re.IGNORECASE)
_MARGIN = re.compile(r"±|\+/?-")


class Reading(NamedTuple):
    """`high` is None for a single number. `unit` is a currency or "%".

    `magnitude` is the power of ten that a k, M or bn stood for. The ends include it.
    """

    low: float
    high: float | None = None
    unit: str | None = None
    magnitude: int = 0

    @property
    def ends(self) -> tuple[float, float]:
        return self.low, self.low if self.high is None else self.high


def is_number(text: str) -> bool:
    """A range counts too."""
    return len(text) <= _LONGEST and bool(_readings(text))


def readings(text: str) -> dict[DecimalMark, Reading]:
    """What the text means under each decimal mark that gives it a meaning."""
    return _readings(text) if len(text) <= _LONGEST else {}


def is_unknown(text: str) -> bool:
    """Not "n/a", which may as well mean that the project does nothing there."""
    return len(text) < 20 and bool(_UNKNOWN.fullmatch(text))


def holds_numbers(texts: Iterable[str]) -> bool:
    """Whether a column is one of numbers, of which some may be missing.

    A formula with no result stands for a number, and "TBD" for nothing. So does any one word that
    is all the text beside several different numbers, whatever its language.
    """
    numbers, others = Counter[str](), Counter[str]()
    for text, count in Counter(texts).items():
        if is_number(text) or text.startswith("="):
            numbers[text] = count
        elif not is_unknown(text):
            others[text.casefold()] += count
    return numbers.total() >= max(others.total(), 1) or (len(others) == 1 and len(numbers) > 1)


def rough_number(text: str) -> float | None:
    """For guessing at the shape of a table, where a wrong decimal mark does no harm."""
    for reading in readings(text).values():
        return reading.low
    return None


@lru_cache(maxsize=256)
def currency_of(sign: str) -> str | None:
    """The unit that a currency's sign or code is read as, and None for any other text."""
    return _UNITS.get(sign, sign) if re.fullmatch(_CURRENCY, sign) else None


def mark_of_money(text: str) -> DecimalMark | None:
    """Money has no three decimals, so the marks in $1,500 and in €90.000 group thousands."""
    reading = readings(text).get(".")
    if not reading or reading.unit in (None, "%") or reading.magnitude or "%" in text:
        return None
    return "." if re.search(r"\d,\d", text) else ","


@lru_cache(maxsize=100_000)
def _readings(text: str) -> dict[DecimalMark, Reading]:
    simple = _PLAIN.fullmatch(text)  # Most cells are. Only three decimals may be thousands.
    if simple and text[-4:-3] != ".":
        reading = Reading(float(simple[2]) + 0.0, None, simple[1])
        return {".": reading} if simple[3] else {".": reading, ",": reading}
    if not (_START.match(text) and _NUMERAL.search(text)):
        return {}
    if re.search(r"[²³¹⁰-₉①-⓿]", text):  # A footnote's mark would become one more digit.
        return {}
    plain = " ".join(unicodedata.normalize("NFKC", text).translate(_SIGNS).split())
    plain = re.sub(r'^="(.*)"$|^\'(.*)$', r"\1\2", plain)
    if _DASH.fullmatch(plain):
        return dict.fromkeys(MARKS, Reading(0.0))
    found = {mark: _single(plain, mark) or _range(plain, mark) for mark in MARKS}
    return {
        mark: reading
        for mark, reading in found.items()
        if reading and all(abs(end) <= LARGEST_NUMBER for end in reading.ends)
    }


def _single(text: str, mark: DecimalMark) -> Reading | None:
    if bracketed := _BRACKETED.fullmatch(text):
        text = "-" + "".join(bracketed.groups())
    match = _NUMBER.fullmatch(text.strip())
    if not match or (match["sign"] and match["inner"]):
        return None
    whole, _, decimals = match["digits"].partition(mark)
    # Western thousands, or Indian lakhs and crores.
    grouped = r"[1-9]\d{0,2}([.,' ])(\d{3}\1)*\d{3}|[1-9]\d?(,\d\d)+,\d{3}"
    if not re.fullmatch(rf"\d*|{grouped}", whole) or not re.fullmatch(r"\d*", decimals):
        return None
    if match["power"] and not re.fullmatch(r"\d*", whole):
        return None
    digits = re.sub(r"\D", "", whole)
    number = float(f"{match['sign']}{match['inner']}{digits}.{decimals}0{match['power'] or ''}")
    unit = match["before"] or match["after"]
    suffix = match["magnitude"] or ""
    # Without a currency, "m" may be metres or months.
    if (suffix and unit == "%") or (suffix == "m" and not unit):
        return None
    magnitude = _MAGNITUDES.get(suffix.lower(), 0)
    return Reading(_scaled(number, magnitude) + 0.0, None, _UNITS.get(unit, unit), magnitude)


def _scaled(number: float, magnitude: int) -> float:
    return float(Decimal(repr(number)).scaleb(magnitude))


def _range(text: str, mark: DecimalMark) -> Reading | None:
    if len(parts := _MARGIN.split(text)) == 2:
        return _around(_single(parts[0], mark), _single(parts[1], mark))
    for between in _BETWEEN.finditer(text):
        low, high = _single(text[: between.start()], mark), _single(text[between.end() :], mark)
        if low and high:
            return _between(low, high)
    return None


def _between(low: Reading, high: Reading) -> Reading | None:
    """In "90-120k" both ends have one magnitude. In "900-1.2M" the first one's is unknown."""
    start = low.low
    if bool(low.magnitude) != bool(high.magnitude):
        start = _scaled(start, high.magnitude)
        if low.magnitude or start > high.low:
            return None
    return Reading(start, high.low, low.unit or high.unit, high.magnitude)


def _around(centre: Reading | None, margin: Reading | None) -> Reading | None:
    """In "40 ± 10%" the margin is a share of the centre, but in "40% ± 10%" it is ten points."""
    if centre is None or margin is None or margin.low < 0:
        return None
    point, reach = Decimal(repr(centre.low)), Decimal(repr(margin.low))
    if margin.unit == "%" != centre.unit:
        reach *= abs(point) / 100
    elif bool(centre.magnitude) != bool(margin.magnitude):  # "100k ± 10" may mean ten thousand.
        return None
    return Reading(float(point - reach), float(point + reach), centre.unit, centre.magnitude)
