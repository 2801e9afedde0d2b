"""The words and the logo that a facilitator adds to the paper.

Sign-off does not freeze them, since a paper is mostly written after it.
"""

from base64 import b64decode, b64encode
from typing import Self

from pydantic import Field

from coreband.errors import Flaw, InvalidInputError
from coreband.paper.cover import Cover
from coreband.paper.logo import read_logo
from coreband.store.database import Transaction
from coreband.store.tables import CoverRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.errors import StaleError
from coreband.workshop.saves import claim_save


class CoverWithLogo(Cover):
    logo: str | None = Field(
        default=None,
        description="In base64: a PNG, JPEG, GIF or WebP of up to 2 MiB. Kept as a small PNG.",
    )

    @property
    def picture(self) -> bytes | None:
        if self.logo is None:
            return None
        try:  # The base64 command breaks its output into lines.
            return b64decode("".join(self.logo.split()), validate=True)
        except ValueError:
            raise InvalidInputError(Flaw("logo", "is not in base64")) from None

    def checked(self) -> Self:
        """With the logo as it is kept. Raises InvalidInputError for one that cannot be used."""
        if (picture := self.picture) is None:
            return self
        return self.model_copy(update={"logo": b64encode(read_logo(picture)).decode()})


class SessionCover(CoverWithLogo):
    revision: int = Field(
        strict=True, ge=0, description="When saving, the revision that you last saw."
    )


def stored_cover(db: Transaction, session_id: str) -> SessionCover:
    row = db.get(CoverRow, session_id)
    return SessionCover(revision=row.revision, **row.content) if row else SessionCover(revision=0)


def get_cover(access: SessionAccess) -> SessionCover:
    with access.reading() as (db, session):
        return stored_cover(db, session.id)


def save_cover(access: SessionAccess, cover: SessionCover, save_id: str | None) -> SessionCover:
    access.require_facilitator()
    content = cover.checked().model_dump(exclude={"revision"})
    with access.locking() as (db, session):
        if claim_save(db, session, save_id):
            if stored_cover(db, session.id).revision != cover.revision:
                raise StaleError("Someone else has changed the paper since you loaded it.")
            db.merge(CoverRow(session_id=session.id, revision=cover.revision + 1, content=content))
            session.advance()
        return stored_cover(db, session.id)
