"""Idempotency keys: a request that is sent again gets the phase, round or session that it made.

The key is kept on the row that was made, and names only that one. With another body it is refused,
since acting would make a second. For requests that overwrite, see `saves`.
"""

import json
from hashlib import sha256
from typing import NamedTuple, Self

from pydantic import BaseModel
from sqlalchemy import select

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Transaction
from coreband.store.tables import ApprovedPlanRow, PhaseRow, RoundRow, SessionRow

Made = type[PhaseRow] | type[RoundRow]


class RepeatedRequestError(Exception):
    """The request has made its phase or round already."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


class IdempotentRequest(NamedTuple):
    """It is checked again under the session's lock, so two at once act once."""

    key: str
    digest: str

    @classmethod
    def of(cls, key: str, body: BaseModel) -> Self:
        # Without defaults, a field that a later release adds leaves the digest as it was.
        text = json.dumps(body.model_dump(mode="json", exclude_defaults=True), sort_keys=True)
        return cls(key, sha256(text.encode()).hexdigest())

    def require_new(self, db: Transaction, session: SessionRow, table: Made) -> None:
        made = select(table.number, table.request_digest)
        earlier = db.execute(made.filter_by(session_id=session.id, request_key=self.key)).first()
        if earlier is None:
            return
        what = f"{'phase' if table is PhaseRow else 'round'} {earlier.number}"
        self.require_same_body(earlier.request_digest, what)
        raise RepeatedRequestError(earlier.number)

    def require_same_body(self, digest: str | None, made: str) -> None:
        if digest != self.digest:
            cause = f"made {made} from another body. Send a new key with a new body"
            raise InvalidInputError(Flaw("Idempotency-Key", cause))

    def remember(self, made: PhaseRow | RoundRow | ApprovedPlanRow) -> None:
        made.request_key, made.request_digest = self
