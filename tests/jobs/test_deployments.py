"""The two deployments, as real processes. tests/faults breaks and restarts them."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from threading import Barrier

import pytest

from coreband.model.demo import demo_model
from tests.support.coreband import Server, run_coreband
from tests.support.exports import decide, downloaded
from tests.support.sessions import NATURE_FIRST, PEOPLE_FIRST, Workshop, ok, parks, refused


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


def test_an_archive_moves_from_a_laptop_to_a_cluster_and_back(local_server, celery_server):
    paths = ("/phases/1/portfolios", "/phases/2/portfolios", "/decision")
    with local_server.client() as laptop, celery_server.client() as cluster:
        workshop = Workshop.start(laptop, parks())
        workshop.solve(PEOPLE_FIRST)
        for client in (cluster, laptop):
            decided = decide(workshop)["choice"]
            before = [workshop.read(path) for path in paths[:2]]
            opened = ok(client.post("/archives", content=downloaded(workshop, "/archive")))
            workshop = Workshop(client, opened["id"])
            *after, decision = (workshop.read(path) for path in paths)
            assert (after, decision["choice"], decision["signed_off"]) == (before, decided, True)
            ok(workshop.post("/decision/reopen", revision=decision["revision"], reason="Moved"))
            assert workshop.solve(NATURE_FIRST, parent=1)["method"] == "filter"


def test_of_two_who_save_a_draft_at_once_one_is_told_and_both_edits_can_be_kept(client):
    workshop = Workshop.start(client, parks())

    def rename(place):
        """As the app does: after a refusal it loads the draft again, and edits that."""
        together.wait()
        for attempt in range(3):
            draft = first if attempt == 0 else workshop.read("/draft")
            model = deepcopy(draft["model"])
            model["projects"][place]["name"] = f"Park {place}"
            saved = workshop.put("/draft", model=model, base=1, revision=draft["revision"])
            if saved.is_success:
                return attempt
            refused(saved, 409, "stale")
        return None

    first, together = workshop.read("/draft"), Barrier(2)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(rename, (0, 1))) == [0, 1]
        workshop.add(PEOPLE_FIRST)
        commits = pool.map(lambda _: workshop.post("/draft/commit", revision=2), range(2))
        assert sorted(each.status_code for each in commits) == [201, 409]
    model = workshop.done(3)["model"]
    assert [each.get("name") for each in model["projects"][:2]] == ["Park 0", "Park 1"]
    assert (len(model["weights"]), workshop.read()["has_draft"]) == (1, False)


def test_the_printed_link_opens_the_demo(running):
    server = running(Server("--demo"))
    (token,) = re.findall(rf"{server.url}/sign-in#(\S+)", server.log)
    with server.client() as client:
        opened = ok(client.post("/sign-in/link", json={"token": token}))["session"]
        assert [session["id"] for session in ok(client.get("/sessions"))] == [opened]
    taken = run_coreband("serve", "--port", server.port, "--data", server.folder / "other")
    assert (taken.returncode, "Cannot listen" in taken.stderr) == (2, True)
