"""Idempotency keys for requests that create something: a phase, a round or a session.

The key is stored on the row that the request created, so a repeated request is answered with that
row. The same key with another body is refused. For requests that overwrite, see `saves`.
"""

import json
from hashlib import sha256
from typing import NamedTuple, Self

from pydantic import BaseModel
from sqlalchemy import select

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Transaction
from coreband.store.tables import ApprovedPlanRow, PhaseRow, RoundRow, SessionRow


class RepeatedRequestError(Exception):
    """The request has been made before. `number` is that of the phase or round that it created."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


class IdempotentRequest(NamedTuple):
    """A request's idempotency key, and a digest of its body."""

    key: str
    digest: str

    @classmethod
    def of(cls, key: str | None, body: BaseModel) -> Self | None:
        if not key:
            return None
        # Without defaults, a field that a later release adds leaves the digest as it was.
        text = json.dumps(body.model_dump(mode="json", exclude_defaults=True), sort_keys=True)
        return cls(key, sha256(text.encode()).hexdigest())

    def require_new(
        self, db: Transaction, session: SessionRow, table: type[PhaseRow | RoundRow]
    ) -> None:
        """Raises RepeatedRequestError if the key has created a row in `table` already.

        Call it under the session's lock too, so that two such requests at once create one row.
        """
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
