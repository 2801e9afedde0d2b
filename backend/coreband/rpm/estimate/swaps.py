"""Proofs of a status from small swaps alone.

If trading one project for one, two for one or one for two always gains and strains no row, no
non-dominated portfolio leaves that trade open. Each such trade is a clause over literals: 2j for
"project j is out" and 2j + 1 for "it is in". A portfolio must also fit, and leave no room for a
worthwhile project. If no portfolio with a project one way satisfies all that, the other way is
proven. The search is DPLL with look-ahead.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, word_count
from coreband.rpm.compiled.bits import ONE, copy_into, first_project, flip, holds
from coreband.rpm.compiled.compiling import allocating_kernel, inlined, kernel
from coreband.rpm.compiled.lanes import WIDTH, LaneRows, as_rows, covers, load
from coreband.rpm.dominance import Scores, dominates, margin_for, scores_of
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem

_MOST_BYTES = 300_000_000
_MOST_POINTS_FOR_TRIPLES = 256
_LOOK_AHEAD = 12
_EVEN = np.uint64(0x5555555555555555)


class _Clauses(NamedTuple):
    implied: Bits
    """What two literals imply together, by first literal, second literal and word."""
    usage: Integers
    """By project, then by row."""
    room: Integers
    worthwhile: Flags


class SwapProver:
    def __init__(self, problem: Problem, effort: Effort) -> None:
        self._free = free = problem.free
        scores = scores_of(problem, free)
        literals = 2 * len(free)
        self._clauses = clauses = _Clauses(
            np.zeros((literals, literals, word_count(literals)), np.uint64),
            np.ascontiguousarray(problem.usage[:, free].T),
            problem.room,
            ((scores.low @ problem.weights.T).min(axis=1) >= 0)
            & (scores.worth > problem.tolerance),
        )
        effort.spread(
            lambda start, stop: _add_pairs(clauses, scores, start, stop), len(free), len(free)
        )
        points = problem.live_weights
        if 0 < len(points) <= _MOST_POINTS_FOR_TRIPLES:
            margin = margin_for(problem, points @ problem.magnitude)
            low, high = as_rows(scores.low @ points.T - margin), as_rows(scores.high @ points.T)
            for first in range(len(free)):
                effort.check()
                _add_triples(clauses, low, high, first)

    @staticmethod
    def fits(problem: Problem, effort: Effort) -> bool:
        return 0 < len(problem.free) ** 3 <= min(_MOST_BYTES, effort.memory // 4)

    def refutes(self, problem: Problem, project: int, chosen: bool, steps: int) -> bool:
        """Whether no non-dominated portfolio of `problem`, which may be narrower, has it so."""
        forced = problem.forcing(project, chosen).forced[self._free]
        given = 2 * np.flatnonzero(forced >= 0) + forced[forced >= 0]
        return _refute(self._clauses, given, steps)


@inlined
def _forbid(implied: Bits, first: int, second: int, third: int) -> None:
    """No portfolio has all three literals. Two of them may be the same."""
    for one, other, last in (
        (first, second, third),
        (first, third, second),
        (second, third, first),
    ):
        word, bit = (last ^ 1) >> 6, ONE << np.uint64((last ^ 1) & 63)
        implied[one, other, word] |= bit
        implied[other, one, word] |= bit


@allocating_kernel
def _add_pairs(clauses: _Clauses, scores: Scores, start: int, stop: int) -> None:
    size = len(clauses.usage)
    alone, gain = np.zeros((size, size // 64 + 1), np.uint64), scores.centre.copy()
    for project in range(size):
        flip(alone[project], project)
    for better in range(start, stop):
        for worse in range(size):
            strains = False
            for row in range(len(clauses.room)):
                strains |= clauses.usage[better, row] > clauses.usage[worse, row]
            if not strains and dominates(scores, alone[better], alone[worse], gain):
                _forbid(clauses.implied, 2 * better, 2 * better, 2 * worse + 1)
                _forbid(clauses.implied, 2 * worse + 1, 2 * worse + 1, 2 * better)


@kernel
def _add_triples(clauses: _Clauses, low: LaneRows, high: LaneRows, single: int) -> None:
    """The trades of `single` for a pair, either way."""
    usage = clauses.usage
    for first in range(len(usage)):
        for second in range(first):
            single_wins = pair_wins = single not in (first, second)
            for row in range(len(clauses.room)):
                saving = usage[first, row] + usage[second, row] - usage[single, row]
                single_wins &= saving >= 0
                pair_wins &= saving <= 0
            column = 0
            while column < low.shape[1] and (single_wins or pair_wins):
                pair_high = load(high, first, column) + load(high, second, column)
                pair_low = load(low, first, column) + load(low, second, column)
                single_wins &= covers(load(low, single, column), pair_high)
                pair_wins &= covers(pair_low, load(high, single, column))
                column += WIDTH
            if single_wins:
                _forbid(clauses.implied, 2 * single, 2 * first + 1, 2 * second + 1)
            if pair_wins:
                _forbid(clauses.implied, 2 * single + 1, 2 * first, 2 * second)


@kernel
def _assume(clauses: _Clauses, known: Bits, literal: int, pending: Bits) -> int:
    """Add a literal and all that follows. Returns how many were added, or -1 for a conflict."""
    pending[:] = 0
    flip(pending, literal)
    added = word = 0
    while word < len(known):
        fresh = pending[word] & ~known[word]
        if not fresh:
            word += 1
            continue
        literal = first_project(word, fresh)
        flip(known, literal)
        if _gather(clauses.implied[literal], known, pending):
            return -1
        added, word = added + 1, 0
    return -1 if _breaks_a_budget(clauses, known) else added


@inlined
def _gather(implied: Bits, known: Bits, pending: Bits) -> bool:
    for word in range(len(known)):
        rest = known[word]
        while rest:
            consequences = implied[first_project(word, rest)]
            rest &= rest - ONE
            for position in range(len(pending)):
                pending[position] |= consequences[position]
    clash = np.uint64(0)
    for word in range(len(known)):
        both = known[word] | pending[word]
        clash |= both & (both >> ONE) & _EVEN
    return bool(clash)


@kernel
def _breaks_a_budget(clauses: _Clauses, known: Bits) -> bool:
    """Whether a row must overflow, or a worthwhile project is out that surely fits."""
    usage = clauses.usage
    spare = np.int64(0)
    tight_rows = 0
    tight = 0
    for row, room in enumerate(clauses.room):
        least = most = largest = 0
        for project in range(len(usage)):
            use = usage[project, row]
            out, held = holds(known, 2 * project), holds(known, 2 * project + 1)
            least += use * (held or (use < 0 and not out))
            most += use * (held or (use > 0 and not out))
            largest = max(largest, use * out)
        if least > room:
            return True
        if most + largest > room:
            tight_rows, tight, spare = tight_rows + 1, row, room - most
    for project in range(len(usage) * (tight_rows <= 1)):
        fits = not tight_rows or usage[project, tight] <= spare
        if fits and clauses.worthwhile[project] and holds(known, 2 * project):
            return True
    return False


@kernel
def _look_ahead(
    clauses: _Clauses, known: Bits, projects: Integers, scores: Floats, scratch: Bits
) -> tuple[int, int]:
    """Try projects both ways, and keep what follows when one way fails.

    Returns the project that is best to branch on (-1 for a conflict, -2 if none), and the work done.
    """
    trial, pending = scratch[0], scratch[1]
    best, work, tried = -2, 0, 0
    for project in projects:
        if holds(known, 2 * project) or holds(known, 2 * project + 1):
            continue
        tried += 1
        if best >= 0 and tried > _LOOK_AHEAD and len(scratch) > 2:
            break
        scores[project] = 1
        for literal in (2 * project, 2 * project + 1):
            copy_into(trial, known)
            added = _assume(clauses, trial, literal, pending)
            work += 4 + abs(added)
            scores[project] *= added
            if added < 0:
                if _assume(clauses, known, literal ^ 1, pending) < 0:
                    return -1, work
                scores[project], tried = 0, tried - 1
                break
        if scores[project] and (best < 0 or scores[project] > scores[best]):
            best = project
    return best, work


@allocating_kernel
def _refute(clauses: _Clauses, given: Integers, steps: int) -> bool:
    size, words = len(clauses.usage), clauses.implied.shape[2]
    stack, scratch = np.zeros((size + 2, words), np.uint64), np.zeros((3, words), np.uint64)
    for literal in given:
        if not holds(stack[0], literal) and _assume(clauses, stack[0], literal, scratch[1]) < 0:
            return True
    scores = np.zeros(size)
    if _look_ahead(clauses, stack[0], np.arange(size), scores, scratch[:2])[0] == -1:
        return True
    projects, depth = np.argsort(-scores), 0
    while depth >= 0 and steps > 0:
        known = stack[depth]
        project, work = _look_ahead(clauses, known, projects, scores, scratch)
        steps -= work
        if project == -2:
            return False
        if project == -1:
            depth -= 1
        elif not (holds(known, 2 * project) or holds(known, 2 * project + 1)):
            copy_into(stack[depth + 1], known)
            if _assume(clauses, known, 2 * project, scratch[1]) < 0:
                depth -= 1
                copy_into(stack[depth + 1], stack[depth + 2])
            depth += _assume(clauses, stack[depth + 1], 2 * project + 1, scratch[1]) >= 0
    return depth < 0
