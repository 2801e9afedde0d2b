"""The two deployments, in a form that tests can break and mend."""

import signal
from contextlib import contextmanager

import psutil
import pytest

from tests.support.coreband import delete_sessions
from tests.support.models import too_hard
from tests.support.processes import wait_until
from tests.support.sessions import Workshop, parks

LEASE_SECONDS = 3

on_a_laptop = pytest.mark.parametrize("kind", ["laptop"])
on_a_cluster = pytest.mark.parametrize("kind", ["cluster"])


class Deployment:
    """A laptop has only a server. A cluster also has a Celery worker, PostgreSQL and Redis."""

    def __init__(self, server, worker=None, postgres=None, redis=None):
        self.server = server
        self.worker = worker
        self.postgres = postgres
        self.redis = redis

    def kill_worker(self):
        """The server replaces a local worker. For a Celery worker, this plays the supervisor."""
        if self.worker is None:
            local_worker_of(self.server).kill()
        else:
            self.worker.kill()
            self.worker.start()

    def cut_power_to_server(self):
        children = psutil.Process(self.server.popen.pid).children()
        self.server.kill()
        for child in children:
            child.kill()

    def mend(self):
        """Starts whatever a test has left stopped, so that one failure does not fail the rest."""
        for process in filter(None, (self.postgres, self.redis, self.server, self.worker)):
            if process.popen is None or process.popen.poll() is not None:
                process.start()

    @contextmanager
    def for_one_test(self):
        try:
            yield self
        finally:
            self.mend()
            delete_sessions(self.server)


def local_worker_of(server) -> psutil.Process:
    def living():
        children = psutil.Process(server.popen.pid).children()
        return [child for child in children if not has_ended(child)]

    (worker,) = wait_until(living, "the local worker")
    return worker


def has_ended(process: psutil.Process) -> bool:
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def frozen(process):
    process.signal_group(signal.SIGSTOP)
    try:
        yield
    finally:
        process.signal_group(signal.SIGCONT)


@contextmanager
def stopped(process):
    process.stop()
    try:
        yield
    finally:
        process.start()


def solved(client) -> Workshop:
    workshop = Workshop.start(client, parks())
    workshop.done(1)
    return workshop


def searching(client, *, seconds=None) -> Workshop:
    """A session in mid-search. Without `seconds`, the search outlasts the test."""
    method = "estimate" if seconds else "exact"
    workshop = Workshop.start(client, too_hard(), method=method, time_limit=seconds or 600)
    workshop.when(1, lambda phase: phase["state"] != "queued")
    return workshop


@contextmanager
def then_resumed(search: Workshop):
    """An exact search raises the revision only when it starts, or ends."""
    seen = search.read()["revision"]
    yield
    wait_until(lambda: search.read()["revision"] > seen, "the search to start again")
    assert search.phase(1)["state"] == "running"
