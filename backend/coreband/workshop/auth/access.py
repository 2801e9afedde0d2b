"""Who is calling, and what that caller may do with a session."""

import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from hmac import compare_digest
from typing import TypeVar

from pydantic import SecretStr
from sqlalchemy import bindparam, select

from coreband.store.database import LOCK_WAIT_SECONDS, Database, Transaction
from coreband.store.tables import AccountRow, FacilitatorRow, InstallationRow, SessionRow, TokenRow
from coreband.workshop.auth.tokens import BROWSER_KINDS, TokenKind, find_token, hash_of
from coreband.workshop.errors import (
    ForbiddenError,
    NotFoundError,
    NotSignedInError,
    SignedOffError,
    StaleError,
)


@dataclass(frozen=True)
class FacilitatorCaller:
    account_id: int
    username: str
    token_id: str | None = None
    came_by_link: bool = False


@dataclass(frozen=True)
class ProjectorCaller:
    session_id: str


@dataclass(frozen=True)
class ParticipantCaller:
    session_id: str
    participant_id: str
    device: str


Caller = FacilitatorCaller | ProjectorCaller | ParticipantCaller

# Nearly every request runs these, and building one takes longer than running it.
_ACCOUNTS = select(AccountRow.id, AccountRow.username)
_FIRST_ACCOUNT = _ACCOUNTS.join(InstallationRow, InstallationRow.first_account_id == AccountRow.id)
_ACCOUNT = _ACCOUNTS.where(AccountRow.id == bindparam("account"))
_MEMBER = select(FacilitatorRow.account_id).filter_by(
    session_id=bindparam("session"), account_id=bindparam("account")
)
_OWN_SESSION = select(SessionRow).where(SessionRow.id == bindparam("session"), _MEMBER.exists())


def caller_with_key(database: Database, key: str, admin_key: str | None) -> Caller:
    with database.reading() as db:
        if admin_key and compare_digest(hash_of(key), hash_of(admin_key)):
            return first_facilitator(db)
        token = find_token(db, key, TokenKind.API_KEY, TokenKind.PROJECTOR, TokenKind.PARTICIPANT)
        if token is None:
            raise NotSignedInError("This key or link is unknown, or has been revoked.")
        if token.kind == TokenKind.PROJECTOR and token.session_id is not None:
            return ProjectorCaller(token.session_id)
        if token.session_id is not None and token.participant_id is not None:
            return ParticipantCaller(token.session_id, token.participant_id, token.id)
        return _holder_of(db, token)


def require_metrics_key(key: str | None, metrics_key: SecretStr | None) -> None:
    expected = metrics_key.get_secret_value() if metrics_key else None
    if not (key and expected and compare_digest(hash_of(key), hash_of(expected))):
        raise NotSignedInError("Set COREBAND_METRICS_KEY, and send it as a bearer key.")


def participants_with_keys(db: Transaction, keys: Collection[str]) -> dict[str, ParticipantCaller]:
    """The participant behind each key. A key that is not a participant's is left out."""
    hashed = {hash_of(key): key for key in keys}
    devices = select(
        TokenRow.hash, TokenRow.session_id, TokenRow.participant_id, TokenRow.id
    ).where(TokenRow.hash.in_(hashed), TokenRow.kind == TokenKind.PARTICIPANT)
    return {
        hashed[token.hash]: ParticipantCaller(token.session_id, token.participant_id, token.id)
        for token in db.execute(devices)
    }


def caller_with_cookie(database: Database, cookie: str) -> FacilitatorCaller:
    with database.reading() as db:
        token = find_token(db, cookie, *BROWSER_KINDS)
        if token is None:
            raise NotSignedInError("You have been signed out. Sign in again.")
        return _holder_of(db, token)


def first_facilitator(db: Transaction) -> FacilitatorCaller:
    account = db.execute(_FIRST_ACCOUNT).one()
    return FacilitatorCaller(account.id, account.username)


def as_facilitator(caller: Caller) -> FacilitatorCaller:
    if not isinstance(caller, FacilitatorCaller):
        raise ForbiddenError("Only a facilitator can do this.")
    return caller


def as_participant(caller: Caller) -> ParticipantCaller:
    if not isinstance(caller, ParticipantCaller):
        raise ForbiddenError("Only a participant can do this. Join with the session's code.")
    return caller


def _holder_of(db: Transaction, token: TokenRow) -> FacilitatorCaller:
    account = db.execute(_ACCOUNT, {"account": token.account_id}).one()
    came_by_link = token.kind == TokenKind.BROWSER_BY_LINK
    return FacilitatorCaller(account.id, account.username, token.id, came_by_link)


SessionTransaction = Iterator[tuple[Transaction, SessionRow]]
Basis = TypeVar("Basis")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class SessionAccess:
    """Opens transactions on one session, each of which first checks that the caller belongs to it.

    Three methods open a snapshot:

    - `attending`, for anyone in the session;
    - `watching`, for a facilitator or the projector;
    - `reading`, for a facilitator.

    The others open a write and lock the session's row:

    - `participating`, for a participant;
    - `locking`, for a facilitator;
    - `writing`, which also raises the revision, so that screens fetch again;
    - `deciding`, which is `writing`, but refused once the decision is signed off;
    - `locking_after`, which is `locking` after a computation.
    """

    database: Database
    caller: Caller
    session_id: str

    @property
    def facilitator(self) -> FacilitatorCaller:
        return as_facilitator(self.caller)

    @contextmanager
    def attending(self) -> SessionTransaction:
        with self.database.reading() as db:
            if isinstance(self.caller, FacilitatorCaller):
                session = db.scalar(_OWN_SESSION, self._membership)
            else:
                session = db.get(SessionRow, self.session_id) if self._belongs(db) else None
            if session is None:
                raise self._not_found()
            yield db, session

    @contextmanager
    def watching(self) -> SessionTransaction:
        if isinstance(self.caller, ParticipantCaller):
            raise ForbiddenError("Only a facilitator or the projector can see this.")
        with self.attending() as opened:
            yield opened

    @contextmanager
    def reading(self) -> SessionTransaction:
        as_facilitator(self.caller)
        with self.watching() as opened:
            yield opened

    @contextmanager
    def participating(self) -> SessionTransaction:
        as_participant(self.caller)
        with self._locked() as opened:
            yield opened

    @contextmanager
    def locking(self) -> SessionTransaction:
        as_facilitator(self.caller)
        with self._locked() as opened:
            yield opened

    @contextmanager
    def _locked(self) -> SessionTransaction:
        with self.database.writing() as db:
            session = lock_session(db, self.session_id)
            if session is None or not self._belongs(db):
                raise self._not_found()
            yield db, session

    @contextmanager
    def writing(self) -> SessionTransaction:
        with self.locking() as (db, session):
            session.advance()
            yield db, session

    @contextmanager
    def deciding(self) -> SessionTransaction:
        with self.locking() as (db, session):
            advance_unless_signed(session)
            yield db, session

    @contextmanager
    def locking_after(
        self,
        read_basis: Callable[[Transaction, SessionRow], Basis],
        compute: Callable[[Basis], Outcome],
    ) -> Iterator[tuple[Transaction, SessionRow, Outcome]]:
        """Computes with no transaction open, then opens the write: optimistic concurrency.

        `read_basis` refuses what cannot be done, and returns the numbers and revisions that the
        outcome depends on. It runs before `compute`, and again under the lock. If the two readings
        differ, someone has changed the session meanwhile, and everything is done again.
        """
        deadline = time.monotonic() + LOCK_WAIT_SECONDS
        while time.monotonic() < deadline:
            with self.reading() as (db, session):
                basis = read_basis(db, session)
            outcome = compute(basis)
            with self.locking() as (db, session):
                if read_basis(db, session) == basis:
                    yield db, session, outcome
                    return
        raise StaleError("The session kept changing while this was worked out. Try again.")

    def require_facilitator(self) -> None:
        """Checks the caller ahead of costly work that needs no transaction."""
        with self.reading():
            pass

    def require_owner(self, db: Transaction, action: str) -> None:
        if not db.get_one(FacilitatorRow, (self.session_id, self.facilitator.account_id)).owner:
            raise ForbiddenError(f"Only the facilitator who started the session can {action}.")

    def _belongs(self, db: Transaction) -> bool:
        if not isinstance(self.caller, FacilitatorCaller):
            return self.caller.session_id == self.session_id
        return db.scalar(_MEMBER, self._membership) is not None

    @property
    def _membership(self) -> dict[str, object]:
        return {"session": self.session_id, "account": self.facilitator.account_id}

    def _not_found(self) -> NotFoundError:
        return NotFoundError(f"There is no session {self.session_id!r} among yours.")


def lock_session(db: Transaction, session_id: str) -> SessionRow | None:
    return db.get(SessionRow, session_id, with_for_update=True)


def require_unsigned(session: SessionRow) -> None:
    if session.signed_off:
        raise SignedOffError


def advance_unless_signed(session: SessionRow) -> None:
    require_unsigned(session)
    session.advance()


def require_fresh(session: SessionRow, revision: int | None) -> None:
    """Refuses a caller who saw the session before a phase was last added or `current` was moved.

    Other changes, such as a job that ends, raise the revision too, but make nobody stale.
    """
    if revision is not None and not session.edited_revision <= revision <= session.revision:
        raise StaleError("Someone has changed the session since you last saw it. Look again.")
