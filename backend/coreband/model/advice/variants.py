"""Solves several variants of one model side by side, within one time limit."""

from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from threading import Event

from pydantic import Field

from coreband.errors import ConflictError, CorebandError, LimitError
from coreband.model.advice.shapes import Shape
from coreband.model.decision import Model
from coreband.model.results import Result, Solution
from coreband.model.solving import solve, weight_ranges
from coreband.rpm.effort import Effort

_POLL_SECONDS = 0.05


class Variant(Shape):
    """Exactly one of these three is not null."""

    result: Result | None
    conflict: str | None = Field(description="Why the rules cannot be met.")
    limit: str | None = Field(description="Time or memory ran out before any portfolio was found.")

    @staticmethod
    def of(outcome: Solution | CorebandError) -> "Variant":
        return Variant(
            result=outcome.result if isinstance(outcome, Solution) else None,
            conflict=str(outcome) if isinstance(outcome, ConflictError) else None,
            limit=str(outcome) if isinstance(outcome, LimitError) else None,
        )


def solve_variants(models: Sequence[Model], effort: Effort) -> list[Solution | CorebandError]:
    """A variant that has no answer gives the reason. Time that one leaves goes to the rest."""
    weight_ranges(models[0])
    threads, abandoned = min(effort.threads, len(models)), Event()

    def solve_one(position: int) -> Solution | CorebandError:
        turns_left = -(-(len(models) - position) // threads)
        try:
            return solve(
                models[position],
                time_limit=effort.seconds_left / turns_left,
                memory_limit=effort.memory // threads,
                threads=1,
                cancelled=abandoned.is_set,
            )
        except (ConflictError, LimitError) as obstacle:
            return obstacle

    with ThreadPoolExecutor(threads) as pool:
        futures = [pool.submit(solve_one, position) for position in range(len(models))]
        waiting = set(futures)
        try:
            while waiting:
                effort.spent()
                effort.report("Solving each case", 1 - len(waiting) / len(models))
                waiting = wait(waiting, _POLL_SECONDS, FIRST_COMPLETED).not_done
        finally:
            abandoned.set()
    return [future.result() for future in futures]
