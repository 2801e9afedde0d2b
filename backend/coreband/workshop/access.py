"""The only way to a session. It checks the caller in the same transaction as the work."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from coreband.store.database import Database, Transaction
from coreband.store.tables import FacilitatorRow, SessionRow
from coreband.workshop.callers import Caller, FacilitatorCaller, ParticipantCaller, as_facilitator
from coreband.workshop.refusals import ForbiddenError, NotFoundError, SignedOffError, StaleError

Opened = Iterator[tuple[Transaction, SessionRow]]


@dataclass(frozen=True)
class SessionAccess:
    database: Database
    caller: Caller
    session_id: str

    @property
    def facilitator(self) -> FacilitatorCaller:
        return as_facilitator(self.caller)

    @contextmanager
    def attending(self) -> Opened:
        """For what everyone in the session may read."""
        with self.database.reading() as db:
            session = db.get(SessionRow, self.session_id)
            if session is None or not self._may_watch(db):
                raise self._not_found()
            yield db, session

    @contextmanager
    def watching(self) -> Opened:
        """For what the projector may read too."""
        if isinstance(self.caller, ParticipantCaller):
            raise ForbiddenError("Only a facilitator or the projector can see this.")
        with self.attending() as opened:
            yield opened

    @contextmanager
    def reading(self) -> Opened:
        as_facilitator(self.caller)
        with self.watching() as opened:
            yield opened

    @contextmanager
    def locking(self) -> Opened:
        """For a write that changes nothing on anyone's screen."""
        as_facilitator(self.caller)
        with self.database.writing() as db:
            session = lock_session(db, self.session_id)
            if session is None or not self._may_watch(db):
                raise self._not_found()
            yield db, session

    @contextmanager
    def writing(self) -> Opened:
        with self.locking() as (db, session):
            session.advance()
            yield db, session

    @contextmanager
    def deciding(self) -> Opened:
        """For a write that sign-off freezes."""
        with self.locking() as (db, session):
            start_deciding(session)
            yield db, session

    def require_owner(self, db: Transaction, action: str) -> None:
        if not db.get_one(FacilitatorRow, (self.session_id, self.facilitator.account_id)).owner:
            raise ForbiddenError(f"Only the facilitator who started the session can {action}.")

    def _may_watch(self, db: Transaction) -> bool:
        if not isinstance(self.caller, FacilitatorCaller):
            return self.caller.session_id == self.session_id
        return db.get(FacilitatorRow, (self.session_id, self.caller.account_id)) is not None

    def _not_found(self) -> NotFoundError:
        return NotFoundError(f"There is no session {self.session_id!r} among yours.")


def lock_session(db: Transaction, session_id: str) -> SessionRow | None:
    return db.get(SessionRow, session_id, with_for_update=True)


def start_deciding(session: SessionRow) -> None:
    if session.signed_off:
        raise SignedOffError
    session.advance()


def require_fresh(session: SessionRow, revision: int | None) -> None:
    """Only another facilitator's edit makes a revision stale. A job's progress never does."""
    latest = session.revision - 1  # This write has already advanced it.
    if revision is not None and not session.edited_revision <= revision <= latest:
        raise StaleError("Someone has changed the session since you last saw it. Look again.")
