"""Changes that a caller asks for, as a new phase or as a preview."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from coreband.model.changes.kinds import AnyChange
from coreband.model.group.schemas import ApplyRound
from coreband.model.group.votes import RecordVote
from coreband.store.database import Database, Transaction
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.auth.access import SessionAccess, require_fresh, require_unsigned
from coreband.workshop.idempotency import IdempotentRequest, RepeatedRequestError
from coreband.workshop.phases.schemas import Phase
from coreband.workshop.phases.service import (
    PhaseOptions,
    Step,
    append_phase,
    get_phase,
    named_phase,
    next_step,
)
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.queue.service import enqueue
from coreband.workshop.room.findings import Findings, findings_of
from coreband.workshop.room.pooling import (
    note_pooled,
    step_with_rounds,
)
from coreband.workshop.room.queries import RoundVersion, round_versions

SessionChange = Annotated[AnyChange | ApplyRound | RecordVote, Field(discriminator="kind")]

MANY_CHANGES = 300
"""Checking more would hold the GIL for longer than handing them to a worker does."""


class _Basis(NamedTuple):
    parent: int
    rounds: dict[int, RoundVersion]


def add_phase(
    access: SessionAccess,
    computer: Computer,
    changes: Sequence[SessionChange],
    options: PhaseOptions,
    *,
    parent: int | None,
    revision: int | None,
    request: IdempotentRequest | None = None,
) -> Phase:
    def look(db: Transaction, session: SessionRow) -> _Basis:
        if request:
            request.require_new(db, session, PhaseRow)
        require_unsigned(session)
        require_fresh(session, revision)
        phase = named_phase(PhaseTree(db, session.id), session, parent, "parent")
        applied = [each.round for each in changes if isinstance(each, ApplyRound | RecordVote)]
        return _Basis(phase.number, round_versions(db, session.id, applied))

    def compute(basis: _Basis) -> tuple[Step, dict[int, Findings]]:
        step = _step(computer, access.session_id, basis.parent, changes, revealing=True)
        return step, {
            number: computer.run(findings_of, access.session_id, number, basis.parent)
            for number, version in basis.rounds.items()
            if version.state != "revealed"
        }

    try:
        with access.locking_after(look, compute) as (db, session, (step, findings)):
            session.advance()
            phase = append_phase(db, session, access.facilitator.username, step, options)
            for number in step.wording.rounds:
                note_pooled(db, session, number, phase, findings.pop(number, None))
            if request:
                request.remember(phase)
    except RepeatedRequestError as repeat:
        return get_phase(access, repeat.number)
    return get_phase(access, phase.number)


def ask_preview(
    access: SessionAccess, computer: Computer, changes: Sequence[SessionChange], parent: int | None
) -> str:
    """Returns the job's id. Flawed changes and contradictions are refused at once."""
    with access.reading() as (db, session):
        phase = named_phase(PhaseTree(db, session.id), session, parent, "parent")
    step = _step(computer, session.id, phase.number, changes, revealing=False)
    with access.locking() as (db, _):
        return enqueue(db, "preview", phase, {"changes": step.changes})


def _step(
    computer: Computer,
    session_id: str,
    parent: int,
    changes: Sequence[SessionChange],
    *,
    revealing: bool,
) -> Step:
    run = computer.run_as_job if len(changes) > MANY_CHANGES else computer.run
    return run(step_from_changes, session_id, parent, list(changes), revealing)


@Computation
def step_from_changes(
    database: Database,
    session_id: str,
    parent: int,
    requested: list[SessionChange],
    revealing: bool,
) -> Step:
    """Only changes that apply a round involve the room. A preview is not `revealing`."""
    plain = [change for change in requested if not isinstance(change, ApplyRound | RecordVote)]
    if len(plain) == len(requested):
        return next_step(parent, load_phase_model(database, session_id, parent), plain)
    return step_with_rounds(database, session_id, parent, requested, revealing=revealing)
