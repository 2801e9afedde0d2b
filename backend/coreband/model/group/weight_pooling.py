"""Pools people's views of the weights into one statement."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from coreband.errors import ConflictError, Culprit
from coreband.model.changes import AddWeight, Change, RemoveWeight
from coreband.model.formulation import WeightInformation
from coreband.model.group.in_force import is_replaced, pooled_id, without_replaced
from coreband.model.group.loosening import Fitted, fitted
from coreband.model.group.pairs import pool_pair
from coreband.model.group.schemas import Pooled, Pooling, PoolingEffect
from coreband.model.group.shrinkage import drawn_to_centre
from coreband.model.group.siblings import Siblings
from coreband.model.group.views import FOR_A_HULL, statement_of
from coreband.model.schema.model import Model
from coreband.model.schema.statements import AnyOfStatement, View
from coreband.model.wording import counted, format_percent, listed
from coreband.rpm import api as rpm

_ROUNDING = 1e-9
_MOST_COMBINED_VIEWS = 60
"""The views of rounds on several parts of a tree multiply. Beyond this, a hull stands for some."""
_MOST_FACETS = 200
_LONGEST_LABEL = 200


def pool_weights(
    model: Model,
    views: Sequence[View],
    pooling: Pooling,
    amount: float | None = None,
    siblings: Siblings | None = None,
) -> Pooled:
    """Replaces what was pooled on the same weights. Raises ConflictError if none are left."""
    if siblings and siblings.is_pair:
        return _pooled_pair(model, views, pooling, amount, siblings)
    # Views that fit may not, once they are drawn in or combined.
    with suppress(rpm.TooWideError):
        return _pooled(model, views, pooling, amount, siblings, loosen_all=False)
    try:
        return _pooled(model, views, pooling, amount, siblings, loosen_all=True)
    except rpm.TooWideError:
        if siblings is None:
            raise
        raise rpm.TooWideError(
            "Together with the rest of the tree, these views leave too much open to compute. "
            "Narrow the shares inside the larger objectives first."
        ) from None


def _pooled(
    model: Model,
    views: Sequence[View],
    pooling: Pooling,
    amount: float | None,
    siblings: Siblings | None,
    *,
    loosen_all: bool,
) -> Pooled:
    """Pools on the flat list of shares, and puts the outcome back into the terms of the tree."""
    before = WeightInformation.of(model)
    in_force = WeightInformation.of(without_replaced(model, siblings)).sharing_with(before)
    common = pooling == "common_ground"
    shares = siblings.shares_under(in_force) if siblings else in_force
    given = [_common_ground(in_force, views, siblings)] if common else list(views)
    flat = list(map(siblings.flat, given)) if siblings else given
    fit = fitted(shares, flat, loosen_all=loosen_all)
    loosened = len(views) if common and fit.loosened else len(fit.loosened)
    hull = _hull_if_crowded(in_force, fit) if siblings else None
    pooled_views = _views_of(shares, fit, amount, hull)
    outcome = _Outcome(
        views=list(map(siblings.in_tree, pooled_views)) if siblings else pooled_views,
        answers=len(views),
        excluded=fit.excluded,
        loosened=loosened,
        none_left=siblings is not None and fit.excluded == len(given),
    )
    return _applied(model, before, in_force, outcome, pooling, amount, siblings)


def _pooled_pair(
    model: Model, views: Sequence[View], pooling: Pooling, amount: float | None, pair: Siblings
) -> Pooled:
    """It is always one view, so rounds on pairs multiply nothing."""
    before = WeightInformation.of(model)
    in_force = WeightInformation.of(without_replaced(model, pair)).sharing_with(before)
    common = pooling == "common_ground"
    given = [_common_ground(in_force, views, pair)] if common else list(views)
    view, excluded = pool_pair(in_force, pair, given, amount)
    none_left = excluded == len(given)
    outcome = _Outcome(given if none_left else [view], len(views), excluded, 0, none_left)
    return _applied(model, before, in_force, outcome, pooling, amount, pair)


class _Outcome(NamedTuple):
    """The views of the pooled statement, and how many answers came to what."""

    views: list[View]
    answers: int
    excluded: int
    loosened: int
    none_left: bool


def _applied(
    model: Model,
    before: WeightInformation,
    in_force: WeightInformation,
    outcome: _Outcome,
    pooling: Pooling,
    amount: float | None,
    siblings: Siblings | None,
) -> Pooled:
    """The changes that put the pooled statement in, and what they do to the weight set."""
    text = _text(outcome.answers, outcome.loosened, pooling, amount, siblings)
    text += f" ({outcome.excluded:,} excluded)" if outcome.excluded else ""
    key = pooled_id(siblings)
    statement = AnyOfStatement(kind="any_of", id=key, name=text, views=outcome.views)
    after = in_force.with_statements([*in_force.statements, statement])
    try:
        if siblings and outcome.none_left:
            raise ConflictError("", tuple(siblings.contradiction(after)))
        new, old = after.weight_set, before.weight_set
    except ConflictError as conflict:
        culprits = tuple(each for each in conflict.culprits if each.id != key)
        raise ConflictError("The statements in force exclude every view", culprits) from None
    stays_within = new.within(old) if in_force is not before else True
    effect = PoolingEffect(
        text=text,
        notes=[],
        answers=outcome.answers,
        excluded_views=outcome.excluded,
        loosened_views=outcome.loosened,
        narrows_nothing=bool(old.within(new)),
        widens=not stays_within,
        weights=siblings.ranges(after) if siblings else after.ranges(),
        cells=0,
        widened_cells=0,
        skipped_cells=0,
    )
    effect.notes = _notes(effect, pooling, surely_widens=stays_within is not None)
    if pooling == "common_ground":
        ties = _ties(after, siblings) - _ties(before, siblings)
        effect.notes += _border_notes(effect, ties)
        one_ratio = all(each.max - each.min <= _ROUNDING for each in effect.weights)
        if siblings and siblings.is_pair and one_ratio and not ties and not effect.narrows_nothing:
            effect.notes.append("The views meet only at exactly one ratio.")
    changes: list[Change] = [
        RemoveWeight(kind="remove_weight", id=each.id or key)
        for each in model.weights
        if is_replaced(each, siblings)
    ]
    return Pooled([*changes, AddWeight(kind="add_weight", statement=statement)], effect)


def _text(
    views: int, loosened: int, pooling: Pooling, amount: float | None, siblings: Siblings | None
) -> str:
    whose = counted(views, "view")
    if siblings and siblings.label:
        whose += f" {'on' if siblings.is_pair else 'within'} {siblings.label[:_LONGEST_LABEL]}"
    if pooling == "common_ground":
        text = f"The common ground of {whose}"
    elif amount is not None:
        text = f"{whose}, drawn {format_percent(amount)} of the way to their centre"
    else:
        text = f"The weights cover {whose}"
    if loosened:
        text += " (loosened)" if loosened == views else f" ({loosened:,} loosened)"
    return text


def _views_of(
    shares: WeightInformation, fit: Fitted, amount: float | None, hull: rpm.Polytope | None
) -> list[View]:
    if amount is not None:
        return drawn_to_centre(shares, fit, amount, hull)
    if hull:
        ids = [each.id for each in shares.criteria]
        return [[statement_of(facet, 0, ids) for facet in hull.inequalities]]
    return [view for view, _ in fit.regions]


def _hull_if_crowded(in_force: WeightInformation, fit: Fitted) -> rpm.Polytope | None:
    """The hull of the views, if they would combine with those in force into too many pieces."""
    pieces = {piece.inequalities: piece for _, each in fit.regions for piece in each}
    counts = len(in_force.weight_set.pieces), len(pieces)
    if min(counts) < 2 or counts[0] * counts[1] <= _MOST_COMBINED_VIEWS:
        return None
    rays = sorted({tuple(ray) for piece in pieces.values() for ray in piece.rays.tolist()})
    with suppress(rpm.TooWideError):
        hull = rpm.hull_of(rpm.compact(np.array(rays, object)), rpm.Allowance(*FOR_A_HULL))
        if len(hull.inequalities) <= _MOST_FACETS:
            return hull
    return None


def _common_ground(
    in_force: WeightInformation, views: Sequence[View], siblings: Siblings | None
) -> View:
    holders = Counter(key for view in views for key in {each.model_dump_json() for each in view})
    distinct = {each.model_dump_json(): each for view in views for each in view}
    together = in_force.with_statements([*in_force.statements, *distinct.values()])
    if conflict := siblings.contradiction(together) if siblings else together.contradiction():
        said_by = {
            f"weights[{position}]": holders[key]
            for position, key in enumerate(distinct, start=len(in_force.statements))
        }
        culprits = tuple(
            Culprit("answers", None, f"{each.text} ({counted(said_by[each.field], 'view')})")
            if each.field in said_by
            else each
            for each in conflict
        )
        raise ConflictError("There is no common ground, as these conflict", culprits)
    return list(distinct.values())


def _ties(information: WeightInformation, siblings: Siblings | None) -> set[tuple[str, str]]:
    """The pairs of labels whose weights are equal throughout the weight set."""
    points = siblings.corners(information) if siblings else information.weight_set.corners
    labels = [each.label for each in (siblings or information).criteria]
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
        notes.append(f"The statements in force exclude {effect.excluded_views} of {views}.")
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
