"""The corners of what a set of points leaves undominated.

A point that none of the given points dominates lies on or above one of the corners. They are the
local bounds of Klamroth, Lacour and Vanderpooten, found by a sweep along the last coordinate.
"""

import numpy as np

from coreband.rpm.arrays import Floats
from coreband.rpm.compiled.bits import copy_into
from coreband.rpm.compiled.compiling import inlined, kernel


def corners_of(points: Floats, floor: Floats, most: int) -> Floats | None:
    """The corners, where `floor` lies below everything; None if there are more than `most`."""
    closed, opened, beaten = (np.empty((most, len(floor))) for _ in range(3))
    opened[0] = floor
    count = _sweep(points[np.argsort(-points[:, -1])], opened, closed, beaten)
    return closed[:count] if count >= 0 else None


@kernel
def _sweep(points: Floats, opened: Floats, closed: Floats, beaten: Floats) -> int:
    open_count, closed_count = 1, 0
    last = points.shape[1] - 1
    for point in points:
        beaten_count = position = 0
        while position < open_count:
            if _beats(point, opened[position], last):
                copy_into(beaten[beaten_count], opened[position])
                beaten_count += 1
                open_count -= 1
                copy_into(opened[position], opened[open_count])
            else:
                position += 1
        if closed_count + open_count + beaten_count * (last + 1) > len(closed):
            return -1
        for corner in beaten[:beaten_count]:
            copy_into(closed[closed_count], corner)
            closed[closed_count, last] = point[last]
            closed_count += 1
        open_count = _reopen(point, beaten[:beaten_count], opened, open_count)
    for position in range(open_count):
        copy_into(closed[closed_count + position], opened[position])
    return closed_count + open_count


@inlined
def _beats(point: Floats, corner: Floats, sides: int) -> bool:
    above = True
    for side in range(sides):
        above &= point[side] > corner[side]
    return above


@kernel
def _reopen(point: Floats, beaten: Floats, opened: Floats, count: int) -> int:
    """Raise each beaten corner to the point along each side, leaving out the redundant ones."""
    for side in range(len(point) - 1):
        for position in range(len(beaten)):
            if not _is_redundant(beaten, position, side):
                copy_into(opened[count], beaten[position])
                opened[count, side] = point[side]
                count += 1
    return count


@kernel
def _is_redundant(corners: Floats, position: int, raised: int) -> bool:
    for other in range(len(corners)):
        below, equal = True, True
        for side in range(corners.shape[1] - 1):
            below &= side == raised or corners[other, side] <= corners[position, side]
            equal &= side == raised or corners[other, side] == corners[position, side]
        if below and (other < position or not equal):
            return True
    return False
