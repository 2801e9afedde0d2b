"""An agenda, and the bounds on the loss as its projects are opened in order.

The set S of `settling` only grows along the order, so the loss only falls. A lower bound thus holds
for every smaller size too, and an upper bound for every greater one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from coreband.rpm.advice.agenda.cells import Cells
from coreband.rpm.advice.agenda.losses import Loss
from coreband.rpm.advice.agenda.ordering import Ordering
from coreband.rpm.advice.agenda.settling import FeasibleSet
from coreband.rpm.arrays import Bits, Integers
from coreband.rpm.effort import Effort

_EXCHANGES = (4, 2, 4, 1)
"""How many projects each attempt to improve the agenda exchanges."""
_REFINEMENTS, _KNAPSACKS, _RIVALS = 2, 400, 12
"""What `Loss.search`, `Cells.refine` and `Loss.bound_by_list` may do at one size."""
_FOR_THE_SIZE_ASKED = 4
"""How many times as much they may do at the size that was asked for."""
_CLOSE_ENOUGH = 0.03
"""An upper bound within this share of the lower one is not refined further."""


class LossBounds(NamedTuple):
    size: int
    at_least: float
    at_most: float


def draw_up(
    feasible: FeasibleSet,
    candidates: Integers,
    size: int,
    *,
    regret: float,
    listed: Bits | None,
    effort: Effort,
) -> tuple[list[int], list[LossBounds]]:
    """`size` of the candidates to open, and the loss from size 0 to somewhat beyond that.

    The candidates are all that can be settled. `regret` bounds the anchor's greatest regret, and
    `listed` are all the non-dominated portfolios, if they are known.
    """
    size = min(size, len(candidates))
    sizes = sorted({size, *_sizes(size, len(candidates))})
    ordering = _ordered(Ordering(feasible, candidates), sizes, size, effort.share(0.5))
    losses = {count: Loss(feasible, ordering.kept(ordering.opened[:count])) for count in sizes}
    multiple = dict.fromkeys(sizes, 1) | {size: _FOR_THE_SIZE_ASKED}
    # The lower bounds, first at the size that was asked for.
    random, searching = np.random.default_rng(1), effort.share(0.4)
    for count in sorted(sizes, key=lambda count: count != size):
        if count < len(candidates):
            losses[count].search(random, multiple[count] * _REFINEMENTS, searching)
    # The upper bounds, each starting from that of the size before.
    cells, at_most = Cells(feasible, regret), regret
    for count, loss in losses.items():
        bounding = effort.share(0.8 if count == size else 1 / len(sizes))
        loss.at_most = at_most
        if count == len(candidates):
            loss.at_most = 0.0
        elif listed is None:
            enough = loss.at_least * (1 + _CLOSE_ENOUGH / multiple[count])
            loss.at_most = cells.refine(loss.kept, enough, multiple[count] * _KNAPSACKS, bounding)
        else:
            loss.bound_by_list(listed, multiple[count] ** 2 * _RIVALS, bounding)
        at_most = loss.at_most
    curve, at_least = [], 0.0
    for count, loss in reversed(losses.items()):
        at_least = loss.at_least = max(at_least, loss.at_least)
        curve.append(LossBounds(count, *loss.bounds()))
    return ordering.opened[:size], curve[::-1]


def _ordered(ordering: Ordering, sizes: list[int], size: int, effort: Effort) -> Ordering:
    """Opens projects up to each size in turn. Those beyond `size` get less care."""
    for count in sizes:
        ordering.open_up_to(count, effort, trying=count <= size)
        # The first search runs even with no time left, since any order needs its cases.
        if count <= size and (count == 0 or not effort.spent()):
            ordering.find_cases(effort)
        if 0 < count == size:
            for exchanged in _EXCHANGES:
                ordering.exchange(exchanged, effort)
    return ordering


def _sizes(asked: int, most: int) -> Iterator[int]:
    """0, 5, 10, 15, 20, 30, 40, 60, 80, 120 and so on, up to the first above the one asked for."""
    size = 0
    while size < most:
        yield size
        if size > max(asked, 15):
            return
        size += 5 if size < 20 else 10 * 2 ** ((size // 20).bit_length() - 1)
    yield most
