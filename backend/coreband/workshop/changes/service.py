"""Changes that a caller asks for, as a new phase or as a preview."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from coreband.model.changes.kinds import AnyChange
from coreband.model.group.schemas import ApplyRound
from coreband.sheets.reading.grid import Sheet
from coreband.sheets.reading.plan import Plan
from coreband.sheets.reading.preview import ImportPreview, preview
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow
from coreband.workshop.auth.access import SessionAccess, require_fresh, start_deciding
from coreband.workshop.changes.idempotency import IdempotentRequest
from coreband.workshop.phases.schemas import Phase
from coreband.workshop.phases.service import (
    PhaseOptions,
    Step,
    append_phase,
    named_phase,
    next_step,
    phase_response,
)
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.queue.service import enqueue
from coreband.workshop.room.pooling import (
    note_pooled,
    step_with_rounds,
)
from coreband.workshop.room.queries import revealed_round

SessionChange = Annotated[AnyChange | ApplyRound, Field(discriminator="kind")]


def add_phase(
    access: SessionAccess,
    changes: Sequence[SessionChange],
    options: PhaseOptions,
    *,
    parent: int | None,
    revision: int | None,
    request: IdempotentRequest | None = None,
) -> Phase:
    with access.locking() as (db, session):
        if request and (earlier := request.earlier_phase(db, session)):
            return phase_response(db, session, earlier)
        start_deciding(session)
        require_fresh(session, revision)
        tree = PhaseTree(db, session.id)
        step = _step(db, tree, named_phase(tree, session, parent, "parent"), changes)
        phase = append_phase(db, session, access.facilitator.username, step, options)
        for record, _ in step.poolings:
            note_pooled(db, session, record.round, phase)
        if request:
            request.remember(db, session, phase.number)
        return phase_response(db, session, phase.number)


def ask_preview(access: SessionAccess, changes: Sequence[SessionChange], parent: int | None) -> str:
    """Returns the job's id. Flawed changes and contradictions are refused at once."""
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase = named_phase(tree, session, parent, "parent")
        for change in changes:
            if isinstance(change, ApplyRound):
                revealed_round(db, session.id, change.round)
        step = _step(db, tree, phase, changes)
    payload = {"changes": [change.model_dump(mode="json") for change in step.changes]}
    with access.locking() as (db, _):
        return enqueue(db, "preview", phase, payload)


def preview_update(
    access: SessionAccess, sheet: Sheet, plan: Plan, parent: int | None
) -> ImportPreview:
    """A session with no phase yet has nothing to update, so the sheet is read as a first one."""
    base = None
    with access.reading() as (db, session):
        if parent is not None or session.current is not None:
            tree = PhaseTree(db, session.id)
            base = tree.model(named_phase(tree, session, parent, "parent"))
    return preview(sheet, plan, base)


def _step(
    db: Transaction, tree: PhaseTree, parent: PhaseRow, requested: Sequence[SessionChange]
) -> Step:
    """Only changes that apply a round involve the room."""
    plain = [change for change in requested if not isinstance(change, ApplyRound)]
    if len(plain) == len(requested):
        return next_step(tree, parent, plain)
    return step_with_rounds(db, tree, parent, requested)
