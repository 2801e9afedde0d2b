"""A k-d tree that finds the points whose keys cover a query: are at least it in every component.

Points are portfolios. A query is a portfolio q with a vector, its need. A point p covers it if
key(p) >= need + H(p Δ q), with H as in `dominance`.

A node has as many children as a vector has components, and holds the greatest keys below each of
them, a vector for each component. So one comparison a component tests all the children at once.

A node also knows the projects that all or none of its members hold. Those in which q differs from
every member lie in each p Δ q, so their H is added to the need before the children are tested.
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
    covered,
    covers,
    empty_rows,
    highest,
    load,
    lowest,
    splat,
    store,
)

FAN = WIDTH
_MOST_DEPTH = 16
_SAMPLE = 16
_OPERATIONS_A_CHUNK = 4_000_000


class KdTree(NamedTuple):
    """Nodes below `len(order)` are the points themselves. The root is the last node."""

    keys: VectorRows
    """As they were given. The tree indexes only the first `WIDTH` components of each."""
    order: Integers
    """Where each point stood before it was arranged."""
    first_child: Integers
    """This and the next are by node, counted from the first that is not a point."""
    children: VectorRows
    """For each component in turn, a vector of the greatest key below each child."""
    worth: Floats
    """The greatest worth below each node. Double precision tells a tie from a gain."""
    in_all: Bits
    """By node: the projects that all its points hold, and those that any does."""
    in_any: Bits
    half: VectorRows
    """Each project's half width. No rows where all scores are points."""


class Walk(NamedTuple):
    """Scratch space for one thread's queries."""

    stack: Integers
    """Siblings still to be visited. An entry is `first_sibling << FAN`, plus a bit for each."""
    need: VectorRows


def new_walk() -> Walk:
    return Walk(np.empty(_MOST_DEPTH, np.int64), np.empty((1, WIDTH), np.float32))


def queries_at_once(most_operations: int) -> int:
    """How many queries take only a moment, even if each takes `most_operations`."""
    return max(16, _OPERATIONS_A_CHUNK // (1_000 + most_operations))


def build_tree(
    keys: VectorRows, components: int, worth: Floats, bits: Bits, half: VectorRows
) -> KdTree:
    """Only the first `components` of a key tell points apart."""
    parents = level = max(1, -(-len(keys) // FAN))
    while level > 1:
        level = -(-level // FAN)
        parents += level
    nodes, words = len(keys) + parents, bits.shape[1] if len(half) else 0
    tree = KdTree(
        keys=keys,
        order=_arrange(keys),
        first_child=np.empty(parents, np.int64),
        children=empty_rows(parents, FAN * min(components, WIDTH)),
        worth=np.empty(nodes),
        in_all=np.empty((nodes, words), np.uint64),
        in_any=np.empty((nodes, words), np.uint64),
        half=half,
    )
    _fill(tree, worth, bits, np.empty((parents, WIDTH), np.float32))
    return tree


@kernel
def _fill(tree: KdTree, worth: Floats, bits: Bits, best: VectorRows) -> None:
    """Place the points, and then each level above them. `best` takes each parent's greatest key."""
    points = len(tree.order)
    for node, point in enumerate(tree.order):
        tree.worth[node] = worth[point]
        for word in range(tree.in_all.shape[1]):
            tree.in_all[node, word] = tree.in_any[node, word] = bits[point, word]
    first, level_end = 0, points
    for parent in range(len(best)):
        node, stop = points + parent, min(first + FAN, level_end)
        tree.first_child[parent], tree.worth[node], top = first, -np.inf, splat(-np.inf)
        for column in range(0, tree.children.shape[1], FAN):
            store(tree.children, parent, column, top)
        for word in range(tree.in_all.shape[1]):
            tree.in_all[node, word], tree.in_any[node, word] = ~np.uint64(0), 0
        for child in range(first, stop):
            keys, row = (tree.keys, tree.order[child]) if child < points else (best, child - points)
            top = highest(top, load(keys, row, 0))
            for component in range(tree.children.shape[1] // FAN):
                tree.children[parent, FAN * component + child - first] = keys[row, component]
            tree.worth[node] = max(tree.worth[node], tree.worth[child])
            for word in range(tree.in_all.shape[1]):
                tree.in_all[node, word] &= tree.in_all[child, word]
                tree.in_any[node, word] |= tree.in_any[child, word]
        store(best, parent, 0, top)
        first, level_end = stop, node + 1 if stop == level_end else level_end


@inlined
def _raised(tree: KdTree, node: np.uint64, need: Vector, bits: Bits) -> Vector:
    """The need, plus H of the projects in which the query differs from all points of a node."""
    for word in range(tree.in_all.shape[1]):
        differing = (tree.in_all[node, word] & ~bits[word]) | (
            bits[word] & ~tree.in_any[node, word]
        )
        while differing:
            need = need + load(tree.half, first_project(word, differing), 0)
            differing &= differing - ONE
    return need


@inlined
def _covering_children(tree: KdTree, parent: int, need: Vector, walk: Walk) -> int:
    """A bit for each child whose greatest keys reach the need in every component."""
    store(walk.need, 0, 0, need)
    spare = splat(np.inf)
    for component in range(tree.children.shape[1] // FAN):
        keys = load(tree.children, parent, FAN * component)
        spare = lowest(spare, keys - splat(walk.need[0, component]))
    return covered(spare, splat(0))


@inlined
def start_walk(tree: KdTree, walk: Walk, hint: int) -> int:
    """Prepare a walk that looks beside the point `hint` first. Returns the stack's depth."""
    walk.stack[0] = (len(tree.worth) - 1) << FAN | 1
    walk.stack[1] = (len(tree.order) + hint // FAN) << FAN | 1
    return 2 if hint >= 0 else 1


@inlined
def next_cover(
    tree: KdTree, need: Vector, worth: float, bits: Bits, walk: Walk, depth: int
) -> tuple[int, int]:
    """The next point that covers `need` and is worth more than `worth`, or -1 if there is none.

    It also returns the stack's new depth, with which the next call goes on.
    """
    while depth:
        depth -= 1
        siblings = walk.stack[depth]
        while siblings & ((1 << FAN) - 1):
            node = (siblings >> FAN) + first_project(0, np.uint64(siblings))
            siblings &= siblings - 1
            if tree.worth[np.uint64(node)] <= worth:
                continue
            raised, parent = _raised(tree, np.uint64(node), need, bits), node - len(tree.order)
            if parent < 0:
                if covers(load(tree.keys, tree.order[node], 0), raised):
                    walk.stack[depth] = siblings
                    return node, depth + 1
                continue
            children = _covering_children(tree, parent, raised, walk)
            if children:
                walk.stack[depth] = siblings
                siblings, depth = tree.first_child[parent] << FAN | children, depth + 1
    return -1, 0


@allocating_kernel
def _arrange(keys: VectorRows) -> Integers:
    """Halve the points again and again along their widest side, the greater half first."""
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
            values[position] = -keys[np.uint64(point), np.uint64(component)]
        middle = _middle(stop - start)
        _partition(values, points, middle)
        pending.append((start, start + middle))
        pending.append((start + middle, stop))
    return order


@kernel
def _middle(count: int) -> int:
    """Where to split so many points: near the middle, and between whole subtrees."""
    block = FAN
    while block * FAN < count:
        block *= FAN
    return (count + block - 1) // block // 2 * block


@kernel
def _widest_component(keys: VectorRows, points: Integers, box: VectorRows) -> int:
    """The component in which a sample of the points differs most. `box` is scratch space."""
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
    """Moves the values below the pivot to the front of the range. Returns where they end."""
    front = np.uint64(start)
    for position in range(np.uint64(start), np.uint64(stop)):
        value, point = values[position], points[position]
        values[position], points[position] = values[front], points[front]
        values[front], points[front] = value, point
        front += np.uint64(value < pivot)
    return int(np.int64(front))
