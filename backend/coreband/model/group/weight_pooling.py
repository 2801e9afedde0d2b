"""Pools people's views of the weights into one statement."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from coreband.errors import ConflictError, Culprit
from coreband.model.changes import AddWeight, Change, RemoveWeight
from coreband.model.formulation import WeightInformation
from coreband.model.group.schemas import Pooled, Pooling, PoolingEffect
from coreband.model.group.shrinkage import drawn_to_centre
from coreband.model.group.views import POOLED, standing_of
from coreband.model.schema.model import Model
from coreband.model.schema.statements import AnyOfStatement, View
from coreband.model.wording import counted, format_percent, listed
from coreband.rpm import api as rpm

_ROUNDING = 1e-9


def pool_weights(
    model: Model, views: Sequence[View], pooling: Pooling, amount: float | None = None
) -> Pooled:
    """Replaces the model's pooled statement. Raises ConflictError if no weights are left."""
    before = WeightInformation.of(model)
    standing = WeightInformation.of(standing_of(model)).sharing_with(before)
    replaces = standing is not before
    regions = standing.admitted_regions(views)
    whose = counted(len(views), "view")
    if pooling == "common_ground":
        text, pooled_views = f"The common ground of {whose}", [_common_ground(standing, views)]
    elif amount is not None:
        text = f"{whose}, drawn {format_percent(amount)} of the way to their centre"
        criteria = [criterion.id for criterion in model.criteria]
        pooled_views = drawn_to_centre(views, regions, criteria, amount)
    else:
        text, pooled_views = f"The weights cover {whose}", list(views)
    statement = AnyOfStatement(kind="any_of", id=POOLED, name=text, views=pooled_views)
    after = standing.with_statements([*standing.statements, statement])
    try:
        new, old = after.points, before.points
    except ConflictError as conflict:
        culprits = tuple(each for each in conflict.culprits if each.id != POOLED)
        raise ConflictError("The standing statements exclude every view", culprits) from None
    effect = PoolingEffect(
        text=text,
        notes=[],
        answers=len(views),
        excluded_views=regions.count([]),
        narrows_nothing=_lies_within(old, new),
        widens=replaces and not _lies_within(new, old),
        weights=after.ranges(),
        cells=0,
        widened_cells=0,
        skipped_cells=0,
    )
    effect.notes = _notes(effect, pooling, _ties(model, new) - _ties(model, old))
    changes: list[Change] = [AddWeight(kind="add_weight", statement=statement)]
    if replaces:
        changes.insert(0, RemoveWeight(kind="remove_weight", id=POOLED))
    return Pooled(changes, effect)


def _common_ground(standing: WeightInformation, views: Sequence[View]) -> View:
    holders = Counter(key for view in views for key in {each.model_dump_json() for each in view})
    distinct = {each.model_dump_json(): each for view in views for each in view}
    try:
        standing.with_statements([*standing.statements, *distinct.values()]).ranges()
    except ConflictError as conflict:
        said_by = {
            f"weights[{position}]": holders[key]
            for position, key in enumerate(distinct, start=len(standing.statements))
        }
        culprits = tuple(
            Culprit("answers", None, f"{each.text} ({counted(said_by[each.field], 'view')})")
            if each.field in said_by
            else each
            for each in conflict.culprits
        )
        raise ConflictError("There is no common ground, as these conflict", culprits) from None
    return list(distinct.values())


def _lies_within(inner: rpm.Floats, outer: rpm.Floats) -> bool:
    """Most cases are settled by the ranges, or by shared extreme points, with no programme."""
    below, above = outer.min(axis=0) - inner.min(axis=0), inner.max(axis=0) - outer.max(axis=0)
    if max(below.max(), above.max()) > _ROUNDING:
        return False
    corners = set(map(tuple, outer))
    others = inner[[tuple(point) not in corners for point in inner]]
    return rpm.all_within(others, outer)


def _ties(model: Model, points: rpm.Floats) -> set[tuple[str, str]]:
    labels = [criterion.label for criterion in model.criteria]
    return {
        (labels[first], labels[second])
        for first, second in combinations(range(len(labels)), 2)
        if np.abs(points[:, first] - points[:, second]).max() <= _ROUNDING
    }


def _notes(effect: PoolingEffect, pooling: Pooling, new_ties: set[tuple[str, str]]) -> list[str]:
    notes = []
    if effect.narrows_nothing:
        advice = " Drawing the views toward their centre is tighter, as is common ground, if any."
        notes.append(f"This narrows nothing.{advice if pooling == 'cover' else ''}")
    if effect.widens:
        notes.append("This reaches outside the present weights, so settled projects may reopen.")
    if effect.excluded_views:
        views = counted(effect.answers, "view")
        notes.append(f"The standing statements exclude {effect.excluded_views} of {views}.")
    if pooling == "common_ground":
        notes += _border_notes(effect, new_ties)
    return notes


def _border_notes(effect: PoolingEffect, new_ties: set[tuple[str, str]]) -> list[str]:
    """Opposite rankings still meet, where the weights are equal. That is no real agreement."""
    notes = []
    if new_ties:
        pairs = listed([" = ".join(pair) for pair in sorted(new_ties)], most=4)
        notes.append(f"The views meet only where weights are exactly equal: {pairs}.")
    if any(each.max <= _ROUNDING for each in effect.weights):
        notes.append("The views meet only where some criterion has no weight at all.")
    return notes
