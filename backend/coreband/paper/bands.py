"""The bands as SVG. The bars stretch with the page, and the labels keep their size."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from coreband.model.solution.results import ProjectResult, Result
from coreband.paper.document import COLOURS, Figure
from coreband.paper.templating import template

WIDTH, LEFT = 680, 12
"""In pixels on paper. The margin holds the mark of a ribbon."""
_MARKS_HEIGHT = 18
_STUB = 2
_NARROWEST_MARKED, _NARROWEST_LABELLED = 6, 9.5
_LONGEST_LABEL = 26
_LETTER_WIDTH, _CAPITAL_WIDTH, _WIDE_LETTER_WIDTH = 6.2, 7.4, 10.5
_MOST_TALL_BANDS = 6


class Axis(NamedTuple):
    labels: list[tuple[float, str]]
    """Each at a percentage of the width."""
    upright: bool
    height: float
    least_width: float


class BandLayout:
    """Gives each project one column in every band, by rising core index in the last."""

    def __init__(self, results: Sequence[Result]) -> None:
        ordered = column_order([result.projects for result in results])
        self._columns = {key: column for column, key in enumerate(ordered)}
        self._step = (WIDTH - LEFT) / len(ordered)
        self.height = 72 if len(results) <= _MOST_TALL_BANDS else 36

    def figure(self, result: Result, key: int, axis: Axis | None = None) -> Figure:
        """One band. `key` tells its patterns from those of the others on a page."""
        drawn, sizes = self.height + _MARKS_HEIGHT, result.sizes
        height = drawn + (axis.height if axis else 0)
        svg = template("band.svg").render(
            key=key,
            colours=COLOURS,
            left=LEFT,
            width=WIDTH,
            foot=self.height,
            drawn=drawn,
            height=height,
            bars=self._bars(result),
            maximin=self._marks(result.maximin.projects, self.height + 3, pointing_up=True),
            regret=self._marks(result.minimax_regret.projects, self.height + 10, pointing_up=False),
            axis=axis,
        )
        counts = f"Fund {sizes.core}, discuss {sizes.borderline}, drop {sizes.exterior}"
        description = counts if result.exact else f"{counts} (estimate)"
        return Figure(svg, height, description, axis.least_width if axis else 0)

    def _bars(self, result: Result) -> dict[str, str]:
        """Paths by their colour, which may be marked as unproven, from back to front."""
        heights: dict[str, dict[int, float]] = defaultdict(dict, wash={})
        for each in result.projects:
            column = self._columns[each.id]
            look = each.status if _is_proven(each) else f"unproven-{each.status}"
            heights[look][column] = self._bar_height(each)
            if each.status == "borderline":
                heights["wash"][column] = self.height
        return {
            look: self._boxes(tall, joined=look == "wash" or self._step < 4)
            for look, tall in heights.items()
            if tall
        }

    def _marks(self, projects: Sequence[str], top: float, *, pointing_up: bool) -> str:
        """Triangles under a rule's projects, or one ribbon where they would not fit."""
        columns = sorted(self._columns[key] for key in projects)
        if self._step >= _NARROWEST_MARKED:
            return "".join(_triangle(self._middle(each), top, pointing_up) for each in columns)
        ribbon = self._boxes(dict.fromkeys(columns, 3.0), joined=True, foot=top + 4)
        return _triangle(LEFT - 8, top, pointing_up) + ribbon

    def axis(self, names: Mapping[str, str]) -> Axis | None:
        """The projects' names, if there is room to read them."""
        if self._step < _NARROWEST_LABELLED:
            return None
        texts = [_shortened(names.get(key, key)) for key in self._columns]
        labels = [(round(100 * self._middle(at) / WIDTH, 2), text) for at, text in enumerate(texts)]
        longest = max(map(_width, texts))
        upright = longest < self._step - 2
        if upright:
            return Axis(labels, upright, 14, (longest + 2) * len(labels))
        return Axis(labels, upright, round(longest + 6), _NARROWEST_LABELLED * len(labels))

    def _middle(self, column: int) -> float:
        return LEFT + (column + 0.5) * self._step

    def _bar_height(self, standing: ProjectResult) -> float:
        """An unproven drop needs room to hatch."""
        hatched = standing.status == "exterior" and not _is_proven(standing)
        return self.height if hatched else bar_height(standing, self.height)

    def _boxes(self, heights: dict[int, float], *, joined: bool, foot: float | None = None) -> str:
        """Joined neighbours of one height make one box, so that a printer shows no seams."""
        gap, base = 0 if joined else min(self._step * 0.16, 6), foot or self.height
        runs = groupby(
            enumerate(sorted(heights)),
            key=lambda each: (each[1] - each[0] if joined else each[1], heights[each[1]]),
        )
        boxes = []
        for (_, tall), run in runs:
            columns = [column for _, column in run]
            left, wide = LEFT + columns[0] * self._step + gap / 2, len(columns) * self._step - gap
            boxes.append(f"M{left:.2f} {base}v{-tall:.2f}h{wide:.2f}v{tall:.2f}z")
        return "".join(boxes)


def column_order(bands: Sequence[Sequence[ProjectResult]]) -> list[str]:
    """The projects by rising core index in the last band. Earlier ones break ties, latest first."""
    latest_first = [{each.id: _rank(each) for each in band} for band in reversed(bands)]
    known = dict.fromkeys(key for ranks in latest_first for key in ranks)
    return sorted(known, key=lambda key: [ranks.get(key, -2) for ranks in latest_first])


def bar_height(standing: ProjectResult, height: float) -> float:
    """Only a core bar reaches the top, and only an exterior one lies flat."""
    if standing.status == "borderline":
        return min(max(standing.core_index * height, 2 * _STUB), height - _STUB)
    return height if standing.status == "core" else _STUB


def _is_proven(standing: ProjectResult) -> bool:
    return standing.proven and not standing.chosen


def _rank(standing: ProjectResult) -> float:
    """A proven status stands outside an unproven one."""
    ends = {"core": 2.0, "exterior": -1.0} if _is_proven(standing) else {}
    return ends.get(standing.status, standing.core_index)


def _triangle(middle: float, top: float, pointing_up: bool) -> str:
    if pointing_up:
        return f"M{middle:.2f} {top}l3 5h-6z"
    return f"M{middle:.2f} {top + 5}l3 -5h-6z"


def _width(label: str) -> float:
    """An estimate, in pixels. Chinese, Japanese and Korean letters are wide, as are M and W."""

    def width_of(letter: str) -> float:
        if letter in "MW" or unicodedata.east_asian_width(letter) in ("W", "F"):
            return _WIDE_LETTER_WIDTH
        return _CAPITAL_WIDTH if letter.isupper() else _LETTER_WIDTH

    return sum(map(width_of, label))


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"
