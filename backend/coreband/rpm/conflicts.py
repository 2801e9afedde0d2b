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
    """The hitting_set of `count` demands that conflict, given that all of them together do.

    This is the implicit hitting set method. A conflict is no subset of a satisfiable set, so it has
    a member outside each one. Take the smallest set that has a member outside every satisfiable set
    found so far. If it conflicts, no conflict is smaller. If not, it is grown into a maximal
    satisfiable set, which is added to those found.

    If that takes too long, the answer is a conflict from which no member can be removed.
    """
    conflict = _irreducible([], list(range(count)), satisfiable)
    effort = Effort(applied_deadline()).within(_SECONDS_FOR_THE_SMALLEST)

    def in_time(positions: Sequence[int]) -> bool:
        checkpoint()
        effort.check()
        return satisfiable(positions)

    hitting_set = Programme(-np.ones(count), integers=count)
    candidate: list[int] = []
    with suppress(OutOfTimeError):
        while len(candidate) < len(conflict):
            if not in_time(candidate):
                return candidate
            others = [position for position in range(count) if position not in candidate]
            outside = np.ones((1, count))
            outside[0, _grown(candidate, others, in_time)] = 0
            hitting_set.add_rows(-outside, upper=-np.ones(1))  # At least one of those is chosen.
            solution = hitting_set.maximise(effort).solution
            if solution is None or effort.spent():
                break
            candidate = np.flatnonzero(solution > 0.5).tolist()
    # If it was the caller's deadline that ended the search, raise: it must not change the answer.
    checkpoint()
    return conflict


def correction_set(
    priority: Sequence[int], satisfiable: Callable[[Sequence[int]], bool]
) -> list[int]:
    """A minimal set of demands whose removal lets all the others be met.

    Demands that come early in `priority` are kept in preference to later ones.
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
