"""The order of a k-d tree's points: neighbours in the order are neighbours in space."""

import numpy as np
from numpy.typing import NDArray

from coreband.rpm.arrays import Bits, Integers
from coreband.rpm.compiled.bits import ONE, first_project, holds
from coreband.rpm.compiled.compiling import allocating_kernel, kernel
from coreband.rpm.compiled.lanes import WIDTH, LaneRows, highest, load, lowest, store

FAN = 8
_SAMPLE = 16
_PROJECT_BIAS = 4.0


@allocating_kernel
def arrange(keys: LaneRows, bits: Bits, half: LaneRows) -> Integers:
    """Halve the points again and again along their widest side, at multiples of the fan-out."""
    order = np.arange(len(keys))
    along = np.empty(len(keys), np.float32)
    box = np.empty((1, WIDTH), np.float32)
    votes = np.zeros(len(half), np.int64)
    reach = np.zeros(len(half), np.float32)
    for project in range(len(half)):
        for lane in range(WIDTH):
            reach[project] = max(reach[project], half[project, lane])
    pending = [(0, len(keys))]
    while pending:
        start, stop = pending.pop()
        if stop - start <= FAN:
            continue
        points, values = order[start:stop], along[start:stop]
        lane, width = _widest_lane(keys, points, box)
        project, weight = _most_divisive_project(bits, reach, points, votes)
        for position, point in enumerate(points):
            values[position] = keys[point, lane]
        if weight * _PROJECT_BIAS > width:
            for position, point in enumerate(points):
                values[position] += 4 * width * holds(bits[point], project)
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
def _widest_lane(keys: LaneRows, points: Integers, box: LaneRows) -> tuple[int, float]:
    top = bottom = load(keys, points[0], 0)
    for position in range(0, len(points), max(1, len(points) // _SAMPLE)):
        key = load(keys, points[position], 0)
        top, bottom = highest(top, key), lowest(bottom, key)
    store(box, 0, 0, top - bottom)
    widest = 0
    for lane in range(WIDTH):
        if box[0, lane] > box[0, widest]:
            widest = lane
    return widest, box[0, widest]


@kernel
def _most_divisive_project(
    bits: Bits, reach: NDArray[np.float32], points: Integers, votes: Integers
) -> tuple[int, float]:
    """The project with a wide range that splits the points most evenly, and how well it does."""
    if not len(reach):
        return 0, 0.0
    chosen, weight = 0, 0.0
    sample = range(0, len(points), max(1, len(points) // _SAMPLE))
    for word in range(bits.shape[1]):
        disputed = np.uint64(0)
        for position in sample:
            differing = bits[points[position], word] ^ bits[points[0], word]
            disputed |= differing
            while differing:
                votes[first_project(word, differing)] += 1
                differing &= differing - ONE
        while disputed:
            project = first_project(word, disputed)
            disputed &= disputed - ONE
            evenness = 2 * min(votes[project], len(sample) - votes[project]) / len(sample)
            votes[project] = 0
            if reach[project] * evenness > weight:
                chosen, weight = project, reach[project] * evenness
    return chosen, weight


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
