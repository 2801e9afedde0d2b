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


class _CompactList(NamedTuple):
    """Portfolios, reduced to what a regret needs."""

    disputed: NDArray[np.uint8]
    """Each portfolio's bits, eight a byte, for the projects with ranges on which any differ."""
    half: Floats
    """The half widths of those projects."""
    totals: Floats
    rivals: int
    """Regret is measured against only the first so many portfolios."""


def best_first(problem: Problem, bits: Bits) -> Bits:
    """By falling mid value at the centre. The order does not depend on how they were found."""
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
    listed, everyone = _compacted(problem, bits, len(bits)), np.arange(len(bits))
    regrets = np.zeros(len(bits))
    try:
        for thorough in (False, True):
            _raise_regrets(problem, listed, everyone, regrets, effort, thorough=thorough)
    except OutOfTimeError:
        return regrets, False
    return regrets, True


def regrets_against(problem: Problem, bits: Bits, rivals: Bits, effort: Effort) -> Floats:
    """How far each portfolio can fall behind one of the rivals."""
    listed = _compacted(problem, np.vstack([rivals, bits]), len(rivals))
    return _regrets(
        problem, listed, len(rivals) + np.arange(len(bits)), np.zeros(len(bits)), effort
    )


def least_leads(problem: Problem, rivals: Bits, portfolio: Flags) -> Floats:
    """By rival and extreme point: its lead over the portfolio, at its own worst scores."""
    ends = problem.scores_favouring(portfolio)
    return np.asarray((totals_of(rivals, ends) - portfolio @ ends) @ problem.weights.T)


def sure_leads(problem: Problem, rivals: Bits, portfolio: Flags) -> Floats:
    """By rival: the least that it leads the portfolio by, over all weights and scores."""
    ends = problem.scores_favouring(portfolio)
    gains = totals_of(rivals, ends) - portfolio @ ends
    return extreme_values(gains, problem.weights)[0]


def maximin(problem: Problem, bits: Bits) -> Recommendation:
    """The listed portfolio whose lowest value is highest. Among ties, the first."""
    values = lowest_values(problem, bits)
    best = int(np.argmax(values >= values.max() - problem.tolerance))
    return Recommendation(bits[best], float(values[best]), gap=0.0)


def minimax_regret(problem: Problem, bits: Bits, effort: Effort) -> Recommendation:
    """Only portfolios whose quick lower bound could still win are compared with all rivals."""
    listed = _compacted(problem, bits, len(bits))
    at_least = _regrets(problem, listed, np.arange(len(bits)), None, effort)
    promising = np.argsort(at_least)[:16]
    to_beat = _regrets(problem, listed, promising, at_least[promising], effort).min()
    contenders = np.flatnonzero(at_least <= to_beat + problem.tolerance)
    regrets = _regrets(problem, listed, contenders, at_least[contenders], effort)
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


def _compacted(problem: Problem, bits: Bits, rivals: int) -> _CompactList:
    counts = holders(bits, problem.size)
    disputed = (counts > 0) & (counts < len(bits)) & problem.half.any(axis=1)
    count = int(disputed.sum())
    compact = renumbered(bits, np.where(disputed, np.cumsum(disputed) - 1, -1), count)
    return _CompactList(
        np.ascontiguousarray(compact.view(np.uint8)[:, : -(-count // 8)]),
        np.pad(problem.half[disputed], ((0, -count % 8), (0, 0))),
        totals_of(bits, problem.mid),
        rivals,
    )


def _regrets(
    problem: Problem,
    listed: _CompactList,
    positions: Integers,
    known: Floats | None,
    effort: Effort,
) -> Floats:
    """Exact regrets, starting from `known` lower bounds. Without those, quick lower bounds."""
    regrets = np.zeros(len(positions)) if known is None else known.copy()
    _raise_regrets(problem, listed, positions, regrets, effort, thorough=known is not None)
    return regrets


def _raise_regrets(
    problem: Problem,
    listed: _CompactList,
    positions: Integers,
    regrets: Floats,
    effort: Effort,
    *,
    thorough: bool,
) -> None:
    """Raises `regrets`, which are those of the portfolios at `positions`, to the true ones.

    Unless it is `thorough`, it tries only the best rival at each extreme point, for lower bounds.
    The threads share the extreme points, or in a long list the portfolios at each of them.
    """
    lock = threading.Lock()

    def by_points(start: int, stop: int) -> None:
        part = regrets.copy()
        _raise_at_each(listed, problem.weights[start:stop], positions, part, thorough)
        with lock:
            np.maximum(regrets, part, out=regrets)

    def by_portfolios(at_point: _AtPoint, start: int, stop: int) -> None:
        _raise_at(listed, at_point, positions[start:stop], regrets[start:stop])

    if len(positions) <= _FEW_PORTFOLIOS or not thorough:
        effort.spread(by_points, len(problem.weights), grain=1)
        return
    for point in problem.weights:
        effort.spread(
            partial(by_portfolios, _at_point(listed, point, thorough)), len(positions), grain=64
        )


class _AtPoint(NamedTuple):
    """A list of portfolios at one extreme point.

    The regret of q against p is M(p) - M(q) + H(p Δ q). Let `top` be the rival with the greatest M.
    By the triangle inequality, H(p Δ q) <= H(p Δ top) + H(top Δ q). So q's regret against p is at
    most its regret against `top`, plus p's reach, H(p Δ top) - (M(top) - M(p)). Only rivals with a
    positive reach matter. They are tried by falling reach, until the next cannot raise the regret.
    """

    half_widths: Floats
    """H of each of the 256 sets of projects that each byte can stand for."""
    mids: Floats
    top: int
    reaches: Floats
    rivals: Integers


@allocating_kernel
def _at_point(listed: _CompactList, point: Floats, thorough: bool) -> _AtPoint:
    table = np.zeros((listed.disputed.shape[1], 256))
    _tabulate_half_widths(listed.half, point, table)
    mids, reaches = np.empty(len(listed.totals)), np.empty(listed.rivals * thorough)
    for portfolio, totals in enumerate(listed.totals):
        mids[portfolio] = dot(point, totals)
    top = int(np.argmax(mids[: listed.rivals]))
    for other in range(len(reaches)):
        reaches[other] = _half_width_between(listed, table, other, top) - (mids[top] - mids[other])
    rivals = np.flatnonzero(reaches > 0)
    return _AtPoint(table, mids, top, reaches, rivals[np.argsort(-reaches[rivals])])


@kernel
def _raise_at(
    listed: _CompactList, at_point: _AtPoint, positions: Integers, regrets: Floats
) -> None:
    table, mids, top = at_point.half_widths, at_point.mids, at_point.top
    for slot, own in enumerate(positions):
        against_top = mids[top] - mids[own] + _half_width_between(listed, table, own, top)
        regret = max(regrets[slot], against_top)
        for rival in at_point.rivals:
            if against_top + at_point.reaches[rival] <= regret:
                break
            lead = mids[rival] - mids[own] + _half_width_between(listed, table, own, rival)
            regret = max(regret, lead)
        regrets[slot] = regret


@allocating_kernel
def _raise_at_each(
    listed: _CompactList, weights: Floats, positions: Integers, regrets: Floats, thorough: bool
) -> None:
    for point in weights:
        _raise_at(listed, _at_point(listed, point, thorough), positions, regrets)


@kernel
def _tabulate_half_widths(half: Floats, point: Floats, table: Floats) -> None:
    for project in range(len(half)):
        byte, bit, width = project // 8, 1 << project % 8, dot(point, half[project])
        for lower in range(bit):
            table[byte, bit + lower] = table[byte, lower] + width


@inlined
def _half_width_between(listed: _CompactList, table: Floats, first: int, second: int) -> float:
    """H(first Δ second), a byte at a time."""
    width = 0.0
    for byte in range(len(table)):
        width += table[byte, listed.disputed[first, byte] ^ listed.disputed[second, byte]]
    return width


def dominance_gap(problem: Problem, portfolios: Flags) -> float:
    """How far some portfolios are from dominating each other. It is a heuristic, for ranking.

    For each portfolio, it takes what its closest rival still lacks to dominate it. It sums their
    square roots, so that closing a small gap counts for more than shrinking a large one as much.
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
