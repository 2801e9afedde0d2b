"""What projects cost together."""

from collections.abc import Iterable

from coreband.model.decision import Project, Resource


def total_cost(projects: Iterable[Project], resource: Resource) -> float:
    """Added up exactly, so that 0.1 and 0.2 make 0.3."""
    return float(sum(resource.counted(project.costs[resource.id]) for project in projects))
