"""A k-d tree that finds the points whose keys cover a query in every lane.

Points are portfolios, and a point must cover the query by a margin: the half widths of the
projects in which the two differ (Theorem 1). Each node knows the best key below it, and which
projects all or none of its members hold, so one test rules out a whole branch.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Floats, Integers
from coreband.rpm.compiled.bits import ONE, first_project
from coreband.rpm.compiled.compiling import inlined, kernel
from coreband.rpm.compiled.lanes import LaneRows, Lanes, covers, empty_rows, highest, load, store
from coreband.rpm.compiled.splitting import FAN, arrange

STACK_SIZE = 128


class Tree(NamedTuple):
    """Nodes below `len(order)` are the points themselves. The root is the last node."""

    order: Integers
    """Where each point stood before it was arranged."""
    first_child: Integers
    best: LaneRows
    worth: Floats
    """The greatest worth below each node. Double precision tells a tie from a gain."""
    in_all: Bits
    in_any: Bits
    half: LaneRows
    """Each project's half width. No rows where all scores are points."""


def build_tree(keys: LaneRows, worth: Floats, bits: Bits, half: LaneRows) -> Tree:
    count = len(keys)
    words = bits.shape[1] if len(half) else 0
    levels = [max(FAN, -(-count // FAN) * FAN)]
    while levels[-1] > FAN:
        levels.append(-(-levels[-1] // FAN**2) * FAN)
    nodes = sum(levels) + 1
    tree = Tree(
        order=arrange(keys),
        first_child=np.empty(nodes, np.int64),
        best=empty_rows(nodes),
        worth=np.empty(nodes),
        in_all=np.empty((nodes, words), np.uint64),
        in_any=np.empty((nodes, words), np.uint64),
        half=half,
    )
    _place_points(tree, keys, worth, bits)
    _summarise(tree, np.array([*levels, 1]))
    return tree


@kernel
def _place_points(tree: Tree, keys: LaneRows, worth: Floats, bits: Bits) -> None:
    for node, point in enumerate(tree.order):
        store(tree.best, node, 0, load(keys, point, 0))
        tree.worth[node] = worth[point]
        for word in range(tree.in_all.shape[1]):
            tree.in_all[node, word] = tree.in_any[node, word] = bits[point, word]


@kernel
def _summarise(tree: Tree, levels: Integers) -> None:
    for node in range(len(tree.order), len(tree.best)):
        tree.best[node] = tree.worth[node] = -np.inf
        tree.in_all[node] = ~np.uint64(0)
        tree.in_any[node] = 0
    start = 0
    for level in range(len(levels) - 1):
        parents = start + levels[level]
        for child in range(start, parents):
            parent = parents + (child - start) // FAN
            tree.first_child[parent] = child - (child - start) % FAN
            store(
                tree.best, parent, 0, highest(load(tree.best, parent, 0), load(tree.best, child, 0))
            )
            tree.worth[parent] = max(tree.worth[parent], tree.worth[child])
            for word in range(tree.in_all.shape[1]):
                tree.in_all[parent, word] &= tree.in_all[child, word]
                tree.in_any[parent, word] |= tree.in_any[child, word]
        start = parents


@inlined
def _covers_by_margin(tree: Tree, node: int, need: Lanes, bits: Bits) -> bool:
    spare = load(tree.best, node, 0)
    for word in range(tree.in_all.shape[1]):
        differing = (tree.in_all[node, word] & ~bits[word]) | (
            bits[word] & ~tree.in_any[node, word]
        )
        while differing:
            spare = spare - load(tree.half, first_project(word, differing), 0)
            differing &= differing - ONE
    return covers(spare, need)


@inlined
def start_walk(tree: Tree, stack: Integers, hint: int) -> int:
    """Prepare a walk that looks at the point `hint` first. Returns the stack's depth."""
    stack[0] = len(tree.best) - 1
    stack[1] = hint
    return 2


@inlined
def next_cover(
    tree: Tree, need: Lanes, worth: float, bits: Bits, stack: Integers, depth: int
) -> tuple[int, int]:
    """The next point that covers `need` and is worth more than `worth`, or -1; and the depth."""
    while depth:
        depth -= 1
        node = stack[depth]
        if tree.worth[node] <= worth or not _covers_by_margin(tree, node, need, bits):
            continue
        if node < len(tree.order):
            return node, depth
        first = tree.first_child[node]
        for child in range(FAN):
            stack[depth] = first + child
            depth += covers(load(tree.best, first + child, 0), need)
    return -1, 0
