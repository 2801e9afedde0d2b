"""Views of one pair of weights.

With weights a and b, a comparison bounds the share s = a / (a + b). So a view is an interval of
shares, and so is any pooling of views, however many there are and whatever they say.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from coreband.errors import Flaw, InvalidInputError
from coreband.model.formulation import WeightInformation
from coreband.model.group.schemas import Pair
from coreband.model.group.siblings import Siblings
from coreband.model.schema.fields import exact
from coreband.model.schema.kinds import ONE, ZERO, Catalog
from coreband.model.schema.statements import LinearStatement, View

_PARTS = 10**9
"""A share that is no fraction with a smaller denominator is rounded outward to so many parts."""


class _Interval(NamedTuple):
    low: Fraction
    high: Fraction

    def meets(self, other: "_Interval") -> bool:
        return max(self.low, other.low) <= min(self.high, other.high)


def pool_pair(
    in_force: WeightInformation, pair: Siblings, views: Sequence[View], amount: float | None
) -> tuple[View, int]:
    """The cover of the views, drawn in by any `amount`, and how many the statements exclude."""
    totals = (pair.totals(piece.rays) for piece in in_force.weight_set.pieces)
    shares = ([Fraction(first, first + second) for first, second in each] for each in totals)
    allowed = {_Interval(min(each), max(each)) for each in shares if each}
    given = [_interval_of(view, pair.ids, in_force.catalog) for view in views]
    kept = [each for each in given if any(map(each.meets, allowed))]
    if not kept:
        return [], len(given)
    pooled = _cover(kept)
    if amount is not None:
        low, high = _cover(list(allowed))
        pooled = _drawn_in([_Interval(max(low, a), min(high, b)) for a, b in kept], exact(amount))
        if not any(map(pooled.meets, allowed)):
            cause = "leaves only weights that no view of an earlier round allows; take less"
            raise InvalidInputError(Flaw("amount", cause))
    return _view_of(pooled, pair.ids), len(given) - len(kept)


def sides_taken(pair: Pair, catalog: Catalog, views: Sequence[View]) -> tuple[int, int]:
    """How many views put the ratio at or above the one asked, and how many at or below it.

    A view that allows both sides, or only that very ratio, takes neither.
    """
    line = exact(pair.ratio) / (1 + exact(pair.ratio))
    given = [_interval_of(view, pair.ids, catalog) for view in views]
    above = sum(line <= low and line < high for low, high in given)
    return above, sum(high <= line and low < line for low, high in given)


def _interval_of(view: View, ids: Sequence[str], catalog: Catalog) -> _Interval:
    """A comparison says p·a + q·b ≤ 0, which is (p − q)·s ≤ −q."""
    low, high = ZERO, ONE
    for terms, _ in (each for statement in view for each in statement.constraints(catalog)):
        p, q = (terms.get(key, ZERO) for key in ids)
        if p > q:
            high = min(high, q / (q - p))
        elif p < q:
            low = max(low, q / (q - p))
    return _Interval(low, high)


def _cover(intervals: Sequence[_Interval]) -> _Interval:
    return _Interval(min(each.low for each in intervals), max(each.high for each in intervals))


def _drawn_in(intervals: Sequence[_Interval], amount: Fraction) -> _Interval:
    centre = sum((low + high for low, high in intervals), ZERO) / (2 * len(intervals))
    return _Interval(*(amount * centre + (1 - amount) * end for end in _cover(intervals)))


def _view_of(interval: _Interval, ids: Sequence[str]) -> View:
    """s ≥ n / d is (d − n)·a − n·b ≥ 0, in whole numbers that a float holds exactly."""
    view: View = []
    for end, outward, side, unbounded in (
        (interval.low, floor, "min", ZERO),
        (interval.high, ceil, "max", ONE),
    ):
        share = end if end.denominator <= _PARTS else Fraction(outward(end * _PARTS), _PARTS)
        if share != unbounded:
            factors = share.denominator - share.numerator, -share.numerator
            terms = dict(zip(ids, factors, strict=True))
            view.append(LinearStatement.model_validate({"kind": "linear", "terms": terms, side: 0}))
    return view
