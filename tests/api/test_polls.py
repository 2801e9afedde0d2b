"""The loops that run in the background outlive any failure, and log it."""

import logging
from contextlib import contextmanager
from itertools import chain, repeat
from unittest.mock import DEFAULT, patch

import pytest

from coreband.api.live import revisions, seats
from coreband.jobs import worker
from tests.support.processes import wait_until
from tests.support.room import Room
from tests.support.sessions import Workshop, parks


@contextmanager
def failing_once(module, name, caplog):
    """On leaving, it waits for the loop to try again, since a stream would wait for ever."""
    bug = RuntimeError("a bug")
    with patch.object(module, name, wraps=getattr(module, name)) as call:
        call.side_effect = chain([bug], repeat(DEFAULT))
        yield
        wait_until(lambda: call.call_count > 1, "another try")
    assert [each.exc_info[1] for each in caplog.records if each.levelno >= logging.ERROR] == [bug]


@pytest.mark.parametrize(("module", "name"), [(revisions, "read_pulses"), (seats, "read_seating")])
def test_a_phone_still_hears_after_a_bug_in_a_poll(service, unsolved, caplog, module, name):
    room = Room(service, unsolved)
    with room.join().seats() as heard:
        assert next(heard)["rounds"] == []
        with failing_once(module, name, caplog):
            asked = room.open("weights")
        assert next(heard)["rounds"][0]["state"] == "open"
        asked.then("close")
        assert next(heard)["rounds"][0]["state"] == "closed"


def test_a_worker_still_finds_jobs_after_a_bug_in_its_poll(service, workshop, api, caplog):
    with failing_once(worker, "lanes_with_work", caplog), patch.object(service, "wake"):
        unannounced = Workshop.start(api, parks())
    assert unannounced.done(1)["result"]["exact"]
