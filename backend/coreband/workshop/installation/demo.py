"""The demo session, which walks through the paper's four phases."""

from coreband.model.demo import FIRST_LABEL, LATER_PHASES, demo_model
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.auth.access import FacilitatorCaller
from coreband.workshop.phases.service import PhaseOptions, append_phase, first_step, next_step
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.sessions.service import open_session


def start_demo(db: Transaction, caller: FacilitatorCaller) -> str:
    model = demo_model()
    session = open_session(db, caller, model.name)
    options = PhaseOptions(FIRST_LABEL)
    phase = append_phase(db, session, caller.username, first_step(model), options)
    session.demo_phase = phase.number
    return session.id


def continue_demo(db: Transaction, session: SessionRow, done: PhaseRow) -> None:
    """Each phase of the demo needs the result before it. The script yields to a facilitator."""
    untouched = done.number == session.demo_phase == session.last_number == session.current
    if not untouched or done.number > len(LATER_PHASES):
        return
    script, tree = LATER_PHASES[done.number - 1], PhaseTree(db, session.id)
    step = next_step(tree, done, script.changes(tree.result(done)))
    phase = append_phase(db, session, done.author, step, PhaseOptions(script.label))
    session.demo_phase = phase.number
