"""What another session's phone feels of the heaviest requests. The data is synthetic."""

import random
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from itertools import count
from statistics import mean

from httpx import Client

from benchmarks._installation import Installation, finished, seconds_for
from benchmarks._scorecard import Scorecard
from tests.support.large_models import scored
from tests.support.room import Round
from tests.support.sessions import Workshop, ok, parks

MOST_SLOWDOWN, POOLING_SECONDS = 3, 5
PAUSE_SECONDS = 0.01
LEAST_SAVES, SAVES_ALONE = 50, 30
PEOPLE, PROJECTS, CRITERIA = 200, 200, 4

_Request = tuple[Workshop, list[dict]]
"""A session, and the changes for its next phase."""


class Bystander:
    """A phone that keeps saving a score, in a session of its own on the same web process.

    Its figure is the mean. A stall makes only one save slow, so a median would not show it.
    """

    def __init__(self, card: Scorecard, installation: Installation) -> None:
        self._card = card
        self._client = installation.enter_context(installation.servers[0].client())
        workshop = Workshop.start(self._client, parks())
        finished(workshop, 1, pause=0.1)
        self._url = f"{open_round(workshop, 'scores').url}/answer"
        self._phone, self._scores = join(workshop), count()

    def watch(self, name: str, works: Iterable[Callable[[], object]]) -> None:
        """Times saves alone, and beside one work after another until there have been enough."""
        alone: list[float] = []
        saves: list[tuple[float, int]] = []
        lengths = []
        with ThreadPoolExecutor(1) as pool:
            for work in works:
                alone += [self._save()[0] for _ in range(SAVES_ALONE)]
                working = pool.submit(seconds_for, work)
                saves.append(self._save())
                while not working.done():
                    saves.append(self._save())
                lengths.append(working.result())
                if len(saves) >= LEAST_SAVES:
                    break
        seconds, statuses = zip(*saves, strict=True)
        self._card.note(
            name,
            f"{len(lengths)} x {mean(lengths):.2f} s; {len(saves)} saves of"
            f" {1000 * mean(seconds):.0f} ms, the slowest {1000 * max(seconds):.0f};"
            f" {1000 * mean(alone):.0f} ms alone",
        )
        refused = sum(status != 200 for status in statuses)
        slowdown = mean(seconds) / mean(alone)
        self._card.require(
            f"A save beside {name[0].lower()}{name[1:]}",
            slowdown <= MOST_SLOWDOWN and not refused,
            f"{slowdown:.2g} times, {refused} refused (target: at most {MOST_SLOWDOWN}, and none)",
        )

    def _save(self) -> tuple[float, int]:
        answer = {"scores": {"A": {"people": next(self._scores) % 100}}}
        began = time.perf_counter()
        status = self._client.put(self._url, json=answer, headers=self._phone).status_code
        seconds = time.perf_counter() - began
        time.sleep(PAUSE_SECONDS)
        return seconds, status


def open_round(workshop: Workshop, kind: str, **options: object) -> Round:
    opened = ok(workshop.post("/rounds", kind=kind, **options))
    return Round(workshop.client, workshop.id, opened["id"])


def join(workshop: Workshop, code: str | None = None) -> dict[str, str]:
    """The headers of a new phone."""
    knock = {"code": code or workshop.read()["join_code"], "name": "Someone"}
    return {"Authorization": f"Bearer {ok(workshop.client.post('/join', json=knock))['token']}"}


def many_ratios(card: Scorecard, installation: Installation) -> None:
    draw = random.Random(4)
    _watch_phases(
        Bystander(card, installation),
        "1,000 ratios",
        lambda: _stated(installation.api, 6, _ratios(draw, 6, 1_000)),
    )


def heavy_requests(card: Scorecard, installation: Installation) -> None:
    bystander, api, draw = Bystander(card, installation), installation.api, random.Random(3)

    def centroid() -> _Request:
        order = draw.sample(_ids(14), 14)
        return _stated(api, 14, [{"kind": "centroid", "order": order, "percent": 10}])

    def tiers() -> _Request:
        order = draw.sample(_ids(26), 26)
        return _stated(api, 26, [{"kind": "rank", "order": [order[:13], order[13:]]}])

    def favourite() -> _Request:
        first, *others = draw.sample(_ids(16), 16)
        return _covered(_small(api, 16), [[{"kind": "rank", "order": [first, others]}]])

    for name, prepare in (
        ("A centroid on 14 criteria", centroid),
        ("Two tiers of 26", tiers),
        ("Covering 30 rankings of 13", lambda: _covered(*_bounded_rankings(api, draw))),
        ("Covering a favourite of 16", favourite),
    ):
        _watch_phases(bystander, name, prepare)

    workshop = _small(api, CRITERIA, projects=PROJECTS)
    cells = [(f"P{row}", _ids(CRITERIA)) for row in range(PROJECTS)]
    scores = (
        {project: {key: draw.randint(0, 100) for key in keys} for project, keys in cells}
        for _ in range(PEOPLE)
    )
    asked, size = (
        _answered(workshop, "scores", scores),
        f"{PEOPLE} x {PROJECTS} x {CRITERIA} scores",
    )
    bystander.watch(f"Revealing {size}", [lambda: ok(asked.post("/reveal"))])
    bystander.watch(f"Applying {size}", [lambda: _post_phase(workshop, [asked.change()])])
    ok(workshop.delete())


def pooling(card: Scorecard, installation: Installation) -> None:
    """Each pooling gets rankings of its own, so that none finds its weight set in a cache."""
    draw = random.Random(6)
    for name, options in (("cover", {}), ("centre", {"amount": 0.5})):
        workshop, rankings = _bounded_rankings(installation.api, draw)
        change = _answered(workshop, "weights", rankings).change(name, **options)
        began = time.perf_counter()
        phase = finished(workshop, workshop.add(change))
        card.at_most(f"To the result of {name}", time.perf_counter() - began, POOLING_SECONDS, " s")
        exact, loosened = phase["result"]["exact"], phase["poolings"][0]["loosened_views"]
        card.require("Exact, and views loosened", exact and not loosened, f"{exact}, {loosened}")
        ok(workshop.delete())


def _bounded_rankings(api: Client, draw: random.Random) -> tuple[Workshop, list[list[dict]]]:
    bounds = [{"kind": "range", "criterion": key, "min": 0.03, "max": 0.15} for key in _ids(13)]
    rankings = [[{"kind": "rank", "order": draw.sample(_ids(13), 13)}] for _ in range(30)]
    return _small(api, 13, bounds), rankings


def _stated(api: Client, criteria: int, statements: list[dict]) -> _Request:
    return _small(api, criteria), [{"kind": "add_weight", "statement": each} for each in statements]


def _covered(workshop: Workshop, views: list[list[dict]]) -> _Request:
    return workshop, [_answered(workshop, "weights", views).change()]


def _watch_phases(bystander: Bystander, name: str, prepare: Callable[[], _Request]) -> None:
    """Each request is drawn afresh, so that none finds its weight set in a cache."""

    def works() -> Generator[Callable[[], None]]:
        while True:
            workshop, changes = prepare()
            try:
                yield partial(_post_phase, workshop, changes)
            finally:
                ok(workshop.delete())

    with closing(works()) as endless:
        bystander.watch(name, endless)


def _post_phase(workshop: Workshop, changes: list[dict]) -> None:
    ok(workshop.post("/phases", changes=changes, time_limit=1))


def _ids(criteria: int) -> list[str]:
    return [f"c{column}" for column in range(criteria)]


def _ratios(draw: random.Random, criteria: int, how_many: int) -> list[dict]:
    """Equal weights meet them all."""
    pairs = (draw.sample(_ids(criteria), 2) for _ in range(how_many))
    return [
        {"kind": "ratio", "criterion": one, "to": other, "min": round(draw.uniform(0.2, 0.9), 3)}
        for one, other in pairs
    ]


def _small(api: Client, criteria: int, weights: Sequence[dict] = (), projects: int = 8) -> Workshop:
    draw = random.Random(5).randint
    marks = [[draw(0, 100) for _ in range(criteria)] for _ in range(projects)]
    model = scored(marks, rules=[{"kind": "count", "max": 3}], weights=weights)
    workshop = Workshop.start(api, model, time_limit=2)
    finished(workshop, 1, pause=0.05)
    return workshop


def _answered(workshop: Workshop, kind: str, answers: Iterable[object]) -> Round:
    asked, code = open_round(workshop, kind), workshop.read()["join_code"]
    for answer in answers:
        phone = join(workshop, code)
        ok(workshop.client.put(f"{asked.url}/answer", json={kind: answer}, headers=phone))
    return asked.then("close")
