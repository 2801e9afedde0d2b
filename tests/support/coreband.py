"""The `coreband` command, run as its users run it."""

import os
import secrets
import subprocess
import sysconfig
from pathlib import Path

import httpx

from tests.support.processes import Process, free_port

COREBAND = Path(sysconfig.get_path("scripts")) / "coreband"


def environment(**settings) -> dict[str, str]:
    """This environment with only the given settings: `redis_url` sets COREBAND_REDIS_URL."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("COREBAND_")}
    given = {f"COREBAND_{name.upper()}": str(value) for name, value in settings.items() if value}
    return kept | given | {"PYTHONUNBUFFERED": "1"}


def run_coreband(*arguments, **settings) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [COREBAND, *map(str, arguments)],
        env=environment(**settings),
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )


def client_of(url, headers=None) -> httpx.Client:
    # Skipping the certificate store saves time, and the URL is plain http.
    return httpx.Client(base_url=url, headers=headers, timeout=60, trust_env=False, verify=False)


def api_client(url: str, key: str) -> httpx.Client:
    """A client for a server's /api/v1. Close it after use."""
    headers = {"Authorization": f"Bearer {key}"}
    return client_of(f"{url}/api/v1", headers)


class Server(Process):
    """`coreband serve`. Its port, data and admin key survive `restart()`."""

    def __init__(self, *arguments, **settings):
        super().__init__()
        self.arguments = arguments
        self.settings = {"admin_key": secrets.token_urlsafe(32), **settings}
        self.admin_key = self.settings["admin_key"]
        self.data = self.folder / "data"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"

    def command(self):
        return [COREBAND, "serve", "--port", str(self.port), "--data", self.data, *self.arguments]

    def options(self):
        return {"env": environment(**self.settings)}

    def is_ready(self):
        try:
            with client_of(self.url) as client:
                return client.get("/healthz").is_success
        except httpx.TransportError:
            return False

    def client(self) -> httpx.Client:
        return api_client(self.url, self.admin_key)


def delete_sessions(server: Server) -> None:
    """This ends their searches too, which would slow the tests that follow."""
    with server.client() as client:
        for session in client.get("/sessions").json():
            client.delete(f"/sessions/{session['id']}")


class Worker(Process):
    """`coreband worker`. It may still be starting up; jobs wait for it in the database."""

    def __init__(self, **settings):
        super().__init__()
        self.settings = settings

    def command(self):
        return [COREBAND, "worker"]

    def options(self):
        return {"env": environment(**self.settings)}

    def is_ready(self):
        return True
