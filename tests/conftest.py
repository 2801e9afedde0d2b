"""Fixtures that start the real programs. Each starts only when a test asks for it."""

import gc
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.support.coreband import Server, Worker
from tests.support.databases import Postgres, Redis
from tests.support.programs import find_chromium


def pytest_configure():
    """A full garbage collection here takes a second, which is some jobs' whole time limit."""
    gc.set_threshold(20_000, 10, 2**30)


@pytest.fixture(scope="session")
def shared_cases() -> Path:
    """Models with known answers, kept beside the repository."""
    cases = ROOT.parent / "shared" / "cases"
    if not cases.is_dir():
        pytest.skip("the reference cases are not in ../shared/cases")
    return cases


@pytest.fixture(scope="session")
def chromium_path() -> str:
    return find_chromium()


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture
def postgres_url(postgres):
    """An empty database. Hundreds of them, if kept, would be gigabytes to write and delete."""
    url = postgres.new_database()
    yield url
    postgres.drop_database(url)


def reusing(url):
    from tests.support import reused_databases  # Tests of the mathematics start sooner without.

    return reused_databases.reusing(url)


@pytest.fixture(scope="session")
def reused_sqlite_url(tmp_path_factory):
    with reusing(f"sqlite:///{tmp_path_factory.mktemp('data') / 'coreband.db'}") as url:
        yield url


@pytest.fixture(scope="session")
def reused_postgresql_url(postgres):
    with reusing(postgres.new_database()) as url:
        yield url


@pytest.fixture(scope="session")
def redis_server():
    with Redis() as server:
        yield server


@pytest.fixture
def redis_url(redis_server) -> str:
    """An empty Redis database."""
    return redis_server.new_database()


@pytest.fixture(scope="session")
def local_server():
    """`coreband serve` on SQLite with its local worker, shared by all tests."""
    with Server() as server:
        yield server


@pytest.fixture(scope="session")
def celery_server(postgres, redis_server):
    """`coreband serve` on PostgreSQL and Redis with a `coreband worker`, shared by all tests."""
    urls = {"database_url": postgres.new_database(), "redis_url": redis_server.new_database()}
    with Server(**urls) as server, Worker(**urls):
        yield server


@pytest.fixture
def running():
    """Starts a process for one test, and stops it afterwards: `running(Server("--demo"))`."""
    with ExitStack() as stack:
        yield stack.enter_context
