"""Names for the kinds of array that the engine passes around, and portfolios as bit sets."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Bits = NDArray[np.uint64]
"""Portfolios as rows of words: project j is bit j % 64 of word j // 64."""


def word_count(projects: int) -> int:
    return max(1, -(-projects // 64))


def to_bits(flags: Flags) -> Bits:
    packed = np.zeros((len(flags), 8 * word_count(flags.shape[1])), np.uint8)
    packed[:, : -(-flags.shape[1] // 8)] = np.packbits(flags, axis=1, bitorder="little")
    return packed.view("<u8")


def to_flags(bits: Bits, projects: int) -> Flags:
    packed = np.ascontiguousarray(bits).view(np.uint8)
    return np.unpackbits(packed, axis=1, count=projects, bitorder="little").view(np.bool_)


def to_bytes(bits: Bits, projects: int) -> NDArray[np.uint8]:
    """The layout of `numpy.packbits`, in which portfolios are stored."""
    return _mirrored(np.ascontiguousarray(bits).view(np.uint8)[:, : -(-projects // 8)])


def from_bytes(packed: NDArray[np.uint8]) -> Bits:
    """The reverse of `to_bytes`."""
    words = np.pad(_mirrored(packed), ((0, 0), (0, -packed.shape[1] % 8)))
    return np.ascontiguousarray(words).view("<u8")


def _mirrored(packed: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """Each byte with its bits in the opposite order."""
    mirror = np.packbits(np.unpackbits(np.arange(256, dtype=np.uint8)), bitorder="little")
    return mirror[packed]


def batches(positions: Integers, size: int) -> list[Integers]:
    """Consecutive parts of at most this size. There is always one, even if it is empty."""
    return np.split(positions, range(size, len(positions), size))


def spread_out(points: Floats, count: int) -> Integers:
    """Positions of up to `count` distinct points, each as far as can be from those before it."""
    distance = np.square(points - points.mean(axis=0)).sum(axis=1)
    chosen = [int(distance.argmax())]
    distance[:] = np.inf
    while len(chosen) < count:
        distance = np.minimum(distance, np.square(points - points[chosen[-1]]).sum(axis=1))
        if distance.max() == 0:
            break
        chosen.append(int(distance.argmax()))
    return np.array(chosen)
