"""Statements about weights as inequalities in whole numbers, and points as rays.

Weights sum to 1, so every statement can be written as `a @ w >= 0`, and the weight set is a
slice of a cone. A point is kept as a ray of whole numbers, which makes flat sets and repeated
statements no special case.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coreband.rpm.arrays import Flags, Floats
from coreband.rpm.effort import checkpoint

ROUNDING = 1e-12
"""A slack from `scaled` and `points_of` that is farther than this from 0 has the right sign."""
_SMALL = 2**46
"""Below this, a ray's entries add up exactly in doubles."""
_LARGEST_PRODUCT = 2**62

Inequality = tuple[int, ...]
"""The factors `a` of `a @ w >= 0`."""
Rays = NDArray[Any]
"""A row for each ray: 64-bit integers while doubles hold their sums exactly, or else Python's."""


def at_least(criteria: int, terms: Mapping[int, Fraction], bound: Fraction) -> Inequality:
    """The inequality `sum(terms[i] * w[i]) >= bound`, with the bound multiplied by `sum(w)`."""
    scale = lcm(bound.denominator, *(term.denominator for term in terms.values()))
    whole = [-bound.numerator * (scale // bound.denominator)] * criteria
    for position, term in terms.items():
        whole[position] += term.numerator * (scale // term.denominator)
    divisor = gcd(*whole) or 1
    return tuple(factor // divisor for factor in whole)


def scaled(inequalities: Sequence[Inequality], criteria: int) -> Floats:
    """A row for each, with no factor beyond ±1."""
    return np.array(list(map(_scaled, inequalities)), np.float64).reshape(-1, criteria)


@lru_cache(maxsize=4_096)
def _scaled(inequality: Inequality) -> Floats:
    largest = max(map(abs, inequality)) or 1
    return np.array([factor / largest for factor in inequality])


def points_of(rays: Rays) -> Floats:
    """The weights on each ray that sum to 1."""
    return np.asarray(rays / rays.sum(axis=1, keepdims=True), np.float64)


def compact(rays: Rays) -> Rays:
    """The same rays in 64-bit integers if they are small enough, and otherwise in Python's."""
    return rays.astype(np.int64 if _largest(rays) < _SMALL else object, copy=False)


def slacks(rays: Rays, inequality: Inequality) -> Rays:
    """`a @ ray` for each ray, exactly. It is negative where the ray breaks the inequality."""
    if rays.dtype != object and (_largest(rays) + 1) * sum(map(abs, inequality)) < _LARGEST_PRODUCT:
        return rays @ np.array(inequality, np.int64)
    named = [criterion for criterion, factor in enumerate(inequality) if factor]
    factors = np.array([inequality[criterion] for criterion in named], dtype=object)
    return rays[:, named].astype(object) @ factors if named else np.zeros(len(rays), np.int64)


def crossings(inside: Rays, above: Rays, outside: Rays, below: Rays) -> Rays:
    """For each pair of rays, the ray between them on which an inequality has no slack.

    The `inside` rays have the slacks `above`, and the `outside` ones the slacks `-below`. So the
    crossing is `below * inside + above * outside`, in its lowest terms.
    """
    divisor = np.gcd(above, below)
    shares = np.stack([below // divisor, above // divisor])
    small = _largest(shares) * max(_largest(inside), _largest(outside)) < _LARGEST_PRODUCT
    kind = np.int64 if small else object
    shares = shares.astype(kind)[:, :, None]
    rays = inside.astype(kind) * shares[0] + outside.astype(kind) * shares[1]
    if small:
        return compact(rays // np.gcd.reduce(rays, axis=1)[:, None])
    return compact(rays // np.array([[gcd(*ray)] for ray in rays.tolist()], dtype=object))


def satisfying(rays: Rays, inequalities: Sequence[Inequality]) -> Flags:
    holds = np.ones(len(rays), np.bool_)
    for inequality in inequalities:
        checkpoint()
        holds[holds] = slacks(rays[holds], inequality) >= 0
    return holds


def _largest(numbers: Rays) -> int:
    return int(numbers.max(initial=0))
