"""Who else gets into a session: co-facilitators, invited colleagues and projectors."""

from sqlalchemy import delete, select, update

from coreband.errors import Flaw, InvalidInputError
from coreband.store.tables import FacilitatorRow, ParticipantRow, TokenRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.auth.accounts import find_account
from coreband.workshop.auth.schemas import Facilitator, NewToken, Token
from coreband.workshop.auth.tokens import TokenKind, issue_token, list_tokens, revoke_token
from coreband.workshop.errors import NotFoundError, StateError


def add_facilitator(access: SessionAccess, username: str) -> Facilitator:
    with access.writing() as (db, session):
        account = find_account(db, username)
        if account is None:
            cause = f"there is no account {username!r}; send them an invitation link instead"
            raise InvalidInputError(Flaw("username", cause))
        member = db.merge(FacilitatorRow(session_id=session.id, account_id=account.id))
        return Facilitator(username=account.username, owner=bool(member.owner))


def remove_facilitator(access: SessionAccess, username: str) -> None:
    """The owner may remove anyone else, and anyone else may leave.

    The invitations and projector links that they made are revoked. Their personal links keep
    working, or a whole room could be shut out, and the holders are marked as needing new ones.
    """
    with access.writing() as (db, session):
        account = find_account(db, username)
        member = db.get(FacilitatorRow, (session.id, account.id)) if account else None
        if member is None:
            raise NotFoundError(f"{username!r} is not a facilitator of this session.")
        if member.account_id != access.facilitator.account_id:
            access.require_owner(db, "remove someone else")
        if member.owner:
            raise StateError("The facilitator who started the session cannot leave it.")
        here, theirs = TokenRow.session_id == session.id, TokenRow.account_id == member.account_id
        personal = TokenRow.kind == TokenKind.PERSONAL_LINK
        db.execute(delete(TokenRow).where(here, theirs, ~personal))
        # Release 0.1.0 did not note who made a personal link.
        suspect = theirs | TokenRow.account_id.is_(None)
        holders = select(TokenRow.participant_id).where(here, personal, suspect)
        marked = update(ParticipantRow).where(ParticipantRow.id.in_(holders))
        db.execute(marked.values(needs_new_link=True))
        db.delete(member)


def list_links(access: SessionAccess, kind: TokenKind) -> list[Token]:
    with access.reading() as (db, session):
        return list_tokens(db, kind, TokenRow.session_id == session.id)


def create_link(access: SessionAccess, kind: TokenKind, name: str | None) -> NewToken:
    with access.writing() as (db, session):
        maker = access.facilitator.account_id
        return issue_token(db, kind, account_id=maker, session_id=session.id, name=name)


def revoke_link(access: SessionAccess, kind: TokenKind, link_id: str) -> None:
    with access.writing() as (db, session):
        revoke_token(db, kind, TokenRow.session_id == session.id, link_id)
