"""How the service's time, memory and storage grow with a session. The data is synthetic."""

import random
from functools import partial
from math import comb
from statistics import median

from benchmarks._installation import Installation, finished, seconds_for, typical
from benchmarks._scorecard import Scorecard
from benchmarks._stalls import Bystander, join, open_round
from tests.support.large_models import scored
from tests.support.room import Round
from tests.support.sessions import Workshop, ok, set_score

MB = 1e6
PROJECTS, PHASES, PEOPLE, CRITERIA, SHARE = 500, 100, 200, 4, 10
MOST_MB, MOST_GROWTH = 10, 2
ALIKE, PICKED = 22, 9


def long_session(card: Scorecard, installation: Installation) -> None:
    """Five projects are picked, so that the search is not what is measured.

    A change at the end of the session takes turns with the same change in a session that starts
    from the same model, so that only the number of ancestors differs.
    """
    draw, empty = random.Random(1).randint, installation.stored_bytes()
    lows = [[draw(0, 98) for _ in range(CRITERIA)] for _ in range(PROJECTS)]
    model = scored(
        [[[low, low + 2] for low in row] for row in lows],
        rules=[{"kind": "count", "max": 5}],
        weights=[{"kind": "rank", "order": [f"c{each}" for each in range(CRITERIA)]}],
    )
    long = Workshop.start(installation.api, model)
    finished(long, 1)
    narrowings = [set_score(f"P{row}", "c0", lows[row][0] + 1) for row in range(PHASES)]
    for change in narrowings[: PHASES - 2]:
        finished(long, long.add(change))
    asked = _answered_round(long, PEOPLE)
    pooling = seconds_for(lambda: long.add(asked.change(), what_if=True))
    long.ended(PHASES)
    stored = (installation.stored_bytes() - empty) / MB
    if installation.on_sqlite:
        card.at_most(f"Stored for {PHASES} phases", stored, MOST_MB, " MB")
    else:
        card.note(f"Stored for {PHASES} phases", f"{stored:.3g} MB")
    card.note(f"Pooling {PEOPLE} people's scores", f"{pooling:.3g} s")
    asked.then("reopen")  # Which ends the solving of each person's view.

    short = Workshop.start(installation.api, long.phase(PHASES - 1)["model"])
    finished(short, 1)
    # No ancestor can be filtered for a score that leaves its range.
    outside = set_score(f"P{PROJECTS - 1}", "c0", (lows[-1][0] + 50) % 100)
    for how, change in (("filters", narrowings[-1]), ("searches", outside)):
        for kind, work in (("phase", _phase), ("preview", _preview)):
            pairs = [
                [seconds_for(partial(work, each, change)) for each in (short, long)]
                for _ in range(5)
            ]
            first, last = map(median, zip(*pairs, strict=True))
            card.note(f"A {kind} that {how}, first and last", f"{first:.3f} s, {last:.3f} s")
            card.at_most(f"The last {kind} that {how}", last / first, MOST_GROWTH, " times")
    bystander = Bystander(card, installation)
    bystander.watch(f"Phase {PHASES}", [partial(_phase, long, outside)] * 3)
    for name, path in (("session", ""), ("bands", "/bands")):
        first, last = (typical(partial(each.get, path), 3) for each in (short, long))
        card.note(f"Reading the {name}, short and long", f"{first:.3f} s, {last:.3f} s")
    web, worker = installation.memory()
    card.note("Resident in a web process, and a worker", f"{web / MB:.0f}, {worker / MB:.0f} MB")
    for each in (short, long):
        ok(each.delete())


def _phase(workshop: Workshop, change: dict) -> None:
    finished(workshop, workshop.add(change, what_if=True))


def _preview(workshop: Workshop, change: dict) -> None:
    ok(workshop.post("/preview", changes=[change]))


def _answered_round(workshop: Workshop, people: int) -> Round:
    """Each person scores ten projects on every criterion."""
    api, code, draw = workshop.client, workshop.read()["join_code"], random.Random(2).randint
    asked = open_round(workshop, "scores", share_size=SHARE)
    for _ in range(people):
        phone = join(workshop, code)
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
