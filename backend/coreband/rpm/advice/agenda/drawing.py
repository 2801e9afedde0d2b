"""An agenda, and the bounds on the loss as its projects are opened in order.

S only grows along the order, so the loss only falls. A lower bound thus holds for every smaller
size too, and an upper bound for every greater one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from coreband.rpm.advice.agenda.cells import Cells
from coreband.rpm.advice.agenda.losses import Loss
from coreband.rpm.advice.agenda.ordering import Ordering
from coreband.rpm.advice.agenda.settling import Portfolios
from coreband.rpm.arrays import Bits, Integers
from coreband.rpm.effort import Effort

_EXCHANGES = (4, 2, 4, 1)
_CLIMBS, _KNAPSACKS, _RIVALS = 2, 400, 12
"""The work on the bounds at one size."""
_FOR_THE_SIZE_ASKED = 4
"""How many times that work it gets."""
_CLOSE_ENOUGH = 0.03


class LossBounds(NamedTuple):
    size: int
    at_least: float
    at_most: float


def draw_up(
    everything: Portfolios,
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
    ordering = _ordered(Ordering(everything, candidates), sizes, size, effort.share(0.5))
    losses = {count: Loss(everything, ordering.kept(ordering.opened[:count])) for count in sizes}
    work = dict.fromkeys(sizes, 1) | {size: _FOR_THE_SIZE_ASKED}
    random, searching = np.random.default_rng(1), effort.share(0.4)
    for count in sorted(sizes, key=lambda count: count != size):
        if count < len(candidates):
            losses[count].search(random, work[count] * _CLIMBS, searching)
    cells, at_most = Cells(everything, regret), regret
    for count, loss in losses.items():
        bounding = effort.share(0.8 if count == size else 1 / len(sizes))
        loss.at_most = at_most
        if count == len(candidates):
            loss.at_most = 0.0
        elif listed is None:
            enough = loss.at_least * (1 + _CLOSE_ENOUGH / work[count])
            loss.at_most = cells.refine(loss.kept, enough, work[count] * _KNAPSACKS, bounding)
        else:
            loss.bound_by_list(listed, work[count] ** 2 * _RIVALS, bounding)
        at_most = loss.at_most
    curve, at_least = [], 0.0
    for count, loss in reversed(losses.items()):
        at_least = loss.at_least = max(at_least, loss.at_least)
        curve.append(LossBounds(count, *loss.bounds()))
    return ordering.opened[:size], curve[::-1]


def _ordered(ordering: Ordering, sizes: list[int], size: int, effort: Effort) -> Ordering:
    """Those beyond `size` are only for the curve, and get less care."""
    for count in sizes:
        ordering.open_up_to(count, effort, trying=count <= size)
        if count <= size and not (count and effort.spent()):
            ordering.learn(effort)
        for exchanged in _EXCHANGES if 0 < count == size else ():
            ordering.exchange(exchanged, effort)
    return ordering


def _sizes(asked: int, most: int) -> Iterator[int]:
    """Round sizes, up to the first above the one asked for."""
    size = 0
    while size < most:
        yield size
        if size > max(asked, 15):
            return
        size += 5 if size < 20 else 10 * 2 ** ((size // 20).bit_length() - 1)
    yield most
