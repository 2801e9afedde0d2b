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
from coreband.workshop.auth.access import SessionAccess, require_fresh, require_unsigned
from coreband.workshop.errors import NotFoundError, StateError
from coreband.workshop.idempotency import IdempotentRequest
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
WAITING_FOR_DISK = "Waiting, because the server's disk is full"

FollowUp = Callable[[Transaction, SessionRow], None]
"""A further write, made in the transaction that stores a phase's final result."""


@dataclass(frozen=True)
class PhaseOptions:
    label: str | None = None
    what_if: bool = False
    method: RequestedMethod = "auto"
    time_limit: float = DEFAULT_TIME_LIMIT


class PreparedPhase(BaseModel):
    """A new phase, checked and serialised, so that storing it takes little time under the lock."""

    parent: int | None
    model: Document
    changes: list[Document]
    wording: Wording


def prepare_phase(
    model: Model,
    parent: int | None,
    before: Model,
    changes: Sequence[Change],
    poolings: Sequence[tuple[PoolingRecord | VoteRecord, Sequence[Change]]] = (),
) -> PreparedPhase:
    """Prepares a phase with `model`, which `changes` made from the parent's model, `before`.

    `poolings` pairs each round that was applied with the changes that came from it.
    """
    weight_ranges(model)  # Refuses statements that contradict each other.
    return PreparedPhase(
        parent=parent,
        model=model.model_dump(mode="json", exclude_none=True),
        changes=[change.model_dump(mode="json") for change in changes],
        wording=wording_of(model, changes, before, poolings),
    )


def prepare_first_phase(model: Model) -> PreparedPhase:
    model = with_ids(model)
    return prepare_phase(model, None, model, [])


def prepare_next_phase(parent: int, before: Model, changes: Sequence[Change]) -> PreparedPhase:
    return prepare_phase(apply_changes(before, changes), parent, before, changes)


@Computation
def phase_from_model(_database: Database, model: Model) -> PreparedPhase:
    return prepare_first_phase(model)


def requested_phase(
    tree: PhaseTree, session: SessionRow, number: int | None, field: str
) -> PhaseRow:
    """The phase that a field of a request names, by default the current one."""
    try:
        return tree.get(session.current if number is None else number)
    except NotFoundError:
        raise InvalidInputError(Flaw(field, f"the session has no phase {number}")) from None


def require_may_add_phase(
    db: Transaction, session: SessionRow, revision: int | None, request: IdempotentRequest | None
) -> None:
    """A repeated request is noticed first, so that it is answered even after a sign-off."""
    if request:
        request.require_new(db, session, PhaseRow)
    require_unsigned(session)
    require_fresh(session, revision)


def append_phase(
    db: Transaction,
    session: SessionRow,
    author: str,
    prepared: PreparedPhase,
    options: PhaseOptions,
) -> PhaseRow:
    """Store a phase and its job. The caller holds the session's lock."""
    wording = prepared.wording
    session.last_number += 1
    phase = PhaseRow(
        session_id=session.id,
        number=session.last_number,
        parent=prepared.parent,
        label=(options.label or "").strip()
        or default_label(wording, first=prepared.parent is None),
        what_if=options.what_if and prepared.parent is not None,
        author=author,
        model=prepared.model,
        changes=prepared.changes,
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
    """Stops the phase's job. Any estimate that it has stored stays, and stays provisional."""
    with access.writing() as (db, session):
        phase = PhaseTree(db, session.id).get(number)
        if phase.state not in (*UNFINISHED, "cancelled"):
            raise StateError(f"Phase {number} has already ended. Its state is '{phase.state}'.")
        cancel_phase_job(db, phase)
        phase.state = "cancelled"
    return get_phase(access, number)


def stop_phase(access: SessionAccess, number: int) -> Phase:
    """Stops the phase's job, and makes its latest estimate final. A phase that is done stays so."""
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
            "result": tree.result_if_any(phase),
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
    """The progress of each unfinished phase, by session."""
    progress: dict[str, list[Progress]] = {session_id: [] for session_id in session_ids}
    jobs = phase_jobs(db, session_ids)
    full = bool(jobs) and database.is_full()  # A worker cannot store that as its stage.
    for session_id, number, stage, fraction in jobs:
        shown = WAITING_FOR_DISK if full else stage
        progress[session_id].append(Progress(phase=number, stage=shown, fraction=fraction))
    return progress
