"""The weights that a group's statements leave possible."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np

from coreband.caching import cached_property
from coreband.rpm.arrays import Floats
from coreband.rpm.conflicts import UnsatisfiableError, smallest_conflict
from coreband.rpm.weights.hull import all_within, extreme_among, in_relative_interior
from coreband.rpm.weights.polytope import (
    Inequality,
    Polytope,
    Rays,
    TooWideError,
    check_point_count,
    satisfying,
    slacks,
)

_MOST_COMBINED_VIEWS = 5_000

View = Sequence[Inequality]
Statement = Sequence[View]
"""At least one of its views holds. A plain statement has one view."""


@dataclass(frozen=True, eq=False)
class WeightSet:
    """The convex hull of some polytopes, none of them empty."""

    pieces: Sequence[Polytope]

    @cached_property
    def points(self) -> Floats:
        """The extreme points, one a row."""
        rays = self._rays
        points: Floats = (rays / rays.sum(axis=1, keepdims=True)).astype(np.float64)
        return points if len(self.pieces) == 1 else points[extreme_among(points)]

    @cached_property
    def _rays(self) -> Rays:
        distinct = {tuple(ray) for piece in self.pieces for ray in piece.rays}
        check_point_count(len(distinct))
        return np.array(sorted(distinct, reverse=True), dtype=object)

    def narrows(self, wider: "WeightSet") -> bool:
        """Whether this set lies within `wider` and meets its relative interior (Theorem 2)."""
        if len(wider.pieces) > 1:
            return all_within(self.points, wider.points) and in_relative_interior(
                self.points.mean(axis=0), wider.points
            )
        (outer,) = wider.pieces
        return bool(satisfying(self._rays, outer.inequalities).all()) and all(
            slacks(self._rays, border).any() or not slacks(outer.rays, border).any()
            for border in outer.inequalities
        )


def weight_set(criteria: int, statements: Sequence[Statement]) -> WeightSet:
    """Raises UnsatisfiableError, with a smallest set of statements that contradict each other."""
    common = Polytope.simplex(criteria).cut_by_all(_plain_inequalities(statements))
    if pieces := _split(common, statements):
        return WeightSet(pieces)
    satisfiable = partial(can_hold, criteria, statements)
    raise UnsatisfiableError(smallest_conflict(len(statements), satisfiable))


def can_hold(criteria: int, statements: Sequence[Statement], positions: Sequence[int]) -> bool:
    """Whether any weights satisfy the statements at these positions."""
    some = [statements[position] for position in positions]
    plain = _plain_inequalities(some)
    return any(piece.meets(plain) for piece in _split(Polytope.simplex(criteria), some))


def _plain_inequalities(statements: Sequence[Statement]) -> list[Inequality]:
    return list(chain.from_iterable(views[0] for views in statements if len(views) == 1))


def _split(common: Polytope, statements: Sequence[Statement]) -> list[Polytope]:
    """What remains of `common` under each way of choosing a view from every statement."""
    pieces = [] if common.empty else [common]
    for views in (views for views in statements if len(views) != 1):
        distinct = list(dict.fromkeys(map(tuple, views)))
        if len(pieces) * len(distinct) > _MOST_COMBINED_VIEWS:
            raise TooWideError(
                f"The any_of statements combine into more than {_MOST_COMBINED_VIEWS:,} views,"
                " which is the limit. Keep one of them."
            )
        cuts = (piece.cut_by_all(view) for piece in pieces for view in distinct)
        pieces = [piece for piece in cuts if not piece.empty]
    return pieces
