"""What an audit of a list says."""

from typing import Any

from pydantic import BaseModel, Field

from coreband.model.schema.plans import Plan
from coreband.model.solution.assessment import Assessment
from coreband.model.solution.results import Status


class ListPart(BaseModel):
    projects: list[str]
    costs: dict[str, float] = Field(description="What they take from each budget.")


class ListStanding(BaseModel):
    """The projects with one status, on the list and off it."""

    status: Status
    listed: ListPart
    left_out: ListPart = Field(description="One with options counts at its cheapest open one.")


class ListSwap(BaseModel):
    """A change to the list that is better whatever the weights and scores. It stands by itself."""

    leaving: list[str]
    entering: Plan
    changed: Plan = Field(description="Those that stay, with another option or start.")
    costs: dict[str, float] = Field(description="How much more it takes from each budget.")
    gain_low: float
    gain_high: float
    text: str


class Overturned(BaseModel):
    """A Drop on the list, a Fund off it, or a project that is listed with a Drop option."""

    project: str
    listed: bool
    option: str | None = Field(description="Set where it is only this option that is a Drop.")
    proven: bool
    chosen: bool = Field(description="The room settled or decided it, so this is no finding.")
    swap: ListSwap | None = Field(
        description="A feasible list has one, if the result is exact and time allows."
    )


class WeightShift(BaseModel):
    id: str = Field(description="A criterion or an objective.")
    name: str
    reference: float = Field(description="Its official weight, or else its central one.")
    weight: float


class Justification(BaseModel):
    """The nearest weights that make the list the best, or else those that bring it closest."""

    justified: bool | None = Field(description="Null if the time ran out before that was known.")
    shortfall_share: float | None = Field(
        description="The least share of the best value by which it falls short. Null if it is "
        "never worth more than nothing."
    )
    proven: bool = Field(description="If false, the share is a lower bound.")
    weights: dict[str, float] = Field(description="By criterion.")
    official: bool = Field(description="The reference is the official weights.")
    shifts: list[WeightShift]
    moved: float = Field(description="How much weight lies elsewhere than in the reference.")


class Audit(Assessment):
    """Values and losses are in the units of `maximin.value`."""

    projects: list[str]
    totals_low: dict[str, float] = Field(description="By criterion, in its own units.")
    totals_high: dict[str, float]
    dominated: bool
    least_shortfall: float = Field(
        description="The least by which it falls behind the best portfolio, over all allowed "
        "weights and scores. A lower bound, unless `exact`."
    )
    weights: dict[str, float] = Field(description="By criterion: where that is reached.")
    exact: bool = Field(description="`dominated`, `regret` and `least_shortfall` are proven.")
    statuses_proven: bool = Field(description="So is every status in `standings`.")
    too_early: bool = Field(
        description="The estimate rests on too little: `standings` is empty, and `overturned` has "
        "only what is proven."
    )
    standings: list[ListStanding] = Field(description="Fund, Discuss and Drop, in that order.")
    overturned: list[Overturned] = Field(description="Picks first, each kind the dearest first.")
    improvement: ListSwap | None = Field(description="The whole change to `dominated_by`.")
    allowed_weights: Justification
    any_weights: Justification | None = Field(
        description="The same with every statement set aside, if no allowed weights justify it."
    )
    headline: str = Field(description="Whether the list holds, in a sentence or two.")
    verdict: str = Field(description="The headline, and how much would be overturned.")
    loss_text: str = Field(description="The most that it can lose, in a sentence.")
    weights_text: str = Field(description="Which weights would justify it, in a sentence or two.")

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        """A notebook would otherwise print every swap."""
        printer.text("\n".join(filter(None, [self.verdict, self.loss_text, self.weights_text])))
