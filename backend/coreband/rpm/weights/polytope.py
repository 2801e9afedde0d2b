"""Extreme points by the double description method: one cut at a time, in integers.

A cut is one more inequality. The rays that satisfy it stay, and each edge from a ray inside it to
one outside gives a new ray where it crosses. Edges are found by the combinatorial test of Fukuda
and Prodon, "Double description method revisited" (1996): two rays are the ends of an edge exactly
if no third ray is tight on every inequality on which both are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from coreband.caching import cached_property
from coreband.rpm.arrays import Bits, Flags, Floats
from coreband.rpm.weights.inequalities import (
    ROUNDING,
    Inequality,
    Rays,
    compact,
    crossings,
    points_of,
    scaled,
    slacks,
)
from coreband.rpm.weights.limits import Allowance

_PAIRS_AT_ONCE = 250_000
_FEW_CRITERIA = 8
_STEPS_FOR_A_CUT, _STEPS_FOR_AN_ENTRY, _STEPS_FOR_A_FACE = 200_000, 50, 10

Positions = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Polytope:
    rays: Rays
    tight: Bits
    """For each ray, a bit for each inequality that it meets with equality."""
    inequalities: tuple[Inequality, ...]

    @classmethod
    def of(cls, rays: Rays, inequalities: Sequence[Inequality]) -> Self:
        """From all its extreme points, and inequalities that define it.

        One that touches only part of what another touches is no facet, and is left out. One that
        touches every point is half of an equality, and stays.
        """
        touched = np.array([slacks(rays, each) == 0 for each in inequalities], np.bool_)
        faces = [int.from_bytes(row.tobytes()) for row in np.packbits(touched, axis=1)]
        proper = {face for face in faces if face.bit_count() < len(rays)}
        lesser = {face for face in proper if any(_is_within(face, other) for other in proper)}
        needed = [position for position, face in enumerate(faces) if face not in lesser]
        marks = np.zeros((len(rays), -(-len(needed) // 64) * 64), np.bool_)
        marks[:, : len(needed)] = touched[needed].T
        tight = np.packbits(marks, axis=1, bitorder="little").view("<u8")
        return cls(rays, tight, tuple(inequalities[position] for position in needed))

    @property
    def empty(self) -> bool:
        return not len(self.rays)

    @cached_property
    def points(self) -> Floats:
        return points_of(self.rays)

    def permuted(self, columns: Sequence[int]) -> Self:
        moved = tuple(tuple(each[column] for column in columns) for each in self.inequalities)
        return type(self)(self.rays[:, columns], self.tight, moved)

    def cut_by_all(self, inequalities: Sequence[Inequality], allowance: Allowance) -> Self:
        """Applies the cuts in an order that keeps the polytopes on the way small.

        With many criteria a bad order adds millions of points. So the next cut is the one that can
        add the fewest: up to one for each pair of a point inside and a point outside it.
        """
        polytope, criteria = self, self.rays.shape[1]
        given = _narrowest_first(inequalities)
        factors, waiting = scaled(given, criteria), np.arange(len(given))
        while len(waiting) and not polytope.empty:
            inside, outside = polytope._sides(factors[waiting], allowance)
            # These cut off nothing, or next to nothing, which only integers can tell.
            chosen = waiting[(outside == 0) & (inside < len(polytope.rays))].tolist()
            growth = ((inside - 1) * outside)[outside > 0]
            if len(waiting := waiting[outside > 0]):
                next_cut = int(np.argmin(growth)) if criteria > _FEW_CRITERIA else 0
                chosen.append(waiting[next_cut])
                waiting = np.delete(waiting, next_cut)
            for position in chosen:
                polytope = polytope.cut(given[position], allowance)
        return polytope

    def cut(self, inequality: Inequality, allowance: Allowance) -> Self:
        """The part that satisfies one more inequality."""
        allowance.spend(self.rays.size)
        slack = slacks(self.rays, inequality)
        inside, outside = np.flatnonzero(slack > 0), np.flatnonzero(slack < 0)
        if not len(outside):
            return self
        allowance.spend(_STEPS_FOR_A_CUT + _STEPS_FOR_AN_ENTRY * self.rays.size)
        kept = np.flatnonzero(slack >= 0)
        count, edges = len(kept), []
        fewer, more = sorted((inside, outside), key=len)
        for ends in self._edges(fewer, more, allowance):
            edges.append(np.where(slack[ends[0]] > 0, ends, ends[::-1]))
            allowance.hold(count := count + ends.shape[1])
        rays, tight = self.rays[kept], self.tight[kept]
        if edges:
            near, far = np.hstack(edges)
            crossing = crossings(self.rays[near], slack[near], self.rays[far], -slack[far])
            rays = compact(np.vstack([rays, crossing]))
            tight = np.vstack([tight, self.tight[near] & self.tight[far]])
        word, bit = divmod(len(self.inequalities), 64)
        if word == tight.shape[1]:
            tight = np.pad(tight, ((0, 0), (0, 1)))
        on_cut = np.ones(len(tight), np.bool_)
        on_cut[: len(kept)] = slack[kept] == 0
        tight[on_cut, word] |= np.uint64(1 << bit)
        return type(self)(rays, tight, (*self.inequalities, inequality))

    def _sides(self, factors: Floats, allowance: Allowance) -> Positions:
        """For each inequality, how many points are plainly inside it, and how many outside."""
        counts, step = [], max(1, _PAIRS_AT_ONCE // len(self.rays))
        for start in range(0, len(factors), step):
            slack = factors[start : start + step] @ self.points.T
            allowance.spend(4 * slack.size)
            counts.append([(slack > ROUNDING).sum(axis=1), (slack < -ROUNDING).sum(axis=1)])
        return np.hstack(counts)

    def _edges(
        self, side: Positions, other: Positions, allowance: Allowance
    ) -> Iterator[Positions]:
        """The edges with one end among `side` and the other among `other`, in batches.

        With n criteria, the ends of an edge share at least n - 2 tight inequalities. That is also
        enough if either end is simple, which means tight on just n - 1. Pairs of other rays need
        the full test of `_neighbours`.
        """
        simple = np.bitwise_count(self.tight).sum(axis=1) == self.rays.shape[1] - 1
        doubtful = np.zeros(len(self.rays), np.bool_)
        for near, far in self._close_pairs(side, other, allowance):
            doubtful[near[~simple[near] & ~simple[far]]] = True
            if (sure := ~doubtful[near]).any():
                yield np.stack([near[sure], far[sure]])
        if doubtful.any():
            wanted, every = np.zeros_like(doubtful), np.arange(len(self.rays))
            wanted[other] = True
            for near, far in self._close_pairs(np.flatnonzero(doubtful), every, allowance):
                yield from self._neighbours(near[near != far], far[near != far], wanted, allowance)

    def _close_pairs(
        self, side: Positions, other: Positions, allowance: Allowance
    ) -> Iterator[tuple[Positions, Positions]]:
        """The pairs that share enough tight inequalities to be the ends of an edge, in batches.

        All the pairs of one ray of `side` come in the same batch, as `_neighbours` needs.
        """
        theirs = np.ascontiguousarray(self.tight[other].T)
        kind = np.min_scalar_type(len(self.inequalities))
        step = max(1, _PAIRS_AT_ONCE // len(other))
        for start in range(0, len(side), step):
            some = side[start : start + step]
            allowance.spend(len(some) * theirs.size)
            shared = np.zeros((len(some), len(other)), kind)
            for ours, word in zip(self.tight[some].T, theirs, strict=True):
                shared += np.bitwise_count(ours[:, None] & word)
            near, far = np.divmod(np.flatnonzero(shared >= self.rays.shape[1] - 2), len(other))
            yield some[near], other[far]

    def _neighbours(
        self, near: Positions, far: Positions, wanted: Flags, allowance: Allowance
    ) -> Iterator[Positions]:
        """The edges among these pairs that lead to a `wanted` ray.

        A ray's edges are the pairs whose shared facets are no subset of another pair's. So its
        pair that shares the most is one, and rules out all whose facets it includes.
        """
        faces = np.array([word[near] & word[far] for word in self.tight.T])
        shared = np.bitwise_count(faces).sum(axis=0, dtype=np.int16)
        left = np.lexsort((-shared, near.astype(np.int16)))
        while len(left):
            near, far, faces = near[left], far[left], faces.take(left, axis=1)
            allowance.spend(_STEPS_FOR_A_FACE * faces.size + _STEPS_FOR_A_CUT // 10)
            firsts = np.flatnonzero(np.concatenate([[True], near[1:] != near[:-1]]))
            if len(found := firsts[wanted[far[firsts]]]):
                yield np.stack([near[found], far[found]])
            edges = np.repeat(faces[:, firsts], np.diff(firsts, append=len(near)), axis=1)
            left = np.flatnonzero((faces & ~edges).any(axis=0))


def _is_within(face: int, other: int) -> bool:
    """Whether one set of rays, with a bit for each, is a proper subset of another."""
    return face != other and not face & ~other


def _narrowest_first(inequalities: Sequence[Inequality]) -> list[Inequality]:
    """Equalities, then the latest statements: they keep the sets on the way small."""
    given = dict.fromkeys(reversed(inequalities))
    return sorted(given, key=lambda factors: tuple(-factor for factor in factors) not in given)
