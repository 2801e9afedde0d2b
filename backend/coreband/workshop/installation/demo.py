"""The demo session, which walks through the paper's four phases."""

from coreband.model.demo import FIRST_LABEL, LATER_PHASES, demo_model
from coreband.model.solution.results import Solution
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.auth.access import FacilitatorCaller
from coreband.workshop.phases.service import (
    PhaseOptions,
    Sequel,
    Step,
    append_phase,
    first_step,
    next_step,
)
from coreband.workshop.sessions.service import open_session


def start_demo(db: Transaction, caller: FacilitatorCaller, step: Step) -> str:
    session = open_session(db, caller, step.model["name"])
    phase = append_phase(db, session, caller.username, step, PhaseOptions(FIRST_LABEL))
    session.demo_phase = phase.number
    return session.id


def first_demo_step() -> Step:
    return first_step(demo_model())


def continue_demo(session: SessionRow, done: PhaseRow, solution: Solution) -> Sequel | None:
    """Each phase of the demo needs the result before it. The script yields to a facilitator."""
    if not _is_untouched(session, done) or done.number > len(LATER_PHASES):
        return None
    script = LATER_PHASES[done.number - 1]
    step = next_step(done.number, solution.model, script.changes(solution.result))

    def append(db: Transaction, locked: SessionRow) -> None:
        if _is_untouched(locked, done):
            phase = append_phase(db, locked, done.author, step, PhaseOptions(script.label))
            locked.demo_phase = phase.number

    return append


def _is_untouched(session: SessionRow, done: PhaseRow) -> bool:
    return done.number == session.demo_phase == session.last_number == session.current
