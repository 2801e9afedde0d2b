"""Kernels on portfolios that are held as bit sets.

The loops visit a word's set bits in turn: `first_project` names the lowest, and
`rest &= rest - ONE` clears it.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np
from numba.cpython.unsafe import numbers

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, word_count
from coreband.rpm.compiled.compiling import inlined, kernel
from coreband.rpm.pots import PotSet
from coreband.rpm.problem import Problem

ONE = np.uint64(1)
_trailing_zeros = cast(Callable[[np.uint64], np.uint64], numbers.trailing_zeros)


class Portfolios(NamedTuple):
    """Portfolios, one a row, with the sums that comparing them starts from."""

    bits: Bits
    totals: Floats
    """Mid values, by criterion."""
    use: Integers
    """What is used of each row that matters to the comparison."""


@inlined
def first_project(word: int, bits: np.uint64) -> int:
    """The project of the lowest set bit in `bits`, which is word number `word` of a portfolio."""
    return 64 * word + int(np.int64(_trailing_zeros(bits)))


@inlined
def holds(portfolio: Bits, project: int) -> bool:
    return bool(portfolio[project >> 6] >> np.uint64(project & 63) & ONE)


@inlined
def flip(portfolio: Bits, project: int) -> None:
    portfolio[project >> 6] ^= ONE << np.uint64(project & 63)


@inlined
def copy_into(target: Bits | Floats | Integers, source: Bits | Floats | Integers) -> None:
    for position in range(len(source)):
        target[position] = source[position]


@kernel
def _add_up(bits: Bits, amounts: Floats | Integers, sums: Floats | Integers) -> None:
    for row in range(len(bits)):
        for word in range(bits.shape[1]):
            rest = bits[row, word]
            while rest:
                project = first_project(word, rest)
                rest &= rest - ONE
                for column in range(amounts.shape[1]):
                    sums[row, column] += amounts[project, column]


def totals_of(bits: Bits, amounts: Floats) -> Floats:
    """For each portfolio, the sum of its projects' rows of `amounts`."""
    sums = np.zeros((len(bits), amounts.shape[1]))
    _add_up(np.ascontiguousarray(bits), np.ascontiguousarray(amounts), sums)
    return sums


def use_of(bits: Bits, usage: Integers) -> Integers:
    """For each portfolio, what it uses of each row of `usage`."""
    use = np.zeros((len(bits), len(usage)), np.int64)
    _add_up(np.ascontiguousarray(bits), np.ascontiguousarray(usage.T), use)
    return use


def payable(problem: Problem, bits: Bits) -> tuple[Flags, list[PotSet]]:
    """Which portfolios the pots can pay for, and some sets of pots that the others exceed."""
    if not problem.pots:
        return np.ones(len(bits), np.bool_), []
    return problem.pots.check(use_of(bits, problem.usage[problem.classes]))


@kernel
def _count(bits: Bits, counts: Integers) -> None:
    for row in range(len(bits)):
        for word in range(bits.shape[1]):
            rest = bits[row, word]
            while rest:
                counts[first_project(word, rest)] += 1
                rest &= rest - ONE


def holders(bits: Bits, projects: int) -> Integers:
    """For each project, how many of the portfolios hold it."""
    counts = np.zeros(projects, np.int64)
    _count(np.ascontiguousarray(bits), counts)
    return counts


@kernel
def _move_bits(bits: Bits, places: Integers, moved: Bits) -> None:
    for row in range(len(bits)):
        for word in range(bits.shape[1]):
            rest = bits[row, word]
            while rest:
                place = places[first_project(word, rest)]
                rest &= rest - ONE
                if place >= 0:
                    flip(moved[row], place)


def renumbered(bits: Bits, places: Integers, projects: int) -> Bits:
    """The same portfolios with project j called `places[j]`, or left out if that is -1."""
    moved = np.zeros((len(bits), word_count(projects)), np.uint64)
    _move_bits(np.ascontiguousarray(bits), places, moved)
    return moved


def with_totals(bits: Bits, mid: Floats) -> Portfolios:
    """For complete, feasible portfolios, whose use of the rows plays no part in a comparison."""
    bits = np.ascontiguousarray(bits)
    return Portfolios(bits, totals_of(bits, mid), np.zeros((len(bits), 0), np.int64))


def select(portfolios: Portfolios, rows: Integers) -> Portfolios:
    bits, totals, use = portfolios
    return Portfolios(bits.take(rows, 0), totals.take(rows, 0), use.take(rows, 0))


def part_of(portfolios: Portfolios, start: int, stop: int) -> Portfolios:
    bits, totals, use = portfolios
    return Portfolios(bits[start:stop], totals[start:stop], use[start:stop])


def join(*groups: Portfolios) -> Portfolios:
    return Portfolios(*(np.concatenate(parts) for parts in zip(*groups, strict=True)))
