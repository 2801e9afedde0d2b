"""Views made only of rankings and ratios, as phones send them, need no polytope.

Each such statement says `w[a] >= k * w[b]`. In logarithms that is an edge of a graph, whose
longest paths are all that the view implies, and whose positive cycles are its contradictions.
"""

from itertools import pairwise, product
from math import log

import numpy as np

from coreband.model.group.questions import View
from coreband.model.group.views import points_of, region_of
from coreband.model.statements import PlainStatement, RankStatement, RatioStatement
from coreband.rpm.arrays import Flags, Floats

_ROUNDING = 1e-12


def is_comparison(statement: PlainStatement) -> bool:
    if isinstance(statement, RatioStatement):
        return statement.max is None or statement.max > 0
    return isinstance(statement, RankStatement)


def runs_in_a_circle(view: View, criteria: list[str]) -> bool:
    """Whether the view's comparisons make some criterion worth more than itself."""
    return bool((_least_log_ratios(view, criteria).diagonal() > _ROUNDING).any())


def outranking(view: View, criteria: list[str]) -> Flags:
    """Whether the row's criterion weighs at least as much as the column's throughout the view."""
    if all(map(is_comparison, view)):
        return _least_log_ratios(view, criteria) >= -_ROUNDING
    weights = points_of(region_of(view, criteria)).T
    return np.array([(weight >= weights - _ROUNDING).all(axis=1) for weight in weights])


def _least_log_ratios(view: View, criteria: list[str]) -> Floats:
    place = {criterion: position for position, criterion in enumerate(criteria)}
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
