"""One person's view of the weights, as a region of them or as a graph of comparisons.

A ranking or a ratio needs no polytope, as it says `w[a] >= k * w[b]`. In logarithms that is an
edge of a graph, whose longest paths are all that a view of such statements implies, and whose
positive cycles are its contradictions.
"""

from collections.abc import Sequence
from itertools import pairwise, product
from math import log

import numpy as np

from coreband.model.formulation import WeightInformation
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.model import Model
from coreband.model.schema.statements import (
    PlainStatement,
    RankStatement,
    RatioStatement,
    Statement,
    View,
)
from coreband.rpm import api as rpm

_ROUNDING = 1e-12

POOLED = "pooled"
"""The id of the statement that a weights round puts in the model."""


def region_of(view: View, criteria: Sequence[Criterion]) -> rpm.Polytope:
    return rpm.Polytope.simplex(len(criteria)).cut_by_all(
        WeightInformation(criteria).inequalities(view)
    )


def points_of(region: rpm.Polytope) -> rpm.Floats:
    return np.asarray(region.rays / region.rays.sum(axis=1, keepdims=True), np.float64)


def with_statements(model: Model, statements: Sequence[Statement]) -> Model:
    return model.model_copy(update={"weights": list(statements)})


def standing_of(model: Model) -> Model:
    """The model without what an earlier round has pooled."""
    return with_statements(model, [each for each in model.weights if each.id != POOLED])


def is_comparison(statement: PlainStatement) -> bool:
    if isinstance(statement, RatioStatement):
        return statement.max is None or statement.max > 0
    return isinstance(statement, RankStatement)


def runs_in_a_circle(view: View, criteria: Sequence[Criterion]) -> bool:
    """Whether the view's comparisons make some criterion worth more than itself."""
    return bool((_least_log_ratios(view, criteria).diagonal() > _ROUNDING).any())


def outranking(view: View, criteria: Sequence[Criterion]) -> rpm.Flags:
    """Whether the row's criterion weighs at least as much as the column's throughout the view."""
    if all(map(is_comparison, view)):
        return _least_log_ratios(view, criteria) >= -_ROUNDING
    weights = points_of(region_of(view, criteria)).T
    return np.array([(weight >= weights - _ROUNDING).all(axis=1) for weight in weights])


def _least_log_ratios(view: View, criteria: Sequence[Criterion]) -> rpm.Floats:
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
