"""Synergies and cost ranges survive every way out of a session and back in."""

from tests.support.exports import decide, downloaded
from tests.support.sessions import Workshop, ok, parks, statuses


def interacting() -> dict:
    """B and C save enough together for A to fit beside them, with A's cost at its middle."""
    synergy = {"projects": ["B", "C"], "costs": {"cost": [-80, -70]}, "scores": {"people": 5}}
    model = parks(rules=[{"kind": "synergy", **synergy}])
    model["resources"][0]["fit"] = "middle"
    model["projects"][0]["costs"]["cost"] = [90, 110]
    return model


def test_the_totals_count_a_synergy_among_core_projects(service, api):
    service.start_worker()
    phase = Workshop.start(api, interacting()).done(1)
    assert statuses(phase) == {"A": "core", "B": "core", "C": "core", "D": "exterior"}
    (spending,) = phase["outline"]["spending"]
    assert (spending["core"], spending["borderline"], spending["exterior"]) == (195, 0, 70)


def test_an_archive_keeps_synergies_cost_ranges_and_the_decision_on_them(service, api):
    service.start_worker()
    original = Workshop.start(api, interacting())
    original.done(1)
    decide(original)

    copy = Workshop(api, ok(api.post("/archives", content=downloaded(original, "/archive")))["id"])
    assert copy.phase(1)["model"] == original.phase(1)["model"]
    (portfolio,) = copy.read("/phases/1/portfolios")["portfolios"]
    assert [portfolio[key]["cost"] for key in ("costs_low", "costs", "costs_high")] == [
        180,
        195,
        210,
    ]
    assert copy.read("/decision")["record"] == original.read("/decision")["record"]
