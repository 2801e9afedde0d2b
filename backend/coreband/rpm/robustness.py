"""Value intervals, regrets and the decision rules, within a list of portfolios (section 4.3)."""

import threading
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, spread_out
from coreband.rpm.compiled.bits import holders, renumbered, totals_of
from coreband.rpm.compiled.compiling import allocating_kernel, inlined, kernel
from coreband.rpm.dominance import dot
from coreband.rpm.effort import Effort, OutOfTimeError
from coreband.rpm.problem import Problem, Recommendation

_MOST_POINTS_FOR_A_GAP = 32
_BLOCK = 100_000
_FEW_PORTFOLIOS = 4_096


class _Listing(NamedTuple):
    """Portfolios by the projects in which any of them differ, eight projects a byte."""

    disputed: NDArray[np.uint8]
    half: Floats
    totals: Floats
    rivals: int
    """The first so many can be regretted. Any after them are only measured."""


def best_first(problem: Problem, bits: Bits) -> Bits:
    """One order, however the portfolios were found."""
    worth = totals_of(bits, (problem.mid @ problem.centre)[:, None])[:, 0]
    return bits[np.lexsort([*bits.T, -worth])]


def extreme_values(totals: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The least and the most that each row of totals is worth, over the weights."""
    return _extremes(totals, weights, below_best=False)


def lowest_values(problem: Problem, bits: Bits) -> Floats:
    return extreme_values(totals_of(bits, problem.low), problem.weights)[0]


def highest_values(problem: Problem, bits: Bits) -> Floats:
    return extreme_values(totals_of(bits, problem.high), problem.weights)[1]


def shortfalls(totals: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The least and the most that each portfolio falls behind the best one, over the weights."""
    least, most = _extremes(totals, weights, below_best=True)
    return -most, -least


def greatest_regrets(problem: Problem, bits: Bits, effort: Effort) -> tuple[Floats, bool]:
    """How far each portfolio can fall behind another one of them, and whether time allowed that.

    If it did not, they are lower bounds.
    """
    listing, everyone = _listing(problem, bits, len(bits)), np.arange(len(bits))
    regrets = np.zeros(len(bits))
    try:
        for thorough in (False, True):
            _raise_regrets(problem, listing, everyone, regrets, effort, thorough=thorough)
    except OutOfTimeError:
        return regrets, False
    return regrets, True


def regrets_against(problem: Problem, bits: Bits, rivals: Bits, effort: Effort) -> Floats:
    """How far each portfolio can fall behind one of the rivals."""
    listing = _listing(problem, np.vstack([rivals, bits]), len(rivals))
    return _regrets(
        problem, listing, len(rivals) + np.arange(len(bits)), np.zeros(len(bits)), effort
    )


def least_leads(problem: Problem, rivals: Bits, portfolio: Flags) -> Floats:
    """By rival and extreme point: its lead over the portfolio, at its own worst scores."""
    ends = np.where(portfolio[:, None], problem.high, problem.low)
    return np.asarray((totals_of(rivals, ends) - portfolio @ ends) @ problem.weights.T)


def sure_leads(problem: Problem, rivals: Bits, portfolio: Flags) -> Floats:
    """By rival: the least of its `least_leads`."""
    ends = np.where(portfolio[:, None], problem.high, problem.low)
    gains = totals_of(rivals, ends) - portfolio @ ends
    return extreme_values(gains, problem.weights)[0]


def maximin(problem: Problem, bits: Bits) -> Recommendation:
    """Among ties, the first."""
    values = lowest_values(problem, bits)
    best = int(np.argmax(values >= values.max() - problem.tolerance))
    return Recommendation(bits[best], float(values[best]), gap=0.0)


def minimax_regret(problem: Problem, bits: Bits, effort: Effort) -> Recommendation:
    """Only portfolios whose quick lower bound could still win are compared with all rivals."""
    listing = _listing(problem, bits, len(bits))
    at_least = _regrets(problem, listing, np.arange(len(bits)), None, effort)
    hopeful = np.argsort(at_least)[:16]
    to_beat = _regrets(problem, listing, hopeful, at_least[hopeful], effort).min()
    contenders = np.flatnonzero(at_least <= to_beat + problem.tolerance)
    regrets = _regrets(problem, listing, contenders, at_least[contenders], effort)
    best = int(np.argmax(regrets <= regrets.min() + problem.tolerance))
    regret = float(regrets[best]) if regrets[best] > problem.tolerance else 0.0
    return Recommendation(bits[contenders[best]], regret, gap=0.0)


def _extremes(totals: Floats, weights: Floats, *, below_best: bool) -> tuple[Floats, Floats]:
    least, most = np.full(len(totals), np.inf), np.full(len(totals), -np.inf)
    step = max(8, _BLOCK // max(1, len(totals)))
    for start in range(0, len(weights), step):
        values = weights[start : start + step] @ totals.T
        if below_best:
            values -= values.max(axis=1, keepdims=True)
        np.minimum(least, values.min(axis=0), out=least)
        np.maximum(most, values.max(axis=0), out=most)
    return least, most


def _listing(problem: Problem, bits: Bits, rivals: int) -> _Listing:
    counts = holders(bits, problem.size)
    disputed = (counts > 0) & (counts < len(bits)) & problem.half.any(axis=1)
    count = int(disputed.sum())
    compact = renumbered(bits, np.where(disputed, np.cumsum(disputed) - 1, -1), count)
    return _Listing(
        np.ascontiguousarray(compact.view(np.uint8)[:, : -(-count // 8)]),
        np.pad(problem.half[disputed], ((0, -count % 8), (0, 0))),
        totals_of(bits, problem.mid),
        rivals,
    )


def _regrets(
    problem: Problem, listing: _Listing, rows: Integers, known: Floats | None, effort: Effort
) -> Floats:
    """Exact regrets, starting from `known` lower bounds. Without those, quick lower bounds."""
    regrets = np.zeros(len(rows)) if known is None else known.copy()
    _raise_regrets(problem, listing, rows, regrets, effort, thorough=known is not None)
    return regrets


def _raise_regrets(
    problem: Problem,
    listing: _Listing,
    rows: Integers,
    regrets: Floats,
    effort: Effort,
    *,
    thorough: bool,
) -> None:
    """The threads share the extreme points, or in a long list the rows at each of them."""
    lock = threading.Lock()

    def by_points(start: int, stop: int) -> None:
        part = regrets.copy()
        _raise_at_each(listing, problem.weights[start:stop], rows, part, thorough)
        with lock:
            np.maximum(regrets, part, out=regrets)

    def by_rows(view: _View, start: int, stop: int) -> None:
        _raise_at(listing, view, rows[start:stop], regrets[start:stop])

    if len(rows) <= _FEW_PORTFOLIOS or not thorough:
        effort.spread(by_points, len(problem.weights), grain=1)
        return
    for point in problem.weights:
        effort.spread(partial(by_rows, _view_from(listing, point, thorough)), len(rows), grain=64)


class _View(NamedTuple):
    """A listing at one extreme point.

    The regret of q against p is M(p) - M(q) + H(p Δ q). By the triangle inequality, that is at most
    q's regret against the portfolio with the top M, plus p's edge: H(p Δ top) - (M(top) - M(p)).
    So few rivals matter, in order of their edge.
    """

    half_widths: Floats
    mids: Floats
    top: int
    edges: Floats
    rivals: Integers


@allocating_kernel
def _view_from(listing: _Listing, point: Floats, thorough: bool) -> _View:
    table = np.zeros((listing.disputed.shape[1], 256))
    _tabulate_half_widths(listing.half, point, table)
    mids, edges = np.empty(len(listing.totals)), np.empty(listing.rivals * thorough)
    for row, totals in enumerate(listing.totals):
        mids[row] = dot(point, totals)
    top = int(np.argmax(mids[: listing.rivals]))
    for other in range(len(edges)):
        edges[other] = _apart(listing, table, other, top) - (mids[top] - mids[other])
    rivals = np.flatnonzero(edges > 0)
    return _View(table, mids, top, edges, rivals[np.argsort(-edges[rivals])])


@kernel
def _raise_at(listing: _Listing, view: _View, rows: Integers, regrets: Floats) -> None:
    table, mids, top = view.half_widths, view.mids, view.top
    for position, row in enumerate(rows):
        against_top = mids[top] - mids[row] + _apart(listing, table, row, top)
        regret = max(regrets[position], against_top)
        for rival in view.rivals:
            if against_top + view.edges[rival] <= regret:
                break
            regret = max(regret, mids[rival] - mids[row] + _apart(listing, table, row, rival))
        regrets[position] = regret


@allocating_kernel
def _raise_at_each(
    listing: _Listing, weights: Floats, rows: Integers, regrets: Floats, thorough: bool
) -> None:
    for point in weights:
        _raise_at(listing, _view_from(listing, point, thorough), rows, regrets)


@kernel
def _tabulate_half_widths(half: Floats, point: Floats, table: Floats) -> None:
    for project in range(len(half)):
        byte, bit, width = project // 8, 1 << project % 8, dot(point, half[project])
        for lower in range(bit):
            table[byte, bit + lower] = table[byte, lower] + width


@inlined
def _apart(listing: _Listing, table: Floats, first: int, second: int) -> float:
    width = 0.0
    for byte in range(len(table)):
        width += table[byte, listing.disputed[first, byte] ^ listing.disputed[second, byte]]
    return width


def dominance_gap(problem: Problem, portfolios: Flags) -> float:
    """For each portfolio, what its closest rival still lacks to dominate it; summed.

    Square roots favour finishing off a near miss over nibbling at a distant one.
    """
    if len(portfolios) < 2:
        return 0.0
    points = problem.weights
    if len(points) > _MOST_POINTS_FOR_A_GAP:
        points = points[spread_out(points, _MOST_POINTS_FOR_A_GAP)]
    mids = portfolios @ problem.mid @ points.T
    margins = (portfolios[:, None] != portfolios) @ problem.half @ points.T
    least_leads = (mids[:, None] - mids - margins).min(axis=2)
    np.fill_diagonal(least_leads, -np.inf)
    return float(np.sqrt(np.maximum(-least_leads.max(axis=0), 0)).sum())
