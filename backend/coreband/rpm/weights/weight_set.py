"""The weights that a group's statements leave possible."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from itertools import chain

import numpy as np

from coreband.caching import LruCache, cached_property
from coreband.rpm.arrays import Flags, Floats
from coreband.rpm.conflicts import UnsatisfiableError, smallest_conflict
from coreband.rpm.weights.hull import all_within, in_relative_interior, needed_among
from coreband.rpm.weights.inequalities import (
    Inequality,
    Rays,
    compact,
    points_of,
    satisfying,
    slacks,
)
from coreband.rpm.weights.limits import TooWideError
from coreband.rpm.weights.polytope import Polytope
from coreband.rpm.weights.regions import Regions

_MOST_COMBINED_VIEWS = 5_000
_SETS_KEPT, _MOST_ENTRIES_KEPT = 16, 300_000

View = tuple[Inequality, ...]
Statement = Sequence[View]
"""At least one of its views holds. A plain statement has one view."""
Choice = tuple[View, ...]
"""A view from each statement that has several."""


@dataclass(frozen=True, eq=False)
class WeightSet:
    """The convex hull of some polytopes, none of them empty."""

    pieces: Sequence[Polytope]
    rays: Rays
    """Those of all the pieces, each once."""
    excluded_views: int
    """How many views are part of no piece."""

    @cached_property
    def corners(self) -> Floats:
        """Points whose hull is the set, one a row. That is enough for any maximum over it."""
        return points_of(self.rays)

    @cached_property
    def points(self) -> Floats:
        """The corners, less those that are shown to be mixtures of others."""
        if len(self.pieces) == 1:
            return self.corners
        widest = max(self.pieces, key=lambda piece: np.ptp(piece.points, axis=0).sum())
        # A corner that lies in the widest piece, and is not one of its own, is a mixture of those.
        corners = self.corners[
            _among(self.rays, widest.rays) | ~satisfying(self.rays, widest.inequalities)
        ]
        return corners[needed_among(corners)]

    def within(self, wider: "WeightSet") -> bool | None:
        """Whether this set lies within `wider`, or None if that is too much work to tell."""
        others = self.rays[~_among(self.rays, wider.rays)]
        if len(wider.pieces) == 1:
            return bool(satisfying(others, wider.pieces[0].inequalities).all())
        return all_within(points_of(others), wider.corners)

    def narrows(self, wider: "WeightSet") -> bool:
        """Whether this set lies within `wider` and meets its relative interior (Theorem 2)."""
        if len(wider.pieces) > 1:
            return bool(all_within(self.points, wider.points)) and in_relative_interior(
                self.points.mean(axis=0), wider.points
            )
        (outer,) = wider.pieces
        # It misses the relative interior if it lies wholly on a border on which `wider` does not.
        return bool(satisfying(self.rays, outer.inequalities).all()) and all(
            slacks(self.rays, border).any() or not slacks(outer.rays, border).any()
            for border in outer.inequalities
        )


_sets = LruCache[WeightSet](_SETS_KEPT, lambda _: 1)
"""A pooling, its preview, its phase and most later phases all ask for the same set."""


def weight_set(criteria: int, statements: Sequence[Statement]) -> WeightSet:
    """Raises UnsatisfiableError, with a smallest set of statements that contradict each other."""
    key = sha256(repr((criteria, statements)).encode()).digest()
    found = _sets.find(key) or _find(criteria, statements)
    small = sum(piece.rays.size for piece in found.pieces) <= _MOST_ENTRIES_KEPT
    return _sets.keep(key, found) if small else found


def _find(criteria: int, statements: Sequence[Statement]) -> WeightSet:
    regions = Regions(criteria)
    pieces, rays = {}, set[tuple[int, ...]]()
    for choice, inequalities in choices(regions, statements):
        if piece := regions.of(inequalities):
            pieces[choice] = piece
            rays.update(map(tuple, piece.rays.tolist()))
            regions.allowance.hold(len(rays))
    if not pieces:
        satisfiable = partial(can_hold, Regions(criteria), statements)
        raise UnsatisfiableError(smallest_conflict(len(statements), satisfiable))
    # For each statement with several views, those that some piece has chosen.
    several = (views for views in statements if len(views) != 1)
    admitted = map(set, zip(*pieces, strict=True))
    excluded = sum(
        view not in used for views, used in zip(several, admitted, strict=True) for view in views
    )
    every = compact(np.array(sorted(rays, reverse=True), dtype=object))
    return WeightSet(list(pieces.values()), every, excluded)


def can_hold(regions: Regions, statements: Sequence[Statement], positions: Sequence[int]) -> bool:
    """Whether any weights satisfy the statements at these positions."""
    some = [statements[position] for position in positions]
    return any(regions.exist(inequalities) for _, inequalities in choices(regions, some))


def choices(regions: Regions, statements: Sequence[Statement]) -> Iterator[tuple[Choice, View]]:
    """Each way of choosing views that may hold, with all the inequalities that then apply."""
    plain = tuple(chain.from_iterable(views[0] for views in statements if len(views) == 1))
    chosen: list[Choice] = [()]
    for views in (views for views in statements if len(views) != 1):
        chosen = [choice for choice in chosen if regions.exist(sum(choice, plain))]
        distinct = dict.fromkeys(views)
        if len(chosen) * len(distinct) > _MOST_COMBINED_VIEWS:
            raise TooWideError(
                f"The any_of statements combine into more than {_MOST_COMBINED_VIEWS:,} views,"
                " which is the limit. Keep one of them."
            )
        chosen = [(*choice, view) for choice in chosen for view in distinct]
    return ((choice, sum(choice, plain)) for choice in chosen)


def _among(rays: Rays, others: Rays) -> Flags:
    known = set(map(tuple, others.tolist()))
    return np.array([tuple(ray) in known for ray in rays.tolist()], np.bool_)
