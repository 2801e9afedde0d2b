"""Why something could not be done."""

from typing import Self

from pydantic import BaseModel, Field

from coreband.errors import ConflictError, CorebandError, InvalidInputError


class FieldFlaw(BaseModel):
    field: str = Field(description="The place, such as `model.projects[3].costs`.")
    cause: str


class ConflictPart(BaseModel):
    """A statement, rule or budget that takes part in a conflict."""

    field: str
    id: str | None
    text: str


class Failure(BaseModel):
    detail: str = Field(description="What went wrong, fit to show to a user.")
    errors: list[FieldFlaw]
    headline: str | None = Field(description="For a conflict, the detail without its list.")
    culprits: list[ConflictPart] = Field(description="A smallest set that conflicts.")
    shortfall: str | None = Field(description="How far the rules are from being met.")

    @classmethod
    def of(cls, error: CorebandError) -> Self:
        failure = cls(detail=str(error), errors=[], headline=None, culprits=[], shortfall=None)
        if isinstance(error, InvalidInputError):
            failure.errors = [FieldFlaw(**flaw._asdict()) for flaw in error.flaws]
        if isinstance(error, ConflictError):
            failure.culprits = [ConflictPart(**culprit._asdict()) for culprit in error.culprits]
            failure.headline, failure.shortfall = error.headline, error.shortfall
        return failure
