"""Extreme points by the double description method, in integers.

Weights sum to 1, so every statement can be written as `a @ w >= 0`, and the weight set is a
slice of a cone. An extreme point is kept as a ray of whole numbers, which makes flat sets and
repeated statements no special case.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import Self

import numpy as np
from numpy.typing import NDArray

from coreband.errors import LimitError
from coreband.rpm.arrays import Bits, Flags
from coreband.rpm.effort import checkpoint

MOST_EXTREME_POINTS = 20_000
_PAIRS_AT_ONCE = 2_000_000
_FEW_CRITERIA = 8

Inequality = tuple[int, ...]
"""The factors `a` of `a @ w >= 0`."""
Rays = NDArray[np.object_]
"""Python integers, a row for each ray."""


class TooWideError(LimitError):
    """The weight set is past a limit on its size, however much time is allowed."""


def at_least(factors: Sequence[Fraction], bound: Fraction) -> Inequality:
    """The statement `factors @ w >= bound`."""
    shifted = [factor - bound for factor in factors]
    scale = lcm(*(factor.denominator for factor in shifted))
    whole = [int(factor * scale) for factor in shifted]
    divisor = gcd(*whole) or 1
    return tuple(factor // divisor for factor in whole)


def at_most(factors: Sequence[Fraction], bound: Fraction) -> Inequality:
    return at_least([-factor for factor in factors], -bound)


def slacks(rays: Rays, inequality: Inequality) -> Rays:
    named = [criterion for criterion, factor in enumerate(inequality) if factor]
    factors = np.array([inequality[criterion] for criterion in named], dtype=object)
    return rays[:, named] @ factors if named else np.zeros(len(rays), dtype=object)


def satisfying(rays: Rays, inequalities: Sequence[Inequality]) -> Flags:
    holds = np.ones(len(rays), np.bool_)
    for inequality in inequalities:
        checkpoint()
        holds[holds] = slacks(rays[holds], inequality) >= 0
    return holds


def check_point_count(count: int) -> None:
    if count > MOST_EXTREME_POINTS:
        raise TooWideError(
            f"These weight statements give more than {MOST_EXTREME_POINTS:,} extreme points, which"
            " is the limit. Rank the criteria more fully, or merge some of them."
        )


@dataclass(frozen=True, eq=False)
class Polytope:
    rays: Rays
    tight: Bits
    """For each ray, a bit for each inequality that it meets with equality."""
    inequalities: tuple[Inequality, ...]

    @classmethod
    def simplex(cls, criteria: int) -> Self:
        """All weights, of at most 64 criteria."""
        rays = np.eye(criteria, dtype=np.int64).astype(object)
        tight = [[(1 << criteria) - 1 - (1 << criterion)] for criterion in range(criteria)]
        return cls(rays, np.array(tight, np.uint64), tuple(map(tuple, rays)))

    @property
    def empty(self) -> bool:
        return not len(self.rays)

    def cut_by_all(self, inequalities: Sequence[Inequality]) -> Self:
        polytope = self
        waiting = _narrowest_first(inequalities)
        while waiting:
            polytope = polytope.cut(waiting.pop(polytope._gentlest(waiting)))
        return polytope

    def meets(self, inequalities: Sequence[Inequality]) -> bool:
        """Whether any point satisfies them all. Stops cutting as soon as an extreme point does."""
        polytope = self
        waiting = _narrowest_first(inequalities)
        while not polytope.empty and not satisfying(polytope.rays, waiting).any():
            polytope = polytope.cut(waiting.pop(polytope._gentlest(waiting)))
        return not polytope.empty

    def cut(self, inequality: Inequality) -> Self:
        checkpoint()
        slack = slacks(self.rays, inequality)
        inside, outside = np.flatnonzero(slack > 0), np.flatnonzero(slack < 0)
        if not len(outside):
            return self
        kept = np.flatnonzero(slack >= 0)
        rays, tight = [self.rays[kept]], [self.tight[kept]]
        for near, far in self._edges(inside, outside):
            crossing = self.rays[far] * slack[near, None] - self.rays[near] * slack[far, None]
            rays.append(crossing // np.gcd.reduce(crossing, axis=1)[:, None])
            tight.append(self.tight[near] & self.tight[far])
            check_point_count(sum(map(len, rays)))
        word, bit = divmod(len(self.inequalities), 64)
        marks = np.pad(np.vstack(tight), ((0, 0), (0, word + 1 - self.tight.shape[1])))
        on_cut = np.ones(len(marks), np.bool_)
        on_cut[: len(kept)] = slack[kept] == 0
        marks[on_cut, word] |= np.uint64(1 << bit)
        return type(self)(np.vstack(rays), marks, (*self.inequalities, inequality))

    def _gentlest(self, inequalities: list[Inequality]) -> int:
        """Which cut may add the fewest points. With many criteria, a bad order adds millions."""
        if self.rays.shape[1] <= _FEW_CRITERIA or self.empty:
            return 0
        factors = np.array(inequalities, dtype=object)
        factors = (factors / np.maximum(np.abs(factors).max(axis=1, keepdims=True), 1)).astype(
            float
        )
        slack = (self.rays / self.rays.sum(axis=1, keepdims=True)).astype(float) @ factors.T
        inside, outside = (slack > 1e-12).sum(axis=0), (slack < -1e-12).sum(axis=0)
        return int(np.argmin((inside - 1) * outside))

    def _edges(
        self, inside: NDArray[np.intp], outside: NDArray[np.intp]
    ) -> Iterator[tuple[NDArray[np.intp], NDArray[np.intp]]]:
        """The pairs of rays, one from each side, that no third ray shares a face with."""
        needed = self.rays.shape[1] - 2
        simple = np.bitwise_count(self.tight).sum(axis=1) == needed + 1
        step = max(1, _PAIRS_AT_ONCE // len(outside))
        for start in range(0, len(inside), step):
            checkpoint()
            some = inside[start : start + step]
            shared = sum(
                np.bitwise_count(word[some, None] & word[outside]).astype(np.int16)
                for word in self.tight.T
            )
            near, far = np.nonzero(shared >= needed)
            near, far = some[near], outside[far]
            # A ray on no more facets than it must be has an edge along each subset of them.
            adjacent = simple[near] | simple[far]
            for pair in np.flatnonzero(~adjacent):
                checkpoint()
                face = self.tight[near[pair]] & self.tight[far[pair]]
                adjacent[pair] = ((self.tight & face) == face).all(axis=1).sum() == 2
            if adjacent.any():
                yield near[adjacent], far[adjacent]


def _narrowest_first(inequalities: Sequence[Inequality]) -> list[Inequality]:
    """Equalities, then the latest statements: they keep the sets on the way small."""
    given = dict.fromkeys(reversed(inequalities))
    return sorted(given, key=lambda factors: tuple(-factor for factor in factors) not in given)
