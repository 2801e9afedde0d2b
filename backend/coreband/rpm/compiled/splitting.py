"""The order of a k-d tree's points: neighbours in the order are neighbours in space."""

import numpy as np
from numpy.typing import NDArray

from coreband.rpm.arrays import Integers
from coreband.rpm.compiled.compiling import allocating_kernel, kernel
from coreband.rpm.compiled.lanes import WIDTH, LaneRows, highest, load, lowest, store

FAN = 8
_SAMPLE = 16


@allocating_kernel
def arrange(keys: LaneRows) -> Integers:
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
        lane = _widest_lane(keys, points, box)
        for position, point in enumerate(points):
            values[position] = keys[point, lane]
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
def _widest_lane(keys: LaneRows, points: Integers, box: LaneRows) -> int:
    top = bottom = load(keys, points[0], 0)
    for position in range(0, len(points), max(1, len(points) // _SAMPLE)):
        key = load(keys, points[position], 0)
        top, bottom = highest(top, key), lowest(bottom, key)
    store(box, 0, 0, top - bottom)
    widest = 0
    for lane in range(WIDTH):
        if box[0, lane] > box[0, widest]:
            widest = lane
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
