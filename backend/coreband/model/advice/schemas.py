"""The shapes in which advice is given."""

from typing import Literal

from pydantic import Field

from coreband.model.changes import Change
from coreband.model.schema.fields import Shape
from coreband.model.schema.plans import Plan
from coreband.model.solution.results import Status


class Obstacle(Shape):
    """A budget or rule that rules the other way out."""

    field: str
    id: str | None
    text: str


class Swap(Shape):
    """An exchange that gains whatever the weights and scores turn out to be."""

    remove: list[str]
    add: list[str]
    plan: Plan = Field(default={}, description="For what is added, or changes option or start.")
    gain_low: float
    gain_high: float


class Forcing(Shape):
    """An exterior project forced in, or a core one left out."""

    portfolio: list[str] = Field(description="Of all that have the project so, the least regret.")
    value: float = Field(description="That portfolio's mid value.")
    loss_low: float = Field(description="It is sure to fall at least this far behind another.")
    loss_high: float = Field(description="Its greatest regret.")
    swap: Swap | None


class Remedy(Shape):
    """One change that brings the project into a non-dominated portfolio, checked by recomputing."""

    kind: Literal["cost", "score"]
    target: str = Field(description="The id of the resource or the criterion.")
    amount: float = Field(description="The cut or the improvement, in the target's own units.")
    beyond_scale: bool = Field(description="The score would be better than the criterion's best.")
    change: Change
    portfolio: list[str]
    text: str


class Scenario(Shape):
    """Weights and scores that the statements allow. Projects not named score their mid-points."""

    weights: dict[str, float]
    at_best: list[str]
    at_worst: list[str]
    portfolio: list[str] = Field(description="The best portfolio there.")
    lead: float = Field(description="Over the best one with the project the other way.")
    text: str


class Explanation(Shape):
    project: str
    status: Status
    sentences: list[str] = Field(description="The answer in plain words, the main point first.")
    exact: bool = Field(description="It rests on complete lists of portfolios.")
    obstacles: list[Obstacle] = []
    forcing: Forcing | None = None
    remedies: list[Remedy] = []
    favouring: Scenario | None = None
    against: Scenario | None = None
    compromise: bool | None = Field(
        default=None,
        description="A borderline project is in no scenario's best portfolio. Null if unknown.",
    )
