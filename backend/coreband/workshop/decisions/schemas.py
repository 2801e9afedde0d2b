"""The portfolio that is decided on, and the record of its sign-off."""

from datetime import datetime
from typing import Literal, Self

from pydantic import BaseModel, Field, model_validator

from coreband.model.schema.fields import unused
from coreband.model.schema.plans import Plan, PlanEntry
from coreband.model.solution.assessment import Assessment
from coreband.workshop.portfolios.schemas import (
    DecisionRule,
)

Origin = Literal[DecisionRule, "list", "compromise"]
"""What a decision starts from: a rule's portfolio, the session's list or a round's compromise."""
Action = Literal["added", "removed", "changed"]


class Override(BaseModel):
    """A project that was added, removed, or given another option or start by hand, and why."""

    project: str
    action: Action
    option: str | None = Field(default=None, exclude_if=unused)
    start: str | None = Field(default=None, exclude_if=unused)
    reason: str | None

    @property
    def entry(self) -> PlanEntry:
        """What it says of the option and the start."""
        entry: PlanEntry = {} if self.option is None else {"option": self.option}
        return entry if self.start is None else {**entry, "start": self.start}


class Choice(BaseModel):
    phase: int
    rule: Origin
    round: int | None = Field(
        default=None, exclude_if=unused, description="The round whose compromise it starts from."
    )
    recommended: list[str] = Field(description="The portfolio that it starts from.")
    projects: list[str]
    recommended_plan: Plan = {}
    plan: Plan = Field(default={}, description="The option and the start of each of `projects`.")
    overrides: list[Override] = Field(description="Where `plan` departs from `recommended_plan`.")
    dormant_overrides: list[Override] = Field(
        default=[],
        description="Those that change nothing here, since the rule agrees or the phase lacks the "
        "project, option or start. They are kept for another rule or phase.",
    )
    note: str | None
    unproven: list[str] = Field(description="Projects whose status in that phase is not proven.")

    @model_validator(mode="after")
    def _plans_have_every_project(self) -> Self:
        """Release 0.1.0 stored choices with no plans."""
        self.plan = self.plan or {key: {} for key in self.projects}
        self.recommended_plan = self.recommended_plan or {key: {} for key in self.recommended}
        return self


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
