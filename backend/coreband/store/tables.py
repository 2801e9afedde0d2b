"""Every table. A change here needs a migration in alembic/versions."""

from datetime import datetime
from secrets import token_hex
from typing import Literal

from sqlalchemy import JSON, Double, ForeignKey, Index, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coreband.model.group.schemas import RoundKind
from coreband.model.solution.results import Method
from coreband.store.columns import CompressedJson, Document, Row, now, owned_by

RoundState = Literal["open", "closed", "revealed"]


class ParticipantRow(Row):
    """A person in the room. Each of their devices has a token."""

    __tablename__ = "participants"

    id: Mapped[str] = mapped_column(primary_key=True)
    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), index=True)
    name: Mapped[str]
    may_weigh: Mapped[bool]
    may_score: Mapped[bool]
    invited: Mapped[bool] = mapped_column(default=False)
    joined: Mapped[bool] = mapped_column(default=False)
    observer: Mapped[bool] = mapped_column(default=False)
    """Was left without rights individually. A change to everyone's rights skips such a person."""
    needs_new_link: Mapped[bool] = mapped_column(default=False)

    def may_answer(self, kind: RoundKind) -> bool:
        """The right to state weights is also the right to vote."""
        return self.may_score if kind == "scores" else self.may_weigh


class RoundRow(Row):
    """One question put to the group. The question and its anonymity never change."""

    __tablename__ = "rounds"
    __table_args__ = (UniqueConstraint("session_id", "number"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"))
    number: Mapped[int]
    kind: Mapped[RoundKind] = mapped_column(String)
    title: Mapped[str]
    anonymous: Mapped[bool]
    phase: Mapped[int]
    question: Mapped[Document] = mapped_column(deferred=True)
    share_size: Mapped[int | None]
    due: Mapped[int]
    """How many cells a finished answer has. A view of the weights or a vote counts as one."""
    opened_at: Mapped[datetime] = mapped_column(default=now)
    request_key: Mapped[str | None]
    request_digest: Mapped[str | None]

    state: Mapped[RoundState] = mapped_column(String, default="open")
    revision: Mapped[int]
    """The session's revision when the round's state or its results last changed."""
    pooled_in: Mapped[list[int]] = mapped_column(JSON, default=list)
    """The phases that have applied it since it was last open."""
    disagreement: Mapped[Document | None] = mapped_column(deferred=True)
    consensus: Mapped[Document | None] = mapped_column(deferred=True)
    """Like `disagreement`, it is stored at the reveal, because a whole room reads it at once."""
    compromise: Mapped[Document | None] = mapped_column(deferred=True)
    """See workshop.room.compromises. It can be worked out again, so archives leave it out."""


class AnswerRow(Row):
    """One person's answer to a round, and their share of its projects.

    It has no timestamp and no serial number, which could identify an anonymous author.
    """

    __tablename__ = "answers"

    round_id: Mapped[int] = mapped_column(owned_by("rounds.id"), primary_key=True)
    participant_id: Mapped[str] = mapped_column(primary_key=True)
    """Not a foreign key: an anonymous answer that vanished with a person would be seen as theirs.
    """
    source: Mapped[str] = mapped_column("hand", primary_key=True)
    """Who may read and change it. See workshop.room.answer_rows."""
    name: Mapped[str | None]
    filled: Mapped[int] = mapped_column(default=0)
    """How many cells are answered. A view of the weights or a vote counts as one."""
    share: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    content: Mapped[Document] = mapped_column(default=dict)


class ViewResultRow(Row):
    """What one person's view in a revealed round would fund. Equal views share a row."""

    __tablename__ = "view_results"

    round_id: Mapped[int] = mapped_column(owned_by("rounds.id"), primary_key=True)
    digest: Mapped[str] = mapped_column(primary_key=True)
    funding: Mapped[Document | None]
    failure: Mapped[Document | None]


State = Literal["queued", "running", "done", "failed", "cancelled"]
RequestedMethod = Literal["auto", "exact", "estimate"]
Lane = Literal["short", "long", "advice", "sweep", "consensus", "computation"]
JobKind = Literal[
    "phase", "preview", "assessment", "findings", "consensus", "compromise", "advice", "computation"
]


class InstallationRow(Row):
    """The one row of facts about this installation."""

    __tablename__ = "installation"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    first_account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    address: Mapped[str | None]
    demo_session_id: Mapped[str | None]


class AccountRow(Row):
    __tablename__ = "accounts"

    id: Mapped[int] = mapped_column(primary_key=True)
    username: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(default=now)


class TokenRow(Row):
    """A secret that we handed out, known only by its hash."""

    __tablename__ = "tokens"

    id: Mapped[str] = mapped_column(primary_key=True)
    hash: Mapped[str] = mapped_column(unique=True)
    kind: Mapped[str]
    name: Mapped[str | None]
    account_id: Mapped[int | None] = mapped_column(owned_by("accounts.id"), index=True)
    session_id: Mapped[str | None] = mapped_column(owned_by("sessions.id"), index=True)
    participant_id: Mapped[str | None] = mapped_column(
        owned_by(f"{ParticipantRow.__tablename__}.id"), index=True
    )
    created_at: Mapped[datetime] = mapped_column(default=now)
    expires_at: Mapped[datetime | None]


class RateLimitRow(Row):
    """Someone's recent wrong guesses. See workshop.auth.rate_limits."""

    __tablename__ = "attempts"

    key: Mapped[str] = mapped_column(primary_key=True)
    forgiven_at: Mapped[float] = mapped_column(Double, index=True)
    """When the last of them stops counting. It is in Unix time, which SQL can add to anywhere."""


class SessionRow(Row):
    """A workshop on one decision. Every write to a session or its parts locks this row first."""

    __tablename__ = "sessions"

    id: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    join_code: Mapped[str] = mapped_column(unique=True)
    locked: Mapped[bool] = mapped_column(default=False)
    """The join code admits nobody."""
    newcomers_may_weigh: Mapped[bool] = mapped_column(default=True)
    newcomers_may_score: Mapped[bool] = mapped_column(default=True)
    current: Mapped[int | None]
    """The number of the phase that the workshop is at. None until it has one."""
    undo_history: Mapped[Document | None]
    """See workshop.phases.undo."""
    last_number: Mapped[int] = mapped_column(default=0)
    """The number of the latest phase."""
    last_round: Mapped[int] = mapped_column(default=0)
    """A deleted round's number is never used again, since a phone may still hold answers to it."""
    revision: Mapped[int] = mapped_column(default=0)
    """Goes up whenever screens have something new to fetch."""
    edited_revision: Mapped[int] = mapped_column(default=0)
    """The revision at which a facilitator last added a phase or moved `current`."""
    draft_revision: Mapped[int] = mapped_column(default=0)
    demo_phase: Mapped[int | None]
    """In the demo, the last phase that its script has added."""
    archived: Mapped[bool] = mapped_column(default=False)
    signed_off: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)

    def advance(self) -> None:
        """Raises the revision, which tells every open screen to fetch again."""
        self.revision += 1
        self.updated_at = now()


class FacilitatorRow(Row):
    __tablename__ = "facilitators"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    account_id: Mapped[int] = mapped_column(owned_by("accounts.id"), primary_key=True, index=True)
    owner: Mapped[bool] = mapped_column(default=False)
    archived: Mapped[bool] = mapped_column(default=False)
    """A co-facilitator has taken it off their own list. The owner sets `SessionRow.archived`."""
    account: Mapped[AccountRow] = relationship(lazy="joined")


class PhaseRow(Row):
    """A model and its result. The model never changes, and the phase's job fills in the result."""

    __tablename__ = "phases"
    __table_args__ = (
        UniqueConstraint("session_id", "number"),
        UniqueConstraint("session_id", "request_key"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"))
    number: Mapped[int]
    parent: Mapped[int | None]
    label: Mapped[str]
    what_if: Mapped[bool]
    author: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    model: Mapped[Document] = mapped_column(CompressedJson, deferred=True)
    changes: Mapped[list[Document]] = mapped_column(CompressedJson, deferred=True)
    wording: Mapped[Document] = mapped_column(CompressedJson, deferred=True)
    requested_method: Mapped[RequestedMethod] = mapped_column(String)
    time_limit: Mapped[float]
    request_key: Mapped[str | None]
    request_digest: Mapped[str | None]
    """The idempotency key of the request that made it, and a hash of that request's body."""

    state: Mapped[State] = mapped_column(String, default="queued")
    method: Mapped[Method | None] = mapped_column(String)
    result: Mapped[Document | None] = mapped_column(CompressedJson, deferred=True)
    result_revision: Mapped[int] = mapped_column(default=0)
    checks: Mapped[Document | None] = mapped_column(deferred=True)
    """See workshop.advice.checks. They can be computed again, so an archive leaves them out."""
    spending: Mapped[list[Document]] = mapped_column(default=list)
    failure: Mapped[Document | None]


class PortfolioSetRow(Row):
    """A phase's portfolios and their measures. See workshop.phases.portfolio_sets."""

    __tablename__ = "portfolio_sets"

    phase_id: Mapped[int] = mapped_column(owned_by("phases.id"), primary_key=True)
    packed_bits: Mapped[bytes] = mapped_column("bits")
    packed_measures: Mapped[bytes] = mapped_column("measures", deferred=True)
    envelope: Mapped[Document | None]
    """See jobs.ancestors. A set that came in an archive or an upgrade has none."""


class JobRow(Row):
    """Work for a worker. The row is deleted once its outcome is delivered, or to cancel it."""

    __tablename__ = "jobs"
    __table_args__ = (Index(None, "state", "lane", "due_at"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=lambda: token_hex(12))
    kind: Mapped[JobKind] = mapped_column(String)
    session_id: Mapped[str | None] = mapped_column(owned_by("sessions.id"), index=True)
    phase_id: Mapped[int | None] = mapped_column(owned_by("phases.id"), index=True)
    """A computation has no session and no phase: it may be for a session that does not exist yet.
    """
    payload: Mapped[Document | None] = mapped_column("question", deferred=True)
    output: Mapped[Document | None] = mapped_column("answer")
    failure: Mapped[Document | None]
    created_at: Mapped[datetime] = mapped_column(default=now)

    state: Mapped[State] = mapped_column(String, default="queued")
    lane: Mapped[Lane] = mapped_column(String, default="short")
    due_at: Mapped[datetime] = mapped_column(default=now)
    waiting_since: Mapped[datetime | None]
    """When a phase began to wait for its ancestor, or when advice was last polled."""
    worker: Mapped[str | None]
    claim: Mapped[str | None]
    """A random token, new for each attempt. See workshop.queue.claims."""
    lease_ends_at: Mapped[datetime | None]
    lost_attempts: Mapped[int] = mapped_column(default=0)
    stage: Mapped[str] = mapped_column(default="Waiting its turn")
    fraction: Mapped[float] = mapped_column(default=0)


class DraftRow(Row):
    """A model being edited. It may be incomplete or invalid."""

    __tablename__ = "drafts"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    base: Mapped[int | None]
    model: Mapped[Document]
    author: Mapped[str]
    updated_at: Mapped[datetime]


class SetAsideDraftRow(Row):
    """A draft that an import has replaced."""

    __tablename__ = "set_aside_drafts"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    model: Mapped[Document]
    author: Mapped[str]
    replaced_by: Mapped[str]


class DecisionRow(Row):
    __tablename__ = "decisions"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    revision: Mapped[int]
    choice: Mapped[Document]


class ProjectListRow(Row):
    """The list that an organisation came with. Removing it keeps the row, for its revision."""

    __tablename__ = "project_lists"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    revision: Mapped[int]
    content: Mapped[Document | None]


class ImportChoicesRow(Row):
    """What was chosen in the session's last import. See sheets.reading.remembering."""

    __tablename__ = "import_choices"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    content: Mapped[Document]


class CoverRow(Row):
    """The words and the logo of the board paper."""

    __tablename__ = "covers"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    revision: Mapped[int]
    content: Mapped[Document]


class SaveRow(Row):
    """Records that a save with an idempotency key was applied. See workshop.saves."""

    __tablename__ = "saves"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    id: Mapped[str] = mapped_column(primary_key=True)


class DecisionRecordRow(Row):
    """A sign-off or a reopening, with the decision as it then stood."""

    __tablename__ = "decision_records"

    id: Mapped[int] = mapped_column(primary_key=True)
    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), index=True)
    action: Mapped[str]
    author: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)
    reason: Mapped[str | None]
    choice: Mapped[Document]
    assessment: Mapped[Document | None]


class ApprovedPlanRow(Row):
    """A copy of the signed-off decision that a session plans again from.

    It outlives the original.
    """

    __tablename__ = "approved_plans"

    session_id: Mapped[str] = mapped_column(owned_by("sessions.id"), primary_key=True)
    session_name: Mapped[str]
    author: Mapped[str]
    at: Mapped[datetime]
    plan: Mapped[Document]
    request_key: Mapped[str | None] = mapped_column(unique=True)
    request_digest: Mapped[str | None]
