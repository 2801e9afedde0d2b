"""How the service's time, memory and storage grow with a session. The data is synthetic."""

import random
from functools import partial
from math import comb
from typing import NamedTuple

from benchmarks._installation import Installation, finished, seconds_for, typical
from benchmarks._scorecard import Scorecard
from tests.support.large_models import scored
from tests.support.room import Round
from tests.support.sessions import Workshop, ok, set_score

MB = 1e6
CRITERIA, SHARE = 4, 10
ALIKE, PICKED = 22, 9


class Size(NamedTuple):
    projects: int
    phases: int
    people: int


USUAL, TENFOLD = Size(50, 10, 20), Size(500, 100, 200)


def tenfold(card: Scorecard, installation: Installation) -> None:
    """Ten times the phases, each with ten times the projects, hold a hundred times the data."""
    card.note("Projects, phases, people", f"{tuple(USUAL)} -> {tuple(TENFOLD)}")
    usual, large = (_figures(installation, size) for size in (USUAL, TENFOLD))
    for name, figure in large.items():
        card.note(name, f"{usual[name]:,.3f} -> {figure:,.3f}")


def _figures(installation: Installation, size: Size) -> dict[str, float]:
    """Five projects are picked, so that the search is not what is measured."""
    draw, empty = random.Random(1).randint, installation.stored_bytes()
    lows = [[draw(0, 98) for _ in range(CRITERIA)] for _ in range(size.projects)]
    model = scored(
        [[[low, low + 2] for low in row] for row in lows],
        rules=[{"kind": "count", "max": 5}],
        weights=[{"kind": "rank", "order": [f"c{each}" for each in range(CRITERIA)]}],
    )
    workshop = Workshop.start(installation.api, model)
    finished(workshop, 1)
    narrowings = (set_score(f"P{row}", "c0", lows[row][0] + 1) for row in range(size.projects))

    def narrow() -> None:
        finished(workshop, workshop.add(next(narrowings)))

    narrowing = typical(narrow, size.phases - 2)
    asked = _answered_round(workshop, size.people)
    pooling = seconds_for(lambda: ok(workshop.post("/phases", changes=[asked.change()])))
    workshop.ended(size.phases)
    figures = {"A statement, until filtered (s)": narrowing, "Pooling the answers (s)": pooling}
    for name, path in (
        ("session", ""),
        ("bands", "/bands"),
        ("last phase", f"/phases/{size.phases}"),
    ):
        figures[f"Reading the {name} (s)"] = typical(partial(workshop.get, path), 3)
    web, worker = installation.memory()
    figures |= {
        "The bands as sent (MB)": workshop.get("/bands").num_bytes_downloaded / MB,
        "Stored (MB)": (installation.stored_bytes() - empty) / MB,
        "Resident in a web process (MB)": web / MB,
        "Resident in a worker (MB)": worker / MB,
    }
    ok(workshop.delete())  # Which ends the solving of each person's view.
    return figures


def _answered_round(workshop: Workshop, people: int) -> Round:
    """Each person scores ten projects on every criterion."""
    api, code, draw = workshop.client, workshop.read()["join_code"], random.Random(2).randint
    opened = ok(workshop.post("/rounds", kind="scores", share_size=SHARE))
    asked = Round(api, workshop.id, opened["id"])
    for _ in range(people):
        joined = ok(api.post("/join", json={"code": code, "name": "Someone"}))
        phone = {"Authorization": f"Bearer {joined['token']}"}
        share = ok(api.get(f"{workshop.url}/seat", headers=phone))["open_rounds"][0]["share"]
        scores = {key: {f"c{each}": draw(49, 51) for each in range(CRITERIA)} for key in share}
        ok(api.put(f"{asked.url}/answer", json={"scores": scores}, headers=phone))
    return asked.then("close")


def many_portfolios(card: Scorecard, installation: Installation) -> None:
    """Every choice among projects that are alike is non-dominated."""
    few, many = (_alike(installation, picked) for picked in (3, PICKED))
    counts = [each.phase(1)["result"]["portfolio_count"] for each in (few, many)]
    expected = [comb(ALIKE, 3), comb(ALIKE, PICKED)]
    card.require("Portfolios", counts == expected, f"{counts[0]:,} -> {counts[1]:,}")
    page = partial(many.read, "/phases/1/portfolios", sort="-value_low", including="P1", offset=500)
    card.note("The first page", f"{seconds_for(page):.3g} s")
    card.at_most("A further page", typical(page, 5), 0.3, " s")
    sample = partial(many.read, "/phases/1/portfolios/sample")
    card.at_most("A sample for the plot", typical(sample, 3), 0.3, " s")
    paths = ["", "/bands", "/report", "/phases/1", "/phases/1/portfolios/sample", "/decision"]
    growth = [len(many.get(path).content) / len(few.get(path).content) for path in paths]
    card.at_most("Growth of the response that grows most", max(growth), 2, " times")
    card.note("Resident in a web process", f"{installation.memory()[0] / MB:,.0f} MB")


def _alike(installation: Installation, picked: int) -> Workshop:
    model = scored([[50] * CRITERIA] * ALIKE, [1] * ALIKE, share=picked / ALIKE)
    workshop = Workshop.start(installation.api, model, method="exact")
    finished(workshop, 1, pause=0.1)
    return workshop
