"""The final portfolio: a rule's recommendation, overrides with reasons, and sign-off."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import select

from coreband.errors import Flaw, InvalidInputError
from coreband.model.solution.assessment import Assessment
from coreband.store.database import Transaction
from coreband.store.tables import DecisionRecordRow, DecisionRow, PhaseRow, SessionRow
from coreband.workshop.auth.access import SessionAccess, start_deciding
from coreband.workshop.decisions.schemas import Choice, Decision, DecisionRecord, Override
from coreband.workshop.errors import SignedOffError, StaleError, StateError
from coreband.workshop.phases.comparisons import exchange
from coreband.workshop.phases.service import named_phase
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.portfolios.schemas import DecisionRule
from coreband.workshop.portfolios.service import ask_assessment, in_model_order
from coreband.workshop.saves import claim_save


@dataclass(frozen=True)
class Proposal:
    """With no phase it rests on the current one.

    It gives either `overrides`, or the `projects` and `reasons` that imply them.
    """

    phase: int | None
    rule: DecisionRule
    projects: Sequence[str] | None
    reasons: Mapping[str, str]
    overrides: Sequence[Override] | None
    note: str | None


def get_decision(access: SessionAccess) -> Decision:
    with access.reading() as (db, session):
        return decision_response(db, session)


def save_decision(
    access: SessionAccess, proposal: Proposal, revision: int, save_id: str | None
) -> Decision:
    with access.locking() as (db, session):
        if not claim_save(db, session, save_id):
            return decision_response(db, session)
        start_deciding(session)
        earlier = _require_revision(db, session, revision).choice
        choice = _choice(PhaseTree(db, session.id), session, proposal, earlier).model_dump()
        db.merge(DecisionRow(session_id=session.id, revision=revision + 1, choice=choice))
        return decision_response(db, session)


def ask_before_sign_off(access: SessionAccess, revision: int) -> str:
    """Returns the id of the job whose assessment `sign_off` needs."""
    with access.reading() as (db, session):
        choice = _choice_to_sign(db, session, revision)
    return ask_assessment(access, choice.phase, choice.projects)


def sign_off(access: SessionAccess, revision: int, assessment: Assessment) -> Decision:
    with access.deciding() as (db, session):
        _choice_to_sign(db, session, revision)
        if not assessment.feasible:
            raise InvalidInputError(*(Flaw("projects", broken) for broken in assessment.broken))
        session.signed_off = True
        _record(db, access, "signed_off", assessment=assessment)
        return decision_response(db, session)


def reopen(access: SessionAccess, revision: int, reason: str) -> Decision:
    with access.writing() as (db, session):
        _require_revision(db, session, revision)
        if not session.signed_off:
            raise StateError("The decision is not signed off.")
        session.signed_off = False
        _record(db, access, "reopened", reason=reason)
        return decision_response(db, session)


def _choice(
    tree: PhaseTree, session: SessionRow, proposal: Proposal, earlier: Choice | None
) -> Choice:
    phase = named_phase(tree, session, proposal.phase, "phase")
    if phase.state != "done":
        raise StateError(f"A decision needs a phase that is done; {phase.number} is {phase.state}.")
    result = tree.result(phase)
    recommended = getattr(result, proposal.rule).projects
    stored = [*earlier.overrides, *earlier.dormant_overrides] if earlier else []
    made: Sequence[Override]
    if proposal.overrides is None:
        made = _implied_overrides(tree, phase, proposal, stored)
    else:
        made = _checked_overrides(tree, phase, proposal.overrides, stored)
    overrides = {
        each.project: each.model_copy(update={"reason": (each.reason or "").strip() or None})
        for each in made
    }
    funded = dict.fromkeys(recommended, True)
    funded |= {key: each.action == "added" for key, each in overrides.items()}
    projects = [project.id for project in result.projects if funded.get(project.id)]
    swaps = exchange(recommended, projects)
    departures = [overrides.pop(key) for key in (*swaps.entering, *swaps.leaving)]
    return Choice(
        phase=phase.number,
        rule=proposal.rule,
        recommended=recommended,
        projects=projects,
        overrides=departures,
        dormant_overrides=list(overrides.values()),
        note=proposal.note,
        unproven=[project.id for project in result.projects if not project.proven],
    )


def _implied_overrides(
    tree: PhaseTree, phase: PhaseRow, proposal: Proposal, stored: Sequence[Override]
) -> list[Override]:
    """A list of projects cannot speak of dormant overrides, so those that agree with it stay."""
    result = tree.result(phase)
    known = {project.id for project in result.projects}
    recommended = getattr(result, proposal.rule).projects
    wanted = recommended if proposal.projects is None else proposal.projects
    projects = in_model_order(tree, phase, wanted)
    if unknown := sorted(proposal.reasons.keys() - known):
        raise InvalidInputError(
            *(Flaw("reasons", f"there is no project {key!r}") for key in unknown)
        )
    swaps, reason = exchange(recommended, projects), proposal.reasons.get
    funded, swapped = set(projects), {*swaps.entering, *swaps.leaving}
    agreeing = (
        each
        for each in stored
        if each.project not in known or (each.project in funded) == (each.action == "added")
    )
    return [
        *(Override(project=key, action="added", reason=reason(key)) for key in swaps.entering),
        *(Override(project=key, action="removed", reason=reason(key)) for key in swaps.leaving),
        *(each for each in agreeing if each.project not in swapped),
    ]


def _checked_overrides(
    tree: PhaseTree, phase: PhaseRow, overrides: Sequence[Override], stored: Sequence[Override]
) -> Sequence[Override]:
    """An override may name a project that only another phase has."""
    unknown = {each.project for each in overrides} - {each.project for each in stored}
    for other in (phase, *tree):
        if unknown and other.state == "done":
            unknown -= {project.id for project in tree.result(other).projects}
    flaws, seen = [], set()
    for place, override in enumerate(overrides):
        field, key = f"overrides[{place}].project", override.project
        if key in unknown:
            flaws.append(Flaw(field, f"there is no project {key!r}"))
        elif key in seen:
            flaws.append(Flaw(field, f"{key!r} is listed twice"))
        seen.add(key)
    if flaws:
        raise InvalidInputError(*flaws)
    return overrides


def _choice_to_sign(db: Transaction, session: SessionRow, revision: int) -> Choice:
    if session.signed_off:
        raise SignedOffError
    choice = _require_revision(db, session, revision).choice
    if choice is None:
        raise StateError("There is no decision to sign off yet.")
    if choice.phase != session.current:
        raise StateError(
            f"The decision rests on phase {choice.phase}, but the session is at phase "
            f"{session.current}. Bring the decision up to date, or return to its phase."
        )
    unexplained = [
        Flaw(f"reasons.{override.project}", f"say why this project was {override.action}")
        for override in choice.overrides
        if override.reason is None
    ]
    if unexplained:
        raise InvalidInputError(*unexplained)
    return choice


def _require_revision(db: Transaction, session: SessionRow, revision: int) -> Decision:
    decision = decision_response(db, session)
    if decision.revision != revision:
        raise StaleError("Someone else has changed the decision since you loaded it.")
    return decision


def _record(
    db: Transaction,
    access: SessionAccess,
    action: Literal["signed_off", "reopened"],
    *,
    reason: str | None = None,
    assessment: Assessment | None = None,
) -> None:
    decision = db.get_one(DecisionRow, access.session_id)
    decision.revision += 1
    db.add(
        DecisionRecordRow(
            session_id=access.session_id,
            action=action,
            author=access.facilitator.username,
            reason=reason,
            choice=decision.choice,
            assessment=assessment.model_dump() if assessment else None,
        )
    )


def decision_response(db: Transaction, session: SessionRow) -> Decision:
    row = db.get(DecisionRow, session.id)
    choice = Choice.model_validate(row.choice) if row else None
    record = select(DecisionRecordRow).filter_by(session_id=session.id).order_by("id")
    return Decision(
        revision=row.revision if row else 0,
        choice=choice,
        outdated=choice is not None and choice.phase != session.current,
        signed_off=session.signed_off,
        record=[
            DecisionRecord.model_validate(entry, from_attributes=True)
            for entry in db.scalars(record)
        ],
    )
