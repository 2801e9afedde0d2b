"""What solving a model says."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field

from coreband.model.decision import Model

Status = Literal["core", "borderline", "exterior"]
Method = Literal["dp", "filter", "estimate"]


class ProjectResult(BaseModel):
    id: str
    core_index: float = Field(description="The share of the listed portfolios that hold it.")
    status: Status
    proven: bool = Field(description="The status is certain, even if the list is incomplete.")


class Maximin(BaseModel):
    """The portfolio whose worst case is best."""

    projects: list[str]
    value: float
    gap: float = Field(description="How much more another portfolio might guarantee.")


class MinimaxRegret(BaseModel):
    """The portfolio that can fall least far behind any other."""

    projects: list[str]
    regret: float
    gap: float = Field(description="How much less another portfolio's regret might be.")


class Sizes(BaseModel):
    """With the portfolio count, the columns of the paper's Table 2."""

    core: int
    borderline: int
    exterior: int
    largest_portfolio: int
    smallest_portfolio: int


class WeightRange(BaseModel):
    """The weights that the statements leave open to one criterion."""

    criterion: str
    min: float
    max: float


class Result(BaseModel):
    exact: bool = Field(description="Every non-dominated portfolio is listed.")
    portfolio_count: int
    projects: list[ProjectResult]
    maximin: Maximin
    minimax_regret: MinimaxRegret
    sizes: Sizes
    weights: list[WeightRange]
    excluded_views: int = Field(
        description="The views of an any_of statement that the others rule out."
    )
    notices: list[str] = Field(default=[], description="What in the model looks like a slip.")
    seconds: float


@dataclass(frozen=True)
class Solution:
    """A model, its result, and the portfolios behind the result."""

    model: Model
    method: Method
    result: Result
    portfolios: NDArray[np.uint8]
    """A row for each portfolio: `numpy.packbits` of one flag for each project, in model order."""

    def membership(self) -> NDArray[np.bool_]:
        """The portfolios as flags: a row for each portfolio, a column for each project."""
        return np.unpackbits(self.portfolios, axis=1, count=len(self.model.projects)).view(np.bool_)

    def project_ids(self) -> list[list[str]]:
        """The portfolios as lists of project ids."""
        ids = np.array([project.id for project in self.model.projects], dtype=object)
        return [ids[chosen].tolist() for chosen in self.membership()]
