"""A stronger step 2(c) for point scores: different references may dominate different completions.

With point scores (H = 0), a portfolio is a point y whose coordinates are M at each extreme point.
The corners are the least points that no reference exceeds in every coordinate, so any y is either
so exceeded, and then dominated, or has y >= c for some corner c. They are the local bounds of
Klamroth, Lacour and Vanderpooten, found by a sweep along the last coordinate.

A mixture a >= 0 of the coordinates is itself a weight vector, so `exact.bounds` gives a B(a) with
a y <= B(a) for all of a state's completions. If y >= c, then a c <= B(a) for every a. So a state
can go if each corner has a mixture with a c > B(a).

The test demands a c > B(a) by the margin of `dominance.margin_for`, which is linear in a. Rounding
takes only part of that margin. So the argument holds for y raised by the rest of it, and a
reference exceeds y by that much at every extreme point, as strict dominance needs.
"""

from itertools import combinations_with_replacement, count
from math import comb

import numpy as np

from coreband.rpm.arrays import Flags, Floats, Integers, spread_out, to_bits
from coreband.rpm.compiled.bits import copy_into, totals_of
from coreband.rpm.compiled.compiling import inlined, kernel
from coreband.rpm.compiled.kdtree import build_tree
from coreband.rpm.compiled.simd import as_rows, empty_rows
from coreband.rpm.dominance import margin_for
from coreband.rpm.exact.bounds import CompletionBounds
from coreband.rpm.exact.pruning.lookup import PADDING, Lookup
from coreband.rpm.prices import price
from coreband.rpm.problem import Problem

_MOST_DIMENSIONS = 3
"""With more, the corners are so many that looking them up costs more than it saves."""
_MOST_CORNERS = 300_000
_MIXTURES = 32


class CornerPruner:
    def __init__(
        self, problem: Problem, order: Integers, corners: Floats, spans: Floats, steps: int
    ) -> None:
        mixtures = _lattice(len(spans)) / spans
        mixtures /= mixtures.sum(axis=1, keepdims=True)
        directions = mixtures @ problem.live_weights
        prices = price(problem, directions @ problem.mid[problem.free].T).prices
        self.bounds = CompletionBounds(
            problem, order, directions @ problem.mid[order].T, prices, steps
        )
        margin = margin_for(problem, directions @ problem.magnitude)
        keys = as_rows(margin - corners @ mixtures.T, padding=PADDING)
        no_bits = np.zeros((len(keys), 1), np.uint64)
        tree = build_tree(keys, len(mixtures), np.zeros(len(keys)), no_bits, empty_rows(0))
        self._lookup = Lookup(tree, as_rows(directions.T), sign=-1.0)

    def advance(self, decided: int) -> Lookup:
        return self._lookup


def corner_pruner(
    problem: Problem, order: Integers, references: Flags, steps: int
) -> CornerPruner | None:
    """None where scores are ranges, or the corners are too many."""
    points = problem.live_weights
    if problem.half.any() or not 1 < len(points) <= _MOST_DIMENSIONS:
        return None
    settled = problem.mid[problem.forced == 1].sum(axis=0)
    values = (totals_of(to_bits(references), problem.mid) - settled) @ points.T
    padding = 1e-3 * points @ problem.magnitude
    floor = np.minimum(problem.mid[order] @ points.T, 0).sum(axis=0) - padding
    corners = corners_of(values, floor, _MOST_CORNERS)
    if corners is None:
        return None
    return CornerPruner(problem, order, corners, np.ptp(values, axis=0) + 10 * padding, steps)


def _lattice(dimensions: int) -> Floats:
    """Evenly spaced mixtures of the coordinates, the most different first."""
    parts = next(parts for parts in count(1) if comb(parts + dimensions - 1, parts) >= _MIXTURES)
    choices = np.array(list(combinations_with_replacement(range(dimensions), parts)))
    mixtures = np.eye(dimensions)[choices].mean(axis=1)
    return np.asarray(mixtures[spread_out(mixtures, _MIXTURES)])


def corners_of(points: Floats, floor: Floats, most: int) -> Floats | None:
    """The corners, where `floor` lies below everything; None if there are more than `most`."""
    closed, opened, beaten = (np.empty((most, len(floor))) for _ in range(3))
    opened[0] = floor
    found = _sweep(points[np.argsort(-points[:, -1])], opened, closed, beaten)
    return closed[:found] if found >= 0 else None


@kernel
def _sweep(points: Floats, opened: Floats, closed: Floats, beaten: Floats) -> int:
    """Writes the corners into `closed`, and returns their count, or -1 if they do not fit.

    The points come with their last coordinate falling. The open corners are those of the points so
    far, in the other coordinates alone. A point that exceeds one in all of those closes it, at the
    point's own last coordinate, and opens others beside it. `beaten` is scratch space.
    """
    open_count, closed_count = 1, 0
    last = points.shape[1] - 1
    for point in points:
        beaten_count = position = 0
        while position < open_count:
            if _beats(point, opened[position], last):
                copy_into(beaten[beaten_count], opened[position])
                beaten_count += 1
                open_count -= 1
                copy_into(opened[position], opened[open_count])
            else:
                position += 1
        if closed_count + open_count + beaten_count * (last + 1) > len(closed):
            return -1
        for corner in beaten[:beaten_count]:
            copy_into(closed[closed_count], corner)
            closed[closed_count, last] = point[last]
            closed_count += 1
        open_count = _reopen(point, beaten[:beaten_count], opened, open_count)
    for position in range(open_count):
        copy_into(closed[closed_count + position], opened[position])
    return closed_count + open_count


@inlined
def _beats(point: Floats, corner: Floats, sides: int) -> bool:
    above = True
    for side in range(sides):
        above &= point[side] > corner[side]
    return above


@kernel
def _reopen(point: Floats, beaten: Floats, opened: Floats, end: int) -> int:
    """Raise each beaten corner to the point along each side, leaving out the redundant ones."""
    for side in range(len(point) - 1):
        for position in range(len(beaten)):
            if not _is_redundant(beaten, position, side):
                copy_into(opened[end], beaten[position])
                opened[end, side] = point[side]
                end += 1
    return end


@kernel
def _is_redundant(corners: Floats, position: int, raised: int) -> bool:
    """Whether another corner is no higher on every other side. Of equal ones, the first stays."""
    for other in range(len(corners)):
        below, equal = True, True
        for side in range(corners.shape[1] - 1):
            below &= side == raised or corners[other, side] <= corners[position, side]
            equal &= side == raised or corners[other, side] == corners[position, side]
        if below and (other < position or not equal):
            return True
    return False
