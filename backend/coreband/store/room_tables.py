"""The tables of participants, rounds and answers."""

from datetime import datetime
from typing import Literal

from sqlalchemy import JSON, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from coreband.model.group.schemas import RoundKind
from coreband.store.columns import Document, Row, goes_with, now

RoundState = Literal["open", "closed", "revealed"]


class ParticipantRow(Row):
    """A person in the room. Each of their devices has a token."""

    __tablename__ = "participants"

    id: Mapped[str] = mapped_column(primary_key=True)
    session_id: Mapped[str] = mapped_column(goes_with("sessions.id"), index=True)
    name: Mapped[str]
    may_weigh: Mapped[bool]
    may_score: Mapped[bool]
    invited: Mapped[bool] = mapped_column(default=False)
    joined: Mapped[bool] = mapped_column(default=False)

    def may_answer(self, kind: RoundKind) -> bool:
        return self.may_weigh if kind == "weights" else self.may_score


class RoundRow(Row):
    """One question put to the group. The question and its anonymity never change."""

    __tablename__ = "rounds"
    __table_args__ = (UniqueConstraint("session_id", "number"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    session_id: Mapped[str] = mapped_column(goes_with("sessions.id"))
    number: Mapped[int]
    kind: Mapped[RoundKind] = mapped_column(String)
    title: Mapped[str]
    anonymous: Mapped[bool]
    phase: Mapped[int]
    question: Mapped[Document] = mapped_column(deferred=True)
    share_size: Mapped[int | None]
    opened_at: Mapped[datetime] = mapped_column(default=now)

    state: Mapped[RoundState] = mapped_column(String, default="open")
    revision: Mapped[int]
    """The session's revision when there was last something new to see of it."""
    pooled_phase: Mapped[int | None]
    disagreement: Mapped[Document | None] = mapped_column(deferred=True)
    consensus: Mapped[Document | None] = mapped_column(deferred=True)
    """Both are worked out once for each reveal, because a whole room asks for them at once."""


class AnswerRow(Row):
    """One person's share and answer. It has no time and no serial number to give them away."""

    __tablename__ = "answers"

    round_id: Mapped[int] = mapped_column(goes_with("rounds.id"), primary_key=True)
    participant_id: Mapped[str] = mapped_column(primary_key=True)
    """No foreign key: an answer that vanished with a person would be known to be theirs."""
    hand: Mapped[str] = mapped_column(primary_key=True)
    """Who may read and change it. See workshop.room.ballots."""
    name: Mapped[str | None]
    filled: Mapped[int] = mapped_column(default=0)
    """How many cells are answered. A view of the weights counts as one."""
    share: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    content: Mapped[Document] = mapped_column(default=dict)


class ViewResultRow(Row):
    """What one view of a revealed round would fund. Equal views have one row."""

    __tablename__ = "view_results"

    round_id: Mapped[int] = mapped_column(goes_with("rounds.id"), primary_key=True)
    digest: Mapped[str] = mapped_column(primary_key=True)
    funding: Mapped[Document | None]
    failure: Mapped[Document | None]
