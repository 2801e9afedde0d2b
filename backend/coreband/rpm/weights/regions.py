"""From inequalities to their polytope, by the shortest way that their form allows.

Rankings put many facets through each point, which is the worst case for cutting. But their extreme
points are known. Each gives equal weights to a set of criteria and none to the rest, where the set
is connected by the rankings and holds every criterion that ranks above one of its members. A floor
`f` under all `n` weights only moves each point `w` to `f + (1 − n·f)·w`. So the polytope of the
rankings and the floor is written down, and only the other statements are cuts.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import compress
from math import log

import numpy as np

from coreband.rpm.arrays import Flags
from coreband.rpm.weights.inequalities import Inequality, at_least, compact, scaled
from coreband.rpm.weights.limits import Allowance, TooWideError
from coreband.rpm.weights.optimum import feasible
from coreband.rpm.weights.polytope import Polytope

_FEW_CRITERIA, _FEW_CUTS, _FEW_POINTS = 8, 2, 1_000
_PLAINLY = 1e-9
_STEPS_FOR_A_FACTOR = 300
_STEPS_TO_KEEP_AN_ENTRY = 500
"""More than it takes, so that the allowance bounds the memory too."""


class Regions:
    """Finds polytopes within one allowance, and only once for those that differ by a renaming."""

    def __init__(self, criteria: int, allowance: Allowance | None = None) -> None:
        self.criteria, self.allowance = criteria, allowance or Allowance()
        self._found: dict[frozenset[Inequality], Polytope | None] = {}

    def of(self, inequalities: Sequence[Inequality]) -> Polytope | None:
        """The polytope of the weights that satisfy all the inequalities, or None if none do."""
        self.allowance.spend(_STEPS_FOR_A_FACTOR * self.criteria * (len(inequalities) + 1))
        above = _ranked_above(self.criteria, inequalities)
        # Criteria are renumbered by their places in the rankings, so that views of one form match.
        order = np.lexsort((-above.sum(axis=0), above.sum(axis=1))).tolist()
        renamed = [tuple(each[column] for column in order) for each in inequalities]
        if (key := frozenset(renamed)) not in self._found:
            self._found[key] = self._find(_without_implied_ratios(self.criteria, renamed))
        found = self._found[key]
        self.allowance.spend(_STEPS_TO_KEEP_AN_ENTRY * found.rays.size if found else 0)
        return found and found.permuted(np.argsort(order).tolist())

    def exist(self, inequalities: Sequence[Inequality]) -> bool:
        """Whether any weights satisfy them all, however many extreme points there are."""
        return feasible(self.criteria, inequalities, self.allowance)

    def _find(self, inequalities: Sequence[Inequality]) -> Polytope | None:
        floor = _common_floor(self.criteria, inequalities)
        ranks = [each for each in inequalities if _is_rank(each)]
        known = {*ranks, *_floors(self.criteria, floor)}
        cuts = [each for each in inequalities if each not in known]
        if cuts and self.criteria > _FEW_CRITERIA and not self.exist(inequalities):
            return None
        if not cuts:
            return _ranked(self.criteria, ranks, floor, self.allowance.points)
        start = None
        with suppress(TooWideError):
            most = self.allowance.points if len(cuts) <= _FEW_CUTS else _FEW_POINTS
            start = _ranked(self.criteria, ranks, floor, min(most, self.allowance.points))
        if start is None:  # The other statements may well leave fewer points than the rankings.
            start, cuts = _ranked(self.criteria, [], floor, self.criteria), list(inequalities)
        polytope = start.cut_by_all(cuts, self.allowance)
        return None if polytope.empty else polytope


def _ranked(criteria: int, ranks: Sequence[Inequality], floor: Fraction, most: int) -> Polytope:
    """The polytope of some rankings and a floor. Raises TooWideError past `most` points.

    A set of criteria is a word of bits. The smallest sets are each criterion with all that rank
    above it, and a set grows by any of those that it overlaps.
    """
    bits = 1 << np.arange(criteria)
    sets = fresh = smallest = np.unique(_ranked_above(criteria, ranks) @ bits)
    while len(fresh):
        grown = (fresh[:, None] | smallest)[(fresh[:, None] & smallest) != 0]
        fresh = np.setdiff1d(grown, sets)
        sets = np.concatenate([sets, fresh])
        Allowance(most).hold(len(sets))
    members = ((sets[:, None] & bits) != 0).astype(np.int64)
    if floor:
        members = members.astype(object)
        spare = floor.denominator - criteria * floor.numerator
        members = floor.numerator * members.sum(axis=1, keepdims=True) + spare * members
        members = compact(members // np.gcd.reduce(compact(members), axis=1)[:, None])
    return Polytope.of(members, [*_floors(criteria, floor), *ranks])


def _is_rank(inequality: Inequality) -> bool:
    return inequality.count(0) == len(inequality) - 2 and 1 in inequality and -1 in inequality


def _ranked_above(criteria: int, inequalities: Sequence[Inequality]) -> Flags:
    """Whether rankings make the column's criterion weigh at least as much as the row's."""
    above = np.eye(criteria, dtype=np.bool_)
    for rank in filter(_is_rank, inequalities):
        above[rank.index(-1), rank.index(1)] = True
    for between in range(criteria):
        above |= above[:, between, None] & above[between]
    return above


def _floors(criteria: int, floor: Fraction) -> list[Inequality]:
    return [at_least(criteria, {place: Fraction(1)}, floor) for place in range(criteria)]


def _common_floor(criteria: int, inequalities: Sequence[Inequality]) -> Fraction:
    """A stated lower bound of every weight that leaves some weight to share out, or else 0."""
    least = [Fraction(0)] * criteria
    for each in inequalities:
        # `w[i] >= f` has the factor 1 − f for i and −f for all others, times some scale.
        if (low := min(each)) < 0 < (high := max(each)) and each.count(low) == criteria - 1:
            least[each.index(high)] = max(least[each.index(high)], Fraction(-low, high - low))
    return min(least) if min(least) * criteria < 1 else Fraction(0)


def _without_implied_ratios(criteria: int, inequalities: Sequence[Inequality]) -> list[Inequality]:
    """Leaves out each `w[a] >= k·w[b]` for which a chain of the others gives a greater k."""
    signs = np.sign(scaled(inequalities, criteria))
    ratios = {}
    for each in compress(inequalities, (np.abs(signs).sum(axis=1) == 2) & (signs.sum(axis=1) == 0)):
        if each.count(0) == criteria - 2:
            more, less = max(each), min(each)
            ratios[each] = each.index(more), each.index(less), log(-less) - log(more)
    # The greatest log k for each pair of criteria: as stated, and then by Floyd and Warshall.
    least = np.where(np.eye(criteria), 0, -np.inf)
    for more, less, times in ratios.values():
        least[more, less] = max(least[more, less], times)
    chained = least
    for between in range(criteria):
        chained = np.maximum(chained, chained[:, between, None] + chained[between])
    # Chains are not used if one runs in a circle with a gain, as it would imply its own links.
    if chained.diagonal().max() < _PLAINLY / criteria**2:
        least = chained
    implied = {each for each, (a, b, times) in ratios.items() if times < least[a, b] - _PLAINLY}
    return [each for each in dict.fromkeys(inequalities) if each not in implied]
