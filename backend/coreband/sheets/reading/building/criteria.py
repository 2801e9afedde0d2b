"""Makes a criterion, with its scale and every project's score, from a column."""

from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from coreband.model.schema.criteria import Criterion, Score
from coreband.model.schema.validation import flaws_of
from coreband.model.wording import counted, format_number, listed
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.plan import Blank, ColumnPlan, Direction
from coreband.sheets.reading.table.cutting import PlacedCell

Place = tuple[str, str]


@dataclass
class Scale:
    """`lowest` and `highest` are what the column holds. An end is None until it is given."""

    direction: Direction
    worst: float | None
    best: float | None
    lowest: float | None
    highest: float | None


def scale_of(
    numbers: list[float], choice: ColumnPlan, known: dict[str, Any], levels: list[float]
) -> Scale:
    """Doing nothing scores 0 where higher is better. Otherwise only the user knows what it does.

    The scale reaches the best of the `levels`, even where no project has it.
    """
    lowest, highest = min(numbers, default=None), max(numbers, default=None)
    numbers = numbers + levels
    worst, best = known.get("worst"), known.get("best")
    falling = worst is not None and best is not None and worst > best
    implied: Direction = "lower" if falling else "higher"
    direction = choice.direction or implied
    if direction != implied:
        worst = best = None
    worst = worst if choice.worst is None else choice.worst
    best = best if choice.best is None else choice.best
    if direction == "lower":
        best = min(numbers, default=None) if best is None else best
    else:
        # With no score above zero, the scale may as well start at the lowest one.
        in_doubt = best is None and len(set(numbers)) > 1 and max(numbers) <= 0
        worst = 0.0 if worst is None and not in_doubt else worst
        if best is None and worst is None:
            best = max(numbers)
        elif best is None and worst is not None:
            top, bottom = max([worst, *numbers]), min([worst, *numbers])
            best = top if top > worst else worst + (worst - bottom or 1)
    if worst is not None and best is not None and worst != best:
        direction = "lower" if worst > best else "higher"
    return Scale(direction, worst, best, lowest, highest)


def make_criterion(
    place: Place, fields: dict[str, Any], scale: Scale, diagnostics: Diagnostics
) -> Criterion | None:
    if scale.worst is None or scale.best is None:
        why = "Lower is better here" if scale.direction == "lower" else "No score is above zero"
        cause = f"{why}, so give the worst end: what doing nothing would score."
        diagnostics.report("scale", cause, place)
        return None
    try:
        criterion = Criterion(**fields | {"worst": scale.worst, "best": scale.best})
    except ValidationError as error:
        diagnostics.report("scale", f"Its scale is unusable: {flaws_of(error.errors())[0]}.", place)
        return None
    diagnostics.notices += _remarks(criterion, scale)
    return criterion


def blank_score(blank: Blank, criterion: Criterion) -> Score:
    low, high = sorted((criterion.worst, criterion.best))
    return 0.0 if blank == "zero" else (low, high)


def blank_notice(count: int, blank: Blank, criterion: Criterion) -> str:
    meaning = "zero" if blank == "zero" else "unknown, the whole scale"
    flattering = blank == "zero" and criterion.best < criterion.worst
    warning = " Lower is better there, so zero is a good score." if flattering else ""
    return f"“{criterion.label}”: {counted(count, 'blank')} read as {meaning}.{warning}"


def unknown_notice(cells: list[PlacedCell], criterion: Criterion) -> str:
    texts = listed([f"“{text}”" for text in dict.fromkeys(each.text for each in cells)], 3)
    low, high = map(format_number, sorted((criterion.worst, criterion.best)))
    return (
        f"“{criterion.label}”: {texts} in {counted(len(cells), 'cell')} read as unknown,"
        f" the whole scale from {low} to {high}."
    )


def _remarks(criterion: Criterion, scale: Scale) -> list[str]:
    if scale.lowest is None or scale.highest is None:
        return []
    remarks = []
    if scale.lowest == scale.highest:
        only = format_number(scale.lowest)
        remarks.append(f"“{criterion.label}” is {only} throughout, so it tells no projects apart.")
    if scale.lowest < criterion.worst < criterion.best or (
        scale.highest > criterion.worst > criterion.best
    ):
        remarks.append(f"“{criterion.label}” has scores past its worst end, which count as a harm.")
    if criterion.worst < criterion.best < scale.highest or (
        criterion.worst > criterion.best > scale.lowest
    ):
        remarks.append(f"“{criterion.label}” has scores past its best end. They count in full.")
    return remarks
