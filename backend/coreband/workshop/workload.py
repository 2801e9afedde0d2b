"""How busy the whole installation is, for its operator."""

from typing import NamedTuple

from sqlalchemy import func, select

from coreband.store.columns import now
from coreband.store.database import Database
from coreband.store.tables import InstallationRow, JobRow, Lane, SessionRow, State
from coreband.workshop.phase_tree import UNFINISHED


class Workload(NamedTuple):
    sessions: int
    jobs: dict[tuple[Lane, State], int]
    longest_waits: dict[Lane, float]
    """Seconds since the oldest queued job of each lane was made."""


def read_workload(database: Database) -> Workload:
    groups = (
        select(JobRow.lane, JobRow.state, func.count(), func.min(JobRow.created_at))
        .where(JobRow.state.in_(UNFINISHED))
        .group_by(JobRow.lane, JobRow.state)
    )
    with database.reading() as db:
        workload = Workload(db.scalar(select(func.count(SessionRow.id))) or 0, {}, {})
        for lane, state, count, oldest in db.execute(groups):
            workload.jobs[lane, state] = count
            if state == "queued":
                workload.longest_waits[lane] = (now() - oldest).total_seconds()
    return workload


def reach_database(database: Database) -> None:
    with database.reading() as db:
        db.get_one(InstallationRow, 1)
