"""The two deployments, as real processes."""

import json
import re
import signal

import psutil
import pytest

from coreband.model.demo import demo_model
from tests.support.coreband import Server, Worker, run_coreband
from tests.support.models import too_hard
from tests.support.processes import free_port, wait_until
from tests.support.sessions import Workshop, ok, parks


@pytest.fixture(params=["local", "celery"])
def processes(request, running):
    """The server, then its Celery worker if it has one."""
    if request.param == "local":
        return [running(Server())]
    urls = {
        "database_url": request.getfixturevalue("postgres_url"),
        "redis_url": request.getfixturevalue("redis_url"),
    }
    return [running(Server(**urls)), running(Worker(**urls))]


def stored(workshop, number):
    page = workshop.read(f"/phases/{number}/portfolios", limit=1000)
    assert page["exact"]
    assert page["total"] == len(page["portfolios"])
    return {frozenset(portfolio["projects"]) for portfolio in page["portfolios"]}


def solve_narrow_and_restart(processes, model, order):
    """Returns the first phase's portfolios."""
    with processes[0].client() as client:
        workshop = Workshop.start(client, model)
        assert workshop.done(1)["method"] == "dp"
        change = {"kind": "add_weight", "statement": {"kind": "rank", "order": order}}
        assert workshop.solve(change)["method"] == "filter"
        before = workshop.read(), workshop.read("/bands"), stored(workshop, 1), stored(workshop, 2)
        assert set() < stored(workshop, 2) < stored(workshop, 1)
    for process in processes:
        process.restart()
    with processes[0].client() as client:
        workshop = workshop.seen_by(client)
        after = workshop.read(), workshop.read("/bands"), stored(workshop, 1), stored(workshop, 2)
        assert after == before
        assert workshop.solve()["method"] == "filter"
        return stored(workshop, 1)


def test_the_published_bridges_are_solved_narrowed_and_kept(shared_cases, processes):
    model = json.loads((shared_cases / "published" / "bridges.json").read_text())
    expected = json.loads((shared_cases / "published" / "bridges.expected.json").read_text())
    published = {
        frozenset(
            each["id"] for each, bit in zip(model["projects"], bits, strict=True) if bit == "1"
        )
        for bits in expected["portfolios"]
    }
    assert len(published) == 246
    assert solve_narrow_and_restart(processes, model, ["traffic", "load", "width"]) == published


def test_the_demo_model_is_solved_narrowed_and_kept(processes):
    model = demo_model().model_dump(mode="json")
    assert len(solve_narrow_and_restart(processes, model, ["driving", "durability"])) > 100


def searching(client):
    workshop = Workshop.start(client, too_hard(), method="exact", time_limit=600)
    workshop.when(1, lambda phase: phase["state"] == "running")
    return workshop


def worker_of(server):
    (worker,) = wait_until(psutil.Process(server.popen.pid).children)
    return worker


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_the_local_worker_is_replaced_if_it_dies_and_dies_with_the_server(running):
    server = running(Server(lease_seconds=3600))
    with server.client() as client:
        search = searching(client)
        seen, first = search.read()["revision"], worker_of(server)
        first.kill()
        wait_until(lambda: search.read()["revision"] > seen, "the search to start again")
        assert search.phase(1)["state"] == "running"
    second = worker_of(server)
    assert second.pid != first.pid
    server.popen.kill()
    wait_until(lambda: has_ended(second), "the worker to end")


def test_ctrl_c_ends_everything_with_a_stream_open_and_the_search_resumes(running):
    server = running(Server(lease_seconds=3600))
    with server.client() as client:
        search, worker = searching(client), worker_of(server)
        seen = search.read()["revision"]
        with search.events() as events:
            next(events)
            server.signal_group(signal.SIGINT)
            assert server.popen.wait(30) == 0
    assert has_ended(worker)
    assert "Traceback" not in server.log
    server.start()
    with server.client() as client:
        wait_until(lambda: search.seen_by(client).read()["revision"] > seen, "the search to resume")


def test_a_killed_celery_workers_job_goes_to_another(running, postgres_url, redis_url):
    urls = {"database_url": postgres_url, "redis_url": redis_url, "lease_seconds": 2}
    server, worker = running(Server(**urls)), running(Worker(**urls))
    with server.client() as client:
        search = searching(client)
        assert run_coreband("worker", "--check", **urls).returncode == 0
        worker.kill()
        seen = search.read()["revision"]
        worker.start()
        wait_until(lambda: search.read()["revision"] > seen, "the search to start again")
        assert search.phase(1)["state"] == "running"


def test_phases_are_solved_while_redis_is_away(running, postgres_url):
    urls = {"database_url": postgres_url, "redis_url": f"redis://127.0.0.1:{free_port()}/0"}
    running(Worker(**urls))
    with running(Server(**urls)).client() as client:
        assert Workshop.start(client, parks()).done(1)["result"]["portfolio_count"] == 2


def test_the_printed_link_opens_the_demo(running):
    server = running(Server("--demo"))
    (token,) = re.findall(rf"{server.url}/sign-in#(\S+)", server.log)
    with server.client() as client:
        opened = ok(client.post("/sign-in/link", json={"token": token}))["session"]
        assert [session["id"] for session in ok(client.get("/sessions"))] == [opened]
    taken = run_coreband("serve", "--port", server.port, "--data", server.folder / "other")
    assert (taken.returncode, "Cannot listen" in taken.stderr) == (2, True)
