"""What each line of an archive holds. Every later release must read what these describe."""

from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, AwareDatetime, ConfigDict, Field, JsonValue

from coreband.model.changes import Change
from coreband.model.group.schemas import Answer, Question, RoundKind
from coreband.model.schema.fields import Id, Name, Number, Part, Text, unused
from coreband.model.schema.model import Model
from coreband.model.solution.results import Method, Result
from coreband.sheets.reading.remembering import Memory
from coreband.store.tables import RequestedMethod, RoundState, State
from coreband.workshop.decisions.schemas import Choice, DecisionRecord
from coreband.workshop.errors import Failure
from coreband.workshop.exports.report.cover import CoverWithLogo
from coreband.workshop.lists.schemas import ProjectList
from coreband.workshop.phases.schemas import Wording
from coreband.workshop.phases.service import LONGEST_TIME_LIMIT
from coreband.workshop.phases.undo import UndoHistory
from coreband.workshop.replanning.schemas import ApprovedPlan
from coreband.workshop.room.participants import MOST_PARTICIPANTS
from coreband.workshop.room.schemas import Consensus, Disagreement, Funding

FORMAT = 1


def _within_reason(moment: datetime) -> datetime:
    if not 1970 <= moment.year < 9000:
        raise ValueError("must lie between the years 1970 and 9000")
    return moment.astimezone(UTC)


Moment = Annotated[AwareDatetime, AfterValidator(_within_reason)]
Count = Annotated[int, Field(strict=True, ge=0, lt=2**31)]


class Header(Part):
    kind: Literal["coreband-archive"] = "coreband-archive"
    format: Count
    written_by: Name
    name: Text
    created_at: Moment


class PhaseLine(Part):
    kind: Literal["phase"] = "phase"
    number: Count
    parent: Count | None
    label: Text
    what_if: bool
    author: Name
    created_at: Moment
    model: Model
    changes: list[Change]
    wording: Wording
    requested_method: RequestedMethod
    time_limit: Annotated[Number, Field(gt=0, le=LONGEST_TIME_LIMIT)]
    state: State
    method: Method | None
    result: Result | None
    failure: Failure | None


class PortfoliosLine(Part):
    """Some of the last phase's portfolios: packed bits, and little-endian doubles by name."""

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    kind: Literal["portfolios"] = "portfolios"
    bits: bytes
    measures: dict[Id, bytes]


class Person(Part):
    name: Name
    may_weigh: bool
    may_score: bool


class PeopleLine(Part):
    kind: Literal["people"] = "people"
    people: list[Person] = Field(max_length=MOST_PARTICIPANTS)


class Answers(Part):
    """In a named round, one person's. In an anonymous one, parts of several people's."""

    name: Name | None = None
    person: Count | None = Field(default=None, description="Their place among the people.")
    own: Answer
    entered: Answer = Answer()


class Findings(Part):
    """What a revealed round showed."""

    answers: list[Answers] = Field(max_length=100_000)
    disagreement: Disagreement
    consensus: Consensus
    covering: Funding | None


class RoundLine(Part):
    kind: Literal["round"] = "round"
    number: Count
    asks_for: RoundKind
    title: Name
    anonymous: bool
    phase: Count
    question: Question
    share_size: Annotated[Count, Field(ge=1)] | None
    opened_at: Moment
    state: RoundState
    pooled_phase: Count | None
    findings: Findings | None


class SavedDraft(Part):
    base: Count | None
    model: dict[str, JsonValue]
    author: Name
    updated_at: Moment


class SavedRecord(DecisionRecord):
    author: Name
    at: Moment
    reason: Text | None


class SavedApproval(ApprovedPlan):
    session_name: Text
    author: Name
    at: Moment


class SessionLine(Part):
    """It comes last, so an archive that lacks it has been cut short."""

    kind: Literal["session"] = "session"
    current: Count | None
    undo_history: UndoHistory | None = None
    draft: SavedDraft | None
    choice: Choice | None
    record: list[SavedRecord]
    approved: SavedApproval | None = Field(default=None, exclude_if=unused)
    cover: CoverWithLogo | None = Field(default=None, exclude_if=unused)
    project_list: ProjectList | None = Field(default=None, exclude_if=unused)
    import_choices: Memory | None = Field(default=None, exclude_if=unused)


Line = Header | PhaseLine | PortfoliosLine | PeopleLine | RoundLine | SessionLine
