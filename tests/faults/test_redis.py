"""Redis only hastens jobs, so nothing that befalls it may lose one."""

from contextlib import contextmanager

import pytest
import redis

from tests.faults.deployments import frozen, on_a_cluster, solved, stopped
from tests.support.coreband import Server, Worker, run_coreband
from tests.support.processes import free_port, wait_until
from tests.support.sessions import NATURE_FIRST, PEOPLE_FIRST, ok


def connect(server):
    return redis.Redis("127.0.0.1", server.port, db=1)


@contextmanager
def emptied(server):
    with connect(server) as client:
        client.flushall()
    yield


@on_a_cluster
@pytest.mark.parametrize("fault", [stopped, frozen, emptied])
def test_work_goes_on_without_redis_and_returns_to_it(deployment, api, fault):
    workshop = solved(api)
    with workshop.events() as events, fault(deployment.redis):
        assert workshop.solve(PEOPLE_FIRST)["result"]["portfolio_count"] == 1
        preview = ok(workshop.post("/preview", changes=[NATURE_FIRST], parent=1))
        assert preview["portfolio_count"] == 1
        latest = workshop.read()["revision"]
        assert any(event["revision"] == latest for event in events)

    with connect(deployment.redis) as client:
        client.config_resetstat()
        workshop.solve()
        wait_until(lambda: "cmdstat_lpush" in client.info("commandstats"), "a wake-up to be sent")
        wait_until(lambda: client.llen("coreband") == 0, "the worker to take its wake-ups")


@on_a_cluster
def test_a_worker_passes_its_health_check_after_redis_is_emptied(deployment, api):
    solved(api)
    with emptied(deployment.redis):
        assert run_coreband("worker", "--check", **deployment.worker.settings).returncode == 0


def test_a_service_that_starts_without_redis_solves_phases(running, postgres_url):
    urls = {"database_url": postgres_url, "redis_url": f"redis://127.0.0.1:{free_port()}/0"}
    running(Worker(**urls))
    with running(Server(**urls)).client() as client:
        assert solved(client).phase(1)["result"]["portfolio_count"] == 2
