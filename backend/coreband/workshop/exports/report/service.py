"""The board paper of one phase, in two steps.

A job computes the paper's findings, which need the engine. Then a computation reads the rest from
the session and writes the file. `api.routes.report` runs one after the other.
"""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict

from coreband.caching import LruCache
from coreband.model.auditing.plans import describe_substitutions
from coreband.paper.contents import Appendices, Format, compose, write
from coreband.paper.facts import Decided, Facts, Signature
from coreband.paper.findings import Findings, FindingsRequest
from coreband.store.columns import now
from coreband.store.database import Database, Transaction
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.advice.checks import stored_checks
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.schemas import Choice, Decision
from coreband.workshop.decisions.service import decision_response
from coreband.workshop.errors import SessionDeletedError
from coreband.workshop.exports.downloads import Download, file_name
from coreband.workshop.exports.report.cover import stored_cover
from coreband.workshop.exports.report.history import read_proceedings, word_history
from coreband.workshop.lists.service import stored_list
from coreband.workshop.phases.comparisons import settled_since
from coreband.workshop.phases.tree import PhaseTree, result_key
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.queue.service import enqueue
from coreband.workshop.room.outcomes import standing_votes

known_findings = LruCache[Findings](32, lambda _: 1)
"""By `ReportSubject.key`. So the HTML and the Word file agree, and a new logo computes nothing."""


class ReportSubject(NamedTuple):
    """What a paper is about, as the session stood at one moment."""

    phase: int
    request: FindingsRequest
    key: Hashable
    """Stands for all that the findings depend on."""
    session_name: str


class ReportOrder(BaseModel):
    """All that `write_report` needs. Without `findings`, the paper says what it lacks."""

    session_id: str
    phase: int
    request: FindingsRequest
    findings: Findings | None
    appendices: Appendices
    file_format: Format


class ReportFile(BaseModel):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    content: bytes | None
    """None if the session has changed so that the findings no longer apply."""


def read_subject(access: SessionAccess, number: int | None) -> ReportSubject:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase = tree.get(session.current if number is None else number)
        request = _findings_request(db, tree, phase, decision_response(db, session))
    key = result_key(phase), request.model_dump_json()
    return ReportSubject(phase.number, request, key, session.name)


def ask_findings(access: SessionAccess, subject: ReportSubject) -> str:
    """Queues the job that computes the findings, and returns its id."""
    with access.locking() as (db, session):
        phase = PhaseTree(db, session.id).get(subject.phase)
        return enqueue(db, "findings", phase, subject.request.model_dump(), lane="advice")


def export_report(
    computer: Computer, order: ReportOrder, subject: ReportSubject, *, names_phase: bool
) -> Download | None:
    """None if someone has meanwhile changed what the findings rest on."""
    # A Word file's libraries alone take longer to load than a request may compute.
    run = computer.run if order.file_format == "html" else computer.run_as_job
    if (content := run(write_report, order).content) is None:
        return None
    ending = f"{f'phase-{order.phase}-' if names_phase else ''}report.{order.file_format}"
    return Download(file_name(subject.session_name, ending), [content])


@Computation
def write_report(database: Database, order: ReportOrder) -> ReportFile:
    with database.reading() as db:
        if (session := db.get(SessionRow, order.session_id)) is None:
            raise SessionDeletedError
        tree, decision = PhaseTree(db, session.id), decision_response(db, session)
        phase = tree.get(order.phase)
        request = _findings_request(db, tree, phase, decision)
        if order.findings and request != order.request:
            return ReportFile(content=None)
        cover, own_list = stored_cover(db, session.id), stored_list(db, session.id)
        checks = stored_checks(phase)
        facts = Facts(
            title=session.name,
            made_at=now(),
            model=tree.model(phase),
            result=tree.result(phase),
            plan=request.plan,
            cover=cover,
            logo=cover.picture,
            findings=order.findings,
            listed=request.listed,
            list_substitutions=(
                describe_substitutions(tree.model(phase), own_list.plan) if own_list else None
            ),
            list_origin=own_list.origin if own_list else None,
            decided=_decided(decision, phase),
            settled_in={key: one.number for key, one in settled_since(tree, phase.number).items()},
            votes=standing_votes(tree, phase.number),
            notices=list(_notices(session, phase, decision)),
            robustness=checks.robustness,
            zero=checks.zero,
        )
        proceedings = read_proceedings(db, session, tree, phase, decision)
    document = compose(facts, order.appendices, word_history(facts, proceedings))
    return ReportFile(content=write(document, order.file_format))


def _choice_in(decision: Decision, phase: PhaseRow) -> Choice | None:
    return decision.choice if decision.choice and decision.choice.phase == phase.number else None


def _findings_request(
    db: Transaction, tree: PhaseTree, phase: PhaseRow, decision: Decision
) -> FindingsRequest:
    recommended = tree.result(phase).minimax_regret
    cover, own_list = stored_cover(db, phase.session_id), stored_list(db, phase.session_id)
    return FindingsRequest(
        plan=(_choice_in(decision, phase) or recommended).plan,
        listed=own_list.plan_in(tree.model(phase)) if own_list else None,
        tag=cover.tag,
        cut_percent=cover.cut_percent,
    )


def _decided(decision: Decision, phase: PhaseRow) -> Decided | None:
    if (choice := _choice_in(decision, phase)) is None:
        return None
    signed = decision.record[-1] if decision.signed_off else None
    return Decided(
        start=choice.rule,
        started_from=choice.recommended_plan,
        reasons={each.project: each.reason for each in choice.overrides},
        note=choice.note,
        signature=Signature(signed.author, signed.at, signed.assessment) if signed else None,
    )


def _notices(session: SessionRow, phase: PhaseRow, decision: Decision) -> Iterator[str]:
    if phase.number != session.current:
        kind = "a what-if" if phase.what_if else "another step of the analysis"
        yield f"This paper is about {kind}, “{phase.label}”, and not about where the work stands."
    if decision.choice and decision.choice.phase != phase.number:
        yield "A decision has been drawn up, but on other assumptions than these."
    if phase.state != "done" and phase.method == "estimate":
        stopped = phase.state in ("cancelled", "failed")
        yield f"The search {'was stopped before it ended' if stopped else 'is still going on'}."
