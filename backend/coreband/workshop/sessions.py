"""Starting, renaming, copying, archiving and deleting sessions."""

import secrets
from datetime import timedelta

from sqlalchemy import delete, select

from coreband.model.schema.model import Model
from coreband.store.columns import now
from coreband.store.database import Database, Transaction
from coreband.store.tables import DraftRow, FacilitatorRow, SessionRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.callers import FacilitatorCaller
from coreband.workshop.overview import session_view
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.phases import PhaseOptions, append_phase, first_step, named_phase
from coreband.workshop.views.sessions import Session

# Read off a wall and typed on a phone, so no 0 and O, no 1, I and L, and no vowels to spell with.
JOIN_CODE_LETTERS = "23456789BCDFGHJKMNPQRSTVWXZ"
ABANDONED_AFTER = timedelta(hours=1)
"""Far longer than the largest archive takes to open."""


def create_session(
    database: Database,
    caller: FacilitatorCaller,
    name: str | None,
    model: Model | None,
    options: PhaseOptions,
) -> Session:
    """With no model, the session is blank: it has a draft to fill in, and no phase."""
    step = first_step(model) if model else None
    with database.writing() as db:
        session = open_session(db, caller, name or (model.name if model else None))
        if step is not None:
            append_phase(db, session, caller.username, step, options)
        return session_view(db, session)


def update_session(access: SessionAccess, name: str | None, archived: bool | None) -> Session:
    with access.writing() as (db, session):
        session.name = (name or "").strip() or session.name
        session.archived = session.archived if archived is None else archived
        return session_view(db, session)


def copy_session(access: SessionAccess, name: str | None, number: int | None) -> Session:
    """A new session that starts from one phase's model, or from the draft if there is no phase."""
    caller = access.facilitator
    with access.locking() as (db, original):
        session = open_session(db, caller, name or f"{original.name} (copy)")
        if number is not None or original.current is not None:
            tree = PhaseTree(db, original.id)
            step = first_step(tree.model(named_phase(tree, original, number, "phase")))
            append_phase(db, session, caller.username, step, PhaseOptions())
        elif draft := db.get(DraftRow, original.id):
            author = caller.username
            db.add(
                DraftRow(session_id=session.id, model=draft.model, author=author, updated_at=now())
            )
        return session_view(db, session)


def delete_session(access: SessionAccess) -> None:
    with access.deciding() as (db, session):
        access.require_owner(db, "delete it")
        db.delete(session)


def open_session(db: Transaction, caller: FacilitatorCaller, name: str | None) -> SessionRow:
    session = unowned_session(db, name)
    db.add(FacilitatorRow(session_id=session.id, account_id=caller.account_id, owner=True))
    return session


def unowned_session(db: Transaction, name: str | None) -> SessionRow:
    """Nobody can see it until it has a facilitator."""
    session = SessionRow(
        id=secrets.token_hex(8),
        name=(name or "").strip() or "Untitled session",
        join_code=free_join_code(db),
    )
    db.add(session)
    db.flush()
    return session


def remove_abandoned_sessions(db: Transaction) -> None:
    """A server that is killed while it opens an archive leaves one with no facilitator."""
    unowned = SessionRow.id.not_in(select(FacilitatorRow.session_id))
    db.execute(delete(SessionRow).where(unowned, SessionRow.updated_at < now() - ABANDONED_AFTER))


def free_join_code(db: Transaction) -> str:
    while True:
        letters = "".join(secrets.choice(JOIN_CODE_LETTERS) for _ in range(6))
        code = f"{letters[:3]}-{letters[3:]}"
        if db.scalar(select(SessionRow.id).filter_by(join_code=code)) is None:
            return code
