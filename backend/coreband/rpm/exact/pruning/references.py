"""Lemma 2, with a tighter bound: one reference portfolio dominates all of a state's completions.

M, H and Δ are as in `dominance`, at one extreme point. Let s be a state and t a choice among the
undecided projects. Split a feasible reference r alike into r', decided or forced, and r". It
dominates s + t if, at every extreme point,

    M(r) - H(r' Δ s) - H(r" Δ t) > M(s) + M(t).

The paper counts every undecided project at its highest, even those that the reference holds too.
Here each extreme point has an anchor z: the undecided projects that its linear relaxation takes.
For any z, H(r" Δ t) <= H(r" Δ z) + H(z Δ t), and H(z Δ t) = H(z) + H(t - z) - H(t ∩ z). So it is
enough that

    [M(r) - H(r" Δ z) - H(z)] - H(r' Δ s) > M(s) + max over t of [M(t) + H(t - z) - H(t ∩ z)].

The first bracket, less the margin, is the reference's key, and the tree allows for H(r' Δ s). The
maximum is a knapsack that counts the anchor's projects at their lowest and the others at their
highest. It does not depend on r, so one bound serves all references.
"""

import numpy as np

from coreband.rpm.arrays import Flags, Floats, Integers, spread_out, to_bits
from coreband.rpm.compiled.bits import totals_of
from coreband.rpm.compiled.kdtree import build_tree
from coreband.rpm.compiled.simd import WIDTH, as_rows, empty_rows
from coreband.rpm.dominance import margin_for
from coreband.rpm.exact.bounds import CompletionBounds
from coreband.rpm.exact.pruning.lookup import PADDING, Lookup
from coreband.rpm.prices import price
from coreband.rpm.problem import Problem

_MOST_REFERENCES = 1_000
_MOST_KEYS = 250_000


class ReferencePruner:
    def __init__(self, problem: Problem, order: Integers, references: Flags, steps: int) -> None:
        """`references` come strongest first: the weak ones cost more time than they save."""
        # The tree indexes only the first WIDTH extreme points, so the most different go first.
        points = problem.live_weights
        first = spread_out(points, WIDTH)
        points = np.vstack([points[first], np.delete(points, first, axis=0)])
        references = references[: min(_MOST_REFERENCES, _MOST_KEYS // len(points))]
        pricing = price(problem, points @ problem.mid[problem.free].T)
        self._anchors = pricing.profits[:, np.searchsorted(problem.free, order)].T > 0
        self._half = problem.half[order] @ points.T
        self._signed_half = np.where(self._anchors, -self._half, self._half)
        values = problem.mid[order] @ points.T + self._signed_half
        self.bounds = CompletionBounds(problem, order, values.T, pricing.prices, steps)

        # The keys. A project outside `order` is forced, and counts in H where r disagrees with it.
        settled = problem.forced == 1
        differing = references != settled
        differing[:, order] = False
        totals = totals_of(to_bits(references), problem.mid) - problem.mid[settled].sum(axis=0)
        totals -= totals_of(to_bits(differing), problem.half)
        self._chosen = references[:, order]
        charges = self._charges(slice(None))
        self._keys = totals @ points.T - charges - margin_for(problem, points @ problem.magnitude)
        self._bits = to_bits(self._chosen)
        self._by_criterion = as_rows(points.T)
        self._half_rows = as_rows(self._half) if self._half.any() else empty_rows(0)
        self._components = len(points)
        self._decided = 0
        self._lookup: Lookup | None = None

    def _charges(self, undecided: slice) -> Floats:
        """By reference and extreme point: what some projects add to H(r" Δ z) + H(z)."""
        anchored = (self._half[undecided] * self._anchors[undecided]).sum(axis=0)
        return np.asarray(self._chosen[:, undecided] @ self._signed_half[undecided] + 2 * anchored)

    def advance(self, decided: int) -> Lookup:
        """Moves the projects decided since the last call from r" to r', and rebuilds the tree."""
        if self._lookup and not len(self._half_rows):
            return self._lookup  # With point scores H is 0, and the keys never change.
        self._keys += self._charges(slice(self._decided, decided))
        self._decided = decided
        keys = as_rows(self._keys, padding=PADDING)
        bits = self._bits & to_bits((np.arange(len(self._half)) < decided)[None])
        tree = build_tree(keys, self._components, np.zeros(len(keys)), bits, self._half_rows)
        self._lookup = Lookup(tree, self._by_criterion, sign=1.0)
        return self._lookup
