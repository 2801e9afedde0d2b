"""From what a facilitator proposes to the choice that is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from coreband.errors import Flaw, InvalidInputError
from coreband.model.auditing.plans import plan_in
from coreband.model.formulation.packing import Packing
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan
from coreband.store.tables import PhaseRow
from coreband.workshop.decisions.overrides import entry_after, overridden, overrides_between
from coreband.workshop.decisions.schemas import Choice, Origin, Override
from coreband.workshop.errors import StaleError, StateError
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.portfolios.service import in_model_order


@dataclass(frozen=True)
class Proposal:
    """What a facilitator asks the decision to be. With no `phase`, it rests on the current one.

    It gives either `overrides`, or the `projects`, `plan` and `reasons` that imply them.
    """

    phase: int | None
    rule: Origin
    projects: Sequence[str] | None
    plan: Plan
    reasons: Mapping[str, str]
    overrides: Sequence[Override] | None
    note: str | None
    round: int | None = None
    seen: Plan | None = None
    """The round's compromise, as the facilitator saw it."""


def choice_of(
    tree: PhaseTree,
    phase: PhaseRow,
    proposal: Proposal,
    earlier: Choice | None,
    start: Plan | None,
) -> Choice:
    """`start` is the session's list or a compromise, if the proposal starts from no rule."""
    result = tree.result(phase)
    recommended: Plan = (
        getattr(result, proposal.rule).plan if start is None else plan_in(tree.model(phase), start)
    )
    stored = [*earlier.overrides, *earlier.dormant_overrides] if earlier else []
    if (made := proposal.overrides) is None:
        made = _implied_overrides(tree, phase, recommended, proposal, stored)
    else:
        _check_overrides(tree, phase, recommended, made, stored)
    trimmed = (
        one.model_copy(update={"reason": (one.reason or "").strip() or None}) for one in made
    )
    plan, effective, dormant = overridden(tree.model(phase), recommended, trimmed)
    return Choice(
        phase=phase.number,
        rule=proposal.rule,
        round=proposal.round,
        recommended=list(recommended),
        projects=list(plan),
        recommended_plan=recommended,
        plan=plan,
        overrides=effective,
        dormant_overrides=dormant,
        note=proposal.note,
        unproven=[project.id for project in result.projects if not project.proven],
    )


def compromise_meant(
    model: Model, proposal: Proposal, earlier: Choice | None, latest: Plan | None
) -> Plan:
    """The compromise that a proposal starts from, of the two that it can mean.

    Those are the one that the `earlier` decision started from, which is the default, and the
    round's `latest`. So a decision keeps its start, whatever becomes of the round.
    """
    kept = earlier.recommended_plan if earlier and earlier.round == proposal.round else None
    known = [plan_in(model, each) for each in (kept, latest) if each is not None]
    if not known:
        raise StateError(f"No compromise has been worked out for round {proposal.round}.")
    meant = known[0] if proposal.seen is None else plan_in(model, proposal.seen)
    if meant not in known:
        raise StaleError(f"The compromise of round {proposal.round} has changed since you saw it.")
    return meant


def _implied_overrides(
    tree: PhaseTree,
    phase: PhaseRow,
    recommended: Plan,
    proposal: Proposal,
    stored: Sequence[Override],
) -> list[Override]:
    """The overrides that lead from the recommended plan to the proposal's projects.

    A list of projects cannot express dormant overrides, so stored ones that agree with it are kept.
    """
    model = tree.model(phase)
    wanted = list(recommended) if proposal.projects is None else proposal.projects
    projects = in_model_order(tree, phase, wanted)
    if unknown := sorted(proposal.reasons.keys() - model.catalog.projects.keys()):
        raise InvalidInputError(
            *(Flaw("reasons", f"there is no project {key!r}") for key in unknown)
        )
    unsaid = {key: recommended[key] for key in projects if key in recommended}
    plan = Packing(model).completed(projects, unsaid | proposal.plan)
    made = overrides_between(recommended, plan, proposal.reasons)
    named = {each.project for each in made}
    agreeing = overridden(model, plan, stored).dormant
    return [*made, *(each for each in agreeing if each.project not in named)]


def _check_overrides(
    tree: PhaseTree,
    phase: PhaseRow,
    recommended: Plan,
    overrides: Sequence[Override],
    stored: Sequence[Override],
) -> None:
    """Refuses overrides that name an unknown project, a project twice, or a wrong option or start.

    A project that only another phase has is allowed, and so is an unchanged override that no longer
    fits. Both become dormant.
    """
    unknown = {each.project for each in overrides} - {each.project for each in stored}
    for other in (phase, *tree):
        if unknown and other.state == "done":
            unknown -= {project.id for project in tree.result(other).projects}
    model, kept = tree.model(phase), {each.project: (each.action, each.entry) for each in stored}
    projects, flaws, seen = model.catalog.projects, [], set()
    for place, override in enumerate(overrides):
        field, key = f"overrides[{place}]", override.project
        if key in unknown:
            flaws.append(Flaw(f"{field}.project", f"there is no project {key!r}"))
        elif key in seen:
            flaws.append(Flaw(f"{field}.project", f"{key!r} is listed twice"))
        elif key in projects and kept.get(key) != (override.action, override.entry):
            try:
                entry_after(override, projects[key], recommended.get(key), model.periods)
            except InvalidInputError as error:
                flaws += [
                    Flaw(f"{field}.{one.field.rpartition('.')[2]}", one.cause)
                    for one in error.flaws
                ]
        seen.add(key)
    if flaws:
        raise InvalidInputError(*flaws)
