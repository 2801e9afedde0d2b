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
    """A question for the participants about the current phase's model."""

    kind: RoundKind
    anonymous: bool = True
    title: Name | None = None
    projects: Annotated[
        Literal["all", "borderline"] | SomeIds,
        one_message('must be "all", "borderline" or a list of one or more ids'),
    ] = "all"
    criteria: SomeIds | None = Field(
        default=None, description="The criteria to score. By default all."
    )
    share_size: Whole | None = Field(
        default=None, ge=1, le=MOST_PROJECTS, description="Deal each person so many projects."
    )
    options: dict[Id, SomeIds] = Field(
        default={}, description="By project: the options to score. By default all."
    )
    objective: Id | None = Field(
        default=None,
        description="The objective whose members are weighed. By default, the top of the tree.",
    )
    project: Id | None = Field(default=None, description="The project that a vote is on.")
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
        default=None,
        lt=2**63,
        description="Count up with each request. A score or view that was saved with a higher "
        "number is then not overwritten by a request that arrives late.",
    )


class AskCompromise(Part):
    time_limit: Number | None = Field(
        default=None,
        gt=0,
        le=60,
        description="Seconds to search further, if the compromise is not yet proven.",
    )


@router.post("", status_code=201)
def open_round(body: NewRound, access: Access, key: IdempotencyKey = None) -> Round:
    """Opens a round, which asks the participants for weights, scores or a vote.

    A vote closes any other open vote, but answers 409 if that is on the same project.
    """
    request = IdempotentRequest.of(key, body)
    return rounds.open_round(access, rounds.RoundOptions(**dict(body)), request)


@router.get("/{round}")
def get_round(number: RoundId, access: Access) -> Round:
    """Returns a round and its question. Everyone in the session may read this.

    `room` and `seat` list the rounds.
    """
    return rounds.get_round(access, number)


@router.delete("/{round}", status_code=204)
def delete_round(number: RoundId, access: Access) -> None:
    """Deletes a round. Answers 409 if it has an answer or a comment, or has been applied."""
    rounds.delete_round(access, number)


@router.post("/{round}/close")
def close_round(number: RoundId, access: Access) -> Round:
    """Closes a round to answers. They stay hidden until it is revealed."""
    return rounds.close_round(access, number)


@router.post("/{round}/reveal")
def reveal_round(number: RoundId, access: Access, computer: Computing) -> Round:
    """Reveals a round's answers, and starts to compute its consensus. It closes an open one."""
    return rounds.reveal_round(access, computer, number)


@router.post("/{round}/reopen")
def reopen_round(number: RoundId, access: Access) -> Round:
    """Opens a round again. Its answers stay, and are hidden until the next reveal."""
    return rounds.reopen_round(access, number)


@router.get("/{round}/coverage")
def get_coverage(number: RoundId, access: Access) -> Coverage:
    """Returns how far the answering has got, by project and in a named round by person.

    A projector may read this, without the people.
    """
    return turnout.get_coverage(access, number)


@router.post("/{round}/share", status_code=204)
def take_share(number: RoundId, access: Access) -> None:
    """For a participant: moves the projects dealt to them in an anonymous round to this device.

    Answers 409 once another of their devices has answered.
    """
    shares.take_share(access, number)


@router.get("/{round}/answer")
def get_answer(number: RoundId, access: Access) -> SavedAnswer:
    """For a participant: returns their own answer, which is empty if they have given none."""
    return answers.get_answer(access, number)


@router.put("/{round}/answer")
async def save_answer(
    session: Id, number: RoundId, body: NumberedAnswer, credentials: Presented
) -> Receipt:
    """For a participant: saves their answer, or a part of it. What it leaves out stays as it was.

    Answers 409 once the round is closed, and 422 `conflict` if the weights contradict each other.
    """
    return await credentials.submit(session, number, body, body.sequence)


@router.get("/{round}/answers/{participant}")
def get_entered_answer(number: RoundId, participant: Id, access: Access) -> EnteredAnswer:
    """Returns what facilitators have entered for a participant, never what they gave themselves."""
    return answers.get_entered_answer(access, number, participant)


@router.put("/{round}/answers/{participant}")
def enter_answer(
    number: RoundId, participant: Id, body: Answer, access: Access, save_id: SaveId
) -> SavedAnswer:
    """Saves an answer on a participant's behalf.

    In an anonymous round it counts only where they have given none themselves.
    """
    return answers.enter_answer(access, number, participant, body, save_id)


@router.get("/{round}/answers")
def list_answers(number: RoundId, access: Access) -> RevealedAnswers:
    """Returns the answers to a round. Answers 409 until the round is revealed."""
    return revealing.list_answers(access, number)


@router.get("/{round}/disagreement")
def get_disagreement(number: RoundId, access: Access) -> Disagreement:
    """Returns where a round's answers differ, or the tally of a vote.

    Everyone in the session may read this. Answers 409 until the round is revealed.
    """
    return revealing.get_disagreement(access, number)


@router.get("/{round}/consensus")
def get_consensus(number: RoundId, access: Access) -> Consensus:
    """Returns what every person's view would fund, and what the pooled answers would.

    Everyone in the session may read this, and a participant also gets their own view's result.
    Answers 409 until the round is revealed.
    """
    return consensus.get_consensus(access, number)


@router.get("/{round}/motion")
def get_motion(number: RoundId, access: Access, computer: Computing) -> motions.Motion:
    """For a vote: returns the case for and against the project, and what each outcome would do.

    A projector may read this.
    """
    return motions.get_motion(access, computer, number)


@router.get("/{round}/compromise")
def get_compromise(number: RoundId, access: Access) -> RoundCompromise:
    """Returns what each view of the weights would fund and can lose, and their compromise.

    It is as last computed by a POST to this path. Everyone in the session may read it, but a
    participant gets only their own view. Answers 409 until the round is revealed.
    """
    return compromises.get_compromise(access, number)


@router.post("/{round}/compromise", status_code=202)
def ask_compromise(
    number: RoundId, body: AskCompromise, access: Access, services: Service
) -> RoundCompromise:
    """Starts to compute a revealed weights round's compromise. Poll until `computing` is false.

    It is for the current phase, and is compared with the decision or else the minimax regret
    portfolio.
    """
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
    """Shows what each way to pool a round's answers would do to the `parent` phase.

    That is the current phase by default. `amount` is for the pooling `centre`. Answers 409 until
    the round is revealed.
    """
    return pooling.compare_poolings(access, computer, number, amount, parent)
