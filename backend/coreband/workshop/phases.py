"""Adding phases, moving among them, and stopping or restarting their jobs."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import delete

from coreband.errors import Flaw, InvalidInputError
from coreband.model.changes import Change, apply_changes, with_ids
from coreband.model.schema.model import Model
from coreband.model.solution.solver import weight_ranges
from coreband.store.database import Transaction
from coreband.store.tables import JobRow, PhaseRow, RequestedMethod, SessionRow
from coreband.workshop.access import SessionAccess, require_fresh, start_deciding
from coreband.workshop.overview import phase_view, session_view
from coreband.workshop.phase_tree import UNFINISHED, PhaseTree
from coreband.workshop.queueing import queue_job
from coreband.workshop.refusals import NotFoundError, StateError
from coreband.workshop.repeats import KeyedRequest
from coreband.workshop.room.applying import SessionChange, apply_with_rounds, note_pooled
from coreband.workshop.sentences import default_label, wording_of
from coreband.workshop.views.findings import PoolingRecord
from coreband.workshop.views.phases import Phase
from coreband.workshop.views.sessions import Session

DEFAULT_TIME_LIMIT = 60
LONGEST_TIME_LIMIT = 3_600


@dataclass(frozen=True)
class PhaseOptions:
    label: str | None = None
    what_if: bool = False
    method: RequestedMethod = "auto"
    time_limit: float = DEFAULT_TIME_LIMIT


@dataclass(frozen=True)
class Step:
    """A checked model, and how it follows from its parent's."""

    model: Model
    parent: int | None
    before: Model
    changes: Sequence[Change]
    poolings: Sequence[tuple[PoolingRecord, Sequence[Change]]] = ()
    """Each round that was applied, and those of the changes that came from it."""


def first_step(model: Model) -> Step:
    model = with_ids(model)
    weight_ranges(model)  # Refuses statements that contradict each other.
    return Step(model, None, model, [])


def next_step(tree: PhaseTree, parent: PhaseRow, changes: Sequence[Change]) -> Step:
    before = tree.model(parent)
    model = apply_changes(before, changes)
    weight_ranges(model)
    return Step(model, parent.number, before, changes)


def requested_step(
    db: Transaction, tree: PhaseTree, parent: PhaseRow, requested: Sequence[SessionChange]
) -> Step:
    """As `next_step`, for changes that may apply a round."""
    before = tree.model(parent)
    model, changes, poolings = apply_with_rounds(db, parent.session_id, before, requested)
    weight_ranges(model)
    return Step(model, parent.number, before, changes, poolings)


def named_phase(tree: PhaseTree, session: SessionRow, number: int | None, field: str) -> PhaseRow:
    """The phase that a field of a request names, by default the current one."""
    try:
        return tree.get(session.current if number is None else number)
    except NotFoundError:
        raise InvalidInputError(Flaw(field, f"the session has no phase {number}")) from None


def append_phase(
    db: Transaction, session: SessionRow, author: str, step: Step, options: PhaseOptions
) -> int:
    """Store a phase and its job. The caller holds the session's lock."""
    wording = wording_of(step.model, step.changes, step.before, step.poolings)
    session.last_number += 1
    phase = PhaseRow(
        session_id=session.id,
        number=session.last_number,
        parent=step.parent,
        label=(options.label or "").strip() or default_label(wording, first=step.parent is None),
        what_if=options.what_if and step.parent is not None,
        author=author,
        model=step.model.model_dump(mode="json", exclude_none=True),
        changes=[change.model_dump(mode="json") for change in step.changes],
        wording=wording.model_dump(),
        requested_method=options.method,
        time_limit=options.time_limit,
    )
    db.add(phase)
    db.flush()
    queue_job(db, JobRow(kind="phase", session_id=session.id, phase_id=phase.id))
    for record, _ in step.poolings:
        note_pooled(db, session, record.round, phase)
    if not phase.what_if:
        session.current = phase.number
    session.edited_revision = session.revision
    return phase.number


def add_phase(
    access: SessionAccess,
    changes: Sequence[SessionChange],
    options: PhaseOptions,
    *,
    parent: int | None,
    revision: int | None,
    request: KeyedRequest | None = None,
) -> Phase:
    with access.locking() as (db, session):
        if request and (earlier := request.earlier_phase(db, session)):
            return phase_view(db, session, earlier)
        start_deciding(session)
        require_fresh(session, revision)
        tree = PhaseTree(db, session.id)
        step = requested_step(db, tree, named_phase(tree, session, parent, "parent"), changes)
        number = append_phase(db, session, access.facilitator.username, step, options)
        if request:
            request.remember(db, session, number)
        return phase_view(db, session, number)


def move_current(access: SessionAccess, number: int, revision: int | None) -> Session:
    """Undo, redo, or take up a what-if. No phase is ever removed."""
    with access.deciding() as (db, session):
        require_fresh(session, revision)
        session.current = named_phase(PhaseTree(db, session.id), session, number, "number").number
        session.edited_revision = session.revision
        return session_view(db, session)


def cancel_phase(access: SessionAccess, number: int) -> Phase:
    """A provisional result stays, and stays provisional."""
    with access.writing() as (db, session):
        phase = PhaseTree(db, session.id).get(number)
        if phase.state not in (*UNFINISHED, "cancelled"):
            raise StateError(f"Phase {number} has already ended. Its state is '{phase.state}'.")
        db.execute(delete(JobRow).where(JobRow.phase_id == phase.id, JobRow.kind == "phase"))
        phase.state = "cancelled"
        return phase_view(db, session, number)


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
        queue_job(db, JobRow(kind="phase", session_id=session.id, phase_id=phase.id))
        return phase_view(db, session, number)
