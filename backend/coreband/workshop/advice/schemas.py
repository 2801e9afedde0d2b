"""What can be asked about a phase, and the job that answers it."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, Discriminator, Field

from coreband.model.advice import (
    Advice,
    Agenda,
    BudgetLevel,
    CostFits,
    Explanation,
    Robustness,
    ZeroCheck,
)
from coreband.model.advice.variants import MOST_BUDGETS
from coreband.model.auditing import Audit
from coreband.model.schema.fields import Amount, Id, Number, Part
from coreband.model.schema.plans import PlanEntry
from coreband.workshop.errors import Failure

_Seconds = Annotated[
    Number, Field(gt=0, le=600, description="In seconds. What needs longer is estimated.")
]


class AskQuestions(Part):
    """Which question would settle the most, and whether to stop."""

    kind: Literal["questions"]


class AskExplanation(Part):
    """Why a project has its status, and what would change that."""

    kind: Literal["explanation"]
    project: Id


class AskSweep(Part):
    """The result at each of several budgets."""

    kind: Literal["sweep"]
    resource: Id
    budgets: list[Annotated[Amount, Field(ge=0)]] = Field(min_length=1, max_length=MOST_BUDGETS)
    time_limit: _Seconds = 60


class AskCostFits(Part):
    """Which statuses depend on the end of the cost ranges that must fit."""

    kind: Literal["cost_fits"]
    time_limit: _Seconds = 20


class AskRobustness(Part):
    """How far the official weights can move before each project's status changes."""

    kind: Literal["robustness"]
    time_limit: _Seconds = 30


class AskZero(Part):
    """Which statuses depend on where the scales start."""

    kind: Literal["zero"]
    time_limit: _Seconds = 20


class AskAudit(Part):
    """Whether a list of projects holds."""

    kind: Literal["audit"]
    projects: list[Id] | None = Field(default=None, description="By default, the session's list.")
    plan: dict[Id, PlanEntry] = Field(
        default={},
        description="Options and starts of `projects`. Without those, a whole list that may be "
        "from another phase.",
    )
    time_limit: _Seconds = 10


class AskAgenda(Part):
    """Which projects most deserve discussion, and what settling the others can lose."""

    kind: Literal["agenda"]
    size: int = Field(ge=0, le=100_000, strict=True, description="How many to discuss, at most.")
    time_limit: _Seconds = 10


_KINDS: dict[str, type[Part]] = {
    "questions": AskQuestions,
    "explanation": AskExplanation,
    "sweep": AskSweep,
    "cost_fits": AskCostFits,
    "robustness": AskRobustness,
    "zero": AskZero,
    "audit": AskAudit,
    "agenda": AskAgenda,
}


def _as_its_kind(data: object) -> object:
    """Validates by `kind` first, so that a flaw's place is `budgets` and not `sweep.budgets`."""
    shape = _KINDS.get(str(data.get("kind"))) if isinstance(data, dict) else None
    return shape.model_validate(data) if shape else data


AdviceRequest = Annotated[
    AskQuestions
    | AskExplanation
    | AskSweep
    | AskCostFits
    | AskRobustness
    | AskZero
    | AskAudit
    | AskAgenda,
    Discriminator("kind"),
    BeforeValidator(_as_its_kind),
]


class AdviceAnswer(BaseModel):
    """Only the field that is named like the request's kind is filled."""

    questions: Advice | None = None
    explanation: Explanation | None = None
    sweep: list[BudgetLevel] | None = None
    cost_fits: CostFits | None = None
    robustness: Robustness | None = None
    zero: ZeroCheck | None = None
    audit: Audit | None = None
    agenda: Agenda | None = None


class AdviceJob(BaseModel):
    id: str
    state: Literal["queued", "running", "done", "failed"]
    stage: str = Field(description="What it is doing or waiting for, in words.")
    fraction: float = Field(description="How far advice that searches anew has come.")
    answer: AdviceAnswer | None = Field(description="Null until it is done.")
    failure: Failure | None
