"""Draws every view part of the way toward the group's centre.

With centre `c` and amount `t`, each weight `w` becomes `t * c + (1 - t) * w`. A bound
`a @ w >= 0` then becomes `a @ w >= t * (a @ c)`, so the outcome is again a list of views, and
their cover is the plain cover shrunk about `c`.
"""

from collections.abc import Sequence
from operator import mul

import numpy as np

from coreband.model.formulation import WeightInformation
from coreband.model.group.loosening import Fitted
from coreband.model.group.views import places, scaled, statement_of
from coreband.model.schema.fields import exact
from coreband.model.schema.statements import View
from coreband.rpm import api as rpm

# Few enough for each bound to be an exact decimal, so that views still share their corners.
_CENTRE_DECIMALS = 6
_ROUNDING = 1e-12
_OUTWARD = 1e-10
"""How far a bound is loosened where it cannot be written exactly."""


def drawn_to_centre(
    in_force: WeightInformation, views: Fitted, amount: float, hull: rpm.Polytope | None = None
) -> list[View]:
    """A view that the statements in force exclude has no say in the centre, and stays as given.

    With the `hull` of the views, that is drawn in their place.
    """
    excluded = [view for view, pieces in views.kept if not pieces and not hull]
    pieces = [hull] if hull else [piece for _, each in views.regions for piece in each]
    if not pieces:
        return excluded
    middles = [_middle(each) for _, each in views.kept if each]
    if views.loosened:
        middles += [_estimated_middle(in_force, views.loosened)] * len(views.loosened)
    facets = [rpm.Polytope.of(piece.rays, piece.inequalities).inequalities for piece in pieces]
    bounds = {bound for each in facets for bound in each}
    criteria = [criterion.id for criterion in in_force.criteria]
    moved = {
        bound: statement_of(bound, least, criteria)
        for bound, least in _moved(bounds, np.mean(middles, axis=0), amount).items()
    }
    drawn: list[View] = [[moved[bound] for bound in each] for each in facets]
    return drawn + excluded


def _middle(pieces: list[rpm.Polytope]) -> rpm.Floats:
    """The mean of the extreme points. For a full ranking, that is its rank-order centroid."""
    return np.asarray(np.vstack([piece.points for piece in pieces]).mean(axis=0))


def _estimated_middle(in_force: WeightInformation, views: Sequence[View]) -> rpm.Floats:
    """A middle for views whose extreme points are too many to list.

    Each criterion gets the rank-order centroid's weight for the places that the view gives it. The
    mean of that over the views is then moved into the weights in force.
    """
    count = len(in_force.criteria)
    centroid = np.cumsum(1 / np.arange(count, 0, -1))[::-1] / count
    weights = np.array([places(view, in_force.criteria) @ centroid for view in views])
    middle = (weights / weights.sum(axis=1, keepdims=True)).mean(axis=0)
    return rpm.nearest_within(middle, in_force.weight_set.corners)


def _moved(
    bounds: set[rpm.Inequality], centre: rpm.Floats, amount: float
) -> dict[rpm.Inequality, float]:
    """The new least value `t * (a @ c)` of each bound, with `a` as `scaled` gives it.

    The centre is rounded to a few decimals, so that each value is a decimal that a statement holds
    exactly. If any is not, or an equality through the centre is missed, a flat view could come out
    empty. The unrounded centre is then used, and every bound but those equalities is loosened.
    """
    rounded = [exact(round(weight, _CENTRE_DECIMALS)) for weight in centre.tolist()]
    neat = {bound: exact(amount) * sum(map(mul, scaled(bound), rounded)) for bound in bounds}
    slacks = {bound: float(np.array(scaled(bound), np.float64) @ centre) for bound in bounds}
    equalities = {bound for bound in bounds if abs(slacks[bound]) <= _ROUNDING}
    written = {bound: float(least) for bound, least in neat.items()}
    if all(
        neat[bound] == (0 if bound in equalities else exact(written[bound])) for bound in bounds
    ):
        return written
    return {
        bound: 0 if bound in equalities else amount * slacks[bound] - _OUTWARD for bound in bounds
    }
