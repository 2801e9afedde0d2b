"""A draft that an import has replaced. It is kept until a facilitator restores it or lets it go."""

from sqlalchemy import delete

from coreband.store.database import Transaction
from coreband.store.tables import DraftRow, SetAsideDraftRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.drafts.schemas import SetAsideDraft


def set_draft_aside(db: Transaction, session_id: str, replaced_by: str) -> None:
    """Keeps the present draft, unless one is set aside already.

    That one must stay: when an import is tried again, the present draft is only the first try.
    """
    draft = db.get(DraftRow, session_id)
    if draft and not db.get(SetAsideDraftRow, session_id):
        kept = {"model": draft.model, "author": draft.author, "replaced_by": replaced_by}
        db.add(SetAsideDraftRow(session_id=session_id, **kept))


def get_set_aside(access: SessionAccess) -> SetAsideDraft | None:
    with access.reading() as (db, session):
        row = db.get(SetAsideDraftRow, session.id)
        return SetAsideDraft.model_validate(row, from_attributes=True) if row else None


def forget_set_aside(access: SessionAccess) -> None:
    with access.writing() as (db, session):
        db.execute(delete(SetAsideDraftRow).filter_by(session_id=session.id))
