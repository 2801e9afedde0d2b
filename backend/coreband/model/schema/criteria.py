"""Criteria, and how a score in a criterion's own units becomes a value."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from coreband.model.schema.fields import Id, Name, Number, Part, Text, exact, one_message, unused

FARTHEST_SCORE = 1e6
"""In scale lengths. Farther out, one score would drown all others in rounding."""

Mark = Number | Id
SCORE_FORMS = "must be a number within ±1e15, a level's name, or [low, high]"
Score = Annotated[Mark | tuple[Mark, Mark], one_message(SCORE_FORMS)]


class Level(Part):
    """A name that stands for a score, such as "Good" for 75."""

    name: Id
    score: Number


class Tolerance(Part):
    """Widens every single-number score of a criterion. A range is taken as written."""

    kind: Literal["percent", "absolute"]
    amount: Number = Field(ge=0)

    def margin(self, point: float) -> float:
        """How far a score may lie from its point estimate, to within rounding."""
        return self.amount * abs(point) / 100 if self.kind == "percent" else self.amount


@lru_cache(maxsize=16_384)
def _widened(score: float, kind: str, amount: float) -> tuple[float, float]:
    """The ends of a score with its tolerance. It is cached, since exact fractions are slow."""
    point, margin = exact(score), exact(amount)
    if kind == "percent":
        margin *= abs(point) / 100
    return float(point - margin), float(point + margin)


class CurvePoint(Part):
    """A bend in a value function, between worst (value 0) and best (value 1)."""

    score: Number
    value: Number = Field(ge=0, le=1)


class Emphasis(Part):
    """Multiplies the value on a criterion or objective, by a project's tag. Others get 1."""

    tag: Id
    factors: dict[Name, Annotated[Number, Field(ge=0, le=1_000)]] = Field(max_length=200)

    def factor(self, tags: Mapping[str, str]) -> float:
        return self.factors.get(tags[self.tag], 1.0) if self.tag in tags else 1.0


class Criterion(Part):
    """Something the group cares about. `worst` is worth as much as doing nothing."""

    id: Id
    name: Name | None = None
    unit: Name | None = None
    description: Text | None = None
    worst: Number
    best: Number
    tolerance: Tolerance | None = None
    curve: list[CurvePoint] = Field(default=[], max_length=50)
    levels: list[Level] = Field(default=[], max_length=50)
    emphasis: Emphasis | None = Field(default=None, exclude_if=unused)

    @model_validator(mode="after")
    def _scale_makes_sense(self) -> Self:
        if self.worst == self.best:
            raise ValueError(f"worst and best are both {self.best:.15g}; they must differ")
        bends = [(self._share(point.score), point.value) for point in self.curve]
        for (share, value), (next_share, next_value) in pairwise([(0.0, 0.0), *bends, (1.0, 1.0)]):
            if next_share <= share:
                raise ValueError("the curve's scores must lie between worst and best, in order")
            if next_value < value:
                raise ValueError("the curve's values must not fall on the way from worst to best")
        if len({level.name for level in self.levels}) < len(self.levels):
            raise ValueError("two levels have the same name")
        return self

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def scale(self) -> tuple[object, ...]:
        """What someone who gives a score or a weight is looking at."""
        return self.worst, self.best, self.unit, self.levels

    def ends(self, score: Score) -> tuple[float, float]:
        """The low and high end of a score, with levels looked up and the tolerance applied."""
        if isinstance(score, tuple):
            low, high = sorted(map(self._number, score))
            return low, high
        if isinstance(score, str) or self.tolerance is None:
            return self._number(score), self._number(score)
        return _widened(score, self.tolerance.kind, self.tolerance.amount)

    def flaw_in(self, score: Score) -> str | None:
        """Why a score cannot stand on this criterion, if it cannot."""
        match score:
            case (float(low), float(high)) if low > high:
                in_order = f"[{high:.15g}, {low:.15g}]"
                return f"the range is reversed; write the lower number first: {in_order}"
            case float(point):
                margin = self.tolerance.margin(point) if self.tolerance else 0
                ends = (point - margin, point + margin)
            case _:
                try:
                    ends = self.ends(score)
                except ValueError as error:
                    return str(error)
        if any(self.dwarfed_by(end - self.worst) for end in ends):
            scale = f"{self.worst:.15g} to {self.best:.15g}"
            return f"lies over a million scale lengths outside {scale}; check the unit"
        return None

    def dwarfed_by(self, distance: float) -> bool:
        """Whether a distance is so many scale lengths that it is surely in the wrong unit."""
        return abs(distance) > FARTHEST_SCORE * abs(self.best - self.worst)

    def pinned(self, score: Score) -> Score:
        """A score with no width left: its point estimate, or else the middle of its range."""
        if isinstance(score, str):
            return score
        low, high = self.ends(score) if isinstance(score, tuple) else (score, score)
        point = float((exact(low) + exact(high)) / 2)
        return point if self.tolerance is None else (point, point)

    def values(self, scores: NDArray[np.float64]) -> NDArray[np.float64]:
        """What scores are worth. Beyond the scale, the nearest stretch of the curve goes on."""
        shares = (scores - self.worst) / (self.best - self.worst)
        if abs(self.worst) > 10 * abs(self.best - self.worst):
            # Far from zero, subtracting floats would break ties between the decimals as written.
            worst, span = exact(self.worst), exact(self.best) - exact(self.worst)
            precise = [float((exact(score) - worst) / span) for score in scores.ravel().tolist()]
            shares = np.reshape(precise, scores.shape)
        if not self.curve:
            return shares
        bends = np.array([0, *(self._share(point.score) for point in self.curve), 1])
        heights = np.array([0, *(point.value for point in self.curve), 1])
        slopes = np.diff(heights) / np.diff(bends)
        stretch = np.searchsorted(bends[1:-1], shares, side="right")
        return np.asarray(heights[stretch] + slopes[stretch] * (shares - bends[stretch]))

    def _share(self, score: float) -> float:
        return (score - self.worst) / (self.best - self.worst)

    def _number(self, mark: Mark) -> float:
        if not isinstance(mark, str):
            return mark
        for level in self.levels:
            if level.name == mark:
                return level.score
        if not self.levels:
            raise ValueError(f"{mark!r} is text, and {self.label} takes only numbers")
        names = ", ".join(level.name for level in self.levels)
        raise ValueError(f"{mark!r} is neither a number nor a level of {self.label}: {names}")
