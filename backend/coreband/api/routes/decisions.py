"""The decision and its sign-off."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Self

from fastapi import APIRouter
from fastapi.concurrency import run_in_threadpool
from pydantic import AfterValidator, Field, model_validator

from coreband.api.callers import Access, SaveId
from coreband.api.routing import StrictRoute, Whole
from coreband.api.services import Waiting
from coreband.model.schema.fields import Id, Part, Text
from coreband.model.schema.plans import PlanEntry
from coreband.model.solution.assessment import Assessment
from coreband.workshop.decisions import service as decisions
from coreband.workshop.decisions.choices import Proposal
from coreband.workshop.decisions.schemas import Action, Decision, Origin, Override
from coreband.workshop.room.queries import MOST_ROUNDS

router = APIRouter(
    prefix="/sessions/{session}/decision", tags=["Decision"], route_class=StrictRoute
)


def _says_something(reason: str) -> str:
    if not reason.strip():
        raise ValueError("must say why the decision is reopened")
    return reason.strip()


class DecisionRevision(Part):
    revision: Whole = Field(description="The decision's revision, as you last saw it.")


class OverrideEdit(Part):
    project: Id
    action: Action
    option: Id | None = None
    start: Id | None = Field(
        default=None, description="By default the recommended start, or else the earliest."
    )
    reason: Text | None = None


class CompromiseStart(Part):
    round: Whole = Field(ge=1, le=MOST_ROUNDS)
    plan: dict[Id, PlanEntry] | None = Field(
        default=None,
        description="The compromise as you saw it. The answer is 409 if it has changed. By "
        "default, the one that the decision already starts from, or else the round's latest.",
    )


class DecisionEdit(DecisionRevision):
    rule: Origin = Field(
        description="What to start from: a decision rule's portfolio, the session's list, or a "
        "round's compromise."
    )
    compromise: CompromiseStart | None = Field(
        default=None, description="Given if and only if `rule` is `compromise`."
    )
    phase: Whole | None = Field(default=None, description="By default, the current one.")
    projects: list[Id] | None = Field(
        default=None, description="The projects to fund. By default, those that `rule` gives."
    )
    plan: dict[Id, PlanEntry] = Field(
        default={}, description="Their options and starts. By default, those that `rule` gives."
    )
    reasons: dict[Id, Text] = Field(
        default={}, description="By project, why it differs from what `rule` gives."
    )
    overrides: list[OverrideEdit] | None = Field(
        default=None,
        description="In place of `projects` and `reasons`: what to add to the rule's portfolio, "
        "remove from it or change in it. One that changes nothing is kept as dormant.",
    )
    note: Text | None = None

    @model_validator(mode="after")
    def _says_it_one_way(self) -> Self:
        if self.overrides is not None and (self.projects is not None or self.plan or self.reasons):
            raise ValueError("must give either overrides, or projects and reasons")
        if (self.rule == "compromise") != (self.compromise is not None):
            raise ValueError("must give `compromise` for the rule 'compromise', and for no other")
        return self


class Reopening(DecisionRevision):
    reason: Annotated[Text, AfterValidator(_says_something)]


@router.get("")
def get_decision(access: Access) -> Decision:
    """Returns the session's decision, with the record of every sign-off and reopening."""
    return decisions.get_decision(access)


@router.put("")
def save_decision(body: DecisionEdit, access: Access, save_id: SaveId) -> Decision:
    """Replaces the decision: a portfolio to start from, and any overrides of it.

    Until it is signed off, it may break a budget or a rule, and its overrides may lack reasons.
    """
    made = None if body.overrides is None else [Override(**dict(each)) for each in body.overrides]
    proposal = Proposal(
        body.phase, body.rule, body.projects, body.plan, body.reasons, made, body.note
    )
    if body.compromise:
        proposal = replace(proposal, round=body.compromise.round, seen=body.compromise.plan)
    return decisions.save_decision(access, proposal, body.revision, save_id)


@router.post("/sign-off")
async def sign_off(body: DecisionRevision, access: Access, waiting: Waiting) -> Decision:
    """Signs the decision off, which freezes it, the phases and the draft.

    Answers 422 if it breaks a budget or a rule, or if an override has no reason.
    """
    ask = partial(decisions.ask_before_sign_off, access, body.revision)
    assessment = await waiting.wait_for(ask, Assessment)
    return await run_in_threadpool(decisions.sign_off, access, body.revision, assessment)


@router.post("/reopen")
def reopen_decision(body: Reopening, access: Access) -> Decision:
    """Takes a sign-off back, so that the session can change again. The reason goes on record."""
    return decisions.reopen(access, body.revision, body.reason)
