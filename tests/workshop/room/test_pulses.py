"""The counts behind the event streams."""

from coreband.workshop.sessions.service import read_pulses
from tests.support.room import PEOPLE_TWICE, Room
from tests.support.sessions import Workshop, ok, parks


def test_one_poll_counts_each_sessions_own_people_and_open_rounds(service, room, unsolved):
    busy = Room(service, Workshop.start(unsolved.client, parks()))
    empty = Workshop.start(unsolved.client, parks())
    room.ask("weights", [PEOPLE_TWICE])
    room.invite("Not here yet")
    busy.open("scores")
    ok(busy.open("weights").answer(busy.join(), weights=[PEOPLE_TWICE]))
    busy.join()
    pulses = read_pulses(service.database, [unsolved.id, busy.workshop.id, empty.id, "deleted"])
    assert {
        key: (pulse.participants, [(each.round, each.answered) for each in pulse.turnout])
        for key, pulse in pulses.items()
    } == {unsolved.id: (1, []), busy.workshop.id: (2, [(1, 0), (2, 1)]), empty.id: (0, [])}
