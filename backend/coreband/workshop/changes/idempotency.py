"""Idempotency keys: a request that is sent again gets the phase that it first made."""

import json
from hashlib import sha256
from typing import NamedTuple, Self

from pydantic import BaseModel
from sqlalchemy import select, update

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow


class IdempotentRequest(NamedTuple):
    """Its methods need the session's lock, which makes a retry wait for the first request."""

    key: str
    digest: str

    @classmethod
    def of(cls, key: str, body: BaseModel) -> Self:
        # Without defaults, a field that a later release adds leaves the digest as it was.
        text = json.dumps(body.model_dump(mode="json", exclude_defaults=True), sort_keys=True)
        return cls(key, sha256(text.encode()).hexdigest())

    def earlier_phase(self, db: Transaction, session: SessionRow) -> int | None:
        """The number of the phase that this request has already made."""
        phase = db.scalar(select(PhaseRow).filter_by(session_id=session.id, request_key=self.key))
        if phase is None:
            return None
        if phase.request_digest != self.digest:
            cause = f"made phase {phase.number} from another body. Send a new key with a new body"
            raise InvalidInputError(Flaw("Idempotency-Key", cause))
        return phase.number

    def remember(self, db: Transaction, session: SessionRow, number: int) -> None:
        made = update(PhaseRow).filter_by(session_id=session.id, number=number)
        db.execute(made.values(request_key=self.key, request_digest=self.digest))
