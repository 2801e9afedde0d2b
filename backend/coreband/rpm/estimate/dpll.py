"""Shows that no portfolio satisfies some clauses and rows, by DPLL with look-ahead.

Literal 2j says that project j is out, and 2j + 1 that it is in. What is known is a bit set of them.
A branch closes when it implies both literals of a project, when a row overflows however the rest
is decided, or when a worthwhile project that is out fits however the rest is decided. All this is
in whole numbers. Only the closing of every branch is a proof: running out of steps proves nothing.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers
from coreband.rpm.compiled.bits import ONE, copy_into, first_project, flip, holds
from coreband.rpm.compiled.compiling import allocating_kernel, inlined, kernel

_LOOK_AHEAD = 12
_CONFLICT = -1
_NOTHING_LEFT = -2
_EVEN = np.uint64(0x5555555555555555)


class Clauses(NamedTuple):
    implied: Bits
    """What two literals imply together, by first literal, second literal and word."""
    usage: Integers
    """By project, then by row."""
    room: Integers
    worthwhile: Flags


@kernel
def _assume(clauses: Clauses, known: Bits, literal: int, pending: Bits) -> int:
    """Add a literal and all that follows. Returns how many were added, or _CONFLICT."""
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
            return _CONFLICT
        added, word = added + 1, 0
    return _CONFLICT if _breaks_a_budget(clauses, known) else added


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
def _breaks_a_budget(clauses: Clauses, known: Bits) -> bool:
    """Whether a row must overflow, or a worthwhile project is out that surely fits."""
    usage = clauses.usage
    tight_rows = tight = spare = 0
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


@inlined
def _is_decided(known: Bits, project: int) -> bool:
    return holds(known, 2 * project) or holds(known, 2 * project + 1)


@kernel
def _look_ahead(
    clauses: Clauses, known: Bits, projects: Integers, most: int, scores: Floats, scratch: Bits
) -> tuple[int, int]:
    """Try up to `most` projects both ways, and keep what follows when one way fails.

    Returns the project that implies most both ways, _CONFLICT or _NOTHING_LEFT; and the work done.
    """
    trial, pending = scratch[0], scratch[1]
    best, work = _NOTHING_LEFT, 0
    for project in projects:
        if not most:
            break
        scores[project] = not _is_decided(known, project)
        for literal in range(2 * project, 2 * project + 2):
            if scores[project]:
                copy_into(trial, known)
                added = _assume(clauses, trial, literal, pending)
                work += 4 + abs(added)
                scores[project] *= max(added, 0)
                if (
                    added == _CONFLICT
                    and _assume(clauses, known, literal ^ 1, pending) == _CONFLICT
                ):
                    return _CONFLICT, work
        if scores[project]:
            most -= 1
            best = project if best < 0 or scores[project] > scores[best] else best
    return best, work


@allocating_kernel
def refute(clauses: Clauses, given: Integers, steps: int) -> bool:
    """Whether the given literals lead to a conflict on every branch, within so many steps."""
    size, words = len(clauses.usage), clauses.implied.shape[2]
    stack, scratch = np.zeros((size + 2, words), np.uint64), np.zeros((2, words), np.uint64)
    for literal in given:
        if not holds(stack[0], literal) and _assume(clauses, stack[0], literal, scratch[1]) < 0:
            return True
    scores = np.zeros(size)
    if _look_ahead(clauses, stack[0], np.arange(size), size, scores, scratch)[0] == _CONFLICT:
        return True
    projects, open_branches = np.argsort(-scores), 1
    while open_branches and steps > 0:
        known = stack[open_branches - 1]
        project, work = _look_ahead(
            clauses, known, projects, min(size, _LOOK_AHEAD), scores, scratch
        )
        steps -= work
        if project == _NOTHING_LEFT:
            return False
        if project == _CONFLICT:
            open_branches -= 1
        elif not _is_decided(known, project):
            copy_into(stack[-1], known)
            open_branches -= 1
            for literal in range(2 * project, 2 * project + 2):
                copy_into(stack[open_branches], stack[-1])
                open_branches += _assume(clauses, stack[open_branches], literal, scratch[1]) >= 0
    return not open_branches
