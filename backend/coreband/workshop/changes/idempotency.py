"""Idempotency keys: a request that is sent again gets the phase that it first made."""

import json
from hashlib import sha256
from typing import NamedTuple, Self

from pydantic import BaseModel
from sqlalchemy import select

from coreband.errors import Flaw, InvalidInputError
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow


class RepeatedRequestError(Exception):
    """The request has made its phase already."""

    def __init__(self, phase: int) -> None:
        super().__init__(phase)
        self.phase = phase


class IdempotentRequest(NamedTuple):
    """It is checked again under the session's lock, so two at once make one phase."""

    key: str
    digest: str

    @classmethod
    def of(cls, key: str, body: BaseModel) -> Self:
        # Without defaults, a field that a later release adds leaves the digest as it was.
        text = json.dumps(body.model_dump(mode="json", exclude_defaults=True), sort_keys=True)
        return cls(key, sha256(text.encode()).hexdigest())

    def require_new(self, db: Transaction, session: SessionRow) -> None:
        phase = db.scalar(select(PhaseRow).filter_by(session_id=session.id, request_key=self.key))
        if phase is None:
            return
        if phase.request_digest != self.digest:
            cause = f"made phase {phase.number} from another body. Send a new key with a new body"
            raise InvalidInputError(Flaw("Idempotency-Key", cause))
        raise RepeatedRequestError(phase.number)

    def remember(self, phase: PhaseRow) -> None:
        phase.request_key, phase.request_digest = self.key, self.digest
