"""What a round shows once it is revealed."""

from typing import Literal

from pydantic import BaseModel, Field

from coreband.model.formulation import WeightRange
from coreband.model.group.disagreement import Dispute, RankSpread
from coreband.model.group.schemas import ApplyRound, Pooling, PoolingEffect
from coreband.model.schema.criteria import Score
from coreband.model.schema.statements import View
from coreband.workshop.views.failures import Failure


class Given(BaseModel):
    name: str | None = Field(description="Null in an anonymous round.")
    entered: bool = Field(description="By a facilitator. Always false in an anonymous round.")


class GivenView(Given):
    statements: View
    texts: list[str]


class GivenScore(Given):
    project: str
    criterion: str
    score: Score | None


class GivenComment(Given):
    project: str
    text: str


class RevealedAnswers(BaseModel):
    """Each list is sorted by content, so its order tells nothing of who or when."""

    views: list[GivenView]
    scores: list[GivenScore]
    comments: list[GivenComment]


class Disagreement(BaseModel):
    answers: int
    ranks: list[RankSpread] = Field(description="For a weights round.")
    disputes: list[Dispute] = Field(description="Among borderline projects, the widest first.")


class PoolingRecord(PoolingEffect):
    """How a round was pooled."""

    round: int
    pooling: Pooling
    amount: float | None
    anonymous: bool


class PoolingOption(BaseModel):
    change: ApplyRound = Field(description="Send it to `preview` or to `phases`.")
    effect: PoolingEffect | None
    failure: Failure | None = Field(description="Why not, such as the conflict between views.")


class Poolings(BaseModel):
    parent: int
    weights: list[WeightRange] = Field(description="As they stand in the parent.")
    options: list[PoolingOption] = Field(description="`cover` comes first.")


class Funding(BaseModel):
    """What one view, or the pooled answers, would fund."""

    exact: bool = Field(description="If not, the statuses outside `proven` are estimates.")
    core: list[str]
    borderline: list[str]
    proven: list[str]
    portfolio: list[str] = Field(description="The one of least regret.")


class Consensus(BaseModel):
    """While it is `computing`, ask again every few seconds."""

    state: Literal["computing", "done", "failed"]
    failure: Failure | None
    phase: int = Field(description="The phase that the views are tried on.")
    names: dict[str, str] = Field(description="Of the projects, by id.")
    views: int
    computed: int
    left_out: int = Field(description="Views with no result, as when statements exclude them.")
    core_in_every_view: list[str] = Field(description="Empty until `done`.")
    unproven: list[str] = Field(description="Those of them that an estimate leaves in doubt.")
    pooled: Funding | None = Field(description="The group's result. Its core may be smaller.")
    pooled_phase: int | None = Field(description="Where `pooled` is from; null for plain covering.")
    own: Funding | None = Field(description="For a participant who answered, once computed.")
    own_failure: Failure | None
