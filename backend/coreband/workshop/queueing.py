"""Puts a job in the queue, unless too many are there already."""

from sqlalchemy import func, select

from coreband.store.database import Transaction
from coreband.store.tables import JobRow
from coreband.workshop.phase_tree import UNFINISHED
from coreband.workshop.refusals import TooManyError

MOST_JOBS = 2_000
MOST_JOBS_A_SESSION = 200
MOST_QUESTIONS_A_SESSION = 10
"""Each holds a request open, which keeps looking for its answer."""

_QUESTIONS = ("preview", "assessment")
_RETRY_SECONDS = 5


def queue_job(db: Transaction, job: JobRow) -> None:
    """The caller holds the session's lock."""
    here = JobRow.session_id == job.session_id
    counts = select(
        func.count(),
        func.count().filter(here),
        func.count().filter(here, JobRow.kind.in_(_QUESTIONS)),
    ).where(JobRow.state.in_(UNFINISHED))
    everywhere, in_session, questions = db.execute(counts).one()
    if job.kind in _QUESTIONS and questions >= MOST_QUESTIONS_A_SESSION:
        raise TooManyError(f"{questions} previews or assessments are under way already.", 1)
    if in_session >= MOST_JOBS_A_SESSION:
        cause = f"This session has {in_session} computations waiting. Cancel some phases."
        raise TooManyError(cause, _RETRY_SECONDS)
    if everywhere >= MOST_JOBS:
        raise TooManyError(f"The server has {everywhere:,} computations waiting.", _RETRY_SECONDS)
    db.add(job)
