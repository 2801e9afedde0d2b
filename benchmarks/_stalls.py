"""What another session's phone feels of the heaviest requests. The data is synthetic."""

import random
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from statistics import mean

from httpx import Client

from benchmarks._installation import Installation, finished
from benchmarks._scorecard import Scorecard
from tests.support.large_models import scored
from tests.support.room import Round
from tests.support.sessions import Workshop, ok, parks

MOST_SLOWDOWN, POOLING_SECONDS = 3, 5
PAUSE_SECONDS = 0.01
LEAST_SAVES = 20
PEOPLE, PROJECTS, CRITERIA = 200, 200, 4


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

    def watch(self, name: str, work: Callable[[], object]) -> None:
        """Times saves alone, and then for as long as `work` takes."""
        alone = mean(self._save()[0] for _ in range(2 * LEAST_SAVES))
        saves, began = [], time.perf_counter()
        with ThreadPoolExecutor(1) as pool:
            working = pool.submit(work)
            while not saves or not working.done():
                saves.append(self._save())
            working.result()
        seconds, statuses = zip(*saves, strict=True)
        self._card.note(
            name,
            f"{time.perf_counter() - began:.2f} s; {len(saves)} saves of {1000 * mean(seconds):.0f}"
            f" ms, the slowest {1000 * max(seconds):.0f}; {1000 * alone:.0f} ms alone",
        )
        refused = sum(status != 200 for status in statuses)
        slowdown = mean(seconds) / alone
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


def heavy_requests(card: Scorecard, installation: Installation) -> None:
    bystander, api = Bystander(card, installation), installation.api
    for name, criteria, statements in (
        ("A centroid on 14 criteria", 14, [{"kind": "centroid", "order": _ids(14), "percent": 10}]),
        ("Two tiers of 26", 26, [{"kind": "rank", "order": [_ids(26)[:13], _ids(26)[13:]]}]),
        ("1,000 ratios", 6, _ratios(6, 1_000)),
    ):
        workshop = _small(api, criteria)
        changes = [{"kind": "add_weight", "statement": each} for each in statements]
        bystander.watch(name, lambda it=workshop, changes=changes: _post_phase(it, changes))
        ok(workshop.delete())

    draw = random.Random(3)
    favourite = [[{"kind": "rank", "order": ["c0", _ids(16)[1:]]}]]
    for name, workshop, views in (
        ("Covering 30 rankings of 13", *_bounded_rankings(api, draw)),
        ("Covering a favourite of 16", _small(api, 16), favourite),
    ):
        asked = _answered(workshop, "weights", views)
        bystander.watch(name, lambda it=workshop, asked=asked: _post_phase(it, [asked.change()]))
        ok(workshop.delete())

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
    bystander.watch(f"Revealing {size}", lambda: ok(asked.post("/reveal")))
    bystander.watch(f"Applying {size}", lambda: _post_phase(workshop, [asked.change()]))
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


def _post_phase(workshop: Workshop, changes: list[dict]) -> None:
    ok(workshop.post("/phases", changes=changes, time_limit=1))


def _ids(criteria: int) -> list[str]:
    return [f"c{column}" for column in range(criteria)]


def _ratios(criteria: int, how_many: int) -> list[dict]:
    """Equal weights meet them all."""
    draw = random.Random(4)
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
