"""What a cell with a number and words around it probably means. It is never taken unasked."""

import re
from collections import defaultdict
from decimal import Decimal
from functools import cache

from coreband.sheets.layout import plain_number
from coreband.sheets.reading.numbers import Reading, readings, without_currency

_LANGUAGES = "bg cs da de el en es et fi fr hr hu it ja ko lt nb nl pl pt ro ru sk sv tr uk zh"
_NOT_IN_CLDR = {"k": 3, "mn": 6, "bn": 9, "tsd": 3, "千": 3, "百万": 6, "千万": 7}
_ROUGHLY = re.compile(r"(?:~|≈|ca?\.|about|approx\.?)?\s*(.*?\d)\s*(\D{0,16})")
_MYRIADS = re.compile(r"([\d.,]+)([^\W\d]+)")


def suggestion_for(text: str, *, may_drop_words: bool) -> str | None:
    """1200000 for "1,2 Mio. €". With `may_drop_words`, 12 for "12 km"."""
    text = text[:100]
    if (amount := _in_myriads(without_currency(text))) is not None:
        return plain_number(amount)
    match = _ROUGHLY.fullmatch(re.sub(r"(?<=\d) ?[~\u301c\uff5e] ?(?=\d)", "..", text))
    reading = _only_reading(match[1]) if match else None
    if not match or reading is None:
        return None
    words = without_currency(match[2])
    if words == "-":
        return f"-{match[1]}"
    if words in ("m", "B", "+"):  # Metres or millions, bytes or billions, or "3 and above".
        return None
    powers = _powers_of(words)
    if len(powers) > 1 or not (powers or may_drop_words or not any(map(str.isalpha, words))):
        return None
    ends = dict.fromkeys(Decimal(repr(end)).scaleb(max(powers, default=0)) for end in reading.ends)
    return "..".join(plain_number(float(end)) for end in ends)


def _only_reading(text: str) -> Reading | None:
    found = set(readings(text).values())
    return found.pop() if len(found) == 1 else None


def _in_myriads(text: str) -> float | None:
    """As East Asia writes 120,000,000: 1億2000万."""
    parts = _MYRIADS.findall(text)
    if len(parts) < 2 or "".join(map("".join, parts)) != text:
        return None
    total = Decimal()
    for digits, word in parts:
        reading, powers = _only_reading(digits), _powers_of(word)
        if reading is None or len(powers) != 1:
            return None
        total += Decimal(repr(reading.low)).scaleb(max(powers))
    return float(total)


def _powers_of(words: str) -> set[int]:
    """The powers of ten that the first word may stand for. "mil" has two."""
    word = next(iter(words.casefold().split()), "").rstrip(".")
    if word in _NOT_IN_CLDR:
        return {_NOT_IN_CLDR[word]}
    # One or two Latin letters are likelier a unit, such as t or mi.
    return _magnitudes().get(word, set()) if word[2:] or not word.isascii() else set()


@cache
def _magnitudes() -> dict[str, set[int]]:
    """The words of Unicode's compact number formats, in which 1000000 is "0 Mio." or "000万"."""
    from babel import Locale

    powers = defaultdict(set)
    for language in _LANGUAGES.split():
        for plurals in Locale(language).compact_decimal_formats.values():
            for size, form in (pair for sizes in plurals.values() for pair in sizes.items()):
                if found := re.fullmatch(r"(0+)\s*([^\d\s]+)", form.pattern.replace("'", "")):
                    powers[found[2].casefold().rstrip(".")].add(len(size) - len(found[1]))
    return dict(powers)
