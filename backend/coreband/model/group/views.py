"""One person's view of the weights, as a region of them."""

from collections.abc import Sequence

import numpy as np

from coreband.model.decision import Model
from coreband.model.group.questions import View
from coreband.model.statements import AnyOfStatement, Statement
from coreband.model.weighing import views_of, weights_of
from coreband.rpm.arrays import Floats
from coreband.rpm.weights.polytope import Inequality, Polytope

POOLED = "pooled"
"""The id of the statement that a weights round puts in the model."""


def inequalities_of(view: View, criteria: list[str]) -> tuple[Inequality, ...]:
    return tuple(each for statement in view for each in views_of(statement, criteria)[0])


def region_of(view: View, criteria: list[str]) -> Polytope:
    return Polytope.simplex(len(criteria)).cut_by_all(inequalities_of(view, criteria))


def points_of(region: Polytope) -> Floats:
    return np.asarray(region.rays / region.rays.sum(axis=1, keepdims=True), np.float64)


def with_statements(model: Model, statements: Sequence[Statement]) -> Model:
    return model.model_copy(update={"weights": list(statements)})


def standing_of(model: Model) -> Model:
    """The model without what an earlier round has pooled."""
    return with_statements(model, [each for each in model.weights if each.id != POOLED])


def admitted_regions(standing: Model, views: Sequence[View]) -> list[list[Polytope]]:
    """What the model's statements leave of each view: nothing, where they exclude it."""
    criteria = [criterion.id for criterion in standing.criteria]
    pieces = weights_of(standing).pieces
    bounds = [inequalities_of(view, criteria) for view in views]
    cuts = {each: [piece.cut_by_all(each) for piece in pieces] for each in set(bounds)}
    return [[region for region in cuts[each] if not region.empty] for each in bounds]


def excluded_views(model: Model) -> int:
    """How many views of the model's any_of statements its other statements rule out."""
    count = 0
    for statement in model.weights:
        if isinstance(statement, AnyOfStatement):
            others = [other for other in model.weights if other is not statement]
            count += admitted_regions(with_statements(model, others), statement.views).count([])
    return count
