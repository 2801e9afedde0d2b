"""The demo session, which goes through the four phases of the RPM paper's example."""

from coreband.model.demo import FIRST_LABEL, LATER_PHASES, demo_model
from coreband.model.solution.results import Solution
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.auth.access import FacilitatorCaller
from coreband.workshop.phases.service import (
    FollowUp,
    PhaseOptions,
    PreparedPhase,
    append_phase,
    prepare_first_phase,
    prepare_next_phase,
)
from coreband.workshop.sessions.service import open_session


def start_demo(db: Transaction, caller: FacilitatorCaller, prepared: PreparedPhase) -> str:
    session = open_session(db, caller, prepared.model["name"])
    phase = append_phase(db, session, caller.username, prepared, PhaseOptions(FIRST_LABEL))
    session.demo_phase = phase.number
    return session.id


def first_demo_phase() -> PreparedPhase:
    return prepare_first_phase(demo_model())


def continue_demo(session: SessionRow, done: PhaseRow, solution: Solution) -> FollowUp | None:
    """Returns the write that adds the demo's next phase, which needs the result of this one.

    Returns None for any other session, and once a facilitator has added a phase or moved `current`.
    """
    if not _is_untouched(session, done) or done.number > len(LATER_PHASES):
        return None
    script = LATER_PHASES[done.number - 1]
    prepared = prepare_next_phase(done.number, solution.model, script.changes(solution.result))

    def append(db: Transaction, locked: SessionRow) -> None:
        if _is_untouched(locked, done):
            phase = append_phase(db, locked, done.author, prepared, PhaseOptions(script.label))
            locked.demo_phase = phase.number

    return append


def _is_untouched(session: SessionRow, done: PhaseRow) -> bool:
    return done.number == session.demo_phase == session.last_number == session.current
