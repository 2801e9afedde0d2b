"""The inequalities of a convex hull, from its points."""

from coreband.rpm.weights.inequalities import Rays
from coreband.rpm.weights.limits import Allowance
from coreband.rpm.weights.polytope import Polytope
from coreband.rpm.weights.regions import Regions


def hull_of(rays: Rays, allowance: Allowance) -> Polytope:
    """Exact. Its rays are the given ones, so some may not be extreme.

    On weights that sum to 1, any inequality can be written as `a @ w >= b` with no negative
    number. Those that all the rays meet form a cone, whose extreme rays include the facets.
    """
    met = [(*ray, -sum(ray)) for ray in rays.tolist()]
    cone = Regions(rays.shape[1] + 1, allowance).of(met)
    extremes = cone.rays.tolist() if cone else []
    bounds = {tuple(factor - least for factor in factors) for *factors, least in extremes}
    return Polytope.of(rays, sorted(filter(any, bounds)))
