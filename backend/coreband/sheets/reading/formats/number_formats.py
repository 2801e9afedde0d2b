"""What a workbook's number format says about a number: a date, a percentage, a unit."""

import datetime
import math
import re
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

from coreband.sheets.layout import plain_number
from coreband.sheets.reading.grid import InputCell, ShownCell
from coreband.sheets.reading.numbers import currency_of

# The East Asian and Thai dates are built in too, with codes that depend on the locale.
_LOCAL_DATES = {*range(27, 37), *range(50, 59), *range(71, 82)}
_PART = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|[eE][-+]|.', re.IGNORECASE | re.DOTALL)
_LONGEST_CODE = 255
_LONGEST_UNIT = 20


class NumberFormat(NamedTuple):
    """`digits` is the length that zeros pad to. A `scaled` number shows in thousands or more."""

    date: bool = False
    percent: bool = False
    digits: int = 0
    unit: str | None = None
    scaled: bool = False


PLAIN = NumberFormat()


def format_of(number: int, code: str | None) -> NumberFormat:
    """`code` is the workbook's own for that format number, if it has one."""
    if not code and number in _LOCAL_DATES:
        return NumberFormat(date=True)
    return parse_format((code or BUILTIN_FORMATS.get(number, ""))[:_LONGEST_CODE])


@lru_cache(maxsize=1_024)
def parse_format(code: str) -> NumberFormat:
    """Goes by the first section, which is for positive numbers."""
    pattern = words = ""
    for part in _PART.findall(code):
        if part == ";":
            break
        if part.startswith("[$"):
            words += part[2:-1].partition("-")[0]
        elif re.fullmatch(r"\[[hms]+\]", part, re.IGNORECASE):
            pattern += "h"
        elif part[0] in '"\\':
            words += part[1:].removesuffix('"')
        elif part.casefold() == "general":
            pattern += "#"
        elif part[0] not in "[_*":  # Not a colour, a condition or padding.
            pattern += part
            words += part if len(part) == 1 and part not in "0#?.,%@/" else ""
    numeric = re.search(r"[0#?]", re.sub(r"(?i)s\.0+", "s", pattern))
    if not numeric:
        return NumberFormat(date=bool(re.search(r"(?i)[dmyhs]", pattern)))
    return number_format(
        words,
        percent="%" in pattern,
        digits=len(pattern) if re.fullmatch("00+", pattern) else 0,
        scaled=bool(re.search(r"[0#?],+(?![0#?,])", pattern)),
    )


def number_format(words: str, *, percent: bool, digits: int, scaled: bool) -> NumberFormat:
    """`words` are what the format writes around the number."""
    unit = " ".join(re.sub(r"[-+()]", " ", words).split()).strip(".,:' ")
    if scaled:  # A k or an M there speaks of what shows, and not of what is stored.
        unit = "".join(re.findall(r"[$€£¥]|\b[A-Z]{3}\b", unit)[:1])
    usable = len(unit) <= _LONGEST_UNIT
    return NumberFormat(False, percent, digits, (usable and unit) or None, scaled)


def number_cell(number: float, shown: NumberFormat, *, from_1904: bool = False) -> InputCell:
    """Every stored digit is kept, however few the format shows."""
    if not math.isfinite(number * 100):
        return "#NUM!"
    if shown.date:
        return ShownCell(kind="date", text=_date_text(number, from_1904))
    if shown.percent:
        percent = float(f"{number * 100:.15g}")
        return ShownCell(kind="number", text=f"{plain_number(percent)}%", number=percent)
    if shown.digits and number.is_integer():
        padded = plain_number(number).zfill(shown.digits)
        return ShownCell(kind="number", text=padded, number=number)
    if shown.unit is None:
        return number
    text, currency = plain_number(number), currency_of(shown.unit)
    if currency:
        text = f"{currency} {text}" if currency[-1].isalpha() else currency + text
    return ShownCell(kind="number", text=text, number=number, unit=currency or shown.unit)


def _date_text(serial: float, from_1904: bool) -> str:
    try:
        moment = from_excel(serial, CALENDAR_MAC_1904 if from_1904 else CALENDAR_WINDOWS_1900)
    except (OverflowError, ValueError):
        return "#####"
    whole_day = isinstance(moment, datetime.datetime) and moment.time() == datetime.time()
    return str(moment.date() if whole_day else moment)
