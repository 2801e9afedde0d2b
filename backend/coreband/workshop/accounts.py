"""A facilitator's own account: username, password and API keys."""

from sqlalchemy import delete, select, update
from sqlalchemy.exc import IntegrityError

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Database, Transaction
from coreband.store.tables import AccountRow, TokenRow
from coreband.workshop.attempts import at_password
from coreband.workshop.callers import FacilitatorCaller
from coreband.workshop.passwords import hash_password, password_matches
from coreband.workshop.tokens import (
    BROWSER_KINDS,
    TokenKind,
    issue_token,
    list_tokens,
    revoke_token,
)
from coreband.workshop.views.accounts import Account, NewToken, Token


def get_account(database: Database, caller: FacilitatorCaller) -> Account:
    with database.reading() as db:
        return account_view(db.get_one(AccountRow, caller.account_id), caller.came_by_link)


def rename_account(database: Database, caller: FacilitatorCaller, username: str) -> Account:
    with database.writing() as db:
        account = db.get_one(AccountRow, caller.account_id)
        give_username(db, account, username)
        return account_view(account, caller.came_by_link)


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
    must_know = account_view(account, caller.came_by_link).needs_current_password
    attempts = at_password(database, account.username, address)
    if must_know and not password_matches(current_password or "", account.password_hash, attempts):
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


def account_view(account: AccountRow, came_by_link: bool) -> Account:
    has_password = account.password_hash is not None
    return Account(
        username=account.username,
        has_password=has_password,
        needs_current_password=has_password and not came_by_link,
    )


def plain_username(username: str) -> str:
    return username.strip().lower()
