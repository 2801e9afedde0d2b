"""Changes that a caller asks for, as a new phase or as a preview."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from coreband.model.changes.kinds import AnyChange
from coreband.model.group.schemas import ApplyRound
from coreband.model.group.votes import RecordVote
from coreband.store.database import Database, Transaction
from coreband.store.tables import SessionRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.idempotency import IdempotentRequest, RepeatedRequestError
from coreband.workshop.phases.schemas import Phase
from coreband.workshop.phases.service import (
    PhaseOptions,
    PreparedPhase,
    append_phase,
    get_phase,
    prepare_next_phase,
    requested_phase,
    require_may_add_phase,
)
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.queue.service import enqueue
from coreband.workshop.room.pooling import (
    note_pooled,
    phase_with_rounds,
)
from coreband.workshop.room.queries import RoundVersion, round_versions
from coreband.workshop.room.revealing import RevealResults, reveal_results_of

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
    request: IdempotentRequest | None,
) -> Phase:
    """Adds a phase with these changes.

    Applying a closed round reveals it, since the model shows it.
    """

    def read_basis(db: Transaction, session: SessionRow) -> _Basis:
        require_may_add_phase(db, session, revision, request)
        phase = requested_phase(PhaseTree(db, session.id), session, parent, "parent")
        applied = [each.round for each in changes if isinstance(each, ApplyRound | RecordVote)]
        return _Basis(phase.number, round_versions(db, session.id, applied))

    def compute(basis: _Basis) -> tuple[PreparedPhase, dict[int, RevealResults]]:
        prepared = _prepare(computer, access.session_id, basis.parent, changes, revealing=True)
        return prepared, {
            number: computer.run(reveal_results_of, access.session_id, number, basis.parent)
            for number, version in basis.rounds.items()
            if version.state != "revealed"
        }

    try:
        with access.locking_after(read_basis, compute) as (db, session, (prepared, results)):
            session.advance()
            phase = append_phase(db, session, access.facilitator.username, prepared, options)
            for number in prepared.wording.rounds:
                note_pooled(db, session, number, phase, results.pop(number, None))
            if request:
                request.remember(phase)
    except RepeatedRequestError as repeat:
        return get_phase(access, repeat.number)
    return get_phase(access, phase.number)


def ask_preview(
    access: SessionAccess, computer: Computer, changes: Sequence[SessionChange], parent: int | None
) -> str:
    """Queues a preview, and returns the job's id. Flaws and contradictions are refused at once."""
    with access.reading() as (db, session):
        phase = requested_phase(PhaseTree(db, session.id), session, parent, "parent")
    prepared = _prepare(computer, session.id, phase.number, changes, revealing=False)
    with access.locking() as (db, _):
        return enqueue(db, "preview", phase, {"changes": prepared.changes})


def _prepare(
    computer: Computer,
    session_id: str,
    parent: int,
    changes: Sequence[SessionChange],
    *,
    revealing: bool,
) -> PreparedPhase:
    run = computer.run_as_job if len(changes) > MANY_CHANGES else computer.run
    return run(phase_from_changes, session_id, parent, list(changes), revealing)


@Computation
def phase_from_changes(
    database: Database,
    session_id: str,
    parent: int,
    requested: list[SessionChange],
    revealing: bool,
) -> PreparedPhase:
    """Prepares the phase. Unless `revealing`, a round that it applies must be revealed already."""
    plain = [change for change in requested if not isinstance(change, ApplyRound | RecordVote)]
    if len(plain) == len(requested):
        return prepare_next_phase(parent, load_phase_model(database, session_id, parent), plain)
    return phase_with_rounds(database, session_id, parent, requested, revealing=revealing)
