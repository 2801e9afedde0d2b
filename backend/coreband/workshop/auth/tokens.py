"""Secrets that stand for an account or a right. Only their hashes are stored."""

import secrets
from datetime import timedelta
from enum import StrEnum
from functools import cache
from hashlib import sha256

from sqlalchemy import ColumnElement, Select, bindparam, delete, or_, select

from coreband.store.columns import Instant, now
from coreband.store.database import Transaction
from coreband.store.tables import TokenRow
from coreband.workshop.auth.schemas import NewToken, Token
from coreband.workshop.errors import NotFoundError


class TokenKind(StrEnum):
    SIGN_IN_LINK = "sign_in_link"
    BROWSER = "browser"
    BROWSER_BY_LINK = "browser_by_link"
    API_KEY = "api_key"
    INVITATION = "invitation"
    PROJECTOR = "projector"
    PERSONAL_LINK = "personal_link"
    PARTICIPANT = "participant"


BROWSER_KINDS = (TokenKind.BROWSER, TokenKind.BROWSER_BY_LINK)
LIFETIMES = {
    TokenKind.SIGN_IN_LINK: timedelta(days=1),
    TokenKind.BROWSER: timedelta(days=30),
    TokenKind.BROWSER_BY_LINK: timedelta(days=30),
    TokenKind.INVITATION: timedelta(days=7),
}


def issue_token(
    db: Transaction,
    kind: TokenKind,
    *,
    account_id: int | None = None,
    session_id: str | None = None,
    participant_id: str | None = None,
    name: str | None = None,
    secret: str | None = None,
) -> NewToken:
    secret = secret or secrets.token_urlsafe(32)
    row = TokenRow(
        id=secrets.token_hex(8),
        hash=hash_of(secret),
        kind=kind,
        name=name,
        account_id=account_id,
        session_id=session_id,
        participant_id=participant_id,
        created_at=now(),
        expires_at=now() + LIFETIMES[kind] if kind in LIFETIMES else None,
    )
    db.execute(delete(TokenRow).where(TokenRow.expires_at < now()))
    db.add(row)
    return NewToken(**dict(Token.model_validate(row, from_attributes=True)), token=secret)


@cache
def _valid_with_hash(kinds: tuple[TokenKind, ...]) -> Select[TokenRow]:
    return select(TokenRow).where(TokenRow.hash == bindparam("hash"), _valid(*kinds))


def find_token(db: Transaction, secret: str, *kinds: TokenKind) -> TokenRow | None:
    return db.scalar(_valid_with_hash(kinds), {"hash": hash_of(secret)})


def is_taken(db: Transaction, secret: str) -> bool:
    return db.scalar(select(TokenRow.id).filter_by(hash=hash_of(secret))) is not None


def spend_token(db: Transaction, secret: str, kind: TokenKind) -> TokenRow | None:
    """Use up a one-time token. Of two callers at once, only one gets it."""
    spent = delete(TokenRow).where(TokenRow.hash == hash_of(secret), _valid(kind))
    return db.scalar(spent.returning(TokenRow))


def list_tokens(db: Transaction, kind: TokenKind, whose: ColumnElement[bool]) -> list[Token]:
    rows = db.scalars(select(TokenRow).where(whose, _valid(kind)).order_by(TokenRow.created_at))
    return [Token.model_validate(row, from_attributes=True) for row in rows]


def revoke_token(
    db: Transaction, kind: TokenKind, whose: ColumnElement[bool], token_id: str
) -> None:
    revoked = delete(TokenRow).where(TokenRow.id == token_id, TokenRow.kind == kind, whose)
    if db.scalar(revoked.returning(TokenRow.id)) is None:
        raise NotFoundError(f"There is no key or link {token_id!r}.")


def hash_of(secret: str) -> str:
    """A fast hash is enough: the secrets are random, not chosen by people."""
    return sha256(secret.encode(errors="replace")).hexdigest()


def _valid(*kinds: TokenKind) -> ColumnElement[bool]:
    at_each_use = bindparam("now", callable_=now, type_=Instant, unique=True)
    unexpired = or_(TokenRow.expires_at.is_(None), TokenRow.expires_at > at_each_use)
    return TokenRow.kind.in_(kinds) & unexpired
