"""A k-d tree that finds the points whose keys cover a query: are at least it in every component.

Points are portfolios. For a query q, point p must have key(p) - H(p Δ q) >= need (see `dominance`).
A node holds the greatest key below it, and the projects that all or none of its members hold.
Those in which q differs from every member lie in each p Δ q, so the node's key less their H bounds
the left side for all members, and one test rules out the branch.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coreband.rpm.arrays import Bits, Floats, Integers
from coreband.rpm.compiled.bits import ONE, first_project
from coreband.rpm.compiled.compiling import allocating_kernel, inlined, kernel
from coreband.rpm.compiled.simd import (
    WIDTH,
    Vector,
    VectorRows,
    covers,
    empty_rows,
    highest,
    load,
    lowest,
    store,
)

STACK_SIZE = 128
FAN = 8
_SAMPLE = 16


class Tree(NamedTuple):
    """Nodes below `len(order)` are the points themselves. The root is the last node."""

    order: Integers
    """Where each point stood before it was arranged."""
    first_child: Integers
    best: VectorRows
    worth: Floats
    """The greatest worth below each node. Double precision tells a tie from a gain."""
    in_all: Bits
    in_any: Bits
    half: VectorRows
    """Each project's half width. No rows where all scores are points."""


def build_tree(keys: VectorRows, worth: Floats, bits: Bits, half: VectorRows) -> Tree:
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
def _place_points(tree: Tree, keys: VectorRows, worth: Floats, bits: Bits) -> None:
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
def _covers_by_margin(tree: Tree, node: int, need: Vector, bits: Bits) -> bool:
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
    tree: Tree, need: Vector, worth: float, bits: Bits, stack: Integers, depth: int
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


@allocating_kernel
def arrange(keys: VectorRows) -> Integers:
    """Halve the points again and again along their widest side, at multiples of the fan-out."""
    order = np.arange(len(keys))
    along = np.empty(len(keys), np.float32)
    box = np.empty((1, WIDTH), np.float32)
    pending = [(0, len(keys))]
    while pending:
        start, stop = pending.pop()
        if stop - start <= FAN:
            continue
        points, values = order[start:stop], along[start:stop]
        component = _widest_component(keys, points, box)
        for position, point in enumerate(points):
            values[position] = keys[point, component]
        middle = _middle(stop - start)
        _partition(values, points, middle)
        pending.append((start, start + middle))
        pending.append((start + middle, stop))
    return order


@kernel
def _middle(count: int) -> int:
    block = FAN
    while block * FAN < count:
        block *= FAN
    return (count + block - 1) // block // 2 * block


@kernel
def _widest_component(keys: VectorRows, points: Integers, box: VectorRows) -> int:
    top = bottom = load(keys, points[0], 0)
    for position in range(0, len(points), max(1, len(points) // _SAMPLE)):
        key = load(keys, points[position], 0)
        top, bottom = highest(top, key), lowest(bottom, key)
    store(box, 0, 0, top - bottom)
    widest = 0
    for component in range(WIDTH):
        if box[0, component] > box[0, widest]:
            widest = component
    return widest


@kernel
def _partition(values: NDArray[np.float32], points: Integers, middle: int) -> None:
    """Quickselect without branches: move the `middle` least values, and their points, in front."""
    start, stop = 0, len(values)
    while start < middle < stop:
        first, second, third = values[start], values[(start + stop) // 2], values[stop - 1]
        pivot = max(min(first, second), min(max(first, second), third))
        below = _move_in_front(values, points, start, stop, pivot)
        if middle <= below:
            stop = below
        elif below > start:
            start = below
        else:
            start = _move_in_front(
                values, points, start, stop, np.nextafter(pivot, np.float32(np.inf))
            )


@kernel
def _move_in_front(
    values: NDArray[np.float32], points: Integers, start: int, stop: int, pivot: float
) -> int:
    front = np.uint64(start)
    for position in range(np.uint64(start), np.uint64(stop)):
        value, point = values[position], points[position]
        values[position], points[position] = values[front], points[front]
        values[front], points[front] = value, point
        front += np.uint64(value < pivot)
    return int(np.int64(front))
