"""Starting, reading, copying and deleting sessions, and moving among their phases."""

import secrets
from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import bindparam, delete, exists, func, select

from coreband.errors import Flaw, InvalidInputError
from coreband.model.demo import EXAMPLES
from coreband.model.schema.model import Model
from coreband.store.columns import now
from coreband.store.database import Database, Transaction
from coreband.store.tables import (
    ApprovedPlanRow,
    CoverRow,
    DraftRow,
    FacilitatorRow,
    ImportChoicesRow,
    ParticipantRow,
    ProjectListRow,
    RoundRow,
    SessionRow,
)
from coreband.workshop.auth.access import (
    FacilitatorCaller,
    SessionAccess,
    require_fresh,
    require_unsigned,
)
from coreband.workshop.auth.schemas import Facilitator
from coreband.workshop.lists.service import listed_projects
from coreband.workshop.phases.service import (
    PhaseOptions,
    PreparedPhase,
    append_phase,
    phase_from_model,
    phase_summary,
    progress_of,
    requested_phase,
)
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.phases.undo import Direction, move_to, retrace, undo_history
from coreband.workshop.queue.computations import Computer
from coreband.workshop.room.joining import free_join_code
from coreband.workshop.room.outcomes import standing_votes
from coreband.workshop.room.queries import open_rounds_of
from coreband.workshop.room.turnout import attendance
from coreband.workshop.sessions.schemas import Example, Pulse, Session, SessionSummary

ABANDONED_AFTER = timedelta(hours=1)
"""A session with no facilitator is then removed. The largest archive opens in far less time."""

# Every screen's poll or refresh runs these, and building one takes longer than running it.
_PULSES = select(
    SessionRow.id,
    SessionRow.revision,
    select(func.count())
    .where(ParticipantRow.session_id == SessionRow.id, ParticipantRow.joined)
    .scalar_subquery(),
    exists().where(RoundRow.session_id == SessionRow.id, RoundRow.state == "open"),
).where(SessionRow.id.in_(bindparam("sessions")))
_HAS_DRAFT_AND_PLAN = select(
    exists().where(DraftRow.session_id == bindparam("session")),
    exists().where(ApprovedPlanRow.session_id == bindparam("session")),
)
_MEMBERS = select(FacilitatorRow).filter_by(session_id=bindparam("session"))


def create_session(
    computer: Computer,
    caller: FacilitatorCaller,
    name: str | None,
    model: Model | None,
    options: PhaseOptions,
) -> Session:
    """With no model, the session is blank: it has a draft to fill in, and no phase."""
    prepared = computer.run(phase_from_model, model) if model else None
    with computer.database.writing() as db:
        session = open_session(db, caller, name or (model.name if model else None))
        if prepared is not None:
            append_phase(db, session, caller.username, prepared, options)
    return get_session(SessionAccess(computer.database, caller, session.id))


def update_session(access: SessionAccess, name: str | None, archived: bool | None) -> Session:
    """The owner archives for everyone, and anyone else only for themselves.

    Anyone can unarchive.
    """
    with access.writing() as (db, session):
        session.name = (name or "").strip() or session.name
        if archived is not None:
            member = db.get_one(FacilitatorRow, (session.id, access.facilitator.account_id))
            if member.owner or not archived:
                session.archived = archived
            member.archived = archived and not member.owner
    return get_session(access)


def copy_session(
    access: SessionAccess, computer: Computer, name: str | None, number: int | None
) -> Session:
    """A new session that starts from one phase's model, or from the draft if there is no phase."""

    def read_basis(db: Transaction, original: SessionRow) -> int | None:
        if number is None and original.current is None:
            return None
        return requested_phase(PhaseTree(db, original.id), original, number, "phase").number

    def compute(phase: int | None) -> PreparedPhase | None:
        if phase is None:
            return None
        return computer.run(
            phase_from_model, load_phase_model(access.database, access.session_id, phase)
        )

    caller = access.facilitator
    with access.locking_after(read_basis, compute) as (db, original, prepared):
        session = open_session(db, caller, name or f"{original.name} (copy)")
        _copy_inputs(db, original.id, session.id)
        if prepared is not None:
            append_phase(db, session, caller.username, prepared, PhaseOptions())
        elif draft := db.get(DraftRow, original.id):
            author = caller.username
            db.add(
                DraftRow(session_id=session.id, model=draft.model, author=author, updated_at=now())
            )
    return get_session(replace(access, session_id=session.id))


def _copy_inputs(db: Transaction, original_id: str, copy_id: str) -> None:
    """Copies what facilitators have entered besides the model."""
    if choices := db.get(ImportChoicesRow, original_id):
        db.add(ImportChoicesRow(session_id=copy_id, content=choices.content))
    if (listed := db.get(ProjectListRow, original_id)) and listed.content:
        db.add(ProjectListRow(session_id=copy_id, revision=1, content=listed.content))
    if cover := db.get(CoverRow, original_id):
        # The recommendation puts the original's decision in words, and the copy has no decision.
        content = cover.content | {"recommendation": ""}
        db.add(CoverRow(session_id=copy_id, revision=1, content=content))


def delete_session(access: SessionAccess) -> None:
    with access.deciding() as (db, session):
        access.require_owner(db, "delete it")
        db.delete(session)


def open_session(db: Transaction, caller: FacilitatorCaller, name: str | None) -> SessionRow:
    session = unowned_session(db, name)
    db.add(FacilitatorRow(session_id=session.id, account_id=caller.account_id, owner=True))
    return session


def unowned_session(db: Transaction, name: str | None) -> SessionRow:
    """Adds a session that has no facilitator yet, so that nobody can see it."""
    session = SessionRow(
        id=secrets.token_hex(8),
        name=(name or "").strip() or "Untitled session",
        join_code=free_join_code(db),
    )
    db.add(session)
    db.flush()
    return session


def remove_abandoned_sessions(db: Transaction) -> None:
    """Removes what a server left behind if it was killed while opening an archive."""
    unowned = SessionRow.id.not_in(select(FacilitatorRow.session_id))
    db.execute(delete(SessionRow).where(unowned, SessionRow.updated_at < now() - ABANDONED_AFTER))


def move_current(access: SessionAccess, to: int | Direction, revision: int | None) -> Session:
    """Makes another phase current: the one with a number, or the next in the undo history."""
    with access.locking() as (db, session):
        require_unsigned(session)
        require_fresh(session, revision)
        session.advance()
        if isinstance(to, int):
            phase = requested_phase(PhaseTree(db, session.id), session, to, "number")
            move_to(db, session, phase.number)
        else:
            retrace(db, session, to)
        session.edited_revision = session.revision
    return get_session(access)


def list_examples() -> list[Example]:
    return [
        Example(id=each.id, name=each.model().name or each.id, summary=each.summary)
        for each in EXAMPLES.values()
    ]


def example_model(example: str) -> Model:
    if example not in EXAMPLES:
        raise InvalidInputError(Flaw("example", f"must be one of {', '.join(EXAMPLES)}"))
    return EXAMPLES[example].model()


def list_sessions(database: Database, caller: FacilitatorCaller) -> list[SessionSummary]:
    with database.reading() as db:
        own = select(SessionRow).join(FacilitatorRow).filter_by(account_id=caller.account_id)
        sessions = db.scalars(own.order_by(SessionRow.updated_at.desc())).all()
        return [_session_summary(db, session, caller) for session in sessions]


def get_session(access: SessionAccess) -> Session:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id, with_wording=True)
        progress = progress_of(access.database, db, [session.id])[session.id]
        has_draft, has_plan = db.execute(_HAS_DRAFT_AND_PLAN, {"session": session.id}).one()
        history = undo_history(db, session)
        return Session(
            **dict(_session_summary(db, session, access.facilitator)),
            phases=[phase_summary(tree, phase, progress) for phase in tree],
            undo_to=next(reversed(history.undo), None),
            redo_to=next(reversed(history.redo), None),
            draft_revision=session.draft_revision,
            listed=listed_projects(db, session.id),
            has_draft=has_draft,
            has_approved_plan=has_plan,
            standing_votes=standing_votes(tree, session.current) if session.current else [],
        )


def get_pulse(access: SessionAccess) -> Pulse:
    with access.watching() as (db, session):
        return _pulses(access.database, db, [session.id])[session.id]


def read_pulses(database: Database, session_ids: Collection[str]) -> dict[str, Pulse]:
    """The pulses of many sessions, from one snapshot. A deleted session is left out."""
    with database.reading() as db:
        return _pulses(database, db, list(session_ids))


def _pulses(database: Database, db: Transaction, ids: list[str]) -> dict[str, Pulse]:
    """Only a session with an open round costs queries of its own."""
    progress = progress_of(database, db, ids)
    return {
        key: Pulse(
            revision=revision,
            progress=progress[key],
            participants=joined,
            turnout=attendance(db, key, open_rounds_of(db, key))[1] if has_open_round else [],
        )
        for key, revision, joined, has_open_round in db.execute(_PULSES, {"sessions": ids}).all()
    }


def _session_summary(
    db: Transaction, session: SessionRow, caller: FacilitatorCaller
) -> SessionSummary:
    members = db.scalars(_MEMBERS, {"session": session.id}).all()
    off_own_list = any(each.archived for each in members if each.account_id == caller.account_id)
    facilitators = [
        Facilitator(username=member.account.username, owner=member.owner) for member in members
    ]
    return SessionSummary(
        id=session.id,
        name=session.name,
        join_code=session.join_code,
        revision=session.revision,
        current=session.current,
        phase_count=session.last_number,
        archived=session.archived or off_own_list,
        signed_off=session.signed_off,
        facilitators=sorted(facilitators, key=lambda each: (not each.owner, each.username)),
        created_at=session.created_at,
        updated_at=session.updated_at,
    )
