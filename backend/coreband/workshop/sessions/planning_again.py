"""Starting a session from another's signed-off decision."""

from dataclasses import replace
from hashlib import sha256

from sqlalchemy import select

from coreband.store.database import Transaction
from coreband.store.tables import ApprovedPlanRow, SessionRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.schemas import DecisionRecord
from coreband.workshop.decisions.service import require_revision
from coreband.workshop.errors import StateError
from coreband.workshop.idempotency import IdempotentRequest
from coreband.workshop.phases.service import (
    PhaseOptions,
    PreparedPhase,
    append_phase,
    phase_from_model,
)
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import Computer
from coreband.workshop.sessions.schemas import Session
from coreband.workshop.sessions.service import get_session, open_session


class _StartedAlreadyError(Exception):
    def __init__(self, session_id: str) -> None:
        super().__init__(session_id)
        self.session_id = session_id


def plan_again(
    access: SessionAccess,
    computer: Computer,
    name: str | None,
    revision: int,
    request: IdempotentRequest | None,
) -> Session:
    """The new session keeps a copy of the plan, so it needs nothing more of this one."""
    caller = access.facilitator
    if request:  # The key is scoped to the caller, since nobody else can open the new session.
        scoped = repr((access.session_id, caller.account_id, request.key))
        request = request._replace(key=sha256(scoped.encode()).hexdigest())

    def read_basis(db: Transaction, original: SessionRow) -> DecisionRecord:
        keyed = select(ApprovedPlanRow)
        if request and (earlier := db.scalar(keyed.filter_by(request_key=request.key))):
            request.require_same_body(earlier.request_digest, "a session")
            raise _StartedAlreadyError(earlier.session_id)
        decision = require_revision(db, original, revision)
        if not decision.signed_off:
            raise StateError("Only a decision that is signed off can be planned again.")
        return decision.record[-1]

    def compute(signed: DecisionRecord) -> tuple[DecisionRecord, PreparedPhase]:
        model = load_phase_model(access.database, access.session_id, signed.choice.phase)
        return signed, computer.run(phase_from_model, model)

    try:
        with access.locking_after(read_basis, compute) as (db, original, (signed, prepared)):
            basis = PhaseTree(db, original.id).get(signed.choice.phase)
            options = PhaseOptions(
                "As approved", method=basis.requested_method, time_limit=basis.time_limit
            )
            session = open_session(db, caller, (name or "").strip() or f"{original.name} (re-plan)")
            append_phase(db, session, caller.username, prepared, options)
            approved = ApprovedPlanRow(
                session_id=session.id,
                session_name=original.name,
                author=signed.author,
                at=signed.at,
                plan=signed.choice.plan,
            )
            if request:
                request.remember(approved)
            db.add(approved)
    except _StartedAlreadyError as repeat:
        return get_session(replace(access, session_id=repeat.session_id))
    return get_session(replace(access, session_id=session.id))
