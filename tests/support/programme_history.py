"""Two sessions that store one of everything which a programme can have."""

from base64 import b64encode

from tests.support.exports import decide, picture
from tests.support.processes import wait_until
from tests.support.programmes import depot_plan
from tests.support.room import Room, rank
from tests.support.sessions import COMPILE_PATIENCE, Workshop, ok

_OFFICIAL_WEIGHTS = {
    "kind": "set_official_weights",
    "tag": "Area",
    "percent": 90,
    "columns": [
        {"value": "urban", "weights": {"safety": 30, "service": 70}},
        {"value": "rural", "weights": {"safety": 40, "service": 60}},
    ],
}
_LATE_DEPOT = {
    "now": "2028",
    "work": [{"project": "depot", "state": "started", "to_complete": {"cost": 40}}],
}
SHEET = b"Name,safety\nCyber,1\nDepot,2\nStops,3"
IMPORT_CHOICES = {"rows": {"3": False}}


def programme_sessions(service, client) -> dict[str, Workshop]:
    """A programme from its import to its sign-off, and the session that plans it again."""
    programme = Workshop.start(client, name="Depot plan")
    for revision, name in enumerate(("Begun by hand", "Depot plan")):
        model = depot_plan(name=name)
        ok(programme.put("/draft", model=model, base=None, revision=revision, set_aside=True))
    programme.done(ok(programme.post("/draft/commit", revision=2))["number"])
    sheet = ok(client.post("/imports/sheet", content=SHEET))
    ok(programme.put("/imports/choices", sheet=sheet, plan=IMPORT_CHOICES))
    _hold_the_meeting(Room(service, programme), programme)
    ok(
        programme.put(
            "/list", source={"kind": "names", "text": "Cyber (Bronze)\nStops"}, revision=0
        )
    )
    logo = b64encode(picture()).decode()
    ok(programme.put("/report/cover", purpose="Ready for 2030", tag="Area", logo=logo, revision=0))
    signed = decide(programme)

    created = ok(programme.post("/decision/plan-again", revision=signed["revision"]))
    replanned = Workshop(client, created["id"])
    replanned.done(1)
    replanned.done(ok(replanned.post("/replanning/status", report=_LATE_DEPOT))["number"])
    return {"programme": programme, "replanned": replanned}


def _hold_the_meeting(room, programme):
    room.join("Cy", observer=True)
    views = [rank("safety", "service")], [rank("service", "safety")]
    weighed = room.ask("weights", *views, anonymous=False).then("reveal")
    weighed.consensus()
    ok(weighed.post("/compromise"))
    _wait(lambda: not weighed.read("/compromise")["computing"])
    programme.solve(_OFFICIAL_WEIGHTS)
    for check in ("robustness", "zero"):
        _advice(programme, kind=check)
    programme.solve(_advice(programme, kind="agenda", size=2)["agenda"]["change"])
    gold = {"choice": "fund", "option": "gold"}
    vote = room.ask("vote", gold, {"choice": "abstain"}, project="cyber").then("reveal")
    outcome = {"round": vote.number, "outcome": "fund", "option": "gold", "reason": "Audit finding"}
    programme.solve({"kind": "record_vote", **outcome})


def _advice(programme, **request):
    job = ok(programme.post("/phases/2/advice", **request))["id"]
    return _wait(lambda: programme.read(f"/advice/{job}")["answer"])


def _wait(condition):
    return wait_until(condition, "a job", COMPILE_PATIENCE)


def read_programmes(sessions) -> dict:
    """What the API says of them, by name and path."""
    both = ["", "/bands", "/phases/1", "/phases/2", "/phases/2/portfolios"]
    paths = {
        "programme": [
            *("/phases/3", "/phases/4", "/phases/2/checks", "/decision", "/draft/set-aside"),
            *("/list", "/report/cover", "/participants", "/rounds/1/compromise"),
            *(f"/rounds/{number}{part}" for number in (1, 2) for part in ("", "/disagreement")),
        ],
        "replanned": ["/replanning"],
    }
    return {
        name: {path: session.read(path) for path in [*both, *paths[name]]}
        for name, session in sessions.items()
    }
