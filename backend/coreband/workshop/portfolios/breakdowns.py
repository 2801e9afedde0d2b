"""A phase's result by group, and by value for money."""

from coreband.errors import Flaw, InvalidInputError
from coreband.model.auditing.value_for_money import ValueForMoney, value_for_money
from coreband.model.schema.plans import Plan
from coreband.model.solution.grouping import Grouping, default_tag, group_by
from coreband.store.database import Database
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.lists.service import stored_list
from coreband.workshop.phases.tree import PhaseTree, require_result
from coreband.workshop.queue.computations import Computation, Computer


def get_grouping(
    access: SessionAccess,
    computer: Computer,
    number: int,
    tag: str | None,
    resource: str | None,
    recommended: Plan | None,
) -> Grouping:
    with access.watching() as (db, session):
        require_result(PhaseTree(db, session.id).get(number))
    return computer.run(grouping_of, access.session_id, number, tag, resource, recommended)


def get_value_for_money(
    access: SessionAccess, computer: Computer, number: int, resource: str | None
) -> ValueForMoney:
    with access.reading() as (db, session):
        require_result(PhaseTree(db, session.id).get(number))
    return computer.run(value_for_money_of, access.session_id, number, resource)


@Computation
def grouping_of(
    database: Database,
    session_id: str,
    number: int,
    tag: str | None,
    resource: str | None,
    recommended: Plan | None,
) -> Grouping:
    with database.reading() as db:
        tree = PhaseTree(db, session_id)
        solution, own = tree.solution(tree.get(number)), stored_list(db, session_id)
    if (tag := tag or default_tag(solution.model)) is None:
        raise InvalidInputError(Flaw("tag", "no tag divides the projects into groups"))
    listed = own.plan_in(solution.model) if own else None
    return group_by(solution, tag, resource, recommended=recommended, listed=listed)


@Computation
def value_for_money_of(
    database: Database, session_id: str, number: int, resource: str | None
) -> ValueForMoney:
    with database.reading() as db:
        tree = PhaseTree(db, session_id)
        solution = tree.solution(tree.get(number))
    return value_for_money(solution, resource)
