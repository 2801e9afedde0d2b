"""A save that is sent again is applied once, and succeeds whatever has happened since.

A revision cannot tell a sender whether a save arrived: others may have saved on top of it.

A save overwrites something, and leaves no row of its own to keep its key on, as the requests of
`idempotency` do. Its id is a digest of its key, path and body together. So a key that comes again
with another body is another save, to be applied or refused like any, and never taken for a resend.
"""

from coreband.store.database import Transaction
from coreband.store.tables import SaveRow, SessionRow


def is_applied(db: Transaction, session: SessionRow, save_id: str | None) -> bool:
    return save_id is not None and db.get(SaveRow, (session.id, save_id)) is not None


def claim_save(db: Transaction, session: SessionRow, save_id: str | None) -> bool:
    """False for a resend. It needs the session's lock, and a refusal rolls the claim back."""
    if is_applied(db, session, save_id):
        return False
    if save_id is not None:
        db.add(SaveRow(session_id=session.id, id=save_id))
    return True
