"""Checks docker-compose.yml with no Docker engine, by running its commands as plain processes."""

import json
import os
import re
import shutil
import socket
import subprocess

import pytest
import yaml

from tests.support import ROOT
from tests.support.coreband import COREBAND, api_client, environment
from tests.support.databases import Postgres, Redis
from tests.support.models import roads
from tests.support.processes import Process, free_port, wait_until

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
SERVICES = COMPOSE["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
DOT_ENV = {"POSTGRES_PASSWORD": "p@ss/word", "COREBAND_ADMIN_KEY": "key-" * 10}


def test_a_compose_client_accepts_the_file_only_with_a_password():
    def succeeds(*command, **variables):
        env = {"PATH": os.environ["PATH"], **variables}
        finished = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, check=False)
        return finished.returncode == 0

    clients = (["docker", "compose"], ["docker-compose"])
    working = [each for each in clients if shutil.which(each[0]) and succeeds(*each, "version")]
    if not working:
        pytest.skip("no Docker Compose client; the other tests check the file without one")
    validate = [*working[0], "--env-file", os.devnull, "config", "--quiet"]
    assert succeeds(*validate, **DOT_ENV)
    assert not succeeds(*validate)


def test_only_the_api_is_published_and_by_default_on_loopback():
    published = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}
    assert list(published) == ["api"]
    assert interpolated(published["api"][0]) == "127.0.0.1:8000:8000"


def test_no_secret_has_a_default():
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            if "PASSWORD" in name or "KEY" in name:
                assert re.fullmatch(r"\$\{\w+:(-|\?.*)\}", value)


def test_services_wait_for_healthy_ones_and_keep_their_data_in_named_volumes():
    mounted = set()
    for service in SERVICES.values():
        mounted |= {volume.partition(":")[0] for volume in service.get("volumes", [])}
        for name, wait in service.get("depends_on", {}).items():
            assert wait == {"condition": "service_healthy"}
            assert "healthcheck" in SERVICES[name]
    assert mounted == set(COMPOSE["volumes"])
    assert SERVICES["database"]["volumes"] == ["database:/var/lib/postgresql/data"]


def test_the_image_serves_by_default_and_not_as_root():
    assert re.findall(r"^USER (.*)", DOCKERFILE, re.MULTILINE) == ["coreband"]
    assert f"CMD {json.dumps(SERVICES['api']['command'])}" in DOCKERFILE


def interpolated(text):
    """Fills in variables as Compose does."""
    return re.sub(r"\$\{(\w+):[-?]([^}]*)\}", lambda use: DOT_ENV.get(use[1], use[2]), text)


class Container(Process):
    """A service's own command, environment and health check, with only the addresses replaced."""

    def __init__(self, name, addresses):
        super().__init__()
        self.service, self.addresses = SERVICES[name], addresses

    def command(self):
        return [self._local(word) for word in self.service["command"]]

    def options(self):
        given = self.service.get("environment", {})
        variables = {name: self._local(value) for name, value in given.items()}
        return {"env": environment() | variables}

    def is_ready(self):
        form, *check = map(self._local, self.service["healthcheck"]["test"])
        assert form == "CMD"
        finished = subprocess.run(
            check, cwd=self.folder, capture_output=True, check=False, **self.options()
        )
        return finished.returncode == 0

    def _local(self, text):
        addresses = "|".join(map(re.escape, self.addresses))
        return re.sub(addresses, lambda found: self.addresses[found[0]], interpolated(text))


def test_the_commands_and_health_checks_make_a_working_service(running, monkeypatch):
    postgres, redis, port = running(Postgres()), running(Redis()), free_port()
    postgres.new_database(SERVICES["database"]["environment"]["POSTGRES_DB"])
    search_path = [COREBAND.parent, postgres.programs, os.environ["PATH"]]
    monkeypatch.setenv("PATH", os.pathsep.join(map(str, search_path)))
    dead_proxy = running(socket.socket())
    dead_proxy.bind(("127.0.0.1", 0))
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{dead_proxy.getsockname()[1]}")
    monkeypatch.setenv("no_proxy", "")
    addresses = {
        "@database:": "@127.0.0.1:",
        "//redis:": "//127.0.0.1:",
        "0.0.0.0": "127.0.0.1",
        "5432": str(postgres.port),
        "6379": str(redis.port),
        "8000": str(port),
    }
    containers = {name: Container(name, addresses) for name in SERVICES}
    assert containers["database"].is_ready()
    assert containers["redis"].is_ready()
    for name in ("api", "worker"):
        assert not containers[name].is_ready()
        running(containers[name])

    with api_client(f"http://127.0.0.1:{port}", DOT_ENV["COREBAND_ADMIN_KEY"]) as api:
        session = api.post("/sessions", json={"model": roads()}).raise_for_status().json()
        phase = f"/sessions/{session['id']}/phases/1"
        wait_until(lambda: api.get(phase).json()["state"] not in {"queued", "running"}, "a result")
        assert api.get(phase).json()["result"]["exact"] is True

    for name, server in (("database", postgres), ("redis", redis)):
        server.stop()
        assert not containers[name].is_ready()
        containers[name].remove()
    containers["worker"].kill()
