"""Times two C++ solvers of knapsacks, where a setting names a build of each.

docs/performance.md says what each binary must read and write.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from coreband.model import Model
from coreband.model.formulation import formulate
from coreband.rpm.arrays import Integers

SETTINGS = ("COREBAND_NETWORK_BINARY", "COREBAND_PEER_BINARY")
_MOBKP_ORDERS = ("rank_max", "rank_min", "rank_sum", "default")
_START_SECONDS = 0.02

Front = set[tuple[float, ...]]


class PeerRun(NamedTuple):
    seconds: float
    setting: str
    front: Front | None
    """None if no setting finished. `seconds` is then the time allowed, and a lower bound."""


class _Instance(NamedTuple):
    items: Integers
    """A row for each: its values, then its cost."""
    budget: int

    def text(self) -> str:
        rows = [[len(self.items), self.items.shape[1] - 1, 1], [self.budget], *self.items.tolist()]
        return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def any_named() -> bool:
    return any(map(os.environ.get, SETTINGS))


def finished_runs(model: Model) -> list[PeerRun]:
    """Tries each peer in each of its settings, cut off at the best time so far.

    Where none finishes, the one run listed has no front.
    """
    limit = float(os.environ.get("COREBAND_PEER_SECONDS", "10"))
    runs: list[PeerRun] = []
    for attempt in _attempts(model):
        try:
            runs.append(attempt(min([limit, *(run.seconds for run in runs)]) + _START_SECONDS))
        except subprocess.TimeoutExpired:
            continue
    return runs or [PeerRun(limit, "none finished", None)]


def _attempts(model: Model) -> Iterator[Callable[[float], PeerRun]]:
    """The likeliest to be fastest come first, so that the others are cut off early."""
    items = formulate(model).items
    rows = np.column_stack([items.scores[..., 0], items.costs.counted]).astype(np.int64)
    instance = _Instance(rows, int(model.resources[0].budget))
    network, mobkp = map(os.environ.get, SETTINGS)
    if network:
        cheapest = np.argsort(rows[:, -1], kind="stable")
        for name, order in {"dearest first": cheapest[::-1], "cheapest first": cheapest}.items():
            yield partial(_network, network, instance._replace(items=rows[order]), name)
    if mobkp:
        algorithms = ("fpsv-dp", "bhv-dp") if len(model.criteria) == 2 else ("bhv-dp",)
        for algorithm, name in product(algorithms, _MOBKP_ORDERS):
            yield partial(_mobkp, mobkp, instance, algorithm, name)


def _network(binary: str, instance: _Instance, order: str, limit: float) -> PeerRun:
    objectives = instance.items.shape[1] - 1
    seconds, *lines = _output([binary, str(objectives)], instance.text(), limit).splitlines()
    return PeerRun(float(seconds), f"network model, {order}", _front(lines, objectives))


def _mobkp(binary: str, instance: _Instance, algorithm: str, order: str, limit: float) -> PeerRun:
    """It reports no time, so its process is timed, less one that has only eight items to solve."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.dat")
        command = [binary, "-a", algorithm, "--order", order, "-s", "1", "-t", "1e9"]

        def seconds_for(knapsack: _Instance, timeout: float | None) -> float:
            path.write_text(knapsack.text())
            began = time.perf_counter()
            _output([*command, "-i", str(path), "-o", folder], "", timeout)
            return time.perf_counter() - began

        few = instance.items[:8]
        start_up = seconds_for(_Instance(few, int(few[:, -1].sum() // 2)), None)
        seconds = seconds_for(instance, limit + start_up) - start_up
        lines = Path(folder, "solutions.dat").read_text().splitlines()
    front = _front(lines, instance.items.shape[1] - 1)
    return PeerRun(seconds, f"mobkp, {algorithm}, {order}", front)


def _output(command: list[str], given: str, timeout: float | None) -> str:
    return subprocess.run(
        command, input=given, timeout=timeout, check=True, capture_output=True, text=True
    ).stdout


def _front(lines: list[str], objectives: int) -> Front:
    return {tuple(map(float, line.split()[:objectives])) for line in lines}
