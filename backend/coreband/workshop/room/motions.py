"""What the room is shown of the project that it votes on, as things stand now."""

from pydantic import Field

from coreband.caching import LruCache
from coreband.model.group.cases import Case, case_for
from coreband.model.group.votes import VoteRecord
from coreband.store.database import Database
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.errors import StateError
from coreband.workshop.phases.tree import PhaseTree, load_phase_model, phase_key
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.room.outcomes import standing_votes
from coreband.workshop.room.queries import applied_round, find_round, question_of

_cases = LruCache[Case](200, lambda _: 1)


class Motion(Case):
    phase: int = Field(description="The current one, or the one before the outcome was recorded.")
    outcome: VoteRecord | None = Field(description="As it stands in the current phase.")


def get_motion(access: SessionAccess, computer: Computer, number: int) -> Motion:
    with access.watching() as (db, session):
        round_ = find_round(db, session.id, number)
        tree = PhaseTree(db, session.id, with_wording=True)
        if round_.kind != "vote":
            raise StateError(f"Round {number} is no vote.")
        (project,), phase = question_of(round_).projects, tree.get(session.current)
        standing = standing_votes(tree, phase.number)
        outcome = next((each for each in standing if each.round == number), None)
        if outcome:  # Show the case as it stood before the outcome became a rule.
            line = tree.lineage(phase.number)
            phase = tree.get(next(each for each in line if applied_round(each, round_)).parent)
        if project.id not in tree.model(phase).catalog.projects:
            raise StateError(f"{project.name} has been removed since round {number} opened.")
    case = _cases.get(
        (phase_key(phase), project.id),
        lambda: computer.run_as_job(case_in, session.id, phase.number, project.id),
    )
    return Motion(**dict(case), phase=phase.number, outcome=outcome)


@Computation
def case_in(database: Database, session_id: str, phase: int, project: str) -> Case:
    return case_for(load_phase_model(database, session_id, phase), project)
