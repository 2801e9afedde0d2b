"""Keeps a pooling within the limit on extreme points, whatever people have answered.

Ranking only a favourite among n criteria gives 2^(n − 1) extreme points, and many narrow views add
up too. The views that do not fit give way to one looser view that holds them all. The weight set
can only grow by that, so it overrules nobody.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from coreband.model.formulation import WeightInformation
from coreband.model.group.views import outranking, unordered_pairs, weight_bounds
from coreband.model.schema.statements import LinearStatement, RangeStatement, View
from coreband.rpm import api as rpm

_MOST_FAILURES = 3
_POINTS_FOR_THE_LOOSER_VIEW = 4_000
"""Beyond those of the statements in force."""
_STEPS_FOR_A_TRIAL = rpm.MOST_STEPS // 20
_LEAST_CAPS = (0, 0.34, 0.5, 1)
"""Low caps on many weights give too many points, so each trial raises them to the next of these."""
_PARTS, _ROUNDING = 10_000, 1e-9

Pieces = list[rpm.Polytope]


@dataclass(frozen=True)
class Fitted:
    """Some views, by what becomes of them under the statements in force."""

    kept: list[tuple[View, Pieces]]
    """As they were given. One that the statements exclude has no pieces."""
    loosened: list[View]
    looser: tuple[View, Pieces] | None
    """What stands in for the loosened ones."""

    @property
    def regions(self) -> list[tuple[View, Pieces]]:
        return [*self.kept, self.looser] if self.looser else self.kept

    @property
    def excluded(self) -> int:
        return sum(not pieces for _, pieces in self.kept)


def fitted(in_force: WeightInformation, views: Sequence[View], *, loosen_all: bool) -> Fitted:
    """Loosens no view if all fit, and otherwise keeps the narrowest for which there is room."""
    keys = [in_force.inequalities(view) for view in views]
    distinct = dict(zip(keys, views, strict=True))
    found = {} if loosen_all else dict(_narrowest(in_force, distinct))
    pieces = {key: each for key, (each, _) in found.items()}
    pieces |= {
        key: [] for key, view in distinct.items() if key not in found and not in_force.admits(view)
    }
    looser = None
    if len(pieces) < len(distinct):
        # The looser view needs points too, so the widest of those that fitted join it.
        needed = len(in_force.weight_set.rays) + _POINTS_FOR_THE_LOOSER_VIEW
        needed = min(needed, rpm.MOST_EXTREME_POINTS)
        for key, (each, points_so_far) in found.items():
            if each and points_so_far + needed > rpm.MOST_EXTREME_POINTS:
                del pieces[key]
        wide = [view for key, view in distinct.items() if key not in pieces]
        looser = _looser_view(in_force, wide, needed)
    given = list(zip(keys, views, strict=True))
    return Fitted(
        kept=[(view, pieces[key]) for key, view in given if key in pieces],
        loosened=[view for key, view in given if key not in pieces],
        looser=looser,
    )


def _narrowest(
    in_force: WeightInformation, views: dict[tuple[rpm.Inequality, ...], View]
) -> Iterator[tuple[tuple[rpm.Inequality, ...], tuple[Pieces, int]]]:
    """Each view's pieces, and how many points all have so far, until those are too many.

    The views that look narrowest go first.
    """
    regions, rays, failures = rpm.Regions(len(in_force.criteria)), set[tuple[int, ...]](), 0
    for key in sorted(views, key=lambda key: unordered_pairs(views[key], in_force.criteria)):
        try:
            pieces = in_force.pieces_of(views[key], regions)
        except rpm.TooWideError:
            if (failures := failures + 1) == _MOST_FAILURES:
                return
            continue
        rays.update(tuple(ray) for piece in pieces for ray in piece.rays.tolist())
        if len(rays) > rpm.MOST_EXTREME_POINTS:
            return
        yield key, (pieces, len(rays))


def _looser_view(
    in_force: WeightInformation, views: Sequence[View], points: int
) -> tuple[View, Pieces]:
    """The tightest of a few that has no more than so many points. The last allows any weights."""
    for view in _implied_views(in_force, views):
        regions = rpm.Regions(len(in_force.criteria), rpm.Allowance(points, _STEPS_FOR_A_TRIAL))
        with suppress(rpm.TooWideError):
            pieces = in_force.pieces_of(view, regions)
            regions.allowance.hold(sum(len(piece.rays) for piece in pieces))
            return view, pieces
    return [], list(in_force.weight_set.pieces)


def _implied_views(in_force: WeightInformation, views: Sequence[View]) -> Iterator[View]:
    """What every one of the views implies, in ever fewer statements."""
    ids = [criterion.id for criterion in in_force.criteria]
    bounds = np.array([weight_bounds(view, in_force.criteria) for view in views])
    lows = [floor((low - _ROUNDING) * _PARTS) / _PARTS for low in bounds[:, 0].min(axis=0)]
    highs = [ceil((high + _ROUNDING) * _PARTS) / _PARTS for high in bounds[:, 1].max(axis=0)]
    floors: View = [
        RangeStatement(kind="range", criterion=key, min=low)
        for key, low in zip(ids, lows, strict=True)
        if low > 0
    ]
    means = _above_the_mean(ids, np.all([outranking(v, in_force.criteria) for v in views], axis=0))
    for caps in dict.fromkeys(tuple(max(high, least) for high in highs) for least in _LEAST_CAPS):
        capped = [(key, cap) for key, cap in zip(ids, caps, strict=True) if cap < 1]
        yield [
            *floors,
            *means,
            *(RangeStatement(kind="range", criterion=key, max=cap) for key, cap in capped),
        ]
    if means:
        yield floors


def _above_the_mean(ids: list[str], at_least: rpm.Flags) -> View:
    """A criterion that outranks each of several weighs at least their mean: one bound for many."""
    above = at_least & ~at_least.T
    # Only those directly below count: the others follow through them.
    next_below = (at_least & ~(above @ above)) & ~np.eye(len(ids), dtype=np.bool_)
    return [
        LinearStatement(
            kind="linear",
            terms={key: int(row.sum()), **{ids[lower]: -1 for lower in np.flatnonzero(row)}},
            min=0,
        )
        for key, row in zip(ids, next_below, strict=True)
        if row.any()
    ]
