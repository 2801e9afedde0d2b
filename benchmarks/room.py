"""A full room on both deployments: saves, screens, pooling and a vote. The data is synthetic.

200 phones hold their streams open. In each wave, every phone sends an answer in the same instant.
"""

import asyncio
import random
import time
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import permutations
from statistics import quantiles

from benchmarks._phone import Device, Document
from benchmarks._scorecard import Scorecard
from tests.support.coreband import Server, Worker
from tests.support.databases import Postgres, Redis

PEOPLE, PROJECTS, SHARE, RANKINGS = 200, 166, 10, 100
CRITERIA = ["impact", "reach", "novelty", "fit", "speed", "safety"]
WEIGHT_WAVES = 3
SAVE_MS, SCREEN_MS, POOLING_MS = 200, 500, 1_000


@dataclass
class Timings:
    """In seconds."""

    saves: list[float] = field(default_factory=list)
    counts: list[float] = field(default_factory=list)
    seats: list[float] = field(default_factory=list)
    pooling: dict[str, float] = field(default_factory=dict)
    votes: list[float] = field(default_factory=list)
    tallies: list[float] = field(default_factory=list)
    lost: int = 0


def ideas(count: int) -> Document:
    """One idea is picked, so that no search competes with the room for the processor."""
    draw = random.Random(1).randint
    return {
        "criteria": [{"id": key, "worst": 0, "best": 100} for key in CRITERIA],
        "projects": [
            {"id": f"I{number}", "scores": {key: draw(0, 100) for key in CRITERIA}}
            for number in range(count)
        ],
        "rules": [{"kind": "count", "max": 1}],
    }


def ranking(order: list[str], *, with_ratio: bool) -> Document:
    ratio = {"kind": "ratio", "criterion": order[0], "to": order[-1], "min": 2.0}
    return {"weights": [{"kind": "rank", "order": order}, ratio][: 1 + with_ratio]}


class Room:
    def __init__(self, server: Server, timings: Timings) -> None:
        self.timings = timings
        self.port = server.port
        self.facilitator = Device(server.port, server.admin_key)
        self.phones: list[Device] = []
        self.url = ""

    async def fill(self, people: int, projects: int = PROJECTS) -> None:
        session = await self.facilitator.call("POST", "/sessions", {"model": ideas(projects)})
        self.url = f"/sessions/{session['id']}"
        self.facilitator.listen(f"{self.url}/events")
        await self.settle()
        self.phones = [Device(self.port) for _ in range(people)]
        body = {"code": session["join_code"], "name": "Someone"}
        joined = await asyncio.gather(*(each.call("POST", "/join", body) for each in self.phones))
        for phone, seat in zip(self.phones, joined, strict=True):
            phone.key = seat["token"]
            phone.listen(f"{self.url}/seat/events?only_share=true")
        await asyncio.gather(*(phone.first_heard(bool) for phone in self.phones))

    async def settle(self) -> None:
        async with asyncio.timeout(600):
            while True:
                phases = (await self.facilitator.call("GET", self.url))["phases"]
                if not any(phase["progress"] for phase in phases):
                    return
                await asyncio.sleep(0.2)

    async def move(self, path: str, body: Document | None = None) -> int:
        """Opens or closes a round, and notes how long each phone takes to hear of it."""
        began = time.perf_counter()
        asked = await self.facilitator.call("POST", f"{self.url}/rounds{path}", body)

        def shows_it(seat: Document) -> bool:
            return any(each["revision"] == asked["revision"] for each in seat["rounds"])

        await asyncio.sleep(SCREEN_MS / 1000)
        self.timings.seats += [await phone.first_heard(shows_it) - began for phone in self.phones]
        return asked["id"]

    async def wave(self, number: int, answers: list[Document], sequence: int) -> list[float]:
        """Returns when each answer was sent."""

        async def send(phone: Device, answer: Document) -> float:
            body = answer | {"sequence": sequence}
            began = time.perf_counter()
            await phone.call("PUT", f"{self.url}/rounds/{number}/answer", body)
            self.timings.saves.append(time.perf_counter() - began)
            return began

        return sorted(await asyncio.gather(*map(send, self.phones, answers)))

    async def watch_count(self, number: int, what: str, before: int, sent: list[float]) -> None:
        """From the sending of the nth answer until the facilitator's screen has counted n."""
        for count, began in enumerate(sent, start=before + 1):

            def counted(pulse: Document, count: int = count) -> bool:
                turnouts = pulse["turnout"]
                return any(each["round"] == number and each[what] >= count for each in turnouts)

            self.timings.counts.append(await self.facilitator.first_heard(counted) - began)

    async def check(self, number: int, part: str, expected: list[Document]) -> None:
        for phone, answer in zip(self.phones, expected, strict=True):
            saved = await phone.call("GET", f"{self.url}/rounds/{number}/answer")
            self.timings.lost += _without_nulls(saved[part]) != answer[part]

    def empty(self) -> None:
        for device in (self.facilitator, *self.phones):
            device.close()


def _without_nulls(part: list[Document] | Document) -> list[Document] | Document:
    if isinstance(part, dict):
        return part
    return [{key: value for key, value in each.items() if value is not None} for each in part]


async def weigh(room: Room) -> None:
    draw, number = random.Random(2), await room.move("", {"kind": "weights"})
    for sequence in range(WEIGHT_WAVES):
        answers = [ranking(draw.sample(CRITERIA, 6), with_ratio=True) for _ in room.phones]
        sent = await room.wave(number, answers, sequence)
        if sequence == 0:
            await room.watch_count(number, "answered", 0, sent)
    await room.move(f"/{number}/close")
    await room.check(number, "weights", answers)


async def score(room: Room) -> None:
    draw, number = random.Random(3), await room.move("", {"kind": "scores", "share_size": SHARE})
    shares = [phone.heard[-1][1]["open_rounds"][0]["share"] for phone in room.phones]
    sheets = [{key: {"impact": [draw.randint(0, 50), 60]} for key in share} for share in shares]
    for sequence in range(SHARE):
        projects = [share[sequence] for share in shares]
        answers = [{"scores": {key: each[key]}} for key, each in zip(projects, sheets, strict=True)]
        sent = await room.wave(number, answers, sequence)
        await room.watch_count(number, "cells", sequence * PEOPLE, sent)
    await room.move(f"/{number}/close")
    await room.check(number, "scores", [{"scores": sheet} for sheet in sheets])


async def vote(room: Room) -> None:
    """Everyone votes, and then thinks again. The reveal brings every phone the tally."""
    draw, timings = random.Random(4), room.timings
    number, before = await room.move("", {"kind": "vote", "project": "I0"}), len(timings.saves)
    for sequence in range(2):
        choices = draw.choices(["fund", "drop", "abstain"], k=len(room.phones))
        sent = await room.wave(number, [{"vote": {"choice": each}} for each in choices], sequence)
        if sequence == 0:
            await room.watch_count(number, "answered", 0, sent)
    timings.votes = timings.saves[before:]
    await room.move(f"/{number}/reveal")
    timings.tallies = timings.seats[-len(room.phones) :]
    for phone in room.phones:
        tally = phone.heard[-1][1]["tallies"][str(number)]
        timings.lost += Counter({each["choice"]: each["votes"] for each in tally}) != Counter(
            choices
        )


async def pool(room: Room, pooling: Document) -> float:
    """The request that reveals, pools and stores the phase. New rankings defeat any cache."""
    asked = await room.facilitator.call("POST", f"{room.url}/rounds", {"kind": "weights"})
    orders = random.Random(pooling["pooling"]).sample(list(permutations(CRITERIA)), RANKINGS)
    await room.wave(asked["id"], [ranking(list(each), with_ratio=False) for each in orders], 0)
    await room.facilitator.call("POST", f"{room.url}/rounds/{asked['id']}/close")
    change = {"kind": "apply_round", "round": asked["id"], **pooling}
    began = time.perf_counter()
    phase = await room.facilitator.call("POST", f"{room.url}/phases", {"changes": [change]})
    seconds = time.perf_counter() - began
    room.timings.lost += RANKINGS - phase["poolings"][0]["answers"]
    await room.settle()
    await room.facilitator.call("POST", f"{room.url}/rounds/{asked['id']}/reopen")
    return seconds


async def measure(server: Server) -> Timings:
    timings = Timings()
    room = Room(server, timings)
    await room.fill(PEOPLE)
    await weigh(room)
    await score(room)
    await vote(room)
    room.empty()
    for pooling in ({"pooling": "cover"}, {"pooling": "centre", "amount": 0.5}):
        room = Room(server, Timings())
        await room.fill(RANKINGS)
        timings.pooling[pooling["pooling"]] = await pool(room, pooling)
        timings.lost += room.timings.lost
        room.empty()
    return timings


def on(database: str) -> Timings:
    with ExitStack() as running:
        urls = {}
        if database == "PostgreSQL":
            urls["database_url"] = running.enter_context(Postgres(durable=True)).new_database()
            urls["redis_url"] = running.enter_context(Redis()).new_database()
            running.enter_context(Worker(**urls))
        return asyncio.run(measure(running.enter_context(Server(**urls))))


def p95(seconds: list[float]) -> float:
    return 1000 * quantiles(seconds, n=20)[-1]


def main() -> None:
    card, slowest = Scorecard(), 0.0
    for database in ("SQLite", "PostgreSQL"):
        timings = on(database)
        card.section(f"{database}: {len(timings.saves):,} saves by {PEOPLE} people")
        card.at_most("Answers lost", timings.lost, 0)
        for name, figure, target in (
            ("A save, 95th percentile", p95(timings.saves), SAVE_MS),
            ("The live count, 95th percentile", p95(timings.counts), SCREEN_MS),
            ("A round on a phone, 95th percentile", p95(timings.seats), SCREEN_MS),
            ("A vote, 95th percentile", p95(timings.votes), SAVE_MS),
            ("The tally on a phone, 95th percentile", p95(timings.tallies), SCREEN_MS),
            (f"Cover of {RANKINGS} rankings", 1000 * timings.pooling["cover"], POOLING_MS),
            ("The same, toward the centre", 1000 * timings.pooling["centre"], POOLING_MS),
        ):
            card.at_most(name, figure, target, " ms")
        slowest = max(slowest, p95(timings.saves))
    card.finish(
        f"{PEOPLE} people answering at once: saved within {slowest:.0f} ms (95th percentile)"
    )


if __name__ == "__main__":
    main()
