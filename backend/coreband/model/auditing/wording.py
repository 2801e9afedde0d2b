"""An audit in whole sentences, with no term of the method."""

from collections.abc import Sequence

from coreband.model.auditing.schemas import Justification, Overturned
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, describe_entry
from coreband.model.schema.projects import Project
from coreband.model.solution.assessment import Assessment
from coreband.model.wording import capitalised, counted, format_bound, format_number, listed

_SMALLEST_SHIFT = 0.0005
_IMPROVABLE = "The list can be improved, whichever of the allowed weights are right."
_TOO_EARLY = "It is too early to say whether the list holds."


def headline(model: Model, assessment: Assessment, *, too_early: bool) -> str:
    if not assessment.feasible:
        others = len(assessment.broken) - 1
        more = f", and {others} more" if others else ""
        return f"The list does not fit. {assessment.broken[0].rstrip('.')}{more}."
    if assessment.dominated_by is not None:
        return _IMPROVABLE
    given = ", given what the room settled" * bool(model.chosen)
    if assessment.dominance_proven:
        return f"The list holds{given}: no other is sure to be better."
    if too_early:
        return _TOO_EARLY
    return f"The list holds so far{given}: none has been found that is sure to be better."


def departure(overturned: Sequence[Overturned]) -> str:
    """The headline of a list that breaks nothing but the room's choices."""
    count = sum(each.chosen for each in overturned)
    extent = f", on {counted(count, 'project')}" if count else ""
    return f"The list fits, but departs from what the room settled{extent}."


def verdict(lead: str, overturned: Sequence[Overturned], *, proven: bool, too_early: bool) -> str:
    if lead == _TOO_EARLY:
        return f"{lead} Search for longer."
    if too_early:
        return f"{lead} It is too early to count the picks that would be overturned."
    findings = [each for each in overturned if not each.chosen]
    picks = sum(each.listed for each in findings)
    missed = len(findings) - picks
    changes = [f"{counted(picks, 'pick')} would be overturned"] if picks else []
    changes += [f"{counted(missed, 'project')} that it lacks would be added"] if missed else []
    if not changes and lead == _IMPROVABLE:
        changes = ["no single pick would be overturned"]
    if not changes:
        return lead
    doubt = "" if proven else "on this estimate, "
    return f"{lead} {capitalised(doubt + listed(changes))}."


def loss(assessment: Assessment) -> str:
    if not assessment.regret:
        return "Nothing that fits can be worth more."
    amount = format_number(assessment.regret, 3)
    if assessment.regret_share is not None:
        amount = format_bound(assessment.regret_share, ceiling=True)
    doubt = "" if assessment.regret_proven else " That is a ceiling; it may be less."
    return f"The best choice could be worth up to {amount} more than the list.{doubt}"


def weights(
    model: Model,
    allowed: Justification,
    anywhere: Justification | None,
    *,
    feasible: bool,
    scores_uncertain: bool,
) -> str:
    favour = ", if the uncertain scores go its way" if scores_uncertain else ""
    best = "the best choice" if feasible else "worth as much as any that fits"
    if allowed.justified is None:
        return "The time ran out before it was known whether any weights justify it."
    if allowed.justified:
        return f"It is {best} {_where(model, allowed)}{favour}."
    if anywhere and anywhere.justified is False:
        return f"No weights justify it{_lead(allowed, ', and under those allowed')}."
    none = f"No {'allowed ' * bool(model.weights)}weights justify it{_lead(allowed, ':')}."
    if anywhere and anywhere.justified:
        return f"{none} Beyond those, it is {best} {_where(model, anywhere)}{favour}."
    return none


def swap(model: Model, plan: Plan, leaving: Sequence[str], entering: Plan, changed: Plan) -> str:
    """As in "Replace Depot with Bridge and Cyber (Gold)"."""
    projects = model.catalog.projects
    out = listed([projects[key].label for key in leaving], most=4)
    into = listed([describe_entry(projects[key], entry) for key, entry in entering.items()], most=4)
    instead = listed([_change(projects[key], plan[key], changed[key]) for key in changed], most=4)
    if out and into:
        steps = [f"replace {out} with {into}"]
    else:
        steps = [f"remove {out}"] if out else [f"add {into}"] if into else []
    return capitalised("; ".join([*steps, *([f"change {instead}"] if instead else [])]))


def _change(project: Project, before: PlanEntry, after: PlanEntry) -> str:
    """As in "Cyber to Gold with a start in 2028"."""
    parts = []
    if after.get("option") != before.get("option"):
        parts.append(project.alternatives[after["option"]].label)
    if after.get("start") != before.get("start"):
        parts.append(f"a start in {after['start']}")
    return f"{project.label} to {' with '.join(parts)}"


def _where(model: Model, found: Justification) -> str:
    reference = "official" if found.official else "central"
    if not found.moved:
        return f"at the {reference} weights"
    shifts = sorted(found.shifts, key=lambda each: -abs(each.weight - each.reference))
    clear = [each for each in shifts if abs(each.weight - each.reference) >= _SMALLEST_SHIFT]
    if not clear:
        return f"very near the {reference} weights"
    reference += " mean" * bool(found.official and model.catalog.emphasised_tags)
    named = [
        f"{each.name} at {each.weight * 100:.1f} % ({reference} {each.reference * 100:.1f} %)"
        for each in clear[:3]
    ]
    rest = [counted(len(clear) - 3, "smaller change")] if clear[3:] else []
    return f"with {listed([*named, *rest])}"


def _lead(found: Justification, link: str) -> str:
    """As a share of the list's own value, like the most that it can lose."""
    if not (share := found.shortfall_share) or share >= 1:
        return ""
    lead = format_bound(share / (1 - share), ceiling=False)
    return f"{link} the best choice is always worth at least {lead} more"
