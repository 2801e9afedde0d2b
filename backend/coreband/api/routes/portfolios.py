"""A phase's portfolios."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Depends, Query
from pydantic import Field

from coreband.api.callers import Access
from coreband.api.routing import StrictRoute
from coreband.api.services import Computing, Service, Waiting
from coreband.model.auditing.value_for_money import ValueForMoney
from coreband.model.schema.fields import Id, Part
from coreband.model.schema.plans import PlanEntry
from coreband.model.solution.assessment import Assessment
from coreband.model.solution.grouping import Grouping
from coreband.workshop.portfolios import breakdowns
from coreband.workshop.portfolios.schemas import Portfolio, PortfolioPage, PortfolioSample
from coreband.workshop.portfolios.service import Filters, PortfolioSet, ask_assessment

router = APIRouter(
    prefix="/sessions/{session}/phases/{number}", tags=["Portfolios"], route_class=StrictRoute
)

_COLUMNS = (
    "A column is `regret`, `value_low`, `value_high`, `size`, `costs.RESOURCE`, "
    "`costs_low.RESOURCE`, `costs_high.RESOURCE`, `totals_low.CRITERION` or "
    "`totals_high.CRITERION`."
)
_Projects = Annotated[list[str] | None, Query(description="Project ids.")]
_Bounds = Annotated[list[str] | None, Query(description=f"Each is `COLUMN:NUMBER`. {_COLUMNS}")]


async def _filters(
    including: _Projects = None,
    excluding: _Projects = None,
    at_least: _Bounds = None,
    at_most: _Bounds = None,
) -> Filters:
    return Filters(including or [], excluding or [], at_least or [], at_most or [])


def _stored(number: int, access: Access, services: Service) -> PortfolioSet:
    return services.portfolio_cache.portfolios_of(access, number)


_Filtered = Annotated[Filters, Depends(_filters)]
_Stored = Annotated[PortfolioSet, Depends(_stored)]


class HandPicked(Part):
    projects: list[Id]
    plan: dict[Id, PlanEntry] = Field(
        default={}, description="Options and starts. A start left out is the earliest."
    )


class GroupingRequest(Part):
    tag: Id | None = Field(default=None, description="By default, one that suits a table.")
    resource: Id | None = Field(default=None, description="By default, the first.")
    plan: dict[Id, PlanEntry] | None = Field(
        default=None,
        description="The portfolio to show as recommended. By default, that of minimax regret.",
    )


@router.get("/portfolios")
def list_portfolios(
    stored: _Stored,
    filters: _Filtered,
    sort: Annotated[str, Query(description=f"`-COLUMN` descends. {_COLUMNS}")] = "regret",
    offset: Annotated[int, Query(ge=0, lt=2**31)] = 0,
    limit: Annotated[int, Query(ge=1, le=1_000)] = 100,
) -> PortfolioPage:
    """Returns a page of a phase's non-dominated portfolios, filtered and sorted."""
    return stored.page(filters, sort, offset, limit)


@router.get("/portfolios/sample")
def sample_portfolios(
    stored: _Stored,
    filters: _Filtered,
    limit: Annotated[int, Query(ge=1, le=5_000)] = 1_000,
) -> PortfolioSample:
    """Returns points for a scatter plot: all that pass the filters, or a fixed sample."""
    return stored.sample(filters, limit)


@router.get("/portfolios/{index}")
def get_portfolio(stored: _Stored, index: int) -> Portfolio:
    """Returns one of a phase's portfolios by its `index`."""
    return stored.portfolio(index)


@router.post("/assessment")
async def assess_portfolio(
    number: int, body: HandPicked, access: Access, waiting: Waiting
) -> Assessment:
    """Assesses any set of projects: its cost, feasibility, value, regret and dominance."""
    ask = partial(ask_assessment, access, number, body.projects, body.plan)
    return await waiting.wait_for(ask, Assessment)


@router.post("/grouping")
def group_result(
    number: int, body: GroupingRequest, access: Access, computer: Computing
) -> Grouping:
    """Groups a phase's result by the values of a tag, to show who gets what. Nothing is stored.

    It compares with the session's list, if there is one. A projector may call this.
    """
    return breakdowns.get_grouping(access, computer, number, body.tag, body.resource, body.plan)


@router.get("/value-for-money")
def get_value_for_money(
    number: int, access: Access, computer: Computing, resource: Id | None = None
) -> ValueForMoney:
    """Ranks the projects by value per unit of cost, and shows where the recommendation differs."""
    return breakdowns.get_value_for_money(access, computer, number, resource)
