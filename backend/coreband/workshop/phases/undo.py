"""Moving a session's current phase, so that Undo and Redo can retrace each move."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import BaseModel, Field
from sqlalchemy import select

from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.errors import StateError

MOST_MOVES = 1_000

Direction = Literal["undo", "redo"]
_Stack = Annotated[list[int], Field(max_length=MOST_MOVES)]


class UndoHistory(BaseModel):
    """Two stacks of phase numbers. The last of each is where Undo or Redo leads next."""

    undo: _Stack
    redo: _Stack


def undo_history(db: Transaction, session: SessionRow) -> UndoHistory:
    """The stored history, or for a session that has none, one made up from its tree of phases.

    In that one, Undo goes to the parent, and Redo to the latest child that is not a what-if.
    """
    if session.undo_history is not None:
        return UndoHistory.model_validate(session.undo_history)
    links = select(PhaseRow.number, PhaseRow.parent, PhaseRow.what_if)
    rows = db.execute(links.filter_by(session_id=session.id).order_by(PhaseRow.number)).all()
    parents = {number: parent for number, parent, _ in rows if parent}
    children = {parent: number for number, parent, what_if in rows if parent and not what_if}

    def follow(links: Mapping[int, int], number: int | None) -> list[int]:
        stack: list[int] = []
        while number is not None and number in links and len(stack) < MOST_MOVES:
            number = links[number]
            stack.insert(0, number)
        return stack

    return UndoHistory(
        undo=follow(parents, session.current), redo=follow(children, session.current)
    )


def move_to(db: Transaction, session: SessionRow, number: int) -> None:
    """Makes a phase current. Undo can take the move back, and there is then nothing to redo."""
    if number != session.current:
        earlier = [*undo_history(db, session).undo, session.current] if session.current else []
        session.undo_history = UndoHistory(undo=earlier[-MOST_MOVES:], redo=[]).model_dump()
        session.current = number


def retrace(db: Transaction, session: SessionRow, direction: Direction) -> None:
    stacks = undo_history(db, session).model_dump()
    if not stacks[direction]:
        raise StateError(f"There is nothing to {direction}.")
    opposite = "redo" if direction == "undo" else "undo"
    stacks[opposite] = [*stacks[opposite], session.current][-MOST_MOVES:]
    session.current = stacks[direction].pop()
    session.undo_history = stacks
