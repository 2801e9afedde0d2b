"""Loading, reading and removing a session's list."""

from typing import assert_never

from coreband.errors import Flaw, InvalidInputError
from coreband.model.auditing.plans import completed_plan
from coreband.model.auditing.ranking import funded_down
from coreband.model.auditing.sources import (
    ByNames,
    ByRanking,
    ByTag,
    ListSource,
    Matches,
    matched,
    tagged,
)
from coreband.model.effort import Effort
from coreband.model.formulation import formulate
from coreband.model.solution.costs import bought_by, total_cost
from coreband.store.database import Database, Transaction
from coreband.store.tables import DecisionRow, ProjectListRow, SessionRow
from coreband.workshop.auth.access import SessionAccess, advance_unless_signed, require_unsigned
from coreband.workshop.errors import StaleError, StateError
from coreband.workshop.lists.schemas import ListPreview, ProjectList, SessionList
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.saves import claim_save, is_applied

_SECONDS_TO_COMPLETE = 10
_MOST_FLAWS = 20


def stored_list(db: Transaction, session_id: str) -> ProjectList | None:
    return _session_list(db, session_id).project_list


def require_list(db: Transaction, session_id: str) -> ProjectList:
    if (found := stored_list(db, session_id)) is None:
        raise StateError("The session has no list. Load one first.")
    return found


def listed_projects(db: Transaction, session_id: str) -> list[str] | None:
    row = db.get(ProjectListRow, session_id)
    return list(row.content["plan"]) if row and row.content else None


def get_list(access: SessionAccess) -> SessionList:
    with access.reading() as (db, session):
        return _session_list(db, session.id)


def preview_list(access: SessionAccess, computer: Computer, source: ListSource) -> ListPreview:
    with access.reading() as (db, session):
        number = PhaseTree(db, session.id).get(session.current).number
    return computer.run(list_from, access.session_id, number, source)


def save_list(
    access: SessionAccess,
    computer: Computer,
    source: ListSource,
    revision: int,
    save_id: str | None,
) -> SessionList:
    def read_basis(db: Transaction, session: SessionRow) -> int | None:
        """The current phase, or None for a save that is sent again."""
        if is_applied(db, session, save_id):
            return None
        _require_changeable(db, session, revision)
        return PhaseTree(db, session.id).get(session.current).number

    def compute(number: int | None) -> ProjectList | None:
        if number is None:
            return None
        preview = computer.run(list_from, access.session_id, number, source)
        if unmatched := preview.unmatched[:_MOST_FLAWS]:
            causes = (f"line {each.line}, “{each.text}”, {each.cause}" for each in unmatched)
            raise InvalidInputError(*(Flaw("source.text", cause) for cause in causes))
        if not preview.project_list.plan:
            raise InvalidInputError(Flaw("source", "gives a list with no project"))
        return preview.project_list

    with access.locking_after(read_basis, compute) as (db, session, loaded):
        if loaded and claim_save(db, session, save_id):
            advance_unless_signed(session)
            content = loaded.model_dump()
            db.merge(ProjectListRow(session_id=session.id, revision=revision + 1, content=content))
        return _session_list(db, session.id)


def remove_list(access: SessionAccess, revision: int) -> SessionList:
    """Removing a list that is gone succeeds, so the request can be sent again."""
    with access.locking() as (db, session):
        if (row := db.get(ProjectListRow, session.id)) and row.content:
            _require_changeable(db, session, revision)
            advance_unless_signed(session)
            row.revision, row.content = revision + 1, None
        elif not 0 <= revision <= (row.revision if row else 0):
            raise StaleError("The list has never had that revision.")
        return _session_list(db, session.id)


@Computation
def list_from(database: Database, session_id: str, number: int, source: ListSource) -> ListPreview:
    model = load_phase_model(database, session_id, number)
    formulation = formulate(model)
    match source:
        case ByTag(tag=tag, value=value):
            found = Matches({key: {} for key in tagged(model, tag, value)}, [])
        case ByNames(text=text):
            found = matched(model, text.splitlines())
        case ByRanking():
            found = funded_down(formulation, source)
        case _:
            assert_never(source)
    effort = Effort().within(_SECONDS_TO_COMPLETE)
    plan = completed_plan(formulation, found.entries, found.entries, effort)
    parts = bought_by(model, plan)
    return ListPreview(
        project_list=ProjectList(plan=plan, origin=_origin(source)),
        costs={each.id: total_cost(parts, each).counted for each in model.resources},
        broken=formulation.broken_by(plan),
        unmatched=found.unmatched,
        repeated=list(found.repeated),
    )


def _origin(source: ListSource) -> str:
    if isinstance(source, ByTag):
        return f"Projects with {source.tag} “{source.value}”"
    if isinstance(source, ByNames):
        return "Projects listed by name"
    rankings = {
        "value": "the ranking by value",
        "value_for_money": "the ranking by value for money",
        "tag": f"the ranking by {source.tag}",
        "names": "a ranking given by name",
    }
    stop = "" if source.skip else ", as far as the first project that does not fit"
    return f"Funded down {rankings[source.by]}{stop}"


def _require_changeable(db: Transaction, session: SessionRow, revision: int) -> None:
    require_unsigned(session)
    if _session_list(db, session.id).revision != revision:
        raise StaleError("Someone else has changed the list since you last saw it.")
    if (decision := db.get(DecisionRow, session.id)) and decision.choice["rule"] == "list":
        raise StateError(
            "The decision starts from this list. To change the list, first let the decision start "
            "from a rule."
        )


def _session_list(db: Transaction, session_id: str) -> SessionList:
    row = db.get(ProjectListRow, session_id)
    loaded = ProjectList.model_validate(row.content) if row and row.content else None
    return SessionList(revision=row.revision if row else 0, project_list=loaded)
