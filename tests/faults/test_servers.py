"""The web process dies, or is stopped."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import pytest

from tests.faults.deployments import on_a_cluster, searching, solved, then_resumed
from tests.support.processes import wait_until
from tests.support.sessions import PEOPLE_FIRST, ok

WRITERS, MOST_WRITES = 3, 15


def test_a_server_killed_in_mid_write_loses_nothing_and_retries_add_nothing(deployment, api):
    workshop, sent, acknowledged = solved(api), [], {}
    before = workshop.phase(1), workshop.read("/phases/1/portfolios")

    def add(key):
        return ok(workshop.post_keyed(key, PEOPLE_FIRST, parent=1, label=key))["number"]

    def keep_adding(writer):
        with suppress(httpx.TransportError):
            for count in range(MOST_WRITES):
                sent.append(key := f"{writer}-{count}")
                acknowledged[key] = add(key)

    with ThreadPoolExecutor(WRITERS) as pool:
        writing = pool.map(keep_adding, range(WRITERS))
        wait_until(lambda: len(acknowledged) >= WRITERS, "some writes")
        deployment.cut_power_to_server()
        list(writing)
    deployment.server.start()

    assert (workshop.phase(1), workshop.read("/phases/1/portfolios")) == before
    kept = {phase["label"]: phase["number"] for phase in workshop.read()["phases"]}
    assert acknowledged.items() <= kept.items()
    numbers = {key: add(key) for key in sent}
    assert acknowledged.items() <= numbers.items()
    assert sorted(numbers.values()) == list(range(2, len(sent) + 2))
    assert {workshop.done(each)["result"]["portfolio_count"] for each in numbers.values()} == {1}


@on_a_cluster
@pytest.mark.slow
def test_ctrl_c_ends_a_server_and_a_worker_at_work_and_the_search_resumes(deployment, api):
    search, processes = searching(api), (deployment.server, deployment.worker)
    with then_resumed(search), search.events() as events:
        next(events)
        for process in processes:
            process.signal_group(signal.SIGINT)
        for process in processes:
            process.popen.wait(30)
        assert deployment.server.popen.returncode == 0
        deployment.worker.start()
        deployment.server.start()
