"""The consensus never holds up a phase."""

from datetime import timedelta
from threading import Event

from coreband.jobs.claims import claim_next
from coreband.jobs.consensus_job import ConsensusJob
from coreband.jobs.heartbeat import Heartbeat
from tests.support.room import PEOPLE_TWICE


def test_the_consensus_steps_aside_for_a_phase_and_goes_on_afterwards(service, room):
    asked = room.ask("weights", [PEOPLE_TWICE]).then("reveal")
    claim = claim_next(service.database, "consensus", "a-worker", timedelta(minutes=5))
    ConsensusJob(claim, Heartbeat(claim, Event())).run()
    assert asked.read("/consensus")["computed"] == 0
    service.start_worker()
    assert asked.consensus()["core_in_every_view"] == ["A", "B"]
