"""The plan that a session started from, and how its own plans differ."""

from datetime import datetime

from pydantic import BaseModel, Field

from coreband.model.replanning.schemas import Departure, WorkState
from coreband.model.schema.plans import Plan


class ApprovedPlan(BaseModel):
    """A copy of a signed-off decision. Its model is that of the session's first phase."""

    session_name: str = Field(description="Of the session that decided it, which may be gone.")
    author: str
    at: datetime
    plan: Plan


class Replanning(BaseModel):
    approved: ApprovedPlan
    phase: int
    marked: dict[str, WorkState] = Field(description="The phase's started and finished work.")
    maximin: list[Departure] | None = Field(description="Null while the phase has no result.")
    minimax_regret: list[Departure] | None
    decision: list[Departure] | None = Field(description="Null unless it rests on this phase.")
