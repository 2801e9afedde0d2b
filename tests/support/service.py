"""Fixtures that run the service inside the test process, on SQLite and on PostgreSQL."""

import socket
import threading
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from unittest.mock import patch

import pytest
import uvicorn
from argon2 import PasswordHasher

from coreband.api.app import create_app
from coreband.api.services import Services
from coreband.jobs.worker import Worker
from coreband.settings import Settings
from coreband.workshop.auth import accounts
from coreband.workshop.installation.service import prepare_installation
from tests.support.coreband import client_of
from tests.support.processes import wait_until
from tests.support.reused_databases import opened
from tests.support.sessions import Workshop, ok, parks
from tests.support.transactions import computing_in_transactions

ADMIN_KEY = "the-first-facilitators-key"
PASSWORD = "a long enough password"
CHEAP_HASHER = partial(PasswordHasher, time_cost=1, memory_cost=8, parallelism=1)


@contextmanager
def serving(app):
    """Serves the app from a thread, and yields its URL."""
    server = uvicorn.Server(uvicorn.Config(app, log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()


class Service:
    """No job runs until `start_worker` is called."""

    def __init__(self, app, url, database, stack):
        self.database = database
        self.offences = stack.enter_context(computing_in_transactions(database))
        self.link = prepare_installation(database, "http://testserver", demo=False)
        self._url = url
        self._stack = stack
        self._worker = None
        self._worker_name = f"test-worker-{id(self)}"
        app.state.services = Services(Settings(admin_key=ADMIN_KEY), database, self)

    def start_worker(self):
        self._worker = Worker(self.database, self._worker_name, lease_seconds=60)
        self._worker.start()
        self._stack.callback(self._stop_worker)

    def _stop_worker(self):
        self._worker.stop()
        wait_until(lambda: self._worker_name not in (each.name for each in threading.enumerate()))

    def wake(self, lane="short"):
        if self._worker is not None:
            self._worker.wake(lane)

    def client(self, key=None):
        """With no key, a browser."""
        headers = {"Authorization": f"Bearer {key}"} if key else {"X-Requested-With": "test"}
        return self._stack.enter_context(client_of(f"{self._url}/api/v1", headers))

    def colleague(self, workshop, username="kim"):
        """The browser of a new account that has been invited to the workshop."""
        browser, token = self.client(), ok(workshop.post("/invitations"))["token"]
        acceptance = {"token": token, "username": username, "password": PASSWORD}
        ok(browser.post("/sign-in/invitation", json=acceptance))
        return browser


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request) -> str:
    """It has the tables and no rows. With the mark `own_database` it is new, and has neither."""
    if not request.node.get_closest_marker("own_database"):
        return request.getfixturevalue(f"reused_{request.param}_url")
    if request.param == "sqlite":
        return f"sqlite:///{request.getfixturevalue('tmp_path') / 'coreband.db'}"
    return request.getfixturevalue("postgres_url")


# Each folder that imports a fixture gets its own, and making the app takes seconds.
_one_app = cache(create_app)


@pytest.fixture(scope="session")
def app():
    """Its password hashes are cheap ones. A `Server` makes real ones."""
    with patch.object(accounts, "PasswordHasher", CHEAP_HASHER):
        yield _one_app(None)


@pytest.fixture(scope="session")
def app_url(app):
    with serving(app) as url:
        yield url


@pytest.fixture
def service(app, app_url, database_url):
    """Any test that uses it fails if something is computed inside a transaction."""
    with opened(database_url) as database, ExitStack() as stack:
        running = Service(app, app_url, database, stack)
        yield running
    assert not running.offences, running.offences[0]


@pytest.fixture
def api(service):
    """The first facilitator's client."""
    return service.client(ADMIN_KEY)


@pytest.fixture
def unsolved(api) -> Workshop:
    """The parks, with no worker to solve them."""
    return Workshop.start(api, parks())


@pytest.fixture
def workshop(service, unsolved) -> Workshop:
    """The parks with phase 1 done, and a worker running."""
    service.start_worker()
    unsolved.done(1)
    return unsolved
