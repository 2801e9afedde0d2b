"""What solving a model says, as data and in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field, model_validator

from coreband.caching import cached_property
from coreband.model.formulation import Formulation, Packed, WeightRange, formulate
from coreband.model.schema.fields import unused
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan
from coreband.model.wording import counted

Status = Literal["core", "borderline", "exterior"]
Method = Literal["dp", "filter", "estimate"]

SMALL_REGRET = 0.005
"""As a share of the portfolio's value."""


class OptionResult(BaseModel):
    id: str
    core_index: float = Field(description="The share of the listed portfolios that hold it.")
    status: Status
    proven: bool = Field(description="The status is certain, even if the list is incomplete.")
    chosen: bool = Field(
        default=False,
        exclude_if=unused,
        description="The room settled or decided it. Its status is certain, but is no finding.",
    )


class ProjectResult(OptionResult):
    """A portfolio holds a project when it holds any of its options."""

    options: list[OptionResult] = Field(default=[], exclude_if=unused)
    starts: dict[str, float] = Field(
        default={},
        exclude_if=unused,
        description="For each period, the share of the listed portfolios that start it then.",
    )


class _Recommended(BaseModel):
    projects: list[str]
    plan: Plan = Field(default={}, description="The option and the start of each of its projects.")

    @model_validator(mode="after")
    def _plan_has_every_project(self) -> Self:
        """Release 0.1.0 stored results with no plan."""
        self.plan = self.plan or {key: {} for key in self.projects}
        return self


class Maximin(_Recommended):
    """The portfolio whose worst case is best."""

    value: float
    gap: float = Field(description="How much more another portfolio might guarantee.")


class MinimaxRegret(_Recommended):
    """The portfolio that can fall least far behind any other."""

    regret: float
    gap: float = Field(description="How much less another portfolio's regret might be.")
    share: float | None = Field(
        default=None,
        description="The regret over its mid value. Null if that is not above 0, or not recorded.",
    )

    @property
    def is_small(self) -> bool:
        """Whether more questions would gain little."""
        return not self.regret or (self.share is not None and self.share < SMALL_REGRET)


class Sizes(BaseModel):
    """With the portfolio count, the columns of the paper's Table 2."""

    core: int
    borderline: int
    exterior: int
    largest_portfolio: int
    smallest_portfolio: int

    @staticmethod
    def of(projects: Sequence[ProjectResult], portfolio_sizes: NDArray[np.int64]) -> "Sizes":
        statuses = [project.status for project in projects]
        return Sizes(
            core=statuses.count("core"),
            borderline=statuses.count("borderline"),
            exterior=statuses.count("exterior"),
            largest_portfolio=int(portfolio_sizes.max()),
            smallest_portfolio=int(portfolio_sizes.min()),
        )


class OpposedStatement(BaseModel):
    id: str | None
    text: str


class Result(BaseModel):
    exact: bool = Field(description="Every non-dominated portfolio is listed.")
    too_early: bool = Field(
        default=False,
        description="An estimate that rests on too little for its unproven statuses to be shown.",
    )
    regrets_cut_short: bool = Field(
        default=False,
        description="A phase ran out of time, and its portfolios' regrets are only lower bounds.",
    )
    portfolio_count: int
    projects: list[ProjectResult]
    maximin: Maximin
    minimax_regret: MinimaxRegret
    sizes: Sizes
    weights: list[WeightRange]
    objectives: list[WeightRange] = Field(default=[], exclude_if=unused)
    excluded_views: int = Field(
        description="The views of an any_of statement that the others rule out."
    )
    notices: list[str] = Field(default=[], description="What in the model looks like a slip.")
    opposed: list[OpposedStatement] = Field(
        default=[],
        description="Statements that hold together only where a criterion has no weight.",
    )
    seconds: float


@dataclass(frozen=True)
class Solution:
    """A model, its result, and the portfolios behind the result."""

    model: Model
    method: Method
    result: Result
    portfolios: NDArray[np.uint8]
    """A row for each portfolio: `numpy.packbits` of one flag for each project, in model order.

    With options or periods, more flags follow those. `plans` reads them.
    """

    @cached_property
    def formulation(self) -> Formulation:
        """For Coreband's own use: it may change in any release."""
        return formulate(self.model)

    def membership(self) -> NDArray[np.bool_]:
        """The portfolios as flags: a row for each portfolio, a column for each project."""
        return self.formulation.packing.membership(self.portfolios)

    def project_ids(self) -> list[list[str]]:
        """The portfolios as lists of project ids."""
        return list(map(self.formulation.packing.project_ids, self.portfolios))

    def plans(self) -> list[Plan]:
        """For each portfolio, the option and the start of each of its projects."""
        return list(map(self.formulation.packing.plan, self.portfolios))

    def __repr__(self) -> str:
        sizes, kind = self.result.sizes, "exact" if self.result.exact else "estimate"
        counts = f"fund {sizes.core}, discuss {sizes.borderline}, drop {sizes.exterior}"
        return f"<Solution, {kind}: {TOO_EARLY.lower() if self.result.too_early else counts}>"

    def _repr_svg_(self) -> str:
        """Notebooks look for this method on the value itself, so it reaches up to `paper`."""
        from coreband.paper.chart import draw_bands

        return draw_bands(self)


def solution_of(
    formulation: Formulation, method: Method, result: Result, portfolios: Packed
) -> Solution:
    """A solution that keeps the formulation which it came from."""
    solution = Solution(formulation.model, method, result, portfolios)
    vars(solution)["formulation"] = formulation
    return solution


def project_results(
    formulation: Formulation, holders: NDArray[np.int64], count: int, proven: NDArray[np.bool_]
) -> Iterator[ProjectResult]:
    """From how many of `count` portfolios hold each item, and whether its status is certain."""

    def standing(project: str, option: str | None = None) -> dict[str, Any]:
        item = formulation.items.of_project(project, option)
        held = int(holders[item])
        return {
            "core_index": held / count,
            "status": status_of(held, count),
            "proven": bool(proven[item]),
        }

    model, chosen = formulation.model, formulation.model.chosen
    options = {each for rule in model.rules for each in rule.chosen_options(model.catalog)}
    for project in model.projects:
        starts = formulation.packing.by_start(project.id, holders)
        yield ProjectResult(
            id=project.id,
            **standing(project.id),
            chosen=project.id in chosen,
            options=[
                OptionResult(
                    id=one.id,
                    **standing(project.id, one.id),
                    chosen=(project.id, one.id) in options,
                )
                for one in project.options
            ],
            starts={period: held / count for period, held in starts.items()},
        )


def status_of(holders: int, portfolio_count: int) -> Status:
    """The status of a project that so many of the portfolios hold."""
    if holders == portfolio_count:
        return "core"
    return "borderline" if holders else "exterior"


VERDICTS: dict[Status, str] = {"core": "Fund", "borderline": "Discuss", "exterior": "Drop"}
TOO_EARLY = "Too early to say"


def shown(result: Result, standing: OptionResult) -> bool:
    """Whether its status may be shown. Of an estimate that is too early, only a proven one may."""
    return standing.proven or not result.too_early


def is_level_open(standing: ProjectResult) -> bool:
    """Whether every portfolio holds the project, but not all with the same option."""
    return standing.status == "core" and any(one.status == "borderline" for one in standing.options)


def describe_verdict(standing: OptionResult) -> str:
    """As in "Discuss", "Drop by choice" or "Fund; level still open"."""
    verdict = VERDICTS[standing.status] + " by choice" * standing.chosen
    level_open = isinstance(standing, ProjectResult) and is_level_open(standing)
    return verdict + "; level still open" * level_open


def format_core_index(index: float) -> str:
    """It reads 0 % or 100 % only if it is. A half rounds up, as it does in the app."""
    if 0 < index < 0.01:
        return "<1 %"
    if 0.99 < index < 1:
        return ">99 %"
    return f"{int(index * 100 + 0.5)} %"


def describe_certainty(result: Result) -> str:
    """Whole sentences, with their full stops."""
    chosen = sum(project.chosen for project in result.projects)
    given = f" It takes as given the room’s choice on {counted(chosen, 'project')}"
    return _describe_search(result) + f"{given}, which is not proven." * bool(chosen)


def _describe_search(result: Result) -> str:
    portfolios = counted(result.portfolio_count, "portfolio")
    if result.exact:
        return f"This result is exact: a complete search left {portfolios} worth considering."
    if result.too_early:
        return (
            f"It is too early to say: this estimate rests on {portfolios}, and has yet to look for"
            " the ones that would change it most."
        )
    unproven = sum(not project.proven for project in result.projects)
    other = "other " * any(project.chosen for project in result.projects)
    doubt = (
        f"The status of {counted(unproven, 'project')} is not proven, and could change."
        if unproven
        else f"The status of every {other}project is proven all the same."
    )
    return f"This result is an estimate: it rests on {portfolios}, and there may be others. {doubt}"
