"""Rows that hold no scores: ruled lines, a template's empty rows, and stray amounts."""

import re

from coreband.sheets.reading.numbers import is_number, rough_number, sizes_of
from coreband.sheets.reading.rows.exclusion import Exclusion
from coreband.sheets.reading.rows.shape import EDGE, Shape

_RULE = re.compile(r":?[-=_]{3,}:?")


def as_filler(shape: Shape, position: int) -> Exclusion | None:
    row = shape.texts[position]
    if all(_RULE.fullmatch(text) for text in row if text):
        return Exclusion("is a ruled line")
    names = [at for at in shape.labels if at not in shape.numeric]
    if not names:
        return None
    if row[names[-1]] not in ("", "0"):  # A formula shows 0 for a blank name.
        counting = position == 0 and row == [str(at + 1) for at in range(len(row))]
        return Exclusion("numbers the columns") if counting else None
    rest = row[1:] if is_number(row[0]) else row
    if all(not text or text.startswith("#") or rough_number(text) == 0 for text in rest):
        return Exclusion("has no name, and only blanks, zeros or errors")
    return None


def as_odd_end(shape: Shape, position: int) -> Exclusion | None:
    """A row at the top or the bottom that has a label, but little else that a project has."""
    if not shape.is_at_edge(position):
        return None
    if len(shape.gaps[position]) > 1 and shape.stands_apart(position):
        return Exclusion("stands apart from the rest, and lacks cells", certain=False)
    figures, rest = shape.figures(position), shape.other_rows(position)
    # The rest needs a table that has both amounts and scores, and rows enough to show it.
    if not (shape.amounts and len(shape.scored) > 1 and figures) or len(rest) < 3:
        return None
    below = (row[at] for row in shape.texts[position:] for at in shape.scored)
    if position >= EDGE and all(not text or rough_number(text) == 0 for text in below):
        return Exclusion("has only zeros, as a row kept ready for a project does", certain=False)
    only_amounts = figures.keys() <= set(shape.amounts) and shape.gaps[position]
    if only_amounts and shape.is_outermost(position):
        for at in figures:
            own = sum(sizes_of([shape.texts[position][at]]))
            if own > sum(sizes_of(row[at] for row in rest)) / 2:
                reason = "has no scores, and an amount as large as a total or a budget"
                return Exclusion(reason, certain=False)
    return None
