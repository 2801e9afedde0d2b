"""From a list of projects to a plan, where the list leaves options or starts open."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from math import inf

import numpy as np

from coreband.errors import Flaw, InvalidInputError
from coreband.model.formulation import Formulation
from coreband.model.formulation.packing import Packing
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, entry_for, open_starts
from coreband.model.schema.projects import Project
from coreband.model.wording import listed, plural
from coreband.rpm import api as rpm


def value_per_cost(value: float, cost: float) -> float:
    """For ranking. What costs nothing comes first, unless it does harm."""
    if cost > 0:
        return value / cost
    return inf if value >= 0 else -inf


def entries_of(model: Model, project: Project, said: PlanEntry) -> Iterator[PlanEntry]:
    """Each way to carry out a project that agrees with `said`: cheapest, then earliest, first."""
    ways = sorted(project.alternatives.items(), key=lambda way: model.cost_share(way[1]))
    for option, own in ways:
        for start in open_starts(project, own, model.periods):
            entry = entry_for(option)
            if model.periods:
                entry["start"] = model.periods[start]
            if said.items() <= entry.items():
                yield entry


def plan_in(model: Model, plan: Mapping[str, PlanEntry]) -> Plan:
    """A plan that was made for another model, as near as this one allows.

    A project that the model lacks is left out. An option that it lacks is replaced by the project's
    first, and a start by the earliest. `describe_substitutions` tells the reader of these.
    """
    kept: Plan = {}
    for project in (each for each in model.projects if each.id in plan):
        said, options = plan[project.id], [each.id for each in project.options]
        option = said["option"] if said.get("option") in options else next(iter(options), None)
        ways = list(entries_of(model, project, entry_for(option)))
        kept[project.id] = next(
            (way for way in ways if way.get("start") == said.get("start")), ways[0]
        )
    return kept


def describe_substitutions(model: Model, plan: Mapping[str, PlanEntry]) -> str | None:
    """What `plan_in` changes in a list, as a sentence. None if it changes nothing."""
    projects, fitted = model.catalog.projects, plan_in(model, plan)
    replaced = [
        f"{projects[key].label} {listed(changes)}"
        for key, new in fitted.items()
        if (changes := list(_differences(projects[key], plan[key], new)))
    ]
    if gone := [key for key in plan if key not in projects]:
        replaced.insert(0, f"{listed(gone)} {plural(len(gone), 'is', 'are')} left out")
    if not replaced:
        return None
    return f"The model has changed since the list was loaded, so {listed(replaced, most=4)}."


def _differences(project: Project, old: PlanEntry, new: PlanEntry) -> Iterator[str]:
    if (was := old.get("option")) != (option := new.get("option")):
        now = "a whole" if option is None else project.alternatives[option].label
        yield f"counts as {now}" + (f" instead of {was}" if was else "")
    if "start" in old and "start" in new and old["start"] != new["start"]:
        yield f"starts in {new['start']} instead of {old['start']}"


def check_entries(model: Model, projects: Collection[str], plan: Mapping[str, PlanEntry]) -> Plan:
    """The cheapest, earliest plan. Raises InvalidInputError for what the model does not allow."""
    known = model.catalog.projects
    first = dict(plan)
    for key in filter(known.__contains__, projects):
        said = plan.get(key, {})
        if (entry := next(entries_of(model, known[key], said), None)) is not None:
            first[key] = entry
        elif known[key].options and "option" not in said:
            raise InvalidInputError(Flaw(f"plan.{key}.start", "is open to none of its options"))
    return Packing(model).completed(projects, first)


def completed_plan(
    formulation: Formulation,
    projects: Collection[str],
    plan: Mapping[str, PlanEntry],
    effort: rpm.Effort,
) -> Plan:
    """What the list leaves open is chosen in its favour.

    That is the feasible choice worth most at the central weights and mid scores, which no other
    choice dominates. If none is feasible, it is the cheapest options at their earliest starts.
    """
    model, items = formulation.model, formulation.items
    first = check_entries(model, projects, plan)
    if not model.has_plans:
        return first
    # An item is forced in if all of a project's ways have it, free if some do, and otherwise out.
    forced, known = np.zeros(len(items), np.int64), model.catalog.projects
    items.by_synergy(forced)[:] = rpm.FREE
    for key in first:
        ways = entries_of(model, known[key], plan.get(key, {}))
        held = np.array([items.select([key], {key: way}) for way in ways])
        forced[held.any(axis=0)], forced[held.all(axis=0)] = rpm.FREE, 1
    if (forced[: len(items.packing.owners)] != rpm.FREE).all():
        return first
    problem = replace(formulation.problem, forced=forced)
    best, _ = rpm.best_by_highs(problem, problem.mid @ problem.centre, effort)
    if best is None:
        return first
    chosen = items.plan_of(best)
    # Where nothing depends on time the items have no starts, and one that was said must stay.
    return check_entries(model, chosen, {key: chosen[key] | plan.get(key, {}) for key in chosen})
