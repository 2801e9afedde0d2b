"""A stronger step 2(c) for point scores: different references may dominate different completions.

With point scores, a portfolio is a point with a coordinate for each extreme point, and whatever
no reference dominates lies above one of the references' corners. A state's completions are bounded
in many mixtures of the coordinates. If no corner is within all those bounds, the state can go.
"""

from itertools import combinations_with_replacement
from math import comb

import numpy as np

from coreband.rpm.arrays import Flags, Floats, Integers, spread_out, to_bits
from coreband.rpm.compiled.bits import totals_of
from coreband.rpm.compiled.lanes import as_rows, empty_rows
from coreband.rpm.compiled.tree import build_tree
from coreband.rpm.dominance import margin_for
from coreband.rpm.exact.ceilings import Ceilings
from coreband.rpm.exact.corners import corners_of
from coreband.rpm.exact.gate import UNUSED_LANE, Lookup
from coreband.rpm.prices import price
from coreband.rpm.problem import Problem

_MOST_DIMENSIONS = 6
_MOST_CORNERS = 300_000
_MOST_MIXTURES = 48


class CornerGate:
    def __init__(
        self, problem: Problem, order: Integers, corners: Floats, spans: Floats, steps: int
    ) -> None:
        mixtures = _lattice(len(spans)) / spans
        mixtures /= mixtures.sum(axis=1, keepdims=True)
        directions = mixtures @ problem.live_weights
        prices = price(problem, directions @ problem.mid[problem.free].T).prices
        self.ceilings = Ceilings(problem, order, directions @ problem.mid[order].T, prices, steps)
        margin = margin_for(problem, directions @ problem.magnitude)
        keys = as_rows(margin - corners @ mixtures.T, padding=UNUSED_LANE)
        no_bits = np.zeros((len(keys), 1), np.uint64)
        tree = build_tree(keys, np.zeros(len(keys)), no_bits, empty_rows(0))
        self._lookup = Lookup(tree, keys, as_rows(directions.T), sign=-1.0)

    def advance(self, decided: int) -> Lookup:
        return self._lookup


def corner_gate(
    problem: Problem, order: Integers, references: Flags, steps: int
) -> CornerGate | None:
    """None where scores are ranges, or the corners are too many."""
    points = problem.live_weights
    if problem.half.any() or not 1 < len(points) <= _MOST_DIMENSIONS:
        return None
    settled = problem.mid[problem.forced == 1].sum(axis=0)
    values = (totals_of(to_bits(references), problem.mid) - settled) @ points.T
    little = 1e-3 * points @ problem.magnitude
    floor = np.minimum(problem.mid[order] @ points.T, 0).sum(axis=0) - little
    corners = corners_of(values, floor, _MOST_CORNERS)
    if corners is None:
        return None
    return CornerGate(problem, order, corners, np.ptp(values, axis=0) + 10 * little, steps)


def _lattice(dimensions: int) -> Floats:
    """Evenly spaced mixtures of the coordinates, the most different first."""
    parts = max(
        parts
        for parts in range(1, _MOST_MIXTURES)
        if comb(parts + dimensions - 1, parts) <= _MOST_MIXTURES
    )
    choices = np.array(list(combinations_with_replacement(range(dimensions), parts)))
    mixtures = np.eye(dimensions)[choices].mean(axis=1)
    return np.asarray(mixtures[spread_out(mixtures, _MOST_MIXTURES)])
