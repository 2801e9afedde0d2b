"""Rounds: running one, answering it, and what it shows."""

from typing import Annotated, Literal, Self

from fastapi import APIRouter, Path, Query
from pydantic import Field, model_validator

from coreband.api.callers import Access, Presented, SaveId
from coreband.api.routing import IdempotencyKey, StrictRoute, Whole
from coreband.api.services import Computing, Service
from coreband.model.group.schemas import GREATEST_AMOUNT, USUAL_AMOUNT, Answer, Pair, RoundKind
from coreband.model.schema.fields import Id, Name, Number, Part, one_message
from coreband.model.schema.validation import MOST_PROJECTS
from coreband.workshop.idempotency import IdempotentRequest
from coreband.workshop.room import (
    answers,
    compromises,
    consensus,
    motions,
    pooling,
    revealing,
    rounds,
    shares,
    turnout,
)
from coreband.workshop.room.compromises import RoundCompromise
from coreband.workshop.room.schemas import (
    Consensus,
    Coverage,
    Disagreement,
    EnteredAnswer,
    Poolings,
    Receipt,
    RevealedAnswers,
    Round,
    SavedAnswer,
)

router = APIRouter(prefix="/sessions/{session}/rounds", tags=["Rounds"], route_class=StrictRoute)

RoundId = Annotated[int, Path(alias="round")]
SomeIds = Annotated[list[Id], Field(min_length=1)]


class NewRound(Part):
    """It asks about the current phase's model."""

    kind: RoundKind
    anonymous: bool = True
    title: Name | None = None
    projects: Annotated[
        Literal["all", "borderline"] | SomeIds,
        one_message('must be "all", "borderline" or a list of one or more ids'),
    ] = "all"
    criteria: SomeIds | None = Field(default=None, description="To score; by default all.")
    share_size: Whole | None = Field(
        default=None, ge=1, le=MOST_PROJECTS, description="Deal each person so many projects."
    )
    options: dict[Id, SomeIds] = Field(
        default={}, description="By project: the options to score. By default all."
    )
    objective: Id | None = Field(
        default=None, description="Weigh its members. By default, the top of the tree."
    )
    project: Id | None = Field(default=None, description="The one that a vote is on.")
    pair: Pair | None = Field(
        default=None, description="Compare only these two. The answers add to earlier rounds'."
    )
    adds: bool = Field(
        default=False,
        description="With `objective`: add to an earlier round on it, and do not replace that.",
    )

    @model_validator(mode="after")
    def _only_a_part_of_the_weights_adds(self) -> Self:
        if self.pair and (self.kind != "weights" or self.objective is not None):
            raise ValueError("pair is only for a weights round with no objective")
        if self.adds and not self.pair and self.objective is None:
            raise ValueError("adds is only for a round on a pair or an objective")
        return self

    @model_validator(mode="after")
    def _only_scores_are_narrowed(self) -> Self:
        narrowed = self.projects != "all" or self.criteria or self.share_size
        if (self.kind == "vote") != (self.project is not None):
            raise ValueError("a vote needs a project, and no other round takes one")
        if self.kind != "scores" and narrowed:
            raise ValueError("projects, criteria and share_size are only for a scores round")
        if self.kind != "scores" and self.options:
            raise ValueError("options are only for a scores round")
        if self.kind != "weights" and self.objective is not None:
            raise ValueError("objective is only for a weights round")
        return self


class NumberedAnswer(Answer):
    sequence: Whole | None = Field(
        default=None, lt=2**63, description="A cell that has had a higher one keeps its answer."
    )


class AskCompromise(Part):
    time_limit: Number | None = Field(
        default=None, gt=0, le=60, description="Search so many seconds more, if it has a gap."
    )


@router.post("", status_code=201)
def open_round(body: NewRound, access: Access, key: IdempotencyKey = None) -> Round:
    request = IdempotentRequest.of(key, body)
    return rounds.open_round(access, rounds.RoundOptions(**dict(body)), request)


@router.get("/{round}")
def get_round(number: RoundId, access: Access) -> Round:
    """For everyone in the session. `room` and `seat` list the rounds."""
    return rounds.get_round(access, number)


@router.delete("/{round}", status_code=204)
def delete_round(number: RoundId, access: Access) -> None:
    """409 if it holds an answer or a comment, or a phase has applied it."""
    rounds.delete_round(access, number)


@router.post("/{round}/close")
def close_round(number: RoundId, access: Access) -> Round:
    return rounds.close_round(access, number)


@router.post("/{round}/reveal")
def reveal_round(number: RoundId, access: Access, computer: Computing) -> Round:
    """Closes it too, if it is open."""
    return rounds.reveal_round(access, computer, number)


@router.post("/{round}/reopen")
def reopen_round(number: RoundId, access: Access) -> Round:
    """The answers stay, and are hidden until the next reveal."""
    return rounds.reopen_round(access, number)


@router.get("/{round}/coverage")
def get_coverage(number: RoundId, access: Access) -> Coverage:
    """How far the answering has got. A projector link may read this, without the people."""
    return turnout.get_coverage(access, number)


@router.post("/{round}/share", status_code=204)
def take_share(number: RoundId, access: Access) -> None:
    """Moves a participant's anonymous share to this device. 409 once another has answered."""
    shares.take_share(access, number)


@router.get("/{round}/answer")
def get_answer(number: RoundId, access: Access) -> SavedAnswer:
    """A participant's own, empty if there is none."""
    return answers.get_answer(access, number)


@router.put("/{round}/answer")
async def save_answer(
    session: Id, number: RoundId, body: NumberedAnswer, credentials: Presented
) -> Receipt:
    """For a participant. 409 once closed; 422 `conflict` if it contradicts itself."""
    return await credentials.submit(session, number, body, body.sequence)


@router.get("/{round}/answers/{participant}")
def get_entered_answer(number: RoundId, participant: Id, access: Access) -> EnteredAnswer:
    """Only what facilitators have entered for this person, never what they gave themselves."""
    return answers.get_entered_answer(access, number, participant)


@router.put("/{round}/answers/{participant}")
def enter_answer(
    number: RoundId, participant: Id, body: Answer, access: Access, save_id: SaveId
) -> SavedAnswer:
    """On someone's behalf. In an anonymous round it counts only where they gave none."""
    return answers.enter_answer(access, number, participant, body, save_id)


@router.get("/{round}/answers")
def list_answers(number: RoundId, access: Access) -> RevealedAnswers:
    """409 until the reveal."""
    return revealing.list_answers(access, number)


@router.get("/{round}/disagreement")
def get_disagreement(number: RoundId, access: Access) -> Disagreement:
    """For everyone in the session. 409 until the reveal."""
    return revealing.get_disagreement(access, number)


@router.get("/{round}/consensus")
def get_consensus(number: RoundId, access: Access) -> Consensus:
    """What every view funds, what the group does, and for a participant what their own does.

    For everyone in the session. 409 until the reveal.
    """
    return consensus.get_consensus(access, number)


@router.get("/{round}/motion")
def get_motion(number: RoundId, access: Access, computer: Computing) -> motions.Motion:
    """For a vote: the case for and against, and what each outcome would do in the current phase.

    A projector link may read this.
    """
    return motions.get_motion(access, computer, number)


@router.get("/{round}/compromise")
def get_compromise(number: RoundId, access: Access) -> RoundCompromise:
    """What each view of the weights funds and can lose, and their compromise, as last worked out.

    For everyone in the session, but a participant gets only their own view. 409 until the reveal.
    """
    return compromises.get_compromise(access, number)


@router.post("/{round}/compromise", status_code=202)
def ask_compromise(
    number: RoundId, body: AskCompromise, access: Access, services: Service
) -> RoundCompromise:
    """Works it out for the current phase, and the decision's portfolio or that of least regret."""
    compromises.ask_compromise(access, number, body.time_limit)
    services.runner.wake("advice")
    return compromises.get_compromise(access, number)


@router.get("/{round}/poolings")
def compare_poolings(
    number: RoundId,
    access: Access,
    computer: Computing,
    amount: Annotated[float, Query(gt=0, le=GREATEST_AMOUNT)] = USUAL_AMOUNT,
    parent: int | None = None,
) -> Poolings:
    """Each way to pool the round, side by side. 409 until the reveal."""
    return pooling.compare_poolings(access, computer, number, amount, parent)
