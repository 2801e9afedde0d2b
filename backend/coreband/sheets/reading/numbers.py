"""Numbers and ranges as people write them, under either decimal mark.

The app has the same grammar, and tests/vectors holds both.
"""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from coreband.model.schema.fields import LARGEST_NUMBER

DecimalMark = Literal[".", ","]
MARKS: tuple[DecimalMark, DecimalMark] = (".", ",")

_LONGEST = 80
_SIGNS = str.maketrans("−\u2010\u2011\u2012–—\u2015’", "-------'")
_CURRENCY = (
    r"(?:US|CA|AU|NZ|[CAR])?\$|[€£¥฿₠-₿円元원]|kr\.?|zł|Kč|Ft|lei"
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
_ANY_CURRENCY = re.compile(rf"(?<![A-Za-z])[kKM]?(?:{_CURRENCY})(?![A-Za-z])")
_MEASURE = re.compile(r"\d[\d.,' ]*(?: [^\W\d]|[^\W\d\0-\u024f])(?:\D{0,15}|\d+[^\W\d]+)")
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

    A formula with no result stands for a number, and "TBD" for nothing. So do one or two words
    that are all the text beside several different numbers, whatever their language.
    """
    counts = Counter(texts)
    if is_rated_in_signs(counts):
        return False
    numbers, others = Counter[str](), Counter[str]()
    for text, count in counts.items():
        if is_number(text) or text.startswith("="):
            numbers[text] = count
        elif not is_unknown(text):
            others[text.casefold()] += count
    measures = [text for text in others if _MEASURE.fullmatch(text)]
    # Streets and names may start with a number too, but then the words differ.
    if len(numbers) + len(measures) > 2 and len(set(map(words_beside, measures))) <= 3:
        numbers.update({text: others.pop(text) for text in measures})
    return numbers.total() >= max(others.total(), 1) or (len(others) <= 2 and len(numbers) > 1)


def is_rated_in_signs(texts: Collection[str]) -> bool:
    """Beside + and ++, a dash is a rating and no zero."""
    return "+" in texts or "++" in texts


def words_beside(text: str) -> str:
    """The letters of a text, as "km" is of "12 km", but for a currency's."""
    return "".join(filter(str.isalpha, without_currency(text))).casefold()


def has_currency(text: str) -> bool:
    return bool(_ANY_CURRENCY.search(text))


def without_currency(text: str) -> str:
    return re.sub(rf"(?<![A-Za-z])(?:{_CURRENCY})(?![A-Za-z])", "", text).strip()


def rough_number(text: str) -> float | None:
    """For guessing at the shape of a table, where a wrong decimal mark does no harm."""
    if not (found := readings(text)):
        return None
    reading = found.get(".") or found[","]
    return found.get(mark_of_money(text) or ".", reading).low if reading.unit else reading.low


def sizes_of(texts: Iterable[str]) -> list[float]:
    """Rough numbers of one row or column, in which 120.000 and 9.500 are likelier thousands."""
    found = [each for each in map(readings, texts) if each]
    proven = {mark for each in found if len(each) == 1 for mark in each}
    if len(proven) == 1:
        return [abs(each[mark].low) for mark in proven for each in found]
    pairs = [sorted(abs(reading.low) for reading in each.values()) for each in found]
    grouped = all(pair[-1] % 10 == 0 for pair in pairs if pair[0] != pair[-1])
    return [pair[-1] if grouped else pair[0] for pair in pairs]


def whole_of(shares: list[float]) -> int | None:
    """1 or 100 if they add up to it, and also if the last is a total that says so.

    They may miss it by about 1 %, as three rounded thirds do.
    """
    for whole in (1, 100):
        parts = shares[:-1] if shares[-1] == whole and len(shares) > 2 else shares
        if math.isclose(sum(parts), whole, rel_tol=0.011) and 0 <= min(parts) <= max(parts) < whole:
            return whole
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
    if margin.unit == "%" and centre.unit != "%":
        reach *= abs(point) / 100
    elif bool(centre.magnitude) != bool(margin.magnitude):  # "100k ± 10" may mean ten thousand.
        return None
    return Reading(float(point - reach), float(point + reach), centre.unit, centre.magnitude)
