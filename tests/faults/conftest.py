"""Starting a process takes seconds, so these tests share one deployment of each kind."""

import pytest

from tests.faults.deployments import LEASE_SECONDS, Deployment
from tests.support.coreband import Server, Worker
from tests.support.databases import Redis


@pytest.fixture(scope="package")
def shared_laptop():
    with Server(lease_seconds=LEASE_SECONDS) as server:
        yield Deployment(server)


@pytest.fixture(scope="package")
def shared_cluster(postgres):
    with Redis() as redis:
        settings = {
            "database_url": postgres.new_database(),
            "redis_url": redis.new_database(),
            "lease_seconds": LEASE_SECONDS,
        }
        with Worker(**settings, log_level="info") as worker, Server(**settings) as server:
            yield Deployment(server, worker, postgres, redis)


@pytest.fixture(params=["laptop", "cluster"])
def kind(request):
    return request.param


@pytest.fixture
def deployment(request, kind):
    with request.getfixturevalue(f"shared_{kind}").for_one_test() as lent:
        yield lent


@pytest.fixture
def api(deployment):
    with deployment.server.client() as client:
        yield client
