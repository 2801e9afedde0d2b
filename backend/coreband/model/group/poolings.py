"""The ways to pool a round's answers, and the account that each gives of itself."""

from typing import Literal, NamedTuple, Self

from pydantic import BaseModel, Field, model_validator

from coreband.model.changes import Change
from coreband.model.fields import Number, Part
from coreband.model.group.questions import RoundKind
from coreband.model.results import WeightRange

Pooling = Literal["cover", "common_ground", "centre", "without_outliers", "mean"]

POOLINGS: dict[RoundKind, tuple[Pooling, ...]] = {
    "weights": ("cover", "common_ground", "centre"),
    "scores": ("cover", "without_outliers", "mean"),
}
USUAL_AMOUNT = 0.5
GREATEST_AMOUNT = 0.99


class ApplyRound(Part):
    """Pools a closed round's answers into the model. That reveals the round."""

    kind: Literal["apply_round"]
    round: int = Field(strict=True, ge=0)
    pooling: Pooling = "cover"
    amount: Number | None = Field(
        default=None,
        gt=0,
        le=GREATEST_AMOUNT,
        description="For `centre`: the share of the way to the centre that every view moves.",
    )

    @model_validator(mode="after")
    def _amount_is_stated(self) -> Self:
        if self.pooling == "centre" and self.amount is None:
            raise ValueError("the pooling 'centre' needs an amount, such as 0.5 for half way")
        if self.pooling != "centre" and self.amount is not None:
            raise ValueError("only the pooling 'centre' takes an amount")
        return self


class PoolingEffect(BaseModel):
    """What pooling does to a model."""

    text: str = Field(description="The pooling in plain words.")
    notes: list[str] = Field(description="What the room should know of it, in sentences.")
    answers: int = Field(description="How many people's answers count.")
    excluded_views: int = Field(description="Views that the standing statements rule out.")
    narrows_nothing: bool
    widens: bool = Field(description="It reaches outside the weights or scores as they stood.")
    weights: list[WeightRange] = Field(description="Afterwards. Empty for scores.")
    cells: int = Field(description="How many scores it replaces.")
    widened_cells: int
    skipped_cells: int = Field(description="Answered, but their project or scale has changed.")


class Pooled(NamedTuple):
    changes: list[Change]
    effect: PoolingEffect
