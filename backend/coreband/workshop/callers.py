"""Who is calling."""

from dataclasses import dataclass
from hmac import compare_digest

from coreband.store.database import Database, Transaction
from coreband.store.tables import AccountRow, InstallationRow, TokenRow
from coreband.workshop.refusals import ForbiddenError, NotSignedInError
from coreband.workshop.tokens import BROWSER_KINDS, TokenKind, find_token, hash_of


@dataclass(frozen=True)
class FacilitatorCaller:
    account_id: int
    username: str
    token_id: str | None = None
    came_by_link: bool = False


@dataclass(frozen=True)
class ProjectorCaller:
    session_id: str


Caller = FacilitatorCaller | ProjectorCaller


def caller_with_key(database: Database, key: str, admin_key: str | None) -> Caller:
    with database.reading() as db:
        if admin_key and compare_digest(hash_of(key), hash_of(admin_key)):
            return first_facilitator(db)
        token = find_token(db, key, TokenKind.API_KEY, TokenKind.PROJECTOR)
        if token is None:
            raise NotSignedInError("This key or link is unknown, or has been revoked.")
        if token.kind == TokenKind.PROJECTOR and token.session_id is not None:
            return ProjectorCaller(token.session_id)
        return _holder_of(db, token)


def caller_with_cookie(database: Database, cookie: str) -> FacilitatorCaller:
    with database.reading() as db:
        token = find_token(db, cookie, *BROWSER_KINDS)
        if token is None:
            raise NotSignedInError("You have been signed out. Sign in again.")
        return _holder_of(db, token)


def first_facilitator(db: Transaction) -> FacilitatorCaller:
    account = db.get_one(AccountRow, db.get_one(InstallationRow, 1).first_account_id)
    return FacilitatorCaller(account.id, account.username)


def as_facilitator(caller: Caller) -> FacilitatorCaller:
    if not isinstance(caller, FacilitatorCaller):
        raise ForbiddenError("A projector link can only follow its session's bands.")
    return caller


def _holder_of(db: Transaction, token: TokenRow) -> FacilitatorCaller:
    account = db.get_one(AccountRow, token.account_id)
    came_by_link = token.kind == TokenKind.BROWSER_BY_LINK
    return FacilitatorCaller(account.id, account.username, token.id, came_by_link)
