"""Compares a round's views, and keeps the outcome with the round."""

from coreband.jobs.control import Heartbeat, Preemption
from coreband.workshop.queue.claims import Claim
from coreband.workshop.room.compromises import compute_compromise
from coreband.workshop.room.queries import find_round


def run_compromise(claim: Claim, heartbeat: Heartbeat) -> None:
    """Reopening the round cancels the job, so nothing is kept of answers that are hidden again."""
    preemption = Preemption(claim, heartbeat)
    with preemption.requeueing():
        preemption.check()
        with claim.database.reading() as db:
            payload = claim.payload(db)
        number, seconds = payload["round"], payload["time_limit"]
        stored = compute_compromise(
            claim.database, claim.session_id, number, seconds, preemption.should_stop
        )
        document = stored.model_dump(mode="json")
        with claim.holding() as job:
            find_round(job.db, claim.session_id, number).compromise = document
            job.delete()
