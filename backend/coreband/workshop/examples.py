"""The examples to start from, and the demo that walks through the paper's four phases."""

from coreband.errors import Flaw, InvalidInputError
from coreband.model.demo import EXAMPLES, FIRST_LABEL, LATER_PHASES, demo_model
from coreband.model.schema.model import Model
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.callers import FacilitatorCaller
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.phases import PhaseOptions, append_phase, first_step, next_step
from coreband.workshop.sessions import open_session
from coreband.workshop.views.sessions import Example


def list_examples() -> list[Example]:
    return [
        Example(id=each.id, name=each.model().name or each.id, summary=each.summary)
        for each in EXAMPLES.values()
    ]


def example_model(example: str) -> Model:
    if example not in EXAMPLES:
        raise InvalidInputError(Flaw("example", f"must be one of {', '.join(EXAMPLES)}"))
    return EXAMPLES[example].model()


def start_demo(db: Transaction, caller: FacilitatorCaller) -> str:
    model = demo_model()
    session = open_session(db, caller, model.name)
    options = PhaseOptions(FIRST_LABEL)
    session.demo_phase = append_phase(db, session, caller.username, first_step(model), options)
    return session.id


def continue_demo(db: Transaction, session: SessionRow, done: PhaseRow) -> None:
    """Each phase of the demo needs the result before it. The script yields to a facilitator."""
    untouched = done.number == session.demo_phase == session.last_number == session.current
    if not untouched or done.number > len(LATER_PHASES):
        return
    script, tree = LATER_PHASES[done.number - 1], PhaseTree(db, session.id)
    step = next_step(tree, done, script.changes(tree.result(done)))
    session.demo_phase = append_phase(db, session, done.author, step, PhaseOptions(script.label))
