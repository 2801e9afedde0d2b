"""The reference cases in ../shared/cases, and how solving one is timed and checked."""

from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks._scorecard import Scorecard
from coreband.model import Model, Solution, read_model, solve
from tests.support import ROOT, known_answers

CASES = ROOT.parent / "shared" / "cases"


def path_of(case: str) -> Path:
    return CASES / f"{case}.json"


def timed(model: Model, earlier: Solution | None = None, **options: Any) -> tuple[Solution, float]:
    """The median of five runs, or of fewer where they take long."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 4:
        # A copy, which has yet to formulate its model, as one that is read from storage has.
        solution = solve(model, earlier and replace(earlier), **options)
        times.append(solution.result.seconds)
    return solution, median(times)


def checked(card: Scorecard, case: str, **options: Any) -> tuple[Solution, float]:
    solution, seconds = timed(read_model(path_of(case)), **options)
    if wrong := known_answers.mismatches(path_of(case), solution):
        card.require(case, False, f"wrong: {', '.join(wrong)}")
    return solution, seconds
