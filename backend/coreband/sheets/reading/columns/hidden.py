"""Columns that a workbook hides, which are most often old scores or workings."""

from collections.abc import Collection

from coreband.model.wording import listed
from coreband.sheets.reading.columns.column import Column


def ignore_hidden(columns: list[Column], letters: Collection[str]) -> list[Column]:
    """Gives the rest. Where most of the numbers are hidden, they were only folded away."""
    hidden = [each for each in columns if each.letter in letters and each.written]
    if sum(each.numeric for each in hidden) * 2 > sum(each.numeric for each in columns):
        return columns
    for column in hidden:
        column.ignore("Hidden in the workbook")
    return [column for column in columns if column not in hidden]


def hidden_notices(columns: list[Column], letters: Collection[str]) -> list[str]:
    hidden = [each for each in columns if each.letter in letters and each.written]
    kinds = {
        "Ignored, as hidden in the workbook": [each for each in hidden if each.role == "ignored"],
        "Read, though hidden in the workbook": [each for each in hidden if each.role != "ignored"],
    }
    return [
        f"{kind}: {listed([f'“{each.label}” ({each.letter})' for each in found], 4)}."
        for kind, found in kinds.items()
        if found
    ]
