"""The inequalities of a convex hull, from its points."""

from coreband.rpm.weights.inequalities import Rays
from coreband.rpm.weights.limits import Allowance
from coreband.rpm.weights.polytope import Polytope
from coreband.rpm.weights.regions import Regions


def hull_of(rays: Rays, allowance: Allowance) -> Polytope:
    """The hull of the rays as a polytope, found exactly. Some of its rays may not be extreme.

    On weights that sum to 1, any inequality can be written as `a @ w >= b` with a, b >= 0. A ray r
    meets it if `a @ r - b * sum(r) >= 0`, which is an inequality on (a, b). So the (a, b) that all
    the rays meet form a cone, and its extreme rays include the facets of the hull.
    """
    met = [(*ray, -sum(ray)) for ray in rays.tolist()]
    cone = Regions(rays.shape[1] + 1, allowance).of(met)
    extremes = cone.rays.tolist() if cone else []
    bounds = {tuple(factor - least for factor in factors) for *factors, least in extremes}
    return Polytope.of(rays, sorted(filter(any, bounds)))
