"""A smallest set of demands that cannot all be met, whatever the demands are about."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from coreband.errors import CorebandError
from coreband.rpm.effort import Effort, OutOfTimeError, applied_deadline, checkpoint
from coreband.rpm.highs import Programme

_SECONDS_FOR_THE_SMALLEST = 3.0


class UnsatisfiableError(CorebandError):
    """`positions` are those of a smallest set of statements or rules that conflict."""

    def __init__(self, positions: Sequence[int]) -> None:
        super().__init__(positions)
        self.positions = tuple(positions)

    def __str__(self) -> str:
        return f"The demands at positions {self.positions} cannot all be met."


def smallest_conflict(count: int, satisfiable: Callable[[Sequence[int]], bool]) -> list[int]:
    """The fewest of `count` demands that conflict, given that all of them together do.

    Every conflict includes something that a satisfiable set leaves out. So the smallest set that
    does so for all satisfiable sets met so far is either a smallest conflict, or grows into
    another satisfiable set. If that takes too long, the answer has merely no member to spare.
    """
    conflict = _irreducible([], list(range(count)), satisfiable)
    effort = Effort(applied_deadline()).within(_SECONDS_FOR_THE_SMALLEST)

    def in_time(positions: Sequence[int]) -> bool:
        checkpoint()
        effort.check()
        return satisfiable(positions)

    fewest = Programme(-np.ones(count), integers=count)
    candidate: list[int] = []
    with suppress(OutOfTimeError):
        while len(candidate) < len(conflict):
            if not in_time(candidate):
                return candidate
            left_out = -np.ones((1, count))
            others = [position for position in range(count) if position not in candidate]
            left_out[0, _grown(candidate, others, in_time)] = 0
            fewest.add_rows(left_out, upper=-np.ones(1))
            solution = fewest.maximise(effort).solution
            if solution is None or effort.spent():
                break
            candidate = np.flatnonzero(solution > 0.5).tolist()
    checkpoint()  # A caller's shorter limit must not change the answer.
    return conflict


def correction_set(
    priority: Sequence[int], satisfiable: Callable[[Sequence[int]], bool]
) -> list[int]:
    """Demands without which the rest can be met, and of which none could be kept as well.

    Those early in `priority` are kept first.
    """
    return sorted(set(priority) - set(_grown([], list(priority), satisfiable)))


def _irreducible(
    given: list[int], suspects: list[int], satisfiable: Callable[[Sequence[int]], bool]
) -> list[int]:
    """Junker's QuickXplain: the suspects that `given` needs in order to conflict."""
    if not satisfiable(sorted(given)):
        return []
    if len(suspects) == 1:
        return suspects
    early, late = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
    needed_early = _irreducible(given + late, early, satisfiable)
    return needed_early + _irreducible(given + needed_early, late, satisfiable)


def _grown(
    given: list[int], others: list[int], satisfiable: Callable[[Sequence[int]], bool]
) -> list[int]:
    """A satisfiable set with all of `given`, to which none of the others can be added."""
    if satisfiable(sorted(given + others)):
        return given + others
    if len(others) == 1:
        return given
    half = len(others) // 2
    return _grown(_grown(given, others[:half], satisfiable), others[half:], satisfiable)
