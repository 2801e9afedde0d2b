"""The errors of the use cases, beside those of coreband.errors, and how one is reported."""

from typing import Literal, Self

from pydantic import BaseModel, Field

from coreband.errors import ConflictError, CorebandError, InvalidInputError, LimitError
from coreband.model.wording import counted


class NotSignedInError(CorebandError):
    """We do not know who is calling."""


class ForbiddenError(CorebandError):
    """The caller is known, and may not do this."""


class NotFoundError(CorebandError):
    """It does not exist, or is not the caller's to know of."""


class SessionDeletedError(NotFoundError):
    """The session was deleted after the caller's access to it had been checked."""

    def __init__(self) -> None:
        super().__init__("The session has been deleted.")


class StateError(CorebandError):
    """It cannot be done as things stand."""


class StaleError(StateError):
    """Someone else has changed what the caller was looking at."""


class SignedOffError(StateError):
    def __init__(self) -> None:
        super().__init__("The decision is signed off. Reopen it to make changes.")


class ClashError(StateError):
    """A draft and the phases made meanwhile changed the same thing."""


class UnavailableError(CorebandError):
    """It may work if tried again."""


class DiskFullError(UnavailableError):
    def __init__(self) -> None:
        super().__init__("The server's disk is full. Nothing can be saved until it has room.")


class TooManyError(CorebandError):
    """The caller has to wait."""

    def __init__(self, cause: str, seconds: int) -> None:
        super().__init__(f"{cause} Try again in {counted(seconds, 'second')}.")
        self.seconds = seconds


Code = Literal[
    "bad_request",
    "not_signed_in",
    "forbidden",
    "not_found",
    "stale",
    "signed_off",
    "clash",
    "wrong_state",
    "invalid",
    "conflict",
    "limit",
    "too_many",
    "unavailable",
    "bug",
]

_CODES: dict[type, Code] = {
    NotSignedInError: "not_signed_in",
    ForbiddenError: "forbidden",
    NotFoundError: "not_found",
    StaleError: "stale",
    SignedOffError: "signed_off",
    ClashError: "clash",
    StateError: "wrong_state",
    TooManyError: "too_many",
    UnavailableError: "unavailable",
    InvalidInputError: "invalid",
    ConflictError: "conflict",
    LimitError: "limit",
}


class FieldFlaw(BaseModel):
    field: str = Field(description="The place, such as `model.projects[3].costs`.")
    cause: str


class ConflictPart(BaseModel):
    """A statement, rule or budget that takes part in a conflict."""

    field: str
    id: str | None
    text: str


class Failure(BaseModel):
    code: Code = Field(description="The kind of failure, for a program to act on.")
    detail: str = Field(description="What went wrong, fit to show to a user.")
    errors: list[FieldFlaw]
    headline: str | None = Field(description="For a conflict, the detail without its list.")
    culprits: list[ConflictPart] = Field(description="A smallest set that conflicts.")
    shortfall: str | None = Field(description="How far the rules are from being met.")
    correction: list[ConflictPart] = Field(
        default=[], description="Withdrawing all of these ends every conflict."
    )

    @classmethod
    def saying(cls, code: Code, detail: str) -> Self:
        return cls(code=code, detail=detail, errors=[], headline=None, culprits=[], shortfall=None)

    @classmethod
    def of(cls, error: CorebandError) -> Self:
        codes = [_CODES[kind] for kind in type(error).mro() if kind in _CODES]
        failure = cls.saying(codes[0] if codes else "bug", str(error))
        if isinstance(error, InvalidInputError):
            failure.errors = [FieldFlaw(**flaw._asdict()) for flaw in error.flaws]
        if isinstance(error, ConflictError):
            failure.culprits = [ConflictPart(**culprit._asdict()) for culprit in error.culprits]
            failure.correction = [ConflictPart(**each._asdict()) for each in error.correction]
            failure.headline, failure.shortfall = error.headline, error.shortfall
        return failure
