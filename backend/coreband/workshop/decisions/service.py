"""The final portfolio: a rule's recommendation, overrides with reasons, and sign-off."""

from typing import Literal, NamedTuple

from sqlalchemy import select

from coreband.errors import Flaw, InvalidInputError
from coreband.model.schema.plans import Plan
from coreband.model.solution.assessment import Assessment
from coreband.store.database import Transaction
from coreband.store.tables import DecisionRecordRow, DecisionRow, SessionRow
from coreband.workshop.auth.access import SessionAccess, advance_unless_signed, require_unsigned
from coreband.workshop.decisions.choices import Proposal, choice_of, compromise_meant
from coreband.workshop.decisions.schemas import Choice, Decision, DecisionRecord
from coreband.workshop.errors import StaleError, StateError
from coreband.workshop.lists.service import require_list
from coreband.workshop.phases.service import requested_phase
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.portfolios.service import ask_assessment
from coreband.workshop.room.compromises import compromise_plan
from coreband.workshop.saves import claim_save, is_applied


class _Basis(NamedTuple):
    phase: int
    earlier: Choice | None
    start: Plan | None
    """The session's list or the round's latest compromise, if the proposal names either."""


def get_decision(access: SessionAccess) -> Decision:
    with access.reading() as (db, session):
        return decision_response(db, session)


def save_decision(
    access: SessionAccess, proposal: Proposal, revision: int, save_id: str | None
) -> Decision:
    def read_basis(db: Transaction, session: SessionRow) -> _Basis | None:
        """None for a save that is sent again."""
        if is_applied(db, session, save_id):
            return None
        require_unsigned(session)
        earlier = require_revision(db, session, revision).choice
        phase = requested_phase(PhaseTree(db, session.id), session, proposal.phase, "phase")
        if phase.state != "done":
            raise StateError(
                f"A decision needs a phase that is done; {phase.number} is {phase.state}."
            )
        start = require_list(db, session.id).plan if proposal.rule == "list" else None
        if proposal.round is not None:
            start = compromise_plan(db, session.id, proposal.round)
        return _Basis(phase.number, earlier, start)

    def compute(basis: _Basis | None) -> Choice | None:
        if basis is None:
            return None
        with access.reading() as (db, session):
            tree = PhaseTree(db, session.id)
            phase, start = tree.get(basis.phase), basis.start
            if proposal.round is not None:
                start = compromise_meant(tree.model(phase), proposal, basis.earlier, start)
            return choice_of(tree, phase, proposal, basis.earlier, start)

    with access.locking_after(read_basis, compute) as (db, session, choice):
        if choice and claim_save(db, session, save_id):
            advance_unless_signed(session)
            db.merge(
                DecisionRow(
                    session_id=session.id, revision=revision + 1, choice=choice.model_dump()
                )
            )
        return decision_response(db, session)


def ask_before_sign_off(access: SessionAccess, revision: int) -> str:
    """Checks the decision and queues its assessment, which `sign_off` needs.

    Returns the job's id.
    """
    with access.reading() as (db, session):
        choice = _choice_to_sign(db, session, revision)
    return ask_assessment(access, choice.phase, choice.projects, choice.plan)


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
        require_revision(db, session, revision)
        if not session.signed_off:
            raise StateError("The decision is not signed off.")
        session.signed_off = False
        _record(db, access, "reopened", reason=reason)
        return decision_response(db, session)


def _choice_to_sign(db: Transaction, session: SessionRow, revision: int) -> Choice:
    require_unsigned(session)
    choice = require_revision(db, session, revision).choice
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


def require_revision(db: Transaction, session: SessionRow, revision: int) -> Decision:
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
