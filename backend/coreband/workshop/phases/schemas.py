"""A phase: what was said, and what it came to."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict, Field, computed_field

from coreband.model.changes import Change
from coreband.model.formulation import WeightRange
from coreband.model.group.schemas import Pooling, PoolingEffect
from coreband.model.group.votes import VoteRecord
from coreband.model.schema.fields import unused
from coreband.model.schema.model import Model
from coreband.model.schema.official_weights import OfficialWeights, official_weights
from coreband.model.solution.results import (
    Method,
    OpposedStatement,
    OptionResult,
    Result,
    Sizes,
    Status,
)
from coreband.store.tables import State
from coreband.workshop.errors import Failure


class PoolingRecord(PoolingEffect):
    """How a round was pooled."""

    round: int
    pooling: Pooling
    amount: float | None
    anonymous: bool


class Sentence(BaseModel):
    """A statement, rule or budget in plain words."""

    id: str
    text: str


class OfficialSentence(BaseModel):
    """Official weights, or an emphasis. `set_official_weights` with no columns withdraws it."""

    text: str
    statements: list[str] = Field(description="The ids of the weight statements that it sums up.")
    inseparable: list[str] = Field(description="Those of them that cannot be withdrawn alone.")


class Wording(BaseModel):
    change_texts: list[str] = Field(description="The first 20 changes, in plain words.")
    change_count: int
    statements: list[Sentence]
    official: OfficialSentence | None = Field(default=None, exclude_if=unused)
    rules: list[Sentence]
    budgets: list[Sentence]
    poolings: list[PoolingRecord] = Field(description="The rounds that it applied.")
    votes: list[VoteRecord] = Field(default=[], exclude_if=unused)

    @property
    def rounds(self) -> list[int]:
        return [each.round for each in self.poolings] + [each.round for each in self.votes]


class Progress(BaseModel):
    phase: int
    stage: str
    fraction: float


class Spending(BaseModel):
    """What the projects of each status cost in one resource."""

    resource: str
    name: str
    unit: str | None
    budget: float
    core: float
    borderline: float
    exterior: float


class Settlement(BaseModel):
    """What moved between two results. Only a proven status counts as settled."""

    now_core: list[str]
    now_exterior: list[str]
    reopened: list[str] = Field(description="Were settled, and now have another status.")
    options: dict[str, str] = Field(
        default={}, exclude_if=unused, description="By project, the option that is now core."
    )
    reopened_options: list[str] = Field(
        default=[], exclude_if=unused, description="Still core, but their option is open again."
    )
    now_chosen: list[str] = Field(
        default=[],
        exclude_if=unused,
        description="Keep a status that was proven, but now as the room's choice.",
    )
    now_proven: list[str] = Field(
        default=[],
        exclude_if=unused,
        description="Keep a status that was the room's choice, but now as a proven one.",
    )


class Outline(BaseModel):
    """A result in a few numbers."""

    exact: bool
    too_early: bool = Field(description="The estimate is too rough to show unproven statuses.")
    portfolio_count: int
    sizes: Sizes
    unproven_count: int
    chosen_count: int = Field(
        description="How many projects the room has settled or decided. The rest assumes that."
    )
    regret_share: float | None = Field(description="The `share` of the result's `minimax_regret`.")
    decidable: bool = Field(description="The regret is so small that questions would gain little.")
    weights: list[WeightRange]
    objectives: list[WeightRange]
    notices: list[str] = Field(description="What in the model looks like a slip.")
    opposed: list[OpposedStatement] = Field(description="See `Result`.")
    spending: list[Spending]
    settled: Settlement = Field(
        description="What has been settled since the nearest ancestor that is done."
    )


class PhaseSummary(Wording):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    official: OfficialSentence | None = None
    votes: list[VoteRecord] = Field(default=[], description="The votes whose outcome it recorded.")
    number: int
    parent: int | None
    label: str
    what_if: bool
    author: str
    created_at: datetime
    state: State
    method: Method | None = Field(description="What produced the result.")
    time_limit: float
    progress: Progress | None
    failure: Failure | None
    outline: Outline | None = Field(description="Provisional until the state is `done`.")
    result_revision: int = Field(description="Goes up whenever the result changes.")


class Phase(PhaseSummary):
    model: Model
    changes: list[Change]
    result: Result | None = Field(description="Provisional until the state is `done`.")

    @computed_field(description="Null if there are none, or one grid cannot show them.")  # type: ignore[prop-decorator]
    @property
    def official_weights(self) -> OfficialWeights | None:
        return official_weights(self.model.catalog, self.model.weights)


class Standing(BaseModel):
    """Where one project stands in one phase."""

    phase: int
    label: str
    core_index: float
    status: Status
    proven: bool
    chosen: bool = Field(default=False, exclude_if=unused, description="See `ProjectResult`.")
    options: list[OptionResult] = Field(default=[], exclude_if=unused)
    starts: dict[str, float] = Field(default={}, exclude_if=unused)


class SettledBy(BaseModel):
    phase: int
    label: str
    change_texts: list[str] = Field(
        description="Its changes in words. For a first phase, the rules that force the project."
    )


class ProjectHistory(BaseModel):
    project: str
    standings: list[Standing] = Field(description="From the first phase down to the one asked for.")
    settled_by: SettledBy | None = Field(
        description="The phase since which its status has been settled."
    )


class StatusMove(BaseModel):
    project: str
    before: Status | None = Field(description="Null where the phase lacks the project.")
    after: Status | None
    proven: bool


class Exchange(BaseModel):
    """How a decision rule's portfolio differs between two phases."""

    entering: list[str]
    leaving: list[str]
    changed: list[str] = Field(description="In both, with another option or start.")


class TradeOff(BaseModel):
    """What a change, such as a forced project or a budget cut, displaces and costs."""

    maximin: Exchange
    minimax_regret: Exchange
    value_lost: float | None = Field(
        description="The fall in the best guaranteed (maximin) value, negative for a gain. "
        "Null when the two models measure value on different scales."
    )
    value_lost_share: float | None
    value_lost_proven: bool


class Comparison(TradeOff):
    before: int
    after: int
    exact: bool
    change_texts: list[str]
    change_count: int
    moves: list[StatusMove]
    settled: Settlement


class Preview(Outline):
    """What some changes would come to."""

    parent: int
    method: Method
    change_texts: list[str]
    trade_off: TradeOff | None = Field(description="Null while the parent has no result.")
