"""What projects cost together."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from coreband.model.schema.fields import exact
from coreband.model.schema.model import Model
from coreband.model.schema.plans import PlanEntry
from coreband.model.schema.projects import Alternative, Project, cost_ends
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import SynergyRule
from coreband.model.solution.results import ProjectResult, Result, Status

_SUREST_FIRST: tuple[Status, ...] = ("core", "borderline", "exterior")


class Total(NamedTuple):
    counted: float
    """What it takes from the budget."""
    low: float
    high: float


def total_cost(parts: Iterable[Alternative | SynergyRule], resource: Resource) -> Total:
    """Added up exactly, so that 0.1 and 0.2 make 0.3."""
    costs = [part.costs.get(resource.id, 0.0) for part in parts]
    low, high = (float(sum(exact(cost_ends(cost)[end]) for cost in costs)) for end in (0, 1))
    return Total(float(sum(map(resource.counted, costs))), low, high)


def synergies_among(model: Model, projects: Iterable[str]) -> list[SynergyRule]:
    """Those that the projects bring about."""
    chosen = set(projects)
    return [rule for rule in model.synergies if chosen.issuperset(rule.projects)]


def bought_by(model: Model, plan: Mapping[str, PlanEntry]) -> list[Alternative | SynergyRule]:
    """All that a plan pays for."""
    held = (
        each.alternatives[plan[each.id].get("option")] for each in model.projects if each.id in plan
    )
    return [*held, *synergies_among(model, plan)]


def has_cost_ranges(model: Model, resource: Resource) -> bool:
    alternatives = (own for project in model.projects for own in project.alternatives.values())
    _, low, high = total_cost([*alternatives, *model.synergies], resource)
    return low != high


def open_alternatives(
    project: Project, standing: ProjectResult, resource: Resource
) -> list[Alternative]:
    """Its alternatives that are not proven exterior, the cheapest first. If all are, all."""
    dropped = {each.id for each in standing.options if each.status == "exterior" and each.proven}
    kept = [own for option, own in project.alternatives.items() if option not in dropped]
    return sorted(kept or project.options, key=lambda own: resource.counted(own.costs[resource.id]))


def cost_by_status(model: Model, result: Result, resource: Resource) -> dict[Status, Total]:
    """The core's total is what is surely committed.

    So a core project counts at its cheapest open option, and what a dearer one would add is
    borderline. Any other project counts at its dearest. A synergy goes with the least certain of
    its projects.
    """
    statuses = {each.id: each.status for each in result.projects}
    parts: dict[Status, list[Alternative | SynergyRule]] = {each: [] for each in _SUREST_FIRST}
    at_dearest: list[Alternative | SynergyRule] = []
    for project, standing in zip(model.projects, result.projects, strict=True):
        possible = open_alternatives(project, standing, resource)
        parts[standing.status].append(possible[0 if standing.status == "core" else -1])
        at_dearest += possible[-1:] if standing.status == "core" else []
    committed, at_most = (total_cost(each, resource) for each in (parts["core"], at_dearest))
    for synergy in model.synergies:
        least_sure = max((statuses[key] for key in synergy.projects), key=_SUREST_FIRST.index)
        parts[least_sure].append(synergy)
    totals = {status: total_cost(each, resource) for status, each in parts.items()}
    # What the core's dearest options would add to its cheapest goes to the borderline total.
    counted, *ends = (
        float(exact(undecided) + exact(most) - exact(least))
        for undecided, most, least in zip(totals["borderline"], at_most, committed, strict=True)
    )
    return totals | {"borderline": Total(counted, min(ends), max(ends))}
