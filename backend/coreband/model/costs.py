"""What projects cost together."""

from collections.abc import Iterable
from typing import NamedTuple

from coreband.model.decision import Project, Resource
from coreband.model.fields import ends_of, exact
from coreband.model.rules import SynergyRule


class Total(NamedTuple):
    counted: float
    """What it takes from the budget."""
    low: float
    high: float


def total_cost(parts: Iterable[Project | SynergyRule], resource: Resource) -> Total:
    """Added up exactly, so that 0.1 and 0.2 make 0.3."""
    costs = [part.costs.get(resource.id, 0.0) for part in parts]
    low, high = (float(sum(exact(ends_of(cost)[end]) for cost in costs)) for end in (0, 1))
    return Total(float(sum(map(resource.counted, costs))), low, high)
