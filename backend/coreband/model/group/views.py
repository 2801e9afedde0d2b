"""One person's view of the weights, as a region of them or as a graph of comparisons.

A ranking or a ratio needs no polytope, as it says `w[a] >= k * w[b]`. In logarithms that is an
edge of a graph, whose longest paths are all that a view of such statements implies, and whose
positive cycles are its contradictions.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import log

import numpy as np

from coreband.model.formulation import WeightInformation
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.statements import (
    LinearStatement,
    PlainStatement,
    RankStatement,
    RatioStatement,
    View,
)
from coreband.rpm import api as rpm

_ROUNDING = 1e-12

FOR_A_HULL = 4_000, rpm.MOST_STEPS // 20
"""The points and steps allowed for finding its facets."""


def scaled(bound: rpm.Inequality) -> list[Fraction]:
    """With its largest factor between 1 and 10."""
    scale = 10 ** (len(str(max(map(abs, bound)))) - 1)
    return [Fraction(factor, scale) for factor in bound]


def statement_of(bound: rpm.Inequality, least: float, criteria: list[str]) -> LinearStatement:
    factors = zip(criteria, scaled(bound), strict=True)
    terms = {criterion: float(factor) for criterion, factor in factors if factor}
    return LinearStatement(kind="linear", terms=terms, min=least)


def is_comparison(statement: PlainStatement) -> bool:
    if isinstance(statement, RatioStatement):
        return statement.max is None or statement.max > 0
    return isinstance(statement, RankStatement)


def runs_in_a_circle(view: View, criteria: Sequence[Criterion]) -> bool:
    """Whether the view's comparisons make some criterion worth more than itself."""
    return bool((_least_log_ratios(view, criteria).diagonal() > _ROUNDING).any())


def outranking(view: View, criteria: Sequence[Criterion]) -> rpm.Flags:
    """Whether the row's criterion weighs at least as much as the column's throughout the view."""
    if _is_a_graph(view, criteria):
        return _least_log_ratios(view, criteria) >= -_ROUNDING
    return rpm.at_least_as_heavy(len(criteria), WeightInformation(criteria).inequalities(view))


def places(view: View, criteria: Sequence[Criterion]) -> rpm.Floats:
    """For each criterion, an even share of each place in a ranking that the view leaves open."""
    at_least, ranks = outranking(view, criteria), np.arange(len(criteria))
    above = at_least & ~at_least.T
    possible = (ranks >= above.sum(axis=0)[:, None]) & (ranks[::-1] >= above.sum(axis=1)[:, None])
    return np.asarray(possible / possible.sum(axis=1, keepdims=True))


def weight_bounds(view: View, criteria: Sequence[Criterion]) -> rpm.Floats:
    """The least of each weight in a view that can hold, and in a second row the most.

    A weight is least where every other is the greatest multiple of it that the view allows.
    """
    if not _is_a_graph(view, criteria):
        return rpm.extents(len(criteria), WeightInformation(criteria).inequalities(view))
    least = _least_log_ratios(view, criteria)
    return np.exp([-np.logaddexp.reduce(-least, axis=1), -np.logaddexp.reduce(least, axis=0)])


def unordered_pairs(view: View, criteria: Sequence[Criterion]) -> int:
    """How many pairs its comparisons leave in either order: a quick guess at how wide it is."""
    ordered = _least_log_ratios(view, criteria) >= -_ROUNDING
    return int((~ordered & ~ordered.T).sum()) // 2


def _is_a_graph(view: View, criteria: Sequence[Criterion]) -> bool:
    return all(map(is_comparison, view)) and not runs_in_a_circle(view, criteria)


def _least_log_ratios(view: View, criteria: Sequence[Criterion]) -> rpm.Floats:
    """By pair: the least log of w[row] / w[column] that the comparisons imply, or -inf."""
    rpm.checkpoint()
    place = {criterion.id: position for position, criterion in enumerate(criteria)}
    least = np.full((len(criteria), len(criteria)), -np.inf)
    np.fill_diagonal(least, 0)
    for statement in filter(is_comparison, view):
        for more, less, times in _edges(statement):
            least[place[more], place[less]] = max(least[place[more], place[less]], times)
    for between in range(len(criteria)):
        least = np.maximum(least, least[:, between, None] + least[between])
    return least


def _edges(statement: PlainStatement) -> list[tuple[str, str, float]]:
    edges = []
    if isinstance(statement, RankStatement):
        for upper, lower in pairwise(statement.tiers):
            edges += [(more, less, 0.0) for more, less in product(upper, lower)]
    if isinstance(statement, RatioStatement):
        if statement.min is not None and statement.min > 0:
            edges.append((statement.criterion, statement.to, log(statement.min)))
        if statement.max is not None:
            edges.append((statement.to, statement.criterion, -log(statement.max)))
    return edges
