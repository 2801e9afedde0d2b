"""Rows whose words say that they are no projects. Other languages are left to the numbers."""

import re
from collections.abc import Iterator

from coreband.sheets.reading.grid import folded
from coreband.sheets.reading.numbers import is_number, sizes_of, whole_of
from coreband.sheets.reading.rows.exclusion import Exclusion
from coreband.sheets.reading.rows.shape import Shape, first_text

_TOTAL = (
    r"(grand |sub-? ?)?totals?|sum|averages?|mean|median"
    r"|summe|gesamt|totaal|totale|totalt|summa|yhteensä|razem"
)
_ONLY_TOTAL = re.compile(rf"({_TOTAL})( \(.*\)| all| projects)?:?")
_WITH_TOTAL = re.compile(rf"({_TOTAL})\b.*|.*\b({_TOTAL}):?")
_WEIGHTS = re.compile(r"(criteri\w+ )?weight(s|ings?)?( ?\(.*\)| ?%)?:?")
_SETTING = re.compile(r"(budget|units?|count|(max|min)(imum)?( \w+)?|worst|best):?")
_NOTE = re.compile(r"[#*(`]|(sources?|notes?|generated|exported|printed|page|end of)\b")


def by_words(shape: Shape, position: int) -> Exclusion | None:
    row = shape.texts[position]
    texts = list(filter(None, row))
    label = folded(texts[0])
    if len(texts) == 1 and not is_number(label):
        if _NOTE.match(label):
            return Exclusion("is a note")
        if len(row) > 2:  # Of two columns, one may simply be blank.
            return Exclusion("has one cell, as a heading does", certain=False)
    if _ONLY_TOTAL.fullmatch(label):
        return Exclusion("is labelled as a total or a mean")
    if label.startswith("# ") and not any(map(is_number, texts)):
        return Exclusion("is a note")
    if _WEIGHTS.fullmatch(label) and len(shape.figures(position)) > 1:
        return Exclusion("is labelled as weights", may_hold_weights=True)
    if shape.is_at_edge(position) and _has_shares_among_words(shape, row):
        return Exclusion("has shares of a whole among words, as weights do", may_hold_weights=True)
    if position == 0 and _has_units(shape, row):
        return Exclusion("has only words, above the numbers, as a row of units does")
    return None


def as_numbered_weights(shape: Shape, position: int) -> Exclusion | None:
    """After an id, Weights may be a project's name, so this is asked about."""
    label = next(_words(shape.texts[position]), "")
    if _WEIGHTS.fullmatch(folded(label)) and shape.figures(position):
        return Exclusion("is labelled as weights", certain=False, may_hold_weights=True)
    return None


def as_setting(shape: Shape, position: int) -> Exclusion | None:
    """A project may be called Budget or Best too, so this is asked about."""
    if _SETTING.fullmatch(folded(first_text(shape.texts[position]))):
        return Exclusion("is labelled as a setting", certain=False)
    return None


def as_unlabelled(shape: Shape, position: int) -> Exclusion | None:
    if not shape.lacks_a_label(position):
        return None
    words = list(_words(shape.texts[position]))
    if len(words) == 1 and speaks_of_a_total(shape.texts[position]):
        return Exclusion("mentions a total", certain=False)
    if shape.has_no_label(position):
        return Exclusion("has neither an id nor a name", certain=False)
    return None


def speaks_of_a_total(row: list[str]) -> bool:
    """As "North total" does. So does "Total rebuild", so this is never enough on its own."""
    words = list(map(folded, _words(row)))
    return any(_WITH_TOTAL.fullmatch(word) for word in words[:2] if len(word) < 60)


def _words(row: list[str]) -> Iterator[str]:
    return (text for text in row if text and not is_number(text))


def _has_shares_among_words(shape: Shape, row: list[str]) -> bool:
    shares = sizes_of(text for at, text in enumerate(row) if at and at not in shape.numeric)
    return len(shares) > 1 and min(shares) > 0 and bool(whole_of(shares))


def _has_units(shape: Shape, row: list[str]) -> bool:
    if row[0] or any(text and at not in shape.numeric for at, text in enumerate(row)):
        return False
    words = [text for text in row if text not in ("", "-")]
    return bool(words) and not any(map(is_number, words))
