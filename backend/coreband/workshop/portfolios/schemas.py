"""Portfolios, singly and in pages."""

from typing import Literal

from pydantic import BaseModel, Field

from coreband.model.schema.plans import Plan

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
    plan: Plan = Field(description="The option and the start of each of its projects.")


class Matches(BaseModel):
    exact: bool
    total: int = Field(description="How many portfolios are stored.")
    matching: int = Field(description="How many of them pass the filters.")


class PortfolioPage(Matches):
    offset: int
    portfolios: list[Portfolio]


class PortfolioSample(Matches):
    points: list[PortfolioPoint]
