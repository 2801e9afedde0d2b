"""One best point of a weight set, with no list of them all: the dual simplex method, in integers.

The method holds a corner `v` of some of the inequalities, and the edges `e` that leave it. Along
each edge the key `(objective @ w, w[0], w[1], …)` falls, so `v` is the best point of those
inequalities. While `v` breaks another, `a`, it moves along the edge that reaches `a @ w = 0` with
the least loss. If no edge leads there, no point satisfies them all. Every move lowers the key,
so no corner comes twice. HiGHS cannot serve, as a set that is flat looks like one that is empty.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd

import numpy as np

from coreband.rpm.arrays import Flags, Floats
from coreband.rpm.weights.inequalities import ROUNDING, Inequality, Rays, points_of, scaled
from coreband.rpm.weights.limits import Allowance

_STEPS_FOR_AN_ENTRY = 300


def best_ray(
    objective: Sequence[int], inequalities: Sequence[Inequality], allowance: Allowance
) -> Rays | None:
    """Weights that maximise the objective, or None if none satisfy the inequalities."""
    count = len(objective)
    units = np.eye(count, dtype=np.int64).astype(object)
    bounds = [*map(tuple, units), *inequalities]
    in_doubles = scaled(bounds, count)
    keys = np.column_stack([np.array(objective, dtype=object), units])
    best = objective.index(max(objective))
    # It starts at the best corner of the simplex. The corner's key comes first, then each edge's.
    rows = np.vstack([keys[best], np.delete(keys, best, axis=0) - keys[best]])
    while (broken := _broken(rows[0, 1:], bounds, in_doubles)) is not None:
        allowance.spend(_STEPS_FOR_AN_ENTRY * rows.size + in_doubles.size)
        named = np.flatnonzero(broken)
        gains = rows[:, named + 1] @ broken[named]
        edge = _least_loss(rows, gains)
        if edge is None:
            return None
        # The pivot: slide the corner and the other edges along that edge until `broken` is tight.
        for row in np.flatnonzero(gains):
            if row != edge:
                moved = rows[row] * gains[edge] - rows[edge] * gains[row]
                rows[row] = moved // gcd(*moved)
    return rows[0, 1:]


def feasible(criteria: int, inequalities: Sequence[Inequality], allowance: Allowance) -> bool:
    """Whether any weights satisfy all the inequalities."""
    allowance.spend(_STEPS_FOR_AN_ENTRY * (len(inequalities) + 1))
    equal_weights_do = all(sum(inequality) >= 0 for inequality in inequalities)
    return equal_weights_do or best_ray(range(criteria), inequalities, allowance) is not None


def extents(criteria: int, inequalities: Sequence[Inequality]) -> Floats:
    """The least of each weight, and in a second row the most. Some weights must satisfy them."""
    allowance, units = Allowance(), np.eye(criteria, dtype=np.int64)
    objectives = np.vstack([-units, units]).tolist()
    points = points_of(np.array([best_ray(each, inequalities, allowance) for each in objectives]))
    return np.stack([points.min(axis=0), points.max(axis=0)])


def at_least_as_heavy(criteria: int, inequalities: Sequence[Inequality]) -> Flags:
    """Whether the row's criterion weighs at least as much as the column's, wherever they hold.

    A point that shows otherwise for one pair does so for many, and what holds is transitive.
    """
    allowance, units = Allowance(), np.eye(criteria, dtype=np.int64)
    holds, fails = np.eye(criteria, dtype=np.bool_), np.zeros_like(units, np.bool_)
    for more, less in sorted(np.ndindex(holds.shape), key=lambda pair: abs(pair[0] - pair[1])):
        if not holds[more, less] and not fails[more, less]:
            ray = best_ray((units[less] - units[more]).tolist(), inequalities, allowance)
            if ray is not None:
                fails |= ray[:, None] < ray
            if not fails[more, less]:
                holds |= holds[:, more, None] & holds[less]
    return holds


def _broken(corner: Rays, bounds: Sequence[Inequality], in_doubles: Floats) -> Rays | None:
    """The inequality that the corner breaks most, as far as doubles can tell."""
    slack = in_doubles @ (corner / np.abs(corner).sum()).astype(np.float64)
    for position in np.argsort(slack)[: np.count_nonzero(slack < ROUNDING)]:
        bound = np.array(bounds[position], dtype=object)
        if bound @ corner < 0:
            return bound
    return None


def _least_loss(rows: Rays, gains: Rays) -> int | None:
    """Of the edges that restore the inequality, the one whose key falls least for each unit."""
    edges: list[int] = np.flatnonzero(gains > 0).tolist()
    for column in rows.T:
        if len(edges) < 2:
            break
        rates = {edge: Fraction(column[edge], gains[edge]) for edge in edges}
        best = max(rates.values())
        edges = [edge for edge in edges if rates[edge] == best]
    return edges[0] if edges else None
