"""A session in which a little of everything has happened."""

from tests.support.exports import decide
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE, Room
from tests.support.sessions import PEOPLE_FIRST, Workshop, force, ok, parks, set_budget


def with_a_history(service, client) -> Workshop:
    """Four phases, of which one failed; two rounds; a draft; and a decision signed off twice."""
    workshop = Workshop.start(client, parks())
    workshop.done(1)
    room = Room(service, workshop)
    weighed = room.ask("weights", [PEOPLE_TWICE], [NATURE_TWICE], anonymous=False).then("reveal")
    weighed.consensus()
    scores = [{"B": {"people": [70, 80]}}, {"B": {"people": 75}}]
    room.ask("scores", *scores, projects=["B"], anonymous=True).then("reveal").consensus()
    workshop.solve(weighed.change())
    workshop.ended(workshop.add(force("A"), set_budget(50), what_if=True))
    workshop.done(ok(workshop.post_keyed("kept", PEOPLE_FIRST, label="People first"))["number"])
    draft = workshop.read("/draft")
    draft["model"]["projects"][0]["name"] = "Åkerö meadow"
    ok(workshop.put("/draft", **{key: draft[key] for key in ("model", "base", "revision")}))
    ok(workshop.post("/decision/reopen", revision=decide(workshop)["revision"], reason="Again"))
    decide(workshop, ["A"], reasons={"B": "Not yet"})
    return workshop


def read_everything(workshop) -> dict:
    """What the API says of that session, by path."""
    paths = ["", "/bands", "/decision", "/draft", "/phases/1/portfolios", "/phases/4/portfolios"]
    paths += [f"/phases/{number}" for number in (1, 2, 3, 4)]
    parts = ("", "/answers", "/disagreement", "/consensus")
    paths += [f"/rounds/{number}{part}" for number in (1, 2) for part in parts]
    return {path: workshop.read(path) for path in paths}


def reopen_and_go_on(workshop):
    """New rows must find free ids, and the stored portfolios must still filter."""
    ok(
        workshop.post(
            "/decision/reopen", revision=workshop.read("/decision")["revision"], reason="On"
        )
    )
    phase = workshop.solve(PEOPLE_FIRST, parent=1)
    assert (phase["number"], phase["method"]) == (5, "filter")
    assert [each["status"] for each in phase["result"]["projects"]].count("core") == 2
    assert ok(workshop.post("/rounds", kind="weights"))["id"] == 3
