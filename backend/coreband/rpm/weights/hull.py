"""Questions about the convex hull of a few hundred points, each one a linear programme."""

import numpy as np

from coreband.rpm.arrays import Flags, Floats
from coreband.rpm.effort import checkpoint
from coreband.rpm.highs import Programme

_MOST_WORK = 1_000_000
"""Programmes times their variables: about a second. A web process may be waiting."""
_ROUNDING = 1e-13
"""A mixture this near to a point equals it."""
_PLAINLY = 1e-9
"""A point this far beyond the corners' bounding box is outside their hull."""
_WELL_INSIDE = 1e-7
"""The step of `in_relative_interior`, as a share of the distance from the centre."""
_FEW_POINTS, _MOST_PROGRAMMES, _DIRECTIONS = 150, 1_000, 2_000
_SPOT_CHECKS = 10
"""Where testing every point is too much work, so many are tried, to find one that is outside."""
_MOST_MOVES = 1_000


def needed_among(points: Floats) -> Flags:
    """Which of some distinct points to keep for their hull: all that are not shown to be mixtures.

    Leaving out a point only saves later work, so no more is spent on it than that is worth. Among
    many, each is tried only against those that are farthest out in some direction.
    """
    needed = np.ones(len(points), np.bool_)
    if _FEW_POINTS < len(points) <= _MOST_PROGRAMMES:
        directions = np.random.default_rng(0).normal(size=(_DIRECTIONS, points.shape[1]))
        outermost = np.unique((directions @ points.T).argmax(axis=1))
        if len(outermost) <= _FEW_POINTS:
            mixtures = _Mixtures(points[outermost])
            for position in np.setdiff1d(np.arange(len(points)), outermost):
                needed[position] = not mixtures.contain(points[position])
    if needed.sum() <= _FEW_POINTS:
        needed[needed] = _extreme_among(points[needed])
    return needed


def _extreme_among(points: Floats) -> Flags:
    extreme, mixtures = np.ones(len(points), np.bool_), _Mixtures(points)
    for position in np.argsort(np.square(points - points.mean(axis=0)).sum(axis=1)):
        mixtures.allow(int(position), allowed=False)
        extreme[position] = not mixtures.contain(points[position])
        mixtures.allow(int(position), allowed=bool(extreme[position]))
    return extreme


def all_within(points: Floats, corners: Floats) -> bool | None:
    """Whether each point is a mixture of the corners, or None if that is too much work to tell."""
    if (points.max(axis=0, initial=0) > corners.max(axis=0) + _PLAINLY).any():
        return False
    if (points.min(axis=0, initial=1) < corners.min(axis=0) - _PLAINLY).any():
        return False
    farthest = np.argsort(-np.square(points - corners.mean(axis=0)).sum(axis=1))
    affordable = len(points) * len(corners) <= _MOST_WORK
    tried = farthest if affordable else farthest[:_SPOT_CHECKS]
    if not all(map(_Mixtures(corners).contain, points[tried])):
        return False
    return affordable or None


def nearest_within(point: Floats, corners: Floats) -> Floats:
    """A mixture of the corners close to the nearest one, by the pairwise Frank–Wolfe method."""
    shares = np.eye(1, len(corners))[0]
    mixture: Floats = corners[0]
    for _ in range(_MOST_MOVES):
        checkpoint()
        gains = corners @ (point - mixture)
        best, worst = np.argmax(gains), np.argmin(np.where(shares > 0, gains, np.inf))
        if (gain := gains[best] - gains[worst]) <= _ROUNDING:
            break
        way = corners[best] - corners[worst]
        moved = min(shares[worst], gain / (way @ way))
        shares[[best, worst]] += moved, -moved
        mixture = mixture + moved * way
    return mixture


def in_relative_interior(point: Floats, corners: Floats) -> bool:
    """Whether the point is still in the hull after a small step away from the hull's centre."""
    return _Mixtures(corners).contain(point + _WELL_INSIDE * (point - corners.mean(axis=0)))


class _Mixtures:
    """Tests whether a point is a mixture of the given ones, with one linear programme for all.

    Every point sums to 1, so the shares do too, and need no row of their own.
    """

    def __init__(self, points: Floats) -> None:
        self._points = points
        self._programme = Programme(np.zeros(len(points)), integers=0)
        self._programme.add_rows(points.T, upper=np.zeros(points.shape[1]))

    def allow(self, position: int, *, allowed: bool) -> None:
        self._programme.bound_variable(position, 0, np.inf if allowed else 0)

    def contain(self, point: Floats) -> bool:
        checkpoint()
        for row, weight in enumerate(point):
            self._programme.bound_row(row, weight, weight)
        shares = self._programme.maximise().solution
        if shares is None:
            return False
        return bool(np.abs(np.maximum(shares, 0) @ self._points - point).max() <= _ROUNDING)
