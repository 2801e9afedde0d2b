"""Questions about the convex hull of a few hundred points, each one a linear programme."""

import numpy as np

from coreband.rpm.arrays import Flags, Floats
from coreband.rpm.effort import checkpoint
from coreband.rpm.highs import Programme

_MOST_WORK = 1_000_000
"""Programmes times their variables: about a second. A web process may be waiting."""
_ROUNDING = 1e-13
_WELL_INSIDE = 1e-7


def extreme_among(points: Floats) -> Flags:
    """Which of some distinct points are no mixture of the others. One not shown to be is kept."""
    extreme = np.ones(len(points), np.bool_)
    if len(points) ** 2 > _MOST_WORK:
        return extreme
    mixtures = _Mixtures(points)
    for position in np.argsort(np.square(points - points.mean(axis=0)).sum(axis=1)):
        mixtures.allow(int(position), allowed=False)
        extreme[position] = not mixtures.reach(points[position])
        mixtures.allow(int(position), allowed=bool(extreme[position]))
    return extreme


def all_within(points: Floats, corners: Floats) -> bool:
    """True only if a mixture of the corners is found for each point. Too much work gives False."""
    if len(points) * len(corners) > _MOST_WORK:
        return False
    mixtures = _Mixtures(corners)
    return all(mixtures.reach(point) for point in points)


def in_relative_interior(point: Floats, corners: Floats) -> bool:
    """Whether the point is still in the hull after a small step away from the hull's centre."""
    return all_within((point + _WELL_INSIDE * (point - corners.mean(axis=0)))[None], corners)


class _Mixtures:
    """The points sum to 1 each, so the shares of any mixture do too."""

    def __init__(self, points: Floats) -> None:
        self._points = points
        self._programme = Programme(np.zeros(len(points)), integers=0)
        self._programme.add_rows(points.T, upper=np.zeros(points.shape[1]))

    def allow(self, position: int, *, allowed: bool) -> None:
        self._programme.bound_variable(position, 0, np.inf if allowed else 0)

    def reach(self, point: Floats) -> bool:
        checkpoint()
        for row, weight in enumerate(point):
            self._programme.bound_row(row, weight, weight)
        shares = self._programme.maximise().solution
        if shares is None:
            return False
        return bool(np.abs(np.maximum(shares, 0) @ self._points - point).max() <= _ROUNDING)
