"""The draft, and what stands between it and a phase."""

from datetime import datetime

from pydantic import BaseModel, Field, JsonValue

from coreband.workshop.errors import FieldFlaw


class DraftCheck(BaseModel):
    """The part of a `DraftStatus` that is worked out from the model."""

    flaws: list[FieldFlaw] = []
    change_texts: list[str] = []
    change_count: int = 0
    rule_texts: list[str | None]


class DraftStatus(BaseModel):
    revision: int
    base: int | None = Field(description="The phase that the editing started from.")
    saved: bool = Field(description="False while the draft is just the current phase's model.")
    author: str | None
    updated_at: datetime | None
    flaws: list[FieldFlaw] = Field(description="What must be fixed before it can be committed.")
    change_texts: list[str] = Field(description="The first 20 changes; none while it has flaws.")
    change_count: int
    rule_texts: list[str | None] = Field(
        description="Each rule in words, in the model's order. Null for one that cannot be read."
    )


class Draft(DraftStatus):
    model: dict[str, JsonValue] = Field(description="Shaped like a model, but maybe incomplete.")


class SetAsideDraft(BaseModel):
    model: dict[str, JsonValue]
    author: str
    replaced_by: str
