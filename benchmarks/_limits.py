"""Limits on time and memory, at the largest sizes. The data is synthetic."""

import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from functools import partial
from multiprocessing import get_context

import numpy as np
import psutil

from benchmarks._installation import Installation, seconds_for
from benchmarks._scorecard import Scorecard
from coreband.model import parse_model, solve, warm_up
from tests.support.large_models import scored
from tests.support.sessions import Workshop, ok

TIME_LIMIT, CANCEL_AFTER = 10, (1, 3, 6)
MEMORY_LIMITS = (200_000_000, 1_000_000_000)


def _wide_models() -> dict[str, dict]:
    def ids(count: int) -> list[str]:
        return [f"c{column}" for column in range(count)]

    def model(projects: int, criteria: int, statement: dict) -> dict:
        random = np.random.default_rng(projects)
        marks = random.integers(5, 90, (projects, criteria)).tolist()
        scores = [[[mark, mark + 5] for mark in row] for row in marks]
        return scored(scores, random.integers(10, 200, projects).tolist(), weights=[statement])

    return {
        "200 by 13, 12,012 points": model(
            200, 13, {"kind": "centroid", "order": ids(13), "percent": 10}
        ),
        "2,000 by 30, 16,399 points": model(
            2_000, 30, {"kind": "rank", "order": ["c0", ids(15)[1:]]}
        ),
    }


def time_limits(card: Scorecard, installation: Installation) -> None:
    """From the request to the stored result; and from a cancel to an idle worker."""
    for name, model in _wide_models().items():
        workshop = Workshop.start(installation.api, model, time_limit=TIME_LIMIT)
        seconds = seconds_for(partial(_await_result, workshop))
        card.at_most(f"{name}: a phase", seconds, 1.1 * TIME_LIMIT, " s")
        delays = [_cancel_delay(installation, model, after) for after in CANCEL_AFTER]
        card.at_most("  a cancel, at worst", max(delays), 1, " s")


def _await_result(workshop: Workshop) -> None:
    """It reads the session, since a phase comes with its whole model."""
    while (state := workshop.read()["phases"][0]["state"]) != "done":
        if state == "failed":
            raise RuntimeError(workshop.phase(1)["failure"])
        time.sleep(0.1)


def _cancel_delay(installation: Installation, model: dict, after: float) -> float:
    """Until the workers' processors are idle."""
    workshop = Workshop.start(installation.api, model, time_limit=600)
    time.sleep(after)
    began = time.monotonic()
    ok(workshop.post("/phases/1/cancel"))
    busy_at = time.monotonic()
    while time.monotonic() < busy_at + 0.5:
        used = installation.worker_seconds()
        time.sleep(0.1)
        if installation.worker_seconds() - used > 0.03:
            busy_at = time.monotonic()
    return busy_at - began


def memory(card: Scorecard) -> str:
    card.section("The growth of a fresh process in a solve, against its memory limit")
    for name, model in _wide_models().items():
        for limit in MEMORY_LIMITS:
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                growth = process.submit(_growth, model, limit).result()
            card.at_most(name, growth / 1e6, limit / 1e6, " MB")
    return ""


def _growth(model: dict, limit: int) -> int:
    warm_up()
    parsed, process = parse_model(model), psutil.Process()
    before, peaks = process.memory_info().rss, []
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solve, parsed, time_limit=TIME_LIMIT, memory_limit=limit, threads=2)
        while not wait([solving], 0.002).done:
            peaks.append(process.memory_info().rss)
        solving.result()
    return max(peaks) - before
