"""Dominance between portfolios (Theorem 1), and an index that finds dominators.

Symbols, for m projects and n criteria. All but τ depend on a weight vector w >= 0:

    M(j)    project j's mid value, `w @ (low[j] + high[j]) / 2`
    H(j)    its half width, `w @ (high[j] - low[j]) / 2`
    M(p)    for a set p of projects, the sum over its members; likewise H(p)
    p Δ q   the projects in just one of p and q
    S       the sum of `w @ max(|low[j]|, |high[j]|)` over all projects, which bounds any value
    τ       `Problem.tolerance`: values closer than this are equal

Shared projects cancel, so over the scores p leads q by at least M(p) - M(q) - H(p Δ q) and at most
M(p) - M(q) + H(p Δ q). Both are linear in w, so the extreme points of the weight set decide.
p dominates q when

    M(p) - M(q) - H(p Δ q) >= -τ    at every extreme point, and
    M(p) - M(q) > τ                 at the centre, the mean of the extreme points.

With τ = 0 this is Theorem 1: a lead that is never negative is positive somewhere exactly if it is
positive at an interior point, such as the centre with mid scores. Strictness on one sum also keeps
near-equal portfolios from dominating each other in a circle.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, spread_out
from coreband.rpm.compiled.bits import ONE, Portfolios, first_project, holds, part_of, select
from coreband.rpm.compiled.compiling import inlined, kernel
from coreband.rpm.compiled.kdtree import (
    KdTree,
    Walk,
    build_tree,
    new_walk,
    next_cover,
    queries_at_once,
    start_walk,
)
from coreband.rpm.compiled.simd import (
    UNIT_ROUNDOFF,
    WIDTH,
    Vector,
    VectorRows,
    as_rows,
    empty_rows,
    load,
    splat,
    store,
)
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem

_MOST_INDEXED_ROWS = 4


class Scores(NamedTuple):
    """All that the exact test needs."""

    low: Floats
    high: Floats
    weights: Floats
    centre: Floats
    worth: Floats
    """Each project's mid value at the centre."""
    tolerance: float


class DominanceTest(NamedTuple):
    """The test in double precision, and the float32 keys that rule most rivals out before it.

    A portfolio's key holds M at some of the extreme points, then its use of some rows, negated.
    """

    scores: Scores
    by_criterion: VectorRows
    """What a unit of each criterion's total adds to a key."""
    by_row: VectorRows
    """What a unit of each row's use adds to it."""
    half: VectorRows
    """Each project's H at the same extreme points. It is empty if all scores are points."""
    margin: VectorRows
    components: int
    """How many of a key's components are in use."""


class DominanceIndex(NamedTuple):
    """Portfolios in a k-d tree by their keys, to be searched for one that dominates another."""

    tree: KdTree
    portfolios: Portfolios
    """In the tree's order."""


def scores_of(problem: Problem, projects: Integers | None = None) -> Scores:
    projects = np.arange(problem.size) if projects is None else projects
    worth = problem.mid[projects] @ problem.centre
    low, high = problem.low[projects], problem.high[projects]
    return Scores(low, high, problem.weights, problem.centre, worth, problem.tolerance)


def dominance_test(
    problem: Problem, projects: Integers | None = None, row_prices: Floats | None = None
) -> DominanceTest:
    """A test for portfolios whose bits stand for `projects`, by default all.

    With `row_prices`, the keys also hold the use of the first few rows, each times its price.
    """
    projects = np.arange(problem.size) if projects is None else projects
    row_prices = np.zeros(0) if row_prices is None else row_prices[:_MOST_INDEXED_ROWS]
    rows = len(row_prices)
    probes = problem.weights[spread_out(problem.weights, WIDTH - rows)]
    by_criterion = as_rows(probes.T)
    by_row = as_rows(np.hstack([np.zeros((rows, len(probes))), -np.diag(row_prices)]))
    sizes = problem.magnitude @ by_criterion - np.abs(problem.usage[:rows]).sum(axis=1) @ by_row
    half = problem.half[projects]
    return DominanceTest(
        scores=scores_of(problem, projects),
        by_criterion=by_criterion,
        by_row=by_row,
        half=as_rows(half @ probes.T) if half.any() else empty_rows(0),
        margin=as_rows(margin_for(problem, sizes)[None]),
        components=len(probes) + rows,
    )


def margin_for(problem: Problem, sizes: Floats) -> Floats:
    """What a comparison in float32 must allow for, at weights whose S is `sizes`.

    A rounding to float32 moves a number x by at most u|x|, with u = 2**-24. Count in units of uS:

    - A key `w @ totals` costs n + 2. Each term is rounded three times (both factors and the
      product), the terms' sizes sum to at most S, and n - 1 additions follow.
    - Adding H(p Δ q) costs m + 1: one for rounding all the half widths, and one for each
      addition. The running result only rises, from a key to a number that decides the
      comparison only if it is near another key, so it stays within S.

    The three comparisons then cost at most:

        dominance index     two keys, H, and subtracting the margin     m + 2n + 6
        reference pruning   a key, a bound and its addition, H,
                            and a reference's key rounded once          m + n + 6
        corner pruning      the same without H                          n + 6

    The margin is twice the largest, plus 2τ, plus 1e-30 for underflow. The second half is at least
    9uS. It covers terms in u**2 (for m + 2n up to a million) and the rounding of doubles, and
    leaves more than uS.

    The index gives each rival the margin, so it misses no dominator. The other two demand it,
    so they see only leads above uS at each extreme point where S > 0. Among K points, the lead at
    the centre is then above u max(S) / K, which exceeds τ = 1e-13 max(S) for K up to 500,000.
    """
    projects, criteria = problem.low.shape
    roundings: int = projects + 2 * criteria + 6
    return 2 * roundings * UNIT_ROUNDOFF * sizes + 2 * problem.tolerance + 1e-30


@kernel
def dominates(scores: Scores, first: Bits, second: Bits, gain: Floats) -> bool:
    """Theorem 1, in double precision. `gain` is scratch space, one number a criterion."""
    gain[:] = 0
    worth = 0.0
    for word in range(len(first)):
        differing = first[word] ^ second[word]
        while differing:
            project = first_project(word, differing)
            differing &= differing - ONE
            sign, ends = (1.0, scores.low) if holds(first, project) else (-1.0, scores.high)
            worth += sign * scores.worth[project]
            for criterion in range(len(gain)):
                gain[criterion] += sign * ends[project, criterion]
    return worth > scores.tolerance and _never_loses(scores, gain)


@inlined
def _never_loses(scores: Scores, gain: Floats) -> bool:
    for point in range(len(scores.weights)):
        if dot(scores.weights[point], gain) < -scores.tolerance:
            return False
    return True


@inlined
def dot(left: Floats, right: Floats | Integers) -> float:
    total = 0.0
    for position in range(len(left)):
        total += left[position] * right[position]
    return total


@inlined
def _key(test: DominanceTest, totals: Floats, use: Integers) -> Vector:
    key = splat(0)
    for criterion in range(len(totals)):
        key = key + splat(totals[criterion]) * load(test.by_criterion, criterion, 0)
    for row in range(len(test.by_row)):
        key = key + splat(use[row]) * load(test.by_row, row, 0)
    return key


@kernel
def _fill_keys(
    test: DominanceTest, portfolios: Portfolios, keys: VectorRows, worth: Floats
) -> None:
    for row in range(len(keys)):
        store(keys, row, 0, _key(test, portfolios.totals[row], portfolios.use[row]))
        worth[row] = dot(test.scores.centre, portfolios.totals[row])


def build_index(test: DominanceTest, portfolios: Portfolios) -> DominanceIndex:
    keys, worth = empty_rows(len(portfolios.bits)), np.empty(len(portfolios.bits))
    _fill_keys(test, portfolios, keys, worth)
    tree = build_tree(keys, test.components, worth, portfolios.bits, test.half)
    return DominanceIndex(tree, select(portfolios, tree.order))


@inlined
def _uses_no_more(use: Integers, allowed: Integers) -> bool:
    for row in range(len(use)):  # noqa: SIM110
        if use[row] > allowed[row]:
            return False
    return True


@kernel
def _find_dominators(
    test: DominanceTest,
    index: DominanceIndex,
    candidates: Portfolios,
    harmless: Integers,
    found: Integers,
    scratch: tuple[Walk, Integers, Floats],
) -> None:
    walk, allowed, gain = scratch
    hint = -1
    for candidate in range(len(found)):
        bits, totals = candidates.bits[candidate], candidates.totals[candidate]
        for row in range(len(allowed)):
            allowed[row] = max(candidates.use[candidate, row], harmless[row])
        need = _key(test, totals, allowed) - load(test.margin, 0, 0)
        worth = dot(test.scores.centre, totals) + test.scores.tolerance / 2
        depth = start_walk(index.tree, walk, hint)
        while True:
            rival, depth = next_cover(index.tree, need, worth, bits, walk, depth)
            if rival < 0 or (
                _uses_no_more(index.portfolios.use[rival], allowed)
                and dominates(test.scores, index.portfolios.bits[rival], bits, gain)
            ):
                break
        found[candidate] = rival
        hint = rival  # Candidates in a run are alike, so the next search starts near this one.


def dominators(
    test: DominanceTest,
    index: DominanceIndex,
    candidates: Portfolios,
    effort: Effort,
    harmless: Integers | None = None,
) -> Integers:
    """For each candidate, a rival that dominates it and uses no more of any row, or -1.

    A rival is given by its position in `index.portfolios`. Its use of a row up to `harmless` does
    not count against it, since no completion can then break that row.
    """
    harmless = np.zeros(0, np.int64) if harmless is None else harmless
    found = np.empty(len(candidates.bits), np.int64)

    def run_chunk(start: int, stop: int) -> None:
        chunk = part_of(candidates, start, stop)
        scratch = new_walk(), harmless.copy(), test.scores.centre.copy()
        _find_dominators(test, index, chunk, harmless, found[start:stop], scratch)

    effort.spread(
        run_chunk, len(found), queries_at_once(len(index.tree.order) + test.scores.weights.size)
    )
    return found


def undominated(
    test: DominanceTest, index: DominanceIndex, candidates: Portfolios, effort: Effort
) -> Flags:
    return dominators(test, index, candidates, effort) < 0


def non_dominated(test: DominanceTest, portfolios: Portfolios, effort: Effort) -> Integers:
    """The positions of the portfolios that no other one of them dominates."""
    index = build_index(test, portfolios)
    return index.tree.order[undominated(test, index, index.portfolios, effort)]
