"""A result in a few numbers, and what it settled."""

from coreband.caching import LruCache
from coreband.model.schema.model import Model
from coreband.model.solution.costs import cost_by_status
from coreband.model.solution.results import Result, Status
from coreband.store.tables import PhaseRow
from coreband.workshop.phases.schemas import Outline, Settlement, Spending
from coreband.workshop.phases.tree import PhaseTree, has_result, result_key

_outlines = LruCache[Outline](4_000, lambda _: 1)
"""Cached apart from the results, which are far larger and which reading a session does not need."""


def settled_statuses(result: Result | None) -> dict[str, Status]:
    """The projects that are proven core or proven exterior."""
    projects = result.projects if result else []
    return {
        each.id: each.status for each in projects if each.proven and each.status != "borderline"
    }


def _settled_options(result: Result | None) -> dict[str, str]:
    return {
        project.id: each.id
        for project in (result.projects if result else [])
        for each in project.options
        if each.proven and each.status == "core"
    }


def _chosen(result: Result | None) -> set[str]:
    return {each.id for each in (result.projects if result else []) if each.chosen}


def settlement(before: Result | None, after: Result) -> Settlement:
    was, now = settled_statuses(before), settled_statuses(after)
    newly = {project: status for project, status in now.items() if was.get(project) != status}
    had, has = _settled_options(before), _settled_options(after)
    kept = [project for project in now if project not in newly]
    chosen_before, chosen_after = _chosen(before), _chosen(after)
    return Settlement(
        now_core=[project for project, status in newly.items() if status == "core"],
        now_exterior=[project for project, status in newly.items() if status == "exterior"],
        reopened=[
            each.id for each in after.projects if each.id in was and was[each.id] != each.status
        ],
        options={key: option for key, option in has.items() if had.get(key) != option},
        reopened_options=[
            each.id
            for each in after.projects
            if each.id in had
            and each.status == "core"
            and any(option.status == "borderline" for option in each.options)
        ],
        now_chosen=[key for key in kept if key in chosen_after and key not in chosen_before],
        now_proven=[key for key in kept if key in chosen_before and key not in chosen_after],
    )


def spending_of(model: Model, result: Result) -> list[Spending]:
    return [
        Spending(
            resource=resource.id,
            name=resource.label,
            unit=resource.unit,
            budget=resource.budget,
            **{
                status: total.counted
                for status, total in cost_by_status(model, result, resource).items()
            },
        )
        for resource in model.resources
    ]


def outline_of(result: Result, spending: list[Spending], before: Result | None) -> Outline:
    return Outline(
        exact=result.exact,
        too_early=result.too_early,
        portfolio_count=result.portfolio_count,
        sizes=result.sizes,
        unproven_count=sum(not project.proven for project in result.projects),
        chosen_count=sum(project.chosen for project in result.projects),
        regret_share=result.minimax_regret.share,
        decidable=result.minimax_regret.is_small,
        weights=result.weights,
        objectives=result.objectives,
        notices=result.notices,
        opposed=result.opposed,
        spending=spending,
        settled=settlement(before, result),
    )


def phase_outline(tree: PhaseTree, phase: PhaseRow) -> Outline | None:
    """None for a phase with no result.

    What it settled is since its nearest ancestor that is done.
    """
    if not has_result(phase):
        return None
    earlier = tree.latest_done(phase.parent)

    def outline() -> Outline:
        spending = [Spending.model_validate(entry) for entry in phase.spending]
        return outline_of(tree.result(phase), spending, tree.result(earlier) if earlier else None)

    return _outlines.get((result_key(phase), earlier and result_key(earlier)), outline)
