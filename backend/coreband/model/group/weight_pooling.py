"""Pools people's views of the weights into one statement."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from coreband.errors import ConflictError, Culprit
from coreband.model.changes import AddWeight, Change, RemoveWeight
from coreband.model.formulation import WeightInformation
from coreband.model.group.loosening import fitted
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
    try:
        return _pooled(model, views, pooling, amount, loosen_all=False)
    except rpm.TooWideError:  # Views that fit may not, once they are drawn in or combined.
        return _pooled(model, views, pooling, amount, loosen_all=True)


def _pooled(
    model: Model, views: Sequence[View], pooling: Pooling, amount: float | None, *, loosen_all: bool
) -> Pooled:
    before = WeightInformation.of(model)
    standing = WeightInformation.of(standing_of(model)).sharing_with(before)
    replaces, common = standing is not before, pooling == "common_ground"
    given = [_common_ground(standing, views)] if common else views
    fit = fitted(standing, given, loosen_all=loosen_all)
    loosened = len(views) if common and fit.loosened else len(fit.loosened)
    whose, pooled_views = counted(len(views), "view"), [view for view, _ in fit.regions]
    if common:
        text = f"The common ground of {whose}"
    elif amount is not None:
        text = f"{whose}, drawn {format_percent(amount)} of the way to their centre"
        pooled_views = drawn_to_centre(standing, fit, amount)
    else:
        text = f"The weights cover {whose}"
    if loosened:
        text += " (loosened)" if loosened == len(views) else f" ({loosened:,} loosened)"
    statement = AnyOfStatement(kind="any_of", id=POOLED, name=text, views=pooled_views)
    after = standing.with_statements([*standing.statements, statement])
    try:
        new, old = after.weight_set, before.weight_set
    except ConflictError as conflict:
        culprits = tuple(each for each in conflict.culprits if each.id != POOLED)
        raise ConflictError("The standing statements exclude every view", culprits) from None
    stays_within = new.within(old) if replaces else True
    effect = PoolingEffect(
        text=text,
        notes=[],
        answers=len(views),
        excluded_views=fit.excluded,
        loosened_views=loosened,
        narrows_nothing=bool(old.within(new)),
        widens=not stays_within,
        weights=after.ranges(),
        cells=0,
        widened_cells=0,
        skipped_cells=0,
    )
    effect.notes = _notes(effect, pooling, surely_widens=stays_within is not None)
    if common:
        effect.notes += _border_notes(effect, _ties(model, new.corners) - _ties(model, old.corners))
    changes: list[Change] = [AddWeight(kind="add_weight", statement=statement)]
    if replaces:
        changes.insert(0, RemoveWeight(kind="remove_weight", id=POOLED))
    return Pooled(changes, effect)


def _common_ground(standing: WeightInformation, views: Sequence[View]) -> View:
    holders = Counter(key for view in views for key in {each.model_dump_json() for each in view})
    distinct = {each.model_dump_json(): each for view in views for each in view}
    together = standing.with_statements([*standing.statements, *distinct.values()])
    if conflict := together.contradiction():
        said_by = {
            f"weights[{position}]": holders[key]
            for position, key in enumerate(distinct, start=len(standing.statements))
        }
        culprits = tuple(
            Culprit("answers", None, f"{each.text} ({counted(said_by[each.field], 'view')})")
            if each.field in said_by
            else each
            for each in conflict
        )
        raise ConflictError("There is no common ground, as these conflict", culprits)
    return list(distinct.values())


def _ties(model: Model, points: rpm.Floats) -> set[tuple[str, str]]:
    labels = [criterion.label for criterion in model.criteria]
    return {
        (labels[first], labels[second])
        for first, second in combinations(range(len(labels)), 2)
        if np.abs(points[:, first] - points[:, second]).max() <= _ROUNDING
    }


def _notes(effect: PoolingEffect, pooling: Pooling, *, surely_widens: bool) -> list[str]:
    notes = [_loosening_note(effect, pooling)] if effect.loosened_views else []
    if effect.narrows_nothing:
        advice = " Drawing the views toward their centre is tighter, as is common ground, if any."
        notes.append(f"This narrows nothing.{advice if pooling == 'cover' else ''}")
    if effect.widens:
        reaches = "reaches" if surely_widens else "may reach"
        notes.append(f"This {reaches} outside the present weights, so settled projects may reopen.")
    if effect.excluded_views:
        views = counted(effect.answers, "view")
        notes.append(f"The standing statements exclude {effect.excluded_views} of {views}.")
    return notes


def _loosening_note(effect: PoolingEffect, pooling: Pooling) -> str:
    one = effect.loosened_views == 1 or pooling == "common_ground"
    which = f"{effect.loosened_views:,} of {counted(effect.answers, 'view')}"
    subject = "The common ground" if pooling == "common_ground" else which
    note = (
        f"{subject} {'is' if one else 'are'} too complex to compute exactly, so looser bounds stand"
        f" in for {'it' if one else 'them'}. These rule out nothing that was allowed, but may leave"
        " more projects to discuss."
    )
    return f"{note} The centre is an estimate." if pooling == "centre" else note


def _border_notes(effect: PoolingEffect, new_ties: set[tuple[str, str]]) -> list[str]:
    """Opposite rankings still meet, where the weights are equal. That is no real agreement."""
    notes = []
    if new_ties:
        pairs = listed([" = ".join(pair) for pair in sorted(new_ties)], most=4)
        notes.append(f"The views meet only where weights are exactly equal: {pairs}.")
    if any(each.max <= _ROUNDING for each in effect.weights):
        notes.append("The views meet only where some criterion has no weight at all.")
    return notes
