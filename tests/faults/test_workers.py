"""A worker dies."""

import signal

import pytest

from coreband.workshop.queue.claims import MOST_ATTEMPTS
from tests.faults.deployments import (
    has_ended,
    local_worker_of,
    on_a_cluster,
    searching,
    stopped,
    then_resumed,
)
from tests.support.coreband import Server
from tests.support.processes import wait_until
from tests.support.sessions import ok


@pytest.mark.slow
def test_a_search_outlives_its_workers_until_it_has_killed_too_many(deployment, api):
    search = searching(api)
    for _ in range(MOST_ATTEMPTS - 1):
        with then_resumed(search):
            deployment.kill_worker()
    deployment.kill_worker()
    assert f"worker stopped {MOST_ATTEMPTS} times" in search.ended(1)["failure"]["detail"]

    ok(search.post("/phases/1/retry", method="estimate", time_limit=0.3))
    assert search.done(1)["result"]["portfolio_count"] > 0


@on_a_cluster
def test_a_search_is_cancelled_retried_and_carried_through_a_restart(deployment, api):
    search = searching(api)
    assert ok(search.post("/phases/1/cancel"))["state"] == "cancelled"
    wait_until(lambda: deployment.worker.log.count(search.id) >= 2, "both lanes to let go of it")
    assert search.phase(1)["state"] == "cancelled"

    ok(search.post("/phases/1/retry"))
    search.when(1, lambda phase: phase["state"] == "running")
    with then_resumed(search), stopped(deployment.worker):
        deployment.server.restart()

    ok(search.post("/phases/1/cancel"))
    ok(search.post("/phases/1/retry", method="estimate", time_limit=0.3))
    assert search.done(1)["result"]["portfolio_count"] > 0


@pytest.mark.slow
def test_a_laptop_resumes_after_a_crash_or_ctrl_c_and_leaves_no_worker_behind(running):
    server = running(Server(lease_seconds=3600))  # So no job comes back by waiting.
    with server.client() as client:
        search = searching(client)
        with then_resumed(search):
            local_worker_of(server).kill()

        with then_resumed(search), search.events() as events:
            next(events)
            worker = local_worker_of(server)
            server.signal_group(signal.SIGINT)
            assert server.popen.wait(30) == 0
            assert has_ended(worker)
            assert "Traceback" not in server.log
            server.start()

    worker = local_worker_of(server)
    server.kill()
    wait_until(lambda: has_ended(worker), "the worker to end")
