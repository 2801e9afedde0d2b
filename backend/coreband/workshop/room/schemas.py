"""The room: who is in it, the rounds put to them, and what a revealed round shows."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from coreband.model.formulation import WeightRange
from coreband.model.group.disagreement import Dispute, RankSpread, Sides
from coreband.model.group.schemas import (
    ApplyRound,
    PoolingEffect,
    Question,
    RoundKind,
    Scores,
    Vote,
)
from coreband.model.group.votes import VoteCount
from coreband.model.schema.criteria import Score
from coreband.model.schema.fields import unused
from coreband.model.schema.statements import View
from coreband.store.tables import RoundState
from coreband.workshop.errors import Failure


class Rights(BaseModel):
    """Someone with neither right is an observer."""

    may_weigh: bool
    may_score: bool


class Participant(Rights):
    id: str
    name: str
    invited: bool = Field(description="Has a personal link.")
    joined: bool = Field(description="False until that link is first opened.")
    needs_new_link: bool = Field(
        description="A facilitator who has since left made their link, or may have."
    )


class InvitedParticipant(Participant):
    invitation: str = Field(description="The secret for `POST /join`. It is shown this once.")
    url: str


class Joined(BaseModel):
    token: str = Field(description="This device's bearer token.")
    session: str = Field(description="The session's id.")
    participant: Participant


class RoundSummary(BaseModel):
    id: int = Field(description="1 for the session's first round, and so on.")
    kind: RoundKind
    title: str
    project: str | None = Field(
        default=None, exclude_if=unused, description="For a vote, the project that it is on."
    )
    anonymous: bool
    state: RoundState
    phase: int = Field(description="The phase that the question was taken from.")
    share_size: int | None = Field(description="How many projects each person is dealt.")
    opened_at: datetime
    pooled_phase: int | None = Field(
        description="The latest phase that applied it, of those that lead to the current one."
    )
    revision: int = Field(description="Changes with its state, disagreement or consensus.")


class Round(RoundSummary):
    question: Question


class Turnout(BaseModel):
    round: int
    answered: int = Field(description="People who have answered at least in part.")
    eligible: int = Field(description="People who now have the right to answer.")
    asked: int = Field(description="The eligible, and those who answered before losing the right.")
    finished: int | None = Field(
        description="People who have answered all that was put to them. Null for anonymous "
        "scores from an archive."
    )
    cells: int = Field(description='Scores given so far, with each "don\'t know".')


class Room(BaseModel):
    """Nothing here names a person, so the projector may read it."""

    join_code: str
    join_url: str = Field(description="For a QR code.")
    reachable: bool = Field(description="False when `join_url` works only on the server itself.")
    locked: bool = Field(description="The code admits nobody. Personal links still do.")
    newcomers: Rights = Field(description="The rights of those who join by the code.")
    participants: int = Field(description="How many have joined.")
    rounds: list[RoundSummary]
    turnout: list[Turnout] = Field(description="One for each round.")


class OpenRound(BaseModel):
    round: int
    question: Question
    may_answer: bool
    share: list[str] | None = Field(
        description="The projects dealt to you, or null for all. In an anonymous round it is "
        "empty while another of your devices holds them."
    )


class Seat(BaseModel):
    """All that a phone needs to put its questions."""

    session_name: str
    signed_off: bool
    participant: Participant
    rounds: list[RoundSummary]
    open_rounds: list[OpenRound]
    tallies: dict[int, list[VoteCount]] = Field(
        default={},
        exclude_if=unused,
        description="The tally of the latest revealed vote, under its round's id.",
    )
    outcomes: dict[int, str] = Field(
        default={}, exclude_if=unused, description="By round: each vote's outcome that stands."
    )


class SavedAnswer(BaseModel):
    weights: View
    scores: Scores
    comments: dict[str, str]
    vote: Vote | None = Field(default=None, exclude_if=unused)
    sequence: int = Field(description="The highest sequence number so far. Send a higher one next.")
    elsewhere: bool = Field(
        description="It is anonymous and was given on another device, which alone can see it."
    )


class EnteredAnswer(SavedAnswer):
    share: list[str] | None = Field(
        description="The projects to put to them, or null for all. In an anonymous round these "
        "are drawn apart from the share on their phone."
    )


class Receipt(BaseModel):
    """The answer is stored."""

    sequence: int = Field(description="The highest sequence number that has arrived.")
    ignored: int = Field(description="How many of its parts already had a later answer.")


class ProjectCoverage(BaseModel):
    project: str
    dealt: int | None = Field(description="How many shares hold it; null if anonymous or none.")
    answered: int = Field(description="How many people have scored it on some criterion.")


class PersonProgress(BaseModel):
    participant: str
    name: str
    begun: bool
    done: int = Field(description="Projects answered in full, or 1 for weights or a vote.")
    due: int


class Coverage(Turnout):
    projects: list[ProjectCoverage]
    people: list[PersonProgress] | None = Field(description="Null in an anonymous round.")


class Given(BaseModel):
    name: str | None = Field(description="Null in an anonymous round.")
    entered: bool = Field(description="By a facilitator. Always false in an anonymous round.")


class GivenView(Given):
    statements: View
    texts: list[str]


class GivenScore(Given):
    project: str
    option: str | None = Field(default=None, exclude_if=unused)
    criterion: str
    score: Score | None


class GivenComment(Given):
    project: str
    text: str


class GivenVote(Given):
    vote: Vote


class RevealedAnswers(BaseModel):
    """Each list is sorted by content, so its order tells nothing of who or when."""

    views: list[GivenView]
    scores: list[GivenScore]
    comments: list[GivenComment]
    votes: list[GivenVote] = Field(default=[], exclude_if=unused)


class Disagreement(BaseModel):
    answers: int
    ranks: list[RankSpread] = Field(description="For a weights round.")
    disputes: list[Dispute] = Field(description="Among borderline projects, the widest first.")
    tally: list[VoteCount] = Field(default=[], exclude_if=unused, description="For a vote.")
    sides: Sides | None = Field(default=None, exclude_if=unused, description="For a pair.")


class PoolingOption(BaseModel):
    change: ApplyRound = Field(description="Send it to `preview` or to `phases`.")
    effect: PoolingEffect | None
    failure: Failure | None = Field(description="Why not, such as the conflict between views.")


class Poolings(BaseModel):
    parent: int
    weights: list[WeightRange] = Field(description="As they stand in the parent.")
    options: list[PoolingOption] = Field(description="`cover` comes first.")


class Funding(BaseModel):
    """What one view, or the pooled answers, would fund."""

    exact: bool = Field(description="If not, the statuses outside `proven` are estimates.")
    too_early: bool = Field(
        default=False, description="Only the statuses in `proven` are known, and listed."
    )
    core: list[str]
    borderline: list[str]
    proven: list[str]
    chosen: list[str] = Field(
        default=[],
        exclude_if=unused,
        description="The projects that the room has settled or decided.",
    )
    portfolio: list[str] = Field(description="The minimax regret portfolio.")
    options: dict[str, str] = Field(
        default={}, exclude_if=unused, description="By project: its option, if that is core."
    )


class Consensus(BaseModel):
    """What each view of a round would fund. While it is `computing`, poll every few seconds."""

    state: Literal["computing", "done", "failed"]
    failure: Failure | None
    phase: int = Field(description="The phase that the views are tried on.")
    names: dict[str, str] = Field(description="Of the projects, by id.")
    option_names: dict[str, dict[str, str]] = Field(
        default={}, exclude_if=unused, description="By project, then id."
    )
    views: int
    computed: int
    left_out: int = Field(description="Views with no result, as when statements exclude them.")
    estimated: int = Field(default=0, description="Views whose result is an estimate.")
    core_in_every_view: list[str] = Field(description="Empty until `done`.")
    unproven: list[str] = Field(description="Those of them that an estimate leaves in doubt.")
    chosen: list[str] = Field(
        default=[], exclude_if=unused, description="What the room had settled or decided by then."
    )
    pooled: Funding | None = Field(description="The group's result. Its core may be smaller.")
    pooled_phase: int | None = Field(
        description="The phase that `pooled` is from. If null, the answers were pooled by `cover`."
    )
    own: Funding | None = Field(description="For a participant who answered, once computed.")
    own_failure: Failure | None
