"""Redis only hastens jobs, so nothing that befalls it may lose one."""

import subprocess
from contextlib import contextmanager

import pytest
import redis
from kombu.exceptions import OperationalError

from coreband.jobs.celery_runner import CeleryRunner
from coreband.settings import Settings
from tests.faults.deployments import frozen, on_a_cluster, solved, stopped
from tests.support.coreband import Server, Worker, run_coreband
from tests.support.databases import Redis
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
@pytest.mark.slow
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
@pytest.mark.slow
def test_a_worker_passes_its_health_check_after_redis_is_emptied(deployment, api):
    solved(api)
    with emptied(deployment.redis):
        assert run_coreband("worker", "--check", **deployment.worker.settings).returncode == 0


@pytest.mark.slow
def test_a_service_that_starts_without_redis_solves_phases(running, postgres_url):
    urls = {"database_url": postgres_url, "redis_url": f"redis://127.0.0.1:{free_port()}/0"}
    running(Worker(**urls))
    with running(Server(**urls)).client() as client:
        assert solved(client).phase(1)["result"]["portfolio_count"] == 2


@pytest.mark.slow
def test_over_tls_only_a_trusted_certificate_for_that_host_will_do(running, tmp_path):
    certificate, key, port = tmp_path / "certificate.pem", tmp_path / "key.pem", free_port()
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    making = ["openssl", *request.split(), "-out", certificate, "-keyout", key]
    subprocess.run(making, check=True, capture_output=True)
    files = ["--tls-cert-file", certificate, "--tls-key-file", key]
    running(Redis("--tls-port", str(port), "--tls-auth-clients", "no", *files))

    def reach(host, query=""):
        runner = CeleryRunner(Settings(redis_url=f"rediss://{host}:{port}/0{query}"))
        runner.stop()
        with runner.app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)

    trusted = f"?ssl_ca_certs={certificate}"
    reach("127.0.0.1", trusted)
    for untrusted in (["127.0.0.1"], ["localhost", trusted]):
        with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
            reach(*untrusted)
