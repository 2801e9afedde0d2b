"""What overrides do to the plan that a decision rule recommends."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from coreband.errors import InvalidInputError
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, completed_entry
from coreband.model.schema.projects import Project
from coreband.workshop.decisions.schemas import Action, Override
from coreband.workshop.phases.comparisons import exchange


class Overridden(NamedTuple):
    plan: Plan
    effective: list[Override]
    """Those that add, then those that remove, then the others, each in the model's order."""
    dormant: list[Override]
    """Those that change nothing in this plan."""


def overridden(model: Model, recommended: Plan, overrides: Iterable[Override]) -> Overridden:
    by_project, plan = {each.project: each for each in overrides}, {}
    for project in model.projects:
        entry = recommended.get(project.id)
        if override := by_project.get(project.id):
            with suppress(InvalidInputError):  # It is for an option or start of another phase.
                entry = entry_after(override, project, entry, model.periods)
        if entry is not None:
            plan[project.id] = entry
    swaps = exchange(recommended, plan)
    effective = [by_project.pop(key) for key in (*swaps.entering, *swaps.leaving, *swaps.changed)]
    return Overridden(plan, effective, list(by_project.values()))


def entry_after(
    override: Override, project: Project, entry: PlanEntry | None, periods: Sequence[str]
) -> PlanEntry | None:
    """A project's option and start after an override, or None if the project is then not funded.

    What the override leaves out stays as in `entry`, except a start that is not open to the new
    option. Raises InvalidInputError if the override cannot apply.
    """
    if override.action == "removed" or (override.action == "changed" and entry is None):
        return None
    wanted: PlanEntry = {**(entry or {}), **override.entry}
    with suppress(InvalidInputError):
        return completed_entry(project, wanted, periods)
    if override.start is None:
        wanted.pop("start", None)
    return completed_entry(project, wanted, periods)


def overrides_between(recommended: Plan, plan: Plan, reasons: Mapping[str, str]) -> list[Override]:
    swaps = exchange(recommended, plan)
    keys: dict[Action, list[str]] = {
        "added": swaps.entering,
        "removed": swaps.leaving,
        "changed": swaps.changed,
    }
    return [
        Override(project=key, action=action, reason=reasons.get(key), **plan.get(key, {}))
        for action in keys
        for key in keys[action]
    ]
