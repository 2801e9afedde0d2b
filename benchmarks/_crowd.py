"""A thousand phones on one web process, each with its stream open. The data is synthetic."""

import asyncio
import random
import resource
import time

import psutil

from benchmarks._installation import Installation
from benchmarks._phone import Document
from benchmarks._scorecard import Scorecard
from benchmarks.room import Room, Timings, p95

PEOPLE, PROJECTS, SHARE, RENAMES = 1_000, 500, 20, 10
MB, MOST_MB = 1e6, 400


def many_phones(card: Scorecard, installation: Installation) -> None:
    # This process holds the other end of each phone's two connections.
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 3 * PEOPLE), hard))
    asyncio.run(_measure(card, installation))


async def _measure(card: Scorecard, installation: Installation) -> None:
    server, timings = installation.servers[0], Timings()
    web, room = psutil.Process(server.popen.pid), Room(server, timings)
    before = peak = web.memory_info().rss
    scoring = asyncio.create_task(_score_through_renames(room))
    try:
        while not scoring.done():
            peak = max(peak, web.memory_info().rss)
            await asyncio.sleep(0.05)
        renames = await scoring
    finally:
        room.empty()
    card.note(
        f"{len(timings.saves):,} saves, {PEOPLE:,} at once", f"p95 {p95(timings.saves):.0f} ms"
    )
    card.note("A new name, until on every phone", f"at most {max(renames):.2f} s")
    card.at_most("Phones that lost an answer", timings.lost, 0)
    card.note("Resident in the web process before", f"{before / MB:.0f} MB")
    card.at_most("Resident in the web process, at its peak", peak / MB, MOST_MB, " MB")
    installation.api.delete(room.url).raise_for_status()


async def _score_through_renames(room: Room) -> list[float]:
    """Returns each rename's seconds. The session's name is in every seat, so all are sent anew."""
    await room.fill(PEOPLE, PROJECTS)
    number = await room.move("", {"kind": "scores", "share_size": SHARE})
    draw, renames = random.Random(3).randint, []
    shares = [phone.heard[-1][1]["open_rounds"][0]["share"] for phone in room.phones]
    sheets = [{key: {"impact": [draw(0, 50), 60]} for key in share} for share in shares]
    for place in range(SHARE):
        keys = [share[place] for share in shares]
        answers = [{"scores": {key: each[key]}} for key, each in zip(keys, sheets, strict=True)]
        wave = asyncio.create_task(room.wave(number, answers, place))
        if place % (SHARE // RENAMES) == 0:
            renames.append(await _rename(room, f"Name {place}"))
        await wave
    await room.move(f"/{number}/close")
    await room.check(number, "scores", [{"scores": sheet} for sheet in sheets])
    return renames


async def _rename(room: Room, name: str) -> float:
    def shows_it(seat: Document) -> bool:
        return seat["session_name"] == name

    began = time.perf_counter()
    await room.facilitator.call("PATCH", room.url, {"name": name})
    return max([await phone.first_heard(shows_it) for phone in room.phones]) - began
