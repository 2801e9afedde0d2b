"""The two deployments, as real processes. tests/faults breaks and restarts them."""

import json
import re

import pytest

from coreband.model.demo import demo_model
from tests.support.coreband import Server, run_coreband
from tests.support.sessions import Workshop, ok


@pytest.fixture(params=["local_server", "celery_server"])
def client(request):
    with request.getfixturevalue(request.param).client() as client:
        yield client


def stored(workshop, number):
    page = workshop.read(f"/phases/{number}/portfolios", limit=1000)
    assert page["exact"]
    assert page["total"] == len(page["portfolios"])
    return {frozenset(portfolio["projects"]) for portfolio in page["portfolios"]}


def solve_and_narrow(client, model, order):
    """Returns the first phase's portfolios."""
    workshop = Workshop.start(client, model)
    assert workshop.done(1)["method"] == "dp"
    change = {"kind": "add_weight", "statement": {"kind": "rank", "order": order}}
    assert workshop.solve(change)["method"] == "filter"
    assert set() < stored(workshop, 2) < stored(workshop, 1)
    return stored(workshop, 1)


def test_the_published_bridges_are_solved_and_narrowed(shared_cases, client):
    model = json.loads((shared_cases / "published" / "bridges.json").read_text())
    expected = json.loads((shared_cases / "published" / "bridges.expected.json").read_text())
    published = {
        frozenset(
            each["id"] for each, bit in zip(model["projects"], bits, strict=True) if bit == "1"
        )
        for bits in expected["portfolios"]
    }
    assert len(published) == 246
    assert solve_and_narrow(client, model, ["traffic", "load", "width"]) == published


def test_the_demo_model_is_solved_and_narrowed(client):
    model = demo_model().model_dump(mode="json")
    assert len(solve_and_narrow(client, model, ["driving", "durability"])) > 100


def test_the_printed_link_opens_the_demo(running):
    server = running(Server("--demo"))
    (token,) = re.findall(rf"{server.url}/sign-in#(\S+)", server.log)
    with server.client() as client:
        opened = ok(client.post("/sign-in/link", json={"token": token}))["session"]
        assert [session["id"] for session in ok(client.get("/sessions"))] == [opened]
    taken = run_coreband("serve", "--port", server.port, "--data", server.folder / "other")
    assert (taken.returncode, "Cannot listen" in taken.stderr) == (2, True)
