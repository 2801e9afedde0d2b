"""A session, as its facilitators and the projector see it."""

from datetime import datetime

from pydantic import BaseModel, Field

from coreband.model.changes import Change
from coreband.model.group.votes import VoteRecord
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import unused
from coreband.model.schema.objectives import Objective
from coreband.model.schema.official_weights import OfficialWeights
from coreband.model.schema.plans import Plan
from coreband.model.solution.results import OptionResult, Status
from coreband.store.tables import State
from coreband.workshop.auth.schemas import Facilitator
from coreband.workshop.phases.schemas import Outline, PhaseSummary, Progress
from coreband.workshop.room.schemas import Turnout


class SessionSummary(BaseModel):
    id: str
    name: str
    join_code: str
    revision: int = Field(description="Goes up whenever there is something new to fetch.")
    current: int | None = Field(description="Null until the session has a phase.")
    phase_count: int
    archived: bool
    signed_off: bool
    facilitators: list[Facilitator]
    created_at: datetime
    updated_at: datetime


class Session(SessionSummary):
    phases: list[PhaseSummary]
    undo_to: int | None = Field(description="The phase that an undo leads to, if any.")
    redo_to: int | None
    draft_revision: int
    has_draft: bool
    has_approved_plan: bool = Field(description="It plans again from an earlier decision.")
    listed: list[str] | None = Field(description="The projects on the session's list, if any.")
    standing_votes: list[VoteRecord] = Field(
        description="The votes whose outcomes are in force in the current phase, earliest first.",
    )


class Adoption(BaseModel):
    """How a what-if's change can join the current phase."""

    parent: int = Field(description="The current phase, for which all of this was worked out.")
    direct: bool = Field(
        description="The what-if branches from the current phase, so just move `current` to it."
    )
    changes: list[Change] = Field(
        description="Unless it is `direct` or has an `obstacle`, add a phase with these."
    )
    label: str | None = Field(description="For that phase, if the what-if has a name of its own.")
    replaced: list[str] = Field(
        description="In words, the later changes that these would overrule."
    )
    obstacle: str | None = Field(description="Why it cannot be applied on top.")
    left_out: list[int] = Field(description="The phases that moving `current` to it leaves behind.")


class Example(BaseModel):
    id: str
    name: str
    summary: str


class Pulse(BaseModel):
    """The data of one event in a session's stream."""

    revision: int
    progress: list[Progress] = Field(description="One for each phase that is queued or running.")
    participants: int = Field(description="How many have joined.")
    turnout: list[Turnout] = Field(description="One for each open round.")


class BandProject(BaseModel):
    id: str
    name: str
    costs: dict[str, float] = Field(description="With options, those of the dearest.")
    options: dict[str, str] = Field(default={}, exclude_if=unused, description="Names, by id.")


class Band(BaseModel):
    """One phase. Its lists follow `projects`, with null where it has no result for one."""

    number: int
    parent: int | None
    label: str
    what_if: bool
    state: State
    outline: Outline | None
    core_index: list[float | None]
    status: list[Status | None]
    proven: list[bool | None]
    chosen: list[str] = Field(
        default=[], exclude_if=unused, description="The projects that the room settled or decided."
    )
    options: dict[str, list[OptionResult]] = Field(
        default={}, exclude_if=unused, description="By project."
    )
    maximin: list[str]
    minimax_regret: list[str]


class WeightTree(BaseModel):
    """What has a weight in one phase. Its band has the ranges."""

    phase: int
    criteria: list[Criterion]
    objectives: list[Objective]
    official_weights: OfficialWeights | None


class AgendaItem(BaseModel):
    project: str
    decided: bool = Field(description="The room has recorded whether to fund it.")


class Bands(BaseModel):
    """All that the projector shows."""

    name: str
    join_code: str
    revision: int
    current: int | None
    signed_off: bool
    chosen: list[str] | None = Field(description="The decision, if it rests on the current phase.")
    chosen_plan: Plan = Field(description="Its options and starts.")
    listed: list[str] | None = Field(description="The projects on the session's list, if any.")
    weight_tree: WeightTree | None = Field(
        description="The latest result's weights, if it has objectives or official weights.",
    )
    tags: list[str] = Field(description="The tags by which the latest result can be grouped.")
    projects: list[BandProject] = Field(description="The current phase's, then any others.")
    bands: list[Band]
    agenda: list[AgendaItem] = Field(description="The current phase's agenda, in order.")
