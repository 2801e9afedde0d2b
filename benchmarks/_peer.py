"""Times the C++ solver adbjesus/mobkp, where COREBAND_PEER_BINARY names a build of it.

The build should have its hypervolume trace turned off, which otherwise takes much of its time.
"""

import os
import subprocess
import tempfile
import time
from itertools import product
from pathlib import Path
from typing import NamedTuple

from coreband.model import Model
from coreband.model.formulation import formulate

ORDERS = ("rank_max", "rank_min", "rank_sum", "default")


class PeerRun(NamedTuple):
    seconds: float
    setting: str
    front: set[tuple[float, ...]] | None
    """None if no setting finished. `seconds` is then the time allowed, and a lower bound."""


def binary() -> str | None:
    return os.environ.get("COREBAND_PEER_BINARY")


def best_run(model: Model) -> PeerRun:
    """Tries each exact dynamic programme in each item order, cut off at the best time so far."""
    criteria = len(model.criteria)
    best = PeerRun(float(os.environ.get("COREBAND_PEER_SECONDS", "60")), "none finished", None)
    algorithms = ("fpsv-dp", "bhv-dp") if criteria == 2 else ("bhv-dp",)
    with tempfile.TemporaryDirectory() as folder:
        instance = Path(folder, "instance.dat")
        instance.write_text(_instance(model))
        for algorithm, order in product(algorithms, ORDERS):
            command = [str(binary()), "-a", algorithm, "--order", order, "-s", "1", "-t", "1e9"]
            began = time.perf_counter()
            try:
                subprocess.run(
                    [*command, "-i", str(instance), "-o", folder],
                    timeout=best.seconds,
                    check=True,
                    capture_output=True,
                )
            except subprocess.TimeoutExpired:
                continue
            seconds = time.perf_counter() - began
            lines = Path(folder, "solutions.dat").read_text().splitlines()
            front = {tuple(map(float, line.split()[:criteria])) for line in lines}
            best = PeerRun(seconds, f"{algorithm}, {order}", front)
    return best


def _instance(model: Model) -> str:
    items = formulate(model).items
    rows = [
        [len(model.projects), len(model.criteria), len(model.resources)],
        [resource.budget for resource in model.resources],
        *(
            [*scores, *costs]
            for scores, costs in zip(items.scores[..., 0], items.costs.counted, strict=True)
        ),
    ]
    return "".join(" ".join(str(int(number)) for number in row) + "\n" for row in rows)
