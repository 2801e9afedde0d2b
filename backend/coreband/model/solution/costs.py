"""What projects cost together."""

from collections.abc import Iterable
from typing import NamedTuple

from coreband.model.schema.fields import ends_of, exact
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import SynergyRule
from coreband.model.solution.results import Result, Status

_SUREST_FIRST: tuple[Status, ...] = ("core", "borderline", "exterior")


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


def synergies_among(model: Model, projects: Iterable[str]) -> list[SynergyRule]:
    """Those that the projects bring about."""
    chosen = set(projects)
    return [rule for rule in model.synergies if chosen.issuperset(rule.projects)]


def has_cost_ranges(model: Model, resource: Resource) -> bool:
    _, low, high = total_cost([*model.projects, *model.synergies], resource)
    return low != high


def parts_by_status(model: Model, result: Result) -> dict[Status, list[Project | SynergyRule]]:
    """A synergy goes with the least certain of its projects, so the core's total is its cost."""
    statuses = {each.id: each.status for each in result.projects}
    parts: dict[Status, list[Project | SynergyRule]] = {status: [] for status in _SUREST_FIRST}
    for project in model.projects:
        parts[statuses[project.id]].append(project)
    for synergy in model.synergies:
        least_sure = max((statuses[key] for key in synergy.projects), key=_SUREST_FIRST.index)
        parts[least_sure].append(synergy)
    return parts
