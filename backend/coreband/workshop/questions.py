"""Jobs whose answer a caller waits for: previews and assessments. They store no phase."""

from collections.abc import Sequence

from sqlalchemy import delete

from coreband.errors import CorebandError, Flaw, InvalidInputError
from coreband.model.group.schemas import ApplyRound
from coreband.store.columns import Document
from coreband.store.database import Database
from coreband.store.tables import JobKind, JobRow, PhaseRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.phases import named_phase, requested_step
from coreband.workshop.queueing import queue_job
from coreband.workshop.refusals import UnavailableError
from coreband.workshop.room.applying import SessionChange
from coreband.workshop.room.lookup import revealed_round
from coreband.workshop.views.failures import Failure


class UnanswerableError(CorebandError):
    """A worker took up a question and could not answer it."""

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.detail)
        self.failure = failure


def ask_preview(access: SessionAccess, changes: Sequence[SessionChange], parent: int | None) -> str:
    """Returns the job's id. Flawed changes and contradictions are refused at once."""
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase = named_phase(tree, session, parent, "parent")
        for change in changes:
            if isinstance(change, ApplyRound):
                revealed_round(db, session.id, change.round)
        step = requested_step(db, tree, phase, changes)
    question = {"changes": [change.model_dump(mode="json") for change in step.changes]}
    return _ask(access, "preview", phase, question)


def ask_assessment(access: SessionAccess, number: int, projects: Sequence[str]) -> str:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase = tree.get(number)
        chosen = in_model_order(tree, phase, projects)
    return _ask(access, "assessment", phase, {"projects": chosen})


def in_model_order(tree: PhaseTree, phase: PhaseRow, projects: Sequence[str]) -> list[str]:
    """Checks a hand-picked list of projects against a phase that has a result."""
    known = dict.fromkeys(project.id for project in tree.result(phase).projects)
    chosen: set[str] = set()
    flaws = []
    for place, project in enumerate(projects):
        if project not in known:
            flaws.append(Flaw(f"projects[{place}]", f"there is no project {project!r}"))
        elif project in chosen:
            flaws.append(Flaw(f"projects[{place}]", f"{project!r} is listed twice"))
        chosen.add(project)
    if flaws:
        raise InvalidInputError(*flaws)
    return [project for project in known if project in chosen]


def answer_to(database: Database, job_id: str, *, last_call: bool) -> Document | None:
    """The answer, or None while there is still reason to wait for it."""
    with database.reading() as db:
        job = db.get(JobRow, job_id)
    if job is None:
        raise UnavailableError("The question was dropped before it was answered.")
    if job.failure is not None:
        raise UnanswerableError(Failure.model_validate(job.failure))
    if job.answer is None and last_call:
        raise UnavailableError(f"There is no answer yet. {job.stage}.")
    return job.answer


def withdraw(database: Database, job_id: str) -> None:
    """Deleting the row also stops a worker that is still at it."""
    with database.writing() as db:
        db.execute(delete(JobRow).filter_by(id=job_id))


def _ask(access: SessionAccess, kind: JobKind, phase: PhaseRow, question: Document) -> str:
    job = JobRow(kind=kind, session_id=phase.session_id, phase_id=phase.id, question=question)
    with access.locking() as (db, _):
        queue_job(db, job)
    return job.id
