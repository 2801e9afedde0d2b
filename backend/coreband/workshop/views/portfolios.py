"""Portfolios, and the one that is decided on."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from coreband.model.solution.assessment import Assessment

DecisionRule = Literal["maximin", "minimax_regret"]


class PortfolioPoint(BaseModel):
    index: int = Field(description="Its place in the stored set. Fixed once the phase is done.")
    size: int
    value_low: float
    value_high: float
    regret: float = Field(description="Its greatest regret; at least this, in an inexact set.")
    costs: dict[str, float] = Field(description="What it takes from each budget.")
    costs_low: dict[str, float]
    costs_high: dict[str, float]
    totals_low: dict[str, float] = Field(description="By criterion, in its own units.")
    totals_high: dict[str, float]
    recommended_by: list[DecisionRule]


class Portfolio(PortfolioPoint):
    projects: list[str]


class Matches(BaseModel):
    exact: bool
    total: int = Field(description="How many portfolios are stored.")
    matching: int = Field(description="How many of them pass the filters.")


class PortfolioPage(Matches):
    offset: int
    portfolios: list[Portfolio]


class PortfolioSample(Matches):
    points: list[PortfolioPoint]


class Override(BaseModel):
    """A departure from the decision rule's portfolio."""

    project: str
    action: Literal["added", "removed"]
    reason: str | None


class Choice(BaseModel):
    phase: int
    rule: DecisionRule
    recommended: list[str] = Field(description="The rule's portfolio.")
    projects: list[str]
    overrides: list[Override]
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
