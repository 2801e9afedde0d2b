"""Idempotency keys for saves: requests that overwrite something, such as the draft.

A sender whose response was lost cannot tell from a revision whether the save arrived, since others
may have saved on top of it. So each save that has a key is recorded, and when it is sent again it
succeeds without being applied again.

A save's id is a digest of its key, path and body together. The same key with another body is
therefore a new save. For requests that create something, see `idempotency`.
"""

from coreband.store.database import Transaction
from coreband.store.tables import SaveRow, SessionRow


def is_applied(db: Transaction, session: SessionRow, save_id: str | None) -> bool:
    return save_id is not None and db.get(SaveRow, (session.id, save_id)) is not None


def claim_save(db: Transaction, session: SessionRow, save_id: str | None) -> bool:
    """Records the save and returns True, or returns False if it has been applied before.

    The caller holds the session's lock. If it then refuses the save, the record is rolled back.
    """
    if is_applied(db, session, save_id):
        return False
    if save_id is not None:
        db.add(SaveRow(session_id=session.id, id=save_id))
    return True
