"""What a spreadsheet makes of a cell by itself: errors, and dates out of ranges."""

import re

from coreband.sheets.reading.numbers import readings

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ERROR = re.compile(r"#[A-ZÄÖÜ¡/0_ ]+[!?]?|#{3,}|Err:\d+")


def is_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(text))


def is_faulty(text: str) -> bool:
    """Whether it is an error, a formula or a date, and so no word that someone meant."""
    return is_error(text) or text.startswith("=") or range_behind_date(text) is not None


def range_behind_date(text: str) -> str | None:
    """The range that a date may have been, and None if the text is no date."""
    if readings(text):
        return None
    text = text.casefold()
    if match := re.fullmatch(r"(?:\d{4}-(\d\d)-(\d\d)|(\d\d?)[-/.](\d\d?)[-/.]\d{2,4}).*", text):
        parts = [int(part) for part in match.groups() if part]
    elif match := re.fullmatch(r"(\d\d?)[-. ]+([a-z]{3})[-. \d]*|([a-z]{3})[-. ]+(\d\d?)", text):
        day, month = match[1] or match[4], match[2] or match[3]
        if month not in _MONTHS:
            return None
        parts = [int(day), _MONTHS.index(month) + 1]
    else:
        return None
    return f"{min(parts)}..{max(parts)}"
