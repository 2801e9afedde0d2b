"""Draws every view part of the way toward the group's centre.

With centre `c` and amount `t`, each weight `w` becomes `t * c + (1 - t) * w`. A bound
`a @ w >= 0` then becomes `a @ w >= t * (a @ c)`, so the outcome is again a list of views, and
their cover is the plain cover shrunk about `c`.
"""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul

import numpy as np

from coreband.model.group.views import points_of
from coreband.model.schema.fields import exact
from coreband.model.schema.statements import LinearStatement, View
from coreband.rpm import api as rpm

# Few enough for each bound to be an exact decimal, so that views still share their corners.
_CENTRE_DECIMALS = 6
_ROUNDING = 1e-12
_HAIR = 1e-10


def drawn_to_centre(
    views: Sequence[View], regions: Sequence[list[rpm.Polytope]], criteria: list[str], amount: float
) -> list[View]:
    """`regions` is what the standing statements leave of each view.

    A view that they exclude has no say in the centre. It is kept as given, and stays excluded.
    """
    admitted = [pieces for pieces in regions if pieces]
    if not admitted:
        return list(views)
    centre = np.mean([_middle(pieces) for pieces in admitted], axis=0)
    pieces = [piece for each in admitted for piece in each]
    bounds = {bound for piece in pieces for bound in piece.inequalities}
    moved = {
        bound: _statement(bound, least, criteria)
        for bound, least in _moved(bounds, centre, amount).items()
    }
    drawn: list[View] = [[moved[bound] for bound in _needed(piece)] for piece in pieces]
    return drawn + [view for view, left in zip(views, regions, strict=True) if not left]


def _middle(pieces: list[rpm.Polytope]) -> rpm.Floats:
    """The mean of the extreme points. For a full ranking, that is its rank-order centroid."""
    return np.asarray(np.vstack([points_of(piece) for piece in pieces]).mean(axis=0))


def _needed(piece: rpm.Polytope) -> list[rpm.Inequality]:
    """Leaves out each bound that touches only part of what another touches.

    Such a bound is no facet. One that touches every point is half of an equality, and stays.
    """
    touched = [
        frozenset(np.flatnonzero(piece.tight[:, place // 64] & np.uint64(1 << place % 64)).tolist())
        for place in range(len(piece.inequalities))
    ]
    faces = {face for face in touched if len(face) < len(piece.rays)}
    return [
        bound
        for bound, face in zip(piece.inequalities, touched, strict=True)
        if not any(face < other for other in faces)
    ]


def _moved(
    bounds: set[rpm.Inequality], centre: rpm.Floats, amount: float
) -> dict[rpm.Inequality, float]:
    """The new least value of each bound, as `_scaled` gives it."""
    rounded = [exact(round(weight, _CENTRE_DECIMALS)) for weight in centre.tolist()]
    neat = {bound: exact(amount) * sum(map(mul, _scaled(bound), rounded)) for bound in bounds}
    slacks = {bound: float(np.array(_scaled(bound), np.float64) @ centre) for bound in bounds}
    equalities = {bound for bound in bounds if abs(slacks[bound]) <= _ROUNDING}
    written = {bound: float(least) for bound, least in neat.items()}
    if all(
        neat[bound] == (0 if bound in equalities else exact(written[bound])) for bound in bounds
    ):
        return written
    # Rounding could leave a flat view empty, or off an equality that all share. So err outward.
    return {bound: 0 if bound in equalities else amount * slacks[bound] - _HAIR for bound in bounds}


def _scaled(bound: rpm.Inequality) -> list[Fraction]:
    """With its largest factor between 1 and 10."""
    scale = 10 ** (len(str(max(map(abs, bound)))) - 1)
    return [Fraction(factor, scale) for factor in bound]


def _statement(bound: rpm.Inequality, least: float, criteria: list[str]) -> LinearStatement:
    factors = zip(criteria, _scaled(bound), strict=True)
    terms = {criterion: float(factor) for criterion, factor in factors if factor}
    return LinearStatement(kind="linear", terms=terms, min=least)
