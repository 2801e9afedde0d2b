"""Knapsacks with several objectives against the faster of two peers, on one thread each."""

from collections.abc import Iterator
from statistics import geometric_mean

import numpy as np

from benchmarks import _peers
from benchmarks._cases import CASES, checked, timed
from benchmarks._scorecard import Scorecard
from coreband.model import Model, Solution, parse_model

RANDOM_SIZES = ((5, 40), (5, 50), (6, 40), (7, 30), (7, 40))
"""Objectives and items."""
LEAST_RATIO = 5
MEAN_RATIO = 30


def knapsack(card: Scorecard) -> str:
    card.section("Knapsacks, one thread each")
    ratios, bounded = [], False
    for case, solution, seconds in _solved(card):
        name = f"{case} ({solution.result.portfolio_count:,})"
        if not _peers.any_named():
            card.note(name, f"{seconds:.3g} s")
            continue
        runs = _peers.finished_runs(solution.model)
        peer = min(runs, key=lambda run: run.seconds)
        ratios.append(peer.seconds / seconds)
        bounded |= peer.front is None
        over = "over " * (peer.front is None)
        theirs = f"peer {over}{peer.seconds:.3g} s ({peer.setting})"
        card.note(name, f"{seconds:.3g} s; {theirs}; {over}{ratios[-1]:.3g} times")
        totals = solution.membership() @ solution.formulation.items.scores[..., 0]
        for run in runs:
            if not solution.result.exact or run.front not in (None, set(map(tuple, totals))):
                card.require(name, False, f"the front differs from that of {run.setting}")
    if not ratios:
        card.note("The peers", f"not measured: set {' or '.join(_peers.SETTINGS)}")
        return ""
    mean = geometric_mean(ratios)
    card.at_least("Least ratio, against the faster peer", min(ratios), LEAST_RATIO, " times")
    card.at_least("Geometric mean", mean, MEAN_RATIO, " times")
    return f"{'over ' * bounded}{mean:.0f} times the faster peer on knapsacks"


def _solved(card: Scorecard) -> Iterator[tuple[str, Solution, float]]:
    for path in sorted(CASES.glob("knapsack/?D-*.json")):
        yield path.stem, *checked(card, f"knapsack/{path.stem}", threads=1)
    for objectives, items in RANDOM_SIZES:
        yield f"Random {objectives}D-{items}", *timed(_random(objectives, items), threads=1)


def _random(objectives: int, items: int) -> Model:
    """Values and costs are uniform from 1 to 300, and the budget is half of all costs."""
    random = np.random.default_rng([objectives, items, 0])
    values, costs = random.integers(1, 301, (items, objectives)), random.integers(1, 301, items)
    criteria = [f"c{number}" for number in range(objectives)]
    projects = [
        {"id": f"P{n}", "costs": {"cost": cost}, "scores": dict(zip(criteria, row, strict=True))}
        for n, (row, cost) in enumerate(zip(values.tolist(), costs.tolist(), strict=True))
    ]
    return parse_model(
        {
            "criteria": [{"id": name, "worst": 0, "best": 1000} for name in criteria],
            "resources": [{"id": "cost", "budget": int(costs.sum() // 2)}],
            "projects": projects,
        }
    )
