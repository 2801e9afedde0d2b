"""A facilitator's account: its password, its API keys, and signing in."""

from threading import BoundedSemaphore
from typing import NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import delete, select, update
from sqlalchemy.exc import IntegrityError

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Database, Transaction
from coreband.store.tables import AccountRow, FacilitatorRow, TokenRow
from coreband.workshop.auth.access import FacilitatorCaller, lock_session
from coreband.workshop.auth.rate_limits import RateLimiter, password_limiter
from coreband.workshop.auth.schemas import Account, NewToken, SignedIn, Token
from coreband.workshop.auth.tokens import (
    BROWSER_KINDS,
    TokenKind,
    find_token,
    issue_token,
    list_tokens,
    revoke_token,
    spend_token,
)
from coreband.workshop.errors import NotSignedInError

# Few passwords are hashed at once, since each takes 64 MiB. It also keeps a burst of guesses from
# all passing the rate limit before the first of them is counted.
_HASHING_SLOTS = BoundedSemaphore(2)


def hash_password(password: str) -> str:
    with _HASHING_SLOTS:
        return PasswordHasher().hash(password)


def password_matches(password: str, password_hash: str | None, limiter: RateLimiter) -> bool:
    """Counts a wrong guess.

    Over the rate limit it raises TooManyError, even for the right password.
    """
    with _HASHING_SLOTS:
        limiter.require_one_left()
        matches = _matches(password, password_hash)
        if not matches:
            limiter.count_wrong()
        return matches


def _matches(password: str, password_hash: str | None) -> bool:
    if password_hash is None:
        # Hash all the same, so that the response time does not tell who has an account.
        PasswordHasher().hash(password)
        return False
    try:
        return PasswordHasher().verify(password_hash, password)
    except VerificationError:
        return False


def get_account(database: Database, caller: FacilitatorCaller) -> Account:
    with database.reading() as db:
        return account_response(db.get_one(AccountRow, caller.account_id), caller.came_by_link)


def rename_account(database: Database, caller: FacilitatorCaller, username: str) -> Account:
    with database.writing() as db:
        account = db.get_one(AccountRow, caller.account_id)
        give_username(db, account, username)
        return account_response(account, caller.came_by_link)


def set_password(
    database: Database,
    caller: FacilitatorCaller,
    password: str,
    current_password: str | None,
    address: str,
) -> None:
    """Set the password, sign out the account's other browsers, and revoke its sign-in links."""
    with database.reading() as db:
        account = db.get_one(AccountRow, caller.account_id)
    must_know = account_response(account, caller.came_by_link).needs_current_password
    limiter = password_limiter(database, account.username, address)
    if must_know and not password_matches(current_password or "", account.password_hash, limiter):
        raise InvalidInputError(Flaw("current_password", "is not your current password"))
    password_hash = hash_password(password)
    with database.writing() as db:
        db.get_one(AccountRow, caller.account_id).password_hash = password_hash
        own = TokenRow.account_id == caller.account_id
        db.execute(delete(TokenRow).where(own, TokenRow.kind == TokenKind.SIGN_IN_LINK))
        browsers = own & TokenRow.kind.in_(BROWSER_KINDS)
        db.execute(delete(TokenRow).where(browsers, TokenRow.id != caller.token_id))
        db.execute(update(TokenRow).where(browsers).values(kind=TokenKind.BROWSER))


def list_keys(database: Database, caller: FacilitatorCaller) -> list[Token]:
    with database.reading() as db:
        return list_tokens(db, TokenKind.API_KEY, TokenRow.account_id == caller.account_id)


def create_key(database: Database, caller: FacilitatorCaller, name: str | None) -> NewToken:
    with database.writing() as db:
        return issue_token(db, TokenKind.API_KEY, account_id=caller.account_id, name=name)


def revoke_key(database: Database, caller: FacilitatorCaller, key_id: str) -> None:
    with database.writing() as db:
        revoke_token(db, TokenKind.API_KEY, TokenRow.account_id == caller.account_id, key_id)


def find_account(db: Transaction, username: str) -> AccountRow | None:
    return db.scalar(select(AccountRow).where(AccountRow.username == plain_username(username)))


def give_username(db: Transaction, account: AccountRow, username: str) -> None:
    account.username = plain_username(username)
    db.add(account)
    try:
        db.flush()
    except IntegrityError:
        raise InvalidInputError(Flaw("username", f"{username!r} is taken")) from None


def account_response(account: AccountRow, came_by_link: bool) -> Account:
    has_password = account.password_hash is not None
    return Account(
        username=account.username,
        has_password=has_password,
        needs_current_password=has_password and not came_by_link,
    )


def plain_username(username: str) -> str:
    return username.strip().lower()


_SPENT_INVITATION = "This invitation has been used or withdrawn, or has expired. Ask for a new one."


class Admission(NamedTuple):
    """A successful sign-in: the secret for the browser's cookie, and the response's body."""

    cookie: str
    signed_in: SignedIn


def sign_in(database: Database, username: str, password: str, address: str) -> Admission:
    with database.reading() as db:
        account = find_account(db, username)
    limiter = password_limiter(database, plain_username(username), address)
    matches = password_matches(password, account.password_hash if account else None, limiter)
    if account is None or not matches:
        raise NotSignedInError("The username or the password is wrong.")
    with database.writing() as db:
        return _admit(db, account, TokenKind.BROWSER, None)


def sign_in_by_link(database: Database, secret: str) -> Admission:
    with database.writing() as db:
        link = spend_token(db, secret, TokenKind.SIGN_IN_LINK)
        if link is None:
            raise NotSignedInError("This sign-in link has been used, or has expired.")
        account = db.get_one(AccountRow, link.account_id)
        return _admit(db, account, TokenKind.BROWSER_BY_LINK, link.session_id)


def check_invitation(database: Database, secret: str) -> None:
    with database.reading() as db:
        if find_token(db, secret, TokenKind.INVITATION) is None:
            raise NotSignedInError(_SPENT_INVITATION)


def accept_invitation(
    database: Database, secret: str, username: str, password: str, address: str
) -> Admission:
    """Join a session, with a new account or with the password of one that exists."""
    with database.reading() as db:
        invitation = find_token(db, secret, TokenKind.INVITATION)
        account = find_account(db, username)
    if invitation is None or invitation.session_id is None:
        raise NotSignedInError(_SPENT_INVITATION)
    limiter = password_limiter(database, plain_username(username), address)
    if account is None:
        account = AccountRow(password_hash=hash_password(password))
    elif not password_matches(password, account.password_hash, limiter):
        cause = f"{username!r} is taken; choose another, or give that account's password"
        raise InvalidInputError(Flaw("username", cause))
    with database.writing() as db:
        session = lock_session(db, invitation.session_id)
        if session is None or spend_token(db, secret, TokenKind.INVITATION) is None:
            raise NotSignedInError(_SPENT_INVITATION)
        give_username(db, account, username)
        db.merge(FacilitatorRow(session_id=session.id, account_id=account.id))
        session.advance()
        return _admit(db, account, TokenKind.BROWSER, session.id)


def sign_out(database: Database, caller: FacilitatorCaller) -> None:
    with database.writing() as db:
        this_browser = (TokenRow.id == caller.token_id) & TokenRow.kind.in_(BROWSER_KINDS)
        db.execute(delete(TokenRow).where(this_browser))


def _admit(
    db: Transaction, account: AccountRow, kind: TokenKind, session_id: str | None
) -> Admission:
    cookie = issue_token(db, kind, account_id=account.id).token
    response = account_response(account, came_by_link=kind == TokenKind.BROWSER_BY_LINK)
    return Admission(cookie, SignedIn(account=response, session=session_id))
