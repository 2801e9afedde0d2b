"""A revealed weights round's views side by side, and their compromise.

A round stores one comparison, along with the phase and the proposed portfolio that it was computed
for. Asking for it again brings it up to date.
"""

from collections import Counter
from collections.abc import Callable
from typing import Literal

from pydantic import BaseModel, Field
from sqlalchemy import select

from coreband.errors import CancelledError, CorebandError
from coreband.model.formulation import Formulation, formulate
from coreband.model.group.compromise import (
    USUAL_SECONDS,
    Compromise,
    Loss,
    Omission,
    Picks,
    ViewOutcome,
    compare_views,
    picks_of,
)
from coreband.model.group.in_force import without_replaced
from coreband.model.group.validation import why_views_do_not_fit
from coreband.model.schema.plans import Plan
from coreband.store.database import Database, Transaction
from coreband.store.tables import DecisionRow, RoundRow, SessionRow
from coreband.workshop.auth.access import ParticipantCaller, SessionAccess
from coreband.workshop.errors import Failure, StateError
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.service import UNFINISHED, cancel_job, enqueue, read_job
from coreband.workshop.room.answer_rows import RoundSnapshot, merged, own_digest, snapshot_of
from coreband.workshop.room.queries import revealed_round

FEWEST_SHOWN = 3
"""Fewer anonymous views are not shown apart, since of two, each author would know the other's."""

Proposal = Literal["decision", "minimax_regret"]


class ComparedView(ViewOutcome):
    name: str | None = Field(description="Null in an anonymous round.")
    people: int = Field(description="In an anonymous round, like outcomes are counted together.")


class LeftOut(BaseModel):
    reason: Omission
    people: int
    names: list[str] = Field(description="Empty in an anonymous round, and for a participant.")


class ContestedProject(BaseModel):
    id: str
    name: str
    options: dict[str, str] = Field(description="Their names, by id.")
    supporters: int = Field(description="How many people's own portfolios hold it.")


class ViewComparison(BaseModel):
    """The views side by side. Losses are in units of value: divide them by `value` for shares."""

    phase: int
    proposal: Proposal | None = Field(
        description="What the compromise is compared with. Null until the phase is done."
    )
    proposal_fits: bool = Field(
        default=True, description="If not, it breaks a budget or a rule, which flatters its losses."
    )
    chosen_count: int = Field(
        default=0,
        description="Projects that the room settled or decided, taken as given.",
    )
    plan: Plan = Field(description="The compromise.")
    gap: float = Field(
        description="How much smaller another portfolio's largest loss may be. 0 if proven best."
    )
    value: float
    under_compromise: Loss = Field(description="The largest loss in any view.")
    under_proposal: Loss | None
    people: int = Field(description="Those whose views count.")
    left_out: list[LeftOut]
    withheld: bool = Field(description="Too few answered anonymously to show their views apart.")
    contested: list[ContestedProject] = Field(description="The most evenly split first.")
    proposal_funds: Picks = Field(description="Which of the contested projects the proposal funds.")
    funds_proven: bool = Field(description="If false, some own portfolio is only the best found.")
    views: list[ComparedView] = Field(
        description="The greatest loss first. Empty for a participant, who gets `own`."
    )
    own: ViewOutcome | Omission | None


class RoundCompromise(BaseModel):
    """A weights round's compromise. While it is `computing`, poll every few seconds."""

    computing: bool
    outdated: bool = Field(
        description="It is yet to be worked out for the current phase and proposed portfolio."
    )
    failure: Failure | None
    comparison: ViewComparison | None


class _Basis(BaseModel):
    """What a comparison depends on. Once this changes, the comparison is outdated."""

    phase: int
    result_revision: int | None
    """None until the phase is done."""
    decided: Plan | None


class StoredCompromise(BaseModel):
    """What `RoundRow.compromise` holds."""

    basis: _Basis
    failure: Failure | None = None
    comparison: ViewComparison | None = None
    """As a facilitator sees it."""
    found: Compromise | None = None
    digests: list[str] = []
    """The digest of each view in `found`, to find a participant's own.

    They never leave the server.
    """


def get_compromise(access: SessionAccess, number: int) -> RoundCompromise:
    with access.attending() as (db, session):
        round_ = _weights_round(db, session.id, number)
        stored, job = _stored(round_), read_job(db, session.id, "compromise", _job_id(round_))
        comparison = stored and stored.comparison
        if stored and comparison and isinstance(caller := access.caller, ParticipantCaller):
            comparison = _for_participant(stored, comparison, own_digest(db, round_, caller))
        outdated = stored is None or stored.basis != _basis(db, session)
        failure = stored.failure if stored and not outdated else None
        return RoundCompromise(
            computing=job is not None and job.state in UNFINISHED,
            outdated=outdated,
            failure=job.failure if job else failure,
            comparison=comparison,
        )


def ask_compromise(access: SessionAccess, number: int, time_limit: float | None) -> None:
    """Queues the job, unless it is under way, or is up to date and gets no more time."""
    with access.locking() as (db, session):
        round_ = _weights_round(db, session.id, number)
        stored, basis = _stored(round_), _basis(db, session)
        job = read_job(db, session.id, "compromise", _job_id(round_))
        if job and job.state in UNFINISHED:
            return
        cancel_job(db, session.id, "compromise", _job_id(round_))
        if stored is None or stored.failure or stored.basis != basis or time_limit:
            phase = PhaseTree(db, session.id).get(basis.phase)
            payload = {"round": number, "time_limit": time_limit}
            enqueue(db, "compromise", phase, payload, lane="advice", job_id=_job_id(round_))


def compromise_plan(db: Transaction, session_id: str, number: int) -> Plan | None:
    """None unless the round is revealed, and its compromise has been worked out."""
    round_ = db.scalar(select(RoundRow).filter_by(session_id=session_id, number=number))
    stored = _stored(round_) if round_ else None
    return stored.found.plan if stored and stored.found else None


def forget_compromise(db: Transaction, round_: RoundRow) -> None:
    round_.compromise = None
    cancel_job(db, round_.session_id, "compromise", _job_id(round_))


def compute_compromise(
    database: Database,
    session_id: str,
    number: int,
    time_limit: float | None,
    cancelled: Callable[[], bool],
) -> StoredCompromise:
    """Compares the views. Within one phase the compromise is kept, unless it is given more time."""
    with database.reading() as db:
        snapshot = snapshot_of(db, _weights_round(db, session_id, number))
        basis, before = _basis(db, db.get_one(SessionRow, session_id)), _stored(snapshot.round)
        proposal, proposed = _proposed(PhaseTree(db, session_id), basis)
    model = load_phase_model(database, session_id, basis.phase)
    earlier = before.found if before and before.basis.phase == basis.phase else None
    views = [answer.weights for answer in snapshot.answers]
    try:
        if not views:
            raise StateError(f"Round {number} has no answers to compare.")
        if reason := why_views_do_not_fit(snapshot.question, model, views):
            raise StateError(f"The answers would be misread in this phase: {reason}.")
        siblings = snapshot.question.siblings_in(model.catalog)
        formulation = formulate(without_replaced(model, siblings))
        found = compare_views(
            formulation,
            views,
            proposed,
            siblings=siblings,
            earlier=earlier,
            time_limit=time_limit or (0 if earlier else USUAL_SECONDS),
            cancelled=cancelled,
        )
    except CancelledError:
        raise
    except CorebandError as error:
        return StoredCompromise(basis=basis, failure=Failure.of(error))
    digests = [answer.digest() for answer in snapshot.answers]
    people = _people(snapshot, dict(zip(digests, found.views, strict=True)))
    comparison = _comparison(formulation, found, people, basis.phase, proposal, proposed)
    if snapshot.round.anonymous and comparison.people < FEWEST_SHOWN:
        hidden: dict[str, object] = {"views": [], "contested": [], "proposal_funds": {}}
        comparison = comparison.model_copy(update=hidden | {"withheld": True})
    return StoredCompromise(basis=basis, comparison=comparison, found=found, digests=digests)


_NamedOutcome = tuple[str | None, ViewOutcome | Omission]


def _people(
    snapshot: RoundSnapshot, outcomes: dict[str, ViewOutcome | Omission]
) -> list[_NamedOutcome]:
    answers = ((rows[0].name, merged(snapshot.round, rows)) for rows in snapshot.rows.values())
    return [(name, outcomes[answer.digest()]) for name, answer in answers if answer.weights]


def _comparison(
    formulation: Formulation,
    found: Compromise,
    people: list[_NamedOutcome],
    phase: int,
    proposal: Proposal | None,
    proposed: Plan | None,
) -> ViewComparison:
    views, projects = _compared(people), formulation.model.catalog.projects
    omitted = Counter(outcome for _, outcome in people if isinstance(outcome, str))
    picks = picks_of(proposed or {})
    return ViewComparison(
        **found.model_dump(exclude={"contested", "views"}),
        phase=phase,
        proposal=proposal,
        proposal_fits=proposed is None or not formulation.broken_by(proposed),
        chosen_count=len(formulation.model.chosen),
        people=sum(view.people for view in views),
        left_out=[
            LeftOut(
                reason=reason,
                people=count,
                names=sorted(name for name, outcome in people if name and outcome == reason),
            )
            for reason, count in sorted(omitted.items())
        ],
        withheld=False,
        contested=[
            ContestedProject(
                id=key,
                name=projects[key].label,
                options={each.id: each.label for each in projects[key].options},
                supporters=sum(view.people for view in views if key in view.funds),
            )
            for key in found.contested
        ],
        proposal_funds={key: picks[key] for key in found.contested if key in picks},
        funds_proven=all(view.funds_proven for view in views),
        views=views,
        own=None,
    )


def _compared(people: list[_NamedOutcome]) -> list[ComparedView]:
    """Counts equal outcomes together, and sorts them by content, so the order identifies nobody."""
    alike: dict[tuple[str, str], ComparedView] = {}
    for name, outcome in people:
        if not isinstance(outcome, str):
            first = ComparedView(**dict(outcome), name=name, people=0)
            alike.setdefault((outcome.model_dump_json(), name or ""), first).people += 1
    views = (alike[key] for key in sorted(alike))
    return sorted(views, key=lambda view: -(view.under_proposal or view.under_compromise).at_most)


def _for_participant(
    stored: StoredCompromise, comparison: ViewComparison, digest: str | None
) -> ViewComparison:
    own = None
    if stored.found and digest in stored.digests:
        own = stored.found.views[stored.digests.index(digest)]
    if comparison.withheld and isinstance(own, ViewOutcome):
        own = own.model_copy(update={"funds": {}})  # It would show where the other differs.
    left_out = [each.model_copy(update={"names": []}) for each in comparison.left_out]
    return comparison.model_copy(update={"views": [], "left_out": left_out, "own": own})


def _weights_round(db: Transaction, session_id: str, number: int) -> RoundRow:
    round_ = revealed_round(db, session_id, number)
    if round_.kind != "weights":
        raise StateError(f"Round {number} did not ask for weights, so it has no compromise.")
    return round_


def _stored(round_: RoundRow) -> StoredCompromise | None:
    return StoredCompromise.model_validate(round_.compromise) if round_.compromise else None


def _basis(db: Transaction, session: SessionRow) -> _Basis:
    phase, row = PhaseTree(db, session.id).get(session.current), db.get(DecisionRow, session.id)
    decided = None
    if row and row.choice["phase"] == phase.number:
        # Release 0.1.0 stored choices with no plans.
        decided = row.choice.get("plan") or {key: {} for key in row.choice["projects"]}
    revision = phase.result_revision if phase.state == "done" else None
    return _Basis(phase=phase.number, result_revision=revision, decided=decided)


def _proposed(tree: PhaseTree, basis: _Basis) -> tuple[Proposal | None, Plan | None]:
    if basis.decided is not None:
        return "decision", basis.decided
    if basis.result_revision is None or (result := tree.result(tree.get(basis.phase))).too_early:
        return None, None
    return "minimax_regret", result.minimax_regret.plan


def _job_id(round_: RoundRow) -> str:
    return f"compromise-{round_.id}"
