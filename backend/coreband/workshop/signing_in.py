"""The three ways into a browser: a password, a one-time link, and an invitation."""

from typing import NamedTuple

from sqlalchemy import delete

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Database, Transaction
from coreband.store.tables import AccountRow, FacilitatorRow, TokenRow
from coreband.workshop.access import lock_session
from coreband.workshop.accounts import account_view, find_account, give_username, plain_username
from coreband.workshop.attempts import at_password
from coreband.workshop.callers import FacilitatorCaller
from coreband.workshop.passwords import hash_password, password_matches
from coreband.workshop.refusals import NotSignedInError
from coreband.workshop.tokens import BROWSER_KINDS, TokenKind, find_token, issue_token, spend_token
from coreband.workshop.views.accounts import SignedIn

_SPENT_INVITATION = "This invitation has been used or withdrawn, or has expired. Ask for a new one."


class Admission(NamedTuple):
    cookie: str
    signed_in: SignedIn


def sign_in(database: Database, username: str, password: str, address: str) -> Admission:
    with database.reading() as db:
        account = find_account(db, username)
    attempts = at_password(database, plain_username(username), address)
    matches = password_matches(password, account.password_hash if account else None, attempts)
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


def accept_invitation(
    database: Database, secret: str, username: str, password: str, address: str
) -> Admission:
    """Join a session, with a new account or with the password of one that exists."""
    with database.reading() as db:
        invitation = find_token(db, secret, TokenKind.INVITATION)
        account = find_account(db, username)
    if invitation is None or invitation.session_id is None:
        raise NotSignedInError(_SPENT_INVITATION)
    attempts = at_password(database, plain_username(username), address)
    if account is None:
        account = AccountRow(password_hash=hash_password(password))
    elif not password_matches(password, account.password_hash, attempts):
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
    view = account_view(account, came_by_link=kind == TokenKind.BROWSER_BY_LINK)
    return Admission(cookie, SignedIn(account=view, session=session_id))
