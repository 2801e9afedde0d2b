"""Step 2(c): discard the states whose every completion is dominated by known portfolios.

A direction is a weight vector. A state's best case, in each of several directions, is its own mid
value plus the bound of `exact.bounds`. That is looked up in a k-d tree. In `references`, a point
above the best case discards the state. In `corners`, the lack of a point below it does.

The lookup is in float32 and nothing rechecks it: the keys carry `dominance.margin_for`.
"""

from typing import NamedTuple, Protocol

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Integers
from coreband.rpm.compiled.bits import ONE, Portfolios, first_project, part_of
from coreband.rpm.compiled.compiling import inlined, kernel
from coreband.rpm.compiled.kdtree import (
    KdTree,
    Walk,
    new_walk,
    next_cover,
    queries_at_once,
    start_walk,
)
from coreband.rpm.compiled.simd import WIDTH, VectorRows, covers, load, splat, store
from coreband.rpm.effort import Effort
from coreband.rpm.exact.bounds import BoundTable, CompletionBounds, completion_bound, find_bins

PADDING = 1e30
"""Fills the unused components of a key, so that they cover any need."""


class Lookup(NamedTuple):
    tree: KdTree
    """Its keys are in all directions."""
    by_criterion: VectorRows
    """The directions, one a column."""
    sign: float
    """1 if a point above the best case discards a state; -1 if one below it saves the state."""


class Pruner(Protocol):
    bounds: CompletionBounds

    def advance(self, decided: int) -> Lookup:
        """Move on to a later round, and say what to look states up in."""
        ...


def prune(
    lookup: Lookup, table: BoundTable, states: Portfolios, passed: Flags, effort: Effort
) -> None:
    """Clear the flags in `passed` of the states that lead to nothing non-dominated."""

    def run_chunk(start: int, stop: int) -> None:
        scratch = (
            new_walk(),
            np.empty(len(table.first_bin), np.int64),
            np.empty((1, lookup.tree.keys.shape[1]), np.float32),
        )
        _prune(lookup, table, part_of(states, start, stop), passed[start:stop], scratch)

    effort.spread(run_chunk, len(passed), queries_at_once(lookup.tree.keys.size // WIDTH))


@kernel
def _prune(
    lookup: Lookup,
    table: BoundTable,
    states: Portfolios,
    passed: Flags,
    scratch: tuple[Walk, Integers, VectorRows],
) -> None:
    walk, bins, need = scratch
    hint = -1
    for state in range(len(passed)):
        if not passed[state]:
            continue
        bits, totals = states.bits[state], states.totals[state]
        find_bins(table, states.use[state], bins)
        for column in range(0, need.shape[1], WIDTH):
            best = completion_bound(table, bins, column)
            for criterion, total in enumerate(totals):
                best = best + splat(total) * load(lookup.by_criterion, criterion, column)
            store(need, 0, column, best * splat(lookup.sign))
        depth = start_walk(lookup.tree, walk, hint)
        while True:
            node, depth = next_cover(lookup.tree, load(need, 0, 0), -1.0, bits, walk, depth)
            if node < 0 or _covers_other_blocks(lookup, node, need, bits):
                break
        passed[state] = (node < 0) == (lookup.sign > 0)
        hint = hint if node < 0 else node


@inlined
def _covers_other_blocks(lookup: Lookup, node: int, need: VectorRows, bits: Bits) -> bool:
    """The test for the directions beyond the first `WIDTH`, which the tree does not index."""
    tree = lookup.tree
    for column in range(WIDTH, need.shape[1], WIDTH):
        raised = load(need, 0, column)
        for word in range(tree.in_all.shape[1]):
            differing = tree.in_all[node, word] ^ bits[word]
            while differing:
                raised = raised + load(tree.half, first_project(word, differing), column)
                differing &= differing - ONE
        if not covers(load(tree.keys, tree.order[node], column), raised):
            return False
    return True
