"""Shows that every portfolio with some literals has a swap that improves it, by DPLL.

Literal 2j says that project j is out, and 2j + 1 that it is in. What is known is a bit set of them.
`swaps` says which sets of literals no non-dominated portfolio has. A branch closes when it has such
a set, or when a row overflows however the rest is decided. All this is in whole numbers. Only the
closing of every branch is a proof: running out of work proves nothing.

Sets of three and four are too many to list. They are found as each literal is added, by summing it
with each earlier one, with and without the literal to be refuted, and looking up what would
complete the sum. A literal that a swap of one for one implies is weaker than its cause in every
sum, so only the others, the leading ones, are summed.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers
from coreband.rpm.compiled.bits import ONE, copy_into, first_project, flip, holds
from coreband.rpm.compiled.compiling import FIRST, allocating_kernel, inlined, kernel

_LOOK_AHEAD = 20
_CONFLICT = -1
_NOTHING_LEFT = -2
_EVEN = np.uint64(0x5555555555555555)
"""The bits of the literals that say that a project is out."""


class Clauses(NamedTuple):
    implied: Bits
    """By literal: what follows from it through swaps of one for one."""
    gains: Integers
    """By literal, then by component: what undoing it gains. The rows come last."""
    completing: Bits
    """The opposites of the literals that gain at least so much in a component."""
    zero: Integers
    """For each component, the place of a gain of 0 in `completing`."""
    largest: Integers
    """For each component, the size of its largest gain."""
    units: Integers
    """For each row, how much of it one unit of gain is."""
    usage: Integers
    """By project, then by row."""
    room: Integers
    worthwhile: Flags
    """The projects that improve any portfolio that has room for them."""


class _Nodes(NamedTuple):
    """States of the search, one a row."""

    known: Bits
    leading: Bits
    least: Integers
    """What is used of each row at least, however the rest is decided."""
    most: Integers


class _Scratch(NamedTuple):
    pending: Bits
    """The literals that follow, and are yet to be added."""
    spare: Integers
    """By component: the gains summed so far, plus what is surely left of each row."""
    places: Integers
    """The entries of `completing` that one lookup intersects."""
    work: Integers
    """What is left of it, in the units of `simplex`."""


@inlined
def _copy_node(nodes: _Nodes, target: int, source: int) -> None:
    copy_into(nodes.known[target], nodes.known[source])
    copy_into(nodes.leading[target], nodes.leading[source])
    copy_into(nodes.least[target], nodes.least[source])
    copy_into(nodes.most[target], nodes.most[source])


@kernel
def _assume(
    clauses: Clauses, nodes: _Nodes, node: int, literal: int, refuted: int, scratch: _Scratch
) -> int:
    """Add a literal and all that follows. Returns how many were added, or _CONFLICT."""
    known, leading, pending = nodes.known[node], nodes.leading[node], scratch.pending
    pending[:] = 0
    flip(pending, literal)
    added = 0
    while True:
        literal = _strongest(known, pending)
        if literal < 0:
            return _CONFLICT if _has_room_to_spare(clauses, nodes, node) else added
        fresh = _record(clauses, nodes, node, literal)
        added += fresh
        scratch.work[0] -= 16 * len(known) + fresh * (16 + 4 * len(clauses.room))
        for word in range(len(known)):
            leading[word] &= ~clauses.implied[literal, word]
        if _clashes(known, pending) or _overflows(clauses, nodes.least[node]):
            return _CONFLICT
        if len(clauses.zero):
            _gather(clauses, nodes, node, literal, refuted, scratch)
            if _clashes(known, pending):
                return _CONFLICT
        flip(leading, literal)


@inlined
def _strongest(known: Bits, pending: Bits) -> int:
    """The best project that is to be out, or else the worst that is to be in. They imply most."""
    for word in range(len(known)):
        fresh = pending[word] & ~known[word] & _EVEN
        if fresh:
            return first_project(word, fresh)
    for word in range(len(known) - 1, -1, -1):
        fresh = pending[word] & ~known[word]
        if fresh:
            while fresh & (fresh - ONE):
                fresh &= fresh - ONE
            return first_project(word, fresh)
    return -1


@inlined
def _record(clauses: Clauses, nodes: _Nodes, node: int, literal: int) -> int:
    """Adds a literal and those that it implies one for one. Returns how many were new."""
    known, least, most, added = nodes.known[node], nodes.least[node], nodes.most[node], 0
    for word in range(len(known)):
        fresh = clauses.implied[literal, word] & ~known[word]
        known[word] |= fresh
        while fresh:
            project, chosen = divmod(first_project(word, fresh), 2)
            fresh &= fresh - ONE
            for row in range(len(least)):
                use = clauses.usage[project, row]
                least[row] += chosen * use - min(use, 0)
                most[row] += chosen * use - max(use, 0)
            added += 1
    return added


@inlined
def _clashes(known: Bits, pending: Bits) -> bool:
    """Whether some project would be both in and out."""
    clash = np.uint64(0)
    for word in range(len(known)):
        both = known[word] | pending[word]
        clash |= both & (both >> ONE) & _EVEN
    return bool(clash)


@inlined
def _overflows(clauses: Clauses, least: Integers) -> bool:
    over = False
    for row, room in enumerate(clauses.room):
        over |= least[row] > room
    return over


@inlined
def _gather(
    clauses: Clauses, nodes: _Nodes, node: int, literal: int, refuted: int, scratch: _Scratch
) -> None:
    """Add to `pending` what follows from a literal together with the leading ones."""
    spare, gains = scratch.spare, clauses.gains
    values = len(spare) - len(clauses.room)
    copy_into(spare, gains[literal])
    for row, room in enumerate(clauses.room):
        spare[values + row] += max(room - nodes.most[node, row], 0) // clauses.units[row]
    # Once without the literal to be refuted, and once with it. The last of `gains` is all 0.
    for extra in range(1 + (literal != refuted and holds(nodes.known[node], refuted))):
        for component in range(len(spare) * extra):
            spare[component] += gains[refuted, component]
        third = refuted if extra else literal
        _complete(clauses, nodes.known[node], (literal, third, len(gains) - 1), scratch)
        for word in range(nodes.leading.shape[1]):
            rest = nodes.leading[node, word]
            while rest:
                other = first_project(word, rest)
                rest &= rest - ONE
                if other != refuted:
                    _complete(clauses, nodes.known[node], (literal, third, other), scratch)


@inlined
def _complete(
    clauses: Clauses, known: Bits, summed: tuple[int, int, int], scratch: _Scratch
) -> None:
    """Rule out each literal of another project that would make the sum a gain throughout."""
    places, count = scratch.places, 0
    scratch.work[0] -= 4 * len(places)
    for component, largest in enumerate(clauses.largest):
        need = -scratch.spare[component] - clauses.gains[summed[2], component]
        if need > largest:
            return
        places[count] = clauses.zero[component] + need
        count += need > -largest
    scratch.work[0] -= 2 * len(known) * (count + 2)
    for word in range(len(known)):
        found = ~(known[word] | scratch.pending[word]) & clauses.completing[-1, word]
        for place in range(count):
            found &= clauses.completing[places[place], word]
        if found:
            for literal in summed:
                if literal >> 6 == word:
                    found &= ~(np.uint64(3) << np.uint64(literal & 62))
            scratch.pending[word] |= found


@inlined
def _has_room_to_spare(clauses: Clauses, nodes: _Nodes, node: int) -> bool:
    """Whether a worthwhile project is out that fits however the rest is decided."""
    for word in range(nodes.known.shape[1]):
        rest = nodes.leading[node, word] & _EVEN
        while rest:
            project = first_project(word, rest) // 2
            rest &= rest - ONE
            fits = clauses.worthwhile[project]
            for row, room in enumerate(clauses.room):
                fits &= clauses.usage[project, row] <= max(room - nodes.most[node, row], 0)
            if fits:
                return True
    return False


@inlined
def _is_decided(known: Bits, project: int) -> bool:
    return holds(known, 2 * project) or holds(known, 2 * project + 1)


@kernel
def _look_ahead(
    clauses: Clauses,
    nodes: _Nodes,
    node: int,
    projects: Integers,
    most: int,
    refuted: int,
    scores: Floats,
    scratch: _Scratch,
) -> int:
    """Try up to `most` projects both ways, and keep what follows when one way fails.

    Returns the project that implies most both ways, _CONFLICT or _NOTHING_LEFT.
    """
    best = _NOTHING_LEFT
    for project in projects:
        if not most or (best >= 0 and scratch.work[0] < 0):
            break
        scores[project] = not _is_decided(nodes.known[node], project)
        for literal in range(2 * project, 2 * project + 2):
            if scores[project]:
                _copy_node(nodes, node + 1, node)
                added = _assume(clauses, nodes, node + 1, literal, refuted, scratch)
                scores[project] *= max(added, 0)
                if (
                    added == _CONFLICT
                    and _assume(clauses, nodes, node, literal ^ 1, refuted, scratch) == _CONFLICT
                ):
                    return _CONFLICT
        if scores[project]:
            most -= 1
            best = project if best < 0 or scores[project] > scores[best] else best
    return best


@allocating_kernel
def refute(clauses: Clauses, given: Integers, refuted: int, work: int) -> bool:
    """Whether a literal, with those given, leads to a conflict on every branch within the work.

    The projects are in order of merit, the best first.
    """
    (size, rows), words = clauses.usage.shape, clauses.implied.shape[1]
    nodes = _Nodes(
        np.zeros((size + 3, words), np.uint64), np.zeros((size + 3, words), np.uint64),
        np.zeros((size + 3, rows), np.int64), np.zeros((size + 3, rows), np.int64),
    )  # fmt: skip
    scratch = _Scratch(
        np.zeros(words, np.uint64), clauses.zero.copy(), clauses.zero.copy(), np.full(1, work)
    )
    for project in range(size):
        for row in range(rows):
            nodes.least[0, row] += min(clauses.usage[project, row], 0)
            nodes.most[0, row] += max(clauses.usage[project, row], 0)
    node = FIRST
    if _assume(clauses, nodes, node, refuted, refuted, scratch) < 0:
        return True
    for literal in given:
        if _assume(clauses, nodes, node, literal, refuted, scratch) < 0:
            return True
    # A poor project that is in draws the best in with it, and a good one that is out the worst out.
    scores, projects = np.zeros(size), np.arange(size)[:: 1 if refuted % 2 else -1].copy()
    if _look_ahead(clauses, nodes, node, projects, size, refuted, scores, scratch) == _CONFLICT:
        return True
    projects = np.argsort(-scores)
    while node >= 0 and scratch.work[0] > 0:
        most = min(size, _LOOK_AHEAD)
        project = _look_ahead(clauses, nodes, node, projects, most, refuted, scores, scratch)
        if project == _NOTHING_LEFT:
            return False
        if project == _CONFLICT:
            node -= 1
        elif not _is_decided(nodes.known[node], project):
            # The node is replaced by those of its two children that have no conflict.
            _copy_node(nodes, size + 2, node)
            node -= 1
            for literal in range(2 * project, 2 * project + 2):
                _copy_node(nodes, node + 1, size + 2)
                node += _assume(clauses, nodes, node + 1, literal, refuted, scratch) >= 0
    return bool(node < 0)
