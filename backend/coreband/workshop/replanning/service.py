"""Reporting how far the approved plan has come, and comparing new plans with it."""

from dataclasses import replace

from pydantic import BaseModel

from coreband.model.changes import changes_between
from coreband.model.replanning.departures import departures
from coreband.model.replanning.remainder import remainder_of
from coreband.model.replanning.schemas import Departure, Remainder, StatusReport
from coreband.model.replanning.work import marked_work
from coreband.model.schema.plans import Plan
from coreband.model.wording import counted
from coreband.store.database import Database, Transaction
from coreband.store.tables import ApprovedPlanRow, PhaseRow, SessionRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.schemas import Choice
from coreband.workshop.decisions.service import decision_response
from coreband.workshop.errors import StateError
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
from coreband.workshop.phases.wording import MOST_CHANGES_WORDED
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.replanning.schemas import ApprovedPlan, Replanning


class _Basis(BaseModel):
    parent: int
    approved: Plan


def approved_plan(db: Transaction, session: SessionRow) -> ApprovedPlan | None:
    row = db.get(ApprovedPlanRow, session.id)
    return ApprovedPlan.model_validate(row, from_attributes=True) if row else None


def get_replanning(access: SessionAccess, number: int | None) -> Replanning:
    with access.reading() as (db, session):
        approved, tree = _require_approved(db, session), PhaseTree(db, session.id)
        phase = requested_phase(tree, session, number, "phase")
        return compared_with(approved, tree, phase, decision_response(db, session).choice)


def compared_with(
    approved: ApprovedPlan, tree: PhaseTree, phase: PhaseRow, choice: Choice | None
) -> Replanning:
    result = tree.result_if_any(phase)
    first, model = tree.model(tree.get(1)), tree.model(phase)

    def against(plan: Plan) -> list[Departure]:
        return departures(first, approved.plan, model, plan)

    return Replanning(
        approved=approved,
        phase=phase.number,
        marked=marked_work(model),
        maximin=against(result.maximin.plan) if result else None,
        minimax_regret=against(result.minimax_regret.plan) if result else None,
        decision=against(choice.plan) if choice and choice.phase == phase.number else None,
    )


def preview_status(
    access: SessionAccess, computer: Computer, report: StatusReport, parent: int | None
) -> Remainder:
    with access.reading() as (db, session):
        basis = _basis(db, session, parent)
    return computer.run(remainder_after, access.session_id, basis, report)


def report_status(
    access: SessionAccess,
    computer: Computer,
    report: StatusReport,
    options: PhaseOptions,
    *,
    parent: int | None,
    revision: int | None,
    request: IdempotentRequest | None,
) -> Phase:
    def read_basis(db: Transaction, session: SessionRow) -> _Basis:
        require_may_add_phase(db, session, revision, request)
        return _basis(db, session, parent)

    def compute(basis: _Basis) -> PreparedPhase:
        return computer.run(phase_from_status, access.session_id, basis, report)

    try:
        with access.locking_after(read_basis, compute) as (db, session, prepared):
            session.advance()
            said = prepared.wording.change_texts[0]
            named = replace(options, label=(options.label or "").strip() or said)
            phase = append_phase(db, session, access.facilitator.username, prepared, named)
            if request:
                request.remember(phase)
    except RepeatedRequestError as repeat:
        return get_phase(access, repeat.number)
    return get_phase(access, phase.number)


@Computation
def remainder_after(
    database: Database, session_id: str, basis: _Basis, report: StatusReport
) -> Remainder:
    before = load_phase_model(database, session_id, basis.parent)
    return remainder_of(before, basis.approved, report)[1]


@Computation
def phase_from_status(
    database: Database, session_id: str, basis: _Basis, report: StatusReport
) -> PreparedPhase:
    """Prepares a phase whose changes are ordinary ones, but whose wording sums up the report."""
    before = load_phase_model(database, session_id, basis.parent)
    model, remainder = remainder_of(before, basis.approved, report)
    prepared = prepare_next_phase(basis.parent, before, changes_between(before, model))
    states = [work.state for work in remainder.work]
    summary = (
        f"Status{f' in {remainder.now}' if remainder.now else ''}: "
        f"{counted(states.count('started'), 'project')} under way, "
        f"{states.count('finished')} finished"
    )
    budgets = [f"Left: {each.describe()}" for each in model.resources]
    texts = [summary, *budgets, *(note.removesuffix(".") for note in remainder.notes)]
    prepared.wording.change_texts, prepared.wording.change_count = (
        texts[:MOST_CHANGES_WORDED],
        len(texts),
    )
    return prepared


def _basis(db: Transaction, session: SessionRow, parent: int | None) -> _Basis:
    approved = _require_approved(db, session)
    phase = requested_phase(PhaseTree(db, session.id), session, parent, "parent")
    return _Basis(parent=phase.number, approved=approved.plan)


def _require_approved(db: Transaction, session: SessionRow) -> ApprovedPlan:
    if (approved := approved_plan(db, session)) is None:
        raise StateError(
            "This session has no approved plan. Plan again from a signed-off decision."
        )
    return approved
