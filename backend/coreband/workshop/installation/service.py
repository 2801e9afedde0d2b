"""What happens at start: the first account, the demo, and the link that signs you in."""

from sqlalchemy import select

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Database, Transaction
from coreband.store.tables import AccountRow, InstallationRow, SessionRow
from coreband.workshop.auth.access import first_facilitator
from coreband.workshop.auth.accounts import find_account, give_username
from coreband.workshop.auth.tokens import TokenKind, issue_token
from coreband.workshop.errors import DiskFullError
from coreband.workshop.installation.demo import first_demo_phase, start_demo
from coreband.workshop.phases.service import PreparedPhase
from coreband.workshop.sessions.service import remove_abandoned_sessions

FIRST_USERNAME = "facilitator"


def prepare_installation(database: Database, address: str, *, demo: bool) -> str | None:
    """Returns a sign-in link for the demo, or while the first account has no password."""
    demo_phase = first_demo_phase() if demo else None
    with database.writing() as db:
        installation = db.get_one(InstallationRow, 1, with_for_update=True)
        installation.address = address
        remove_abandoned_sessions(db)
        if installation.first_account_id is None:
            account = AccountRow()
            give_username(db, account, FIRST_USERNAME)
            installation.first_account_id = account.id
        account = db.get_one(AccountRow, installation.first_account_id)
        if demo_phase:
            return _link(db, installation, account, _demo_session(db, installation, demo_phase))
        return _link(db, installation, account) if account.password_hash is None else None


def new_sign_in_link(database: Database, username: str | None) -> str:
    """A way back in after a forgotten password. By default it is for the first account."""
    with database.writing() as db:
        installation = db.get_one(InstallationRow, 1)
        if installation.first_account_id is None:
            cause = "There are no accounts yet. The first is made when the server first starts."
            raise InvalidInputError(Flaw("", cause))
        account = find_account(db, username or first_facilitator(db).username)
        if account is None:
            known = ", ".join(db.scalars(select(AccountRow.username).order_by("username")))
            raise InvalidInputError(Flaw("", f"There is no account {username!r}, only {known}."))
        return _link(db, installation, account)


def link_notice(link: str) -> str:
    return f"Sign in with this one-time link:\n\n    {link}\n"


def _demo_session(
    db: Transaction, installation: InstallationRow, prepared: PreparedPhase
) -> str | None:
    """The demo is made once. If it has been deleted since, it stays deleted."""
    if installation.demo_session_id is None:
        installation.demo_session_id = start_demo(db, first_facilitator(db), prepared)
    return db.scalar(select(SessionRow.id).where(SessionRow.id == installation.demo_session_id))


def _link(
    db: Transaction,
    installation: InstallationRow,
    account: AccountRow,
    session_id: str | None = None,
) -> str:
    link = issue_token(db, TokenKind.SIGN_IN_LINK, account_id=account.id, session_id=session_id)
    # Browsers never send a fragment, so the token stays out of every log.
    return f"{installation.address}/sign-in#{link.token}"


def check_readiness(database: Database) -> None:
    if database.is_full():
        raise DiskFullError
    with database.reading() as db:
        db.get_one(InstallationRow, 1)
