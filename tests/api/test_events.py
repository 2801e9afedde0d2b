"""The event stream, from real servers."""

import pytest

from tests.support.coreband import api_client
from tests.support.models import too_hard
from tests.support.sessions import PEOPLE_FIRST, Workshop, ok, parks


@pytest.fixture(params=["local_server", "celery_server"])
def server(request):
    return request.getfixturevalue(request.param)


def test_a_projector_follows_the_facilitator_until_it_is_revoked(server):
    with server.client() as client:
        workshop = Workshop.start(client, parks())
        workshop.done(1)
        link = ok(workshop.post("/projectors"))
        with (
            api_client(server.url, link["token"]) as hall,
            workshop.seen_by(hall).events() as events,
        ):
            idle = {"progress": [], "participants": 0, "turnout": []}
            assert next(events) == {"revision": workshop.read()["revision"], **idle}
            final = workshop.solve(PEOPLE_FIRST)["result_revision"]
            assert any(event["revision"] >= final for event in events)
            ok(workshop.delete(f"/projectors/{link['id']}"))
            revoked = workshop.read()["revision"]
            assert all(event["revision"] < revoked for event in events)


def test_progress_is_streamed_without_a_new_revision(server):
    with server.client() as client:
        Workshop.start(client, parks()).done(1)
        workshop = Workshop.start(client, too_hard(), method="exact", time_limit=600)
        running = workshop.when(1, lambda phase: phase["state"] == "running")
        with workshop.events() as events:
            first, second = next(events), next(events)
            assert running["progress"]["phase"] == first["progress"][0]["phase"] == 1
            assert first["revision"] == second["revision"]
            assert first["progress"] != second["progress"]
            ok(workshop.delete())
            assert all(event["revision"] == first["revision"] for event in events)
