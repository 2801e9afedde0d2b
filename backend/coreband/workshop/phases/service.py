"""Storing and reading a phase, and stopping or restarting its job."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from pydantic import BaseModel

from coreband.errors import Flaw, InvalidInputError
from coreband.model.changes import Change, apply_changes, with_ids
from coreband.model.group.votes import VoteRecord
from coreband.model.schema.model import Model
from coreband.model.solution.solver import weight_ranges
from coreband.store.columns import Document
from coreband.store.database import Database, Transaction
from coreband.store.tables import (
    PhaseRow,
    RequestedMethod,
    SessionRow,
)
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.errors import NotFoundError, StateError
from coreband.workshop.phases.outlines import phase_outline
from coreband.workshop.phases.schemas import Phase, PhaseSummary, PoolingRecord, Progress, Wording
from coreband.workshop.phases.tree import PhaseTree, has_result
from coreband.workshop.phases.undo import move_to
from coreband.workshop.phases.wording import default_label, wording_of
from coreband.workshop.queue.computations import Computation
from coreband.workshop.queue.service import (
    UNFINISHED,
    cancel_phase_job,
    enqueue,
    phase_jobs,
)

DEFAULT_TIME_LIMIT = 60
LONGEST_TIME_LIMIT = 3_600
WAITING_FOR_ROOM = "Waiting, because the server's disk is full"

Sequel = Callable[[Transaction, SessionRow], None]
"""Is called in the transaction that stores a phase's final result."""


@dataclass(frozen=True)
class PhaseOptions:
    label: str | None = None
    what_if: bool = False
    method: RequestedMethod = "auto"
    time_limit: float = DEFAULT_TIME_LIMIT


class Step(BaseModel):
    """A checked phase in the form that is stored, so that nothing is left to do under the lock."""

    parent: int | None
    model: Document
    changes: list[Document]
    wording: Wording


def checked_step(
    model: Model,
    parent: int | None,
    before: Model,
    changes: Sequence[Change],
    poolings: Sequence[tuple[PoolingRecord | VoteRecord, Sequence[Change]]] = (),
) -> Step:
    """`poolings` has each round that was applied, and those of the changes that came from it."""
    weight_ranges(model)  # Refuses statements that contradict each other.
    return Step(
        parent=parent,
        model=model.model_dump(mode="json", exclude_none=True),
        changes=[change.model_dump(mode="json") for change in changes],
        wording=wording_of(model, changes, before, poolings),
    )


def first_step(model: Model) -> Step:
    model = with_ids(model)
    return checked_step(model, None, model, [])


def next_step(parent: int, before: Model, changes: Sequence[Change]) -> Step:
    return checked_step(apply_changes(before, changes), parent, before, changes)


@Computation
def step_from_model(_database: Database, model: Model) -> Step:
    return first_step(model)


def named_phase(tree: PhaseTree, session: SessionRow, number: int | None, field: str) -> PhaseRow:
    """The phase that a field of a request names, by default the current one."""
    try:
        return tree.get(session.current if number is None else number)
    except NotFoundError:
        raise InvalidInputError(Flaw(field, f"the session has no phase {number}")) from None


def append_phase(
    db: Transaction, session: SessionRow, author: str, step: Step, options: PhaseOptions
) -> PhaseRow:
    """Store a phase and its job. The caller holds the session's lock."""
    wording = step.wording
    session.last_number += 1
    phase = PhaseRow(
        session_id=session.id,
        number=session.last_number,
        parent=step.parent,
        label=(options.label or "").strip() or default_label(wording, first=step.parent is None),
        what_if=options.what_if and step.parent is not None,
        author=author,
        model=step.model,
        changes=step.changes,
        wording=wording.model_dump(),
        requested_method=options.method,
        time_limit=options.time_limit,
    )
    db.add(phase)
    db.flush()
    enqueue(db, "phase", phase)
    if not phase.what_if:
        move_to(db, session, phase.number)
    session.edited_revision = session.revision
    return phase


def cancel_phase(access: SessionAccess, number: int) -> Phase:
    """A provisional result stays, and stays provisional."""
    with access.writing() as (db, session):
        phase = PhaseTree(db, session.id).get(number)
        if phase.state not in (*UNFINISHED, "cancelled"):
            raise StateError(f"Phase {number} has already ended. Its state is '{phase.state}'.")
        cancel_phase_job(db, phase)
        phase.state = "cancelled"
    return get_phase(access, number)


def stop_phase(access: SessionAccess, number: int) -> Phase:
    """The provisional result becomes the final one. A phase that is done stays as it is."""
    with access.writing() as (db, session):
        phase = PhaseTree(db, session.id).get(number)
        if phase.state == "failed" or not has_result(phase):
            raise StateError(
                f"Phase {number} has no estimate to use. Its state is '{phase.state}'."
            )
        cancel_phase_job(db, phase)
        phase.state = "done"
    return get_phase(access, number)


def retry_phase(
    access: SessionAccess, number: int, method: RequestedMethod | None, time_limit: float | None
) -> Phase:
    with access.deciding() as (db, session):
        phase = PhaseTree(db, session.id).get(number)
        if phase.state not in ("failed", "cancelled"):
            raise StateError(
                f"Only a failed or cancelled phase can be retried; phase {number} is {phase.state}."
            )
        phase.state, phase.failure = "queued", None
        phase.requested_method = method or phase.requested_method
        phase.time_limit = time_limit or phase.time_limit
        enqueue(db, "phase", phase)
    return get_phase(access, number)


def get_phase(access: SessionAccess, number: int) -> Phase:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        progress = progress_of(access.database, db, [session.id])[session.id]
        phase = tree.get(number)
        stored = {
            **dict(phase_summary(tree, phase, progress)),
            "model": tree.model(phase),
            "changes": phase.changes,
            "result": tree.result(phase) if has_result(phase) else None,
        }
    return Phase.model_validate(stored)


def phase_summary(tree: PhaseTree, phase: PhaseRow, progress: list[Progress]) -> PhaseSummary:
    stored = {
        field: getattr(phase, field) for field in PhaseSummary.model_fields if hasattr(phase, field)
    }
    return PhaseSummary(
        **stored,
        **phase.wording,
        progress=next((each for each in progress if each.phase == phase.number), None),
        outline=phase_outline(tree, phase),
    )


def progress_of(
    database: Database, db: Transaction, session_ids: Collection[str]
) -> dict[str, list[Progress]]:
    progress: dict[str, list[Progress]] = {session_id: [] for session_id in session_ids}
    jobs = phase_jobs(db, session_ids)
    full = bool(jobs) and database.is_full()  # A worker could not write that down itself.
    for session_id, number, stage, fraction in jobs:
        shown = WAITING_FOR_ROOM if full else stage
        progress[session_id].append(Progress(phase=number, stage=shown, fraction=fraction))
    return progress
