"""The consensus never holds up a phase, nor claims more than it knows."""

from datetime import timedelta
from threading import Event

import pytest

from coreband.errors import ConflictError, LimitError
from coreband.jobs.consensus_job import ConsensusJob
from coreband.jobs.control import Heartbeat
from coreband.workshop.errors import Failure
from coreband.workshop.queue.claims import claim_next
from coreband.workshop.room.consensus import updated_consensus
from coreband.workshop.room.schemas import Consensus, Funding
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE


def test_the_consensus_steps_aside_for_a_phase_and_goes_on_afterwards(service, room):
    asked = room.ask("weights", [PEOPLE_TWICE]).then("reveal")
    claim = claim_next(service.database, "consensus", "a-worker", timedelta(minutes=5))
    ConsensusJob(claim, Heartbeat(claim, Event())).run()
    assert asked.read("/consensus")["computed"] == 0
    service.start_worker()
    assert asked.consensus()["core_in_every_view"] == ["A", "B"]


@pytest.mark.parametrize(
    ("obstacle", "unproven"), [(ConflictError("Excluded", ()), []), (LimitError("No time"), ["A"])]
)
def test_only_a_view_that_ran_out_of_time_leaves_the_consensus_in_doubt(room, obstacle, unproven):
    asked = room.ask("weights", [PEOPLE_TWICE], [NATURE_TWICE]).then("reveal")
    funding = Funding(exact=True, core=["A"], borderline=[], proven=["A"], portfolio=["A"])
    consensus = updated_consensus(
        Consensus(**asked.read("/consensus")), [funding, Failure.of(obstacle)]
    )
    assert (consensus.core_in_every_view, consensus.unproven) == (["A"], unproven)
