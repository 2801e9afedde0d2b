"""The portfolio that is decided on, and the record of its sign-off."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from coreband.model.solution.assessment import Assessment
from coreband.workshop.portfolios.schemas import (
    DecisionRule,
)


class Override(BaseModel):
    """A project that was added or removed by hand, and why."""

    project: str
    action: Literal["added", "removed"]
    reason: str | None


class Choice(BaseModel):
    phase: int
    rule: DecisionRule
    recommended: list[str] = Field(description="The rule's portfolio.")
    projects: list[str]
    overrides: list[Override] = Field(description="Where `projects` departs from `recommended`.")
    dormant_overrides: list[Override] = Field(
        default=[],
        description="Those that change nothing here, since the rule agrees or the phase lacks the "
        "project. They are kept for another rule or phase.",
    )
    note: str | None
    unproven: list[str] = Field(description="Projects whose status in that phase is not proven.")


class DecisionRecord(BaseModel):
    action: Literal["signed_off", "reopened"]
    author: str
    at: datetime
    reason: str | None
    choice: Choice
    assessment: Assessment | None


class Decision(BaseModel):
    revision: int
    choice: Choice | None = Field(description="Null until a decision is started.")
    outdated: bool = Field(description="The session's current phase is no longer the choice's.")
    signed_off: bool
    record: list[DecisionRecord] = Field(description="Every sign-off and reopening, oldest first.")
