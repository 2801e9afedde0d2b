"""Weights and scores under which the best portfolio has a project one way.

Call the listed portfolios that have it that way ours, and the others theirs. The scores that suit
one of ours, x, against every rival are the highest for its own projects and the lowest for the
others. Its lead over each of theirs is then linear in the weights, so a linear programme finds the
mixture of extreme points at which its least lead is greatest. If that is negative for every x, and
the list is complete, no scenario exists. Each scenario found is checked by optimising over all
feasible portfolios, with the project in and with it out.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, to_flags
from coreband.rpm.compiled.bits import totals_of
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.explorer import SEARCH_WORK
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.estimate.scenarios import survey_weights
from coreband.rpm.highs import Programme
from coreband.rpm.problem import Problem
from coreband.rpm.robustness import least_leads

_SAMPLED_WEIGHTS = 256
_MOST_RIVALS_AT_ONCE = 30
_MOST_LEADS = 3_000_000


class Scenario(NamedTuple):
    weights: Floats
    at_best: Flags
    at_worst: Flags
    """A project that is neither `at_best` nor `at_worst` scores in the middle of its ranges."""
    portfolio: Bits
    lead: float
    """Over the best portfolio with the project the other way."""


class Support(NamedTuple):
    scenario: Scenario | None
    certain: bool
    """If there is no scenario: whether it is proven that none exists, given a complete list."""


def supporting_scenario(
    problem: Problem,
    listed: Bits,
    project: int,
    chosen: bool,
    scores_from: Integers,
    effort: Effort,
) -> Support:
    """A scenario in which the best portfolio holds the project if `chosen`, and else lacks it.

    It first tries to move only the project's own scores, which is the easiest case to explain. Each
    project's scores move with those of the one that `scores_from` names for it.
    """
    agreeing = to_flags(listed, problem.size)[:, project] == chosen
    ours, theirs = listed[agreeing], listed[~agreeing]
    weights = survey_weights(problem, _SAMPLED_WEIGHTS, np.random.default_rng(0))
    own = problem.group_of == problem.group_of[project]
    at_best, at_worst = own & chosen, own & (not chosen)
    values = _values(problem, at_best, at_worst)
    mine, others = totals_of(ours, values) @ weights.T, totals_of(theirs, values) @ weights.T
    best = others.max(axis=0)
    # By portfolio and sampled weights: how far it is behind the best of theirs.
    ours_behind, theirs_behind = best - mine, best - others
    # Leaving weak rivals out can only let more through, and all that passes is recomputed.
    theirs = theirs[np.argsort(theirs_behind.min(axis=1))[: _MOST_LEADS // len(problem.weights)]]
    plain = weights[ours_behind.min(axis=0).argmin()]
    scenario = _recomputed(problem, project, chosen, plain, at_best, at_worst)
    if scenario and scenario.lead > 0:
        return Support(scenario, certain=True)
    certain = True
    for portfolio in to_flags(ours[np.argsort(ours_behind.min(axis=1))], problem.size):
        if effort.spent():
            return Support(scenario, certain=False)
        mixture = _best_mixture(problem, -least_leads(problem, theirs, portfolio))
        if mixture is not None:
            held = portfolio[scores_from]
            found = _recomputed(problem, project, chosen, mixture @ problem.weights, held, ~held)
            if found:
                return Support(found, certain=True)
            certain = False
    return Support(scenario, certain)


def _values(problem: Problem, at_best: Flags, at_worst: Flags) -> Floats:
    return np.where(
        at_best[:, None], problem.high, np.where(at_worst[:, None], problem.low, problem.mid)
    )


def _best_mixture(problem: Problem, leads: Floats) -> Floats | None:
    """The mixture of extreme points at which the least lead is greatest.

    `leads` is by rival and extreme point. The result is None only if every mixture is proven to
    lose. The proof is a mixture of rivals against which the lead is negative at every extreme
    point: either a single rival, or the programme's duals.
    """
    if leads.max(axis=1).min() < -problem.tolerance:
        return None
    points = leads.shape[1]
    scaled = leads / (np.abs(leads).max() or 1.0)
    # The last variable is the least lead plus 1, which keeps it from going negative.
    programme = Programme(np.append(np.zeros(points), 1.0), integers=0)
    programme.add_rows(np.outer([1, -1], np.append(np.ones(points), 0)), np.array([1.0, -1.0]))
    shares, least = np.full(points, 1 / points), np.inf
    rivals = np.zeros(0, np.int64)
    while (scaled @ shares).min() < least - 1e-8:
        strongest = np.argsort(scaled @ shares)[:_MOST_RIVALS_AT_ONCE]
        rivals = np.append(rivals, strongest)
        programme.add_rows(
            np.column_stack([-scaled[strongest], np.ones(len(strongest))]), np.ones(len(strongest))
        )
        solution = programme.maximise().solution
        if solution is None:
            break
        duals = programme.duals()[2:]
        if (duals @ leads[rivals]).max() < -problem.tolerance * duals.sum():
            return None
        shares, least = solution[:-1], solution[-1] - 1
    return shares


def _recomputed(
    problem: Problem, project: int, chosen: bool, weights: Floats, at_best: Flags, at_worst: Flags
) -> Scenario | None:
    """The scenario, if optimising over all feasible portfolios both ways bears it out."""
    values = (_values(problem, at_best, at_worst) @ weights)[None]
    with_it, against_it = problem.forcing(project, chosen), problem.forcing(project, not chosen)
    ours, theirs = (
        Oracle(forced).optimise(values, 10 * SEARCH_WORK, Effort())
        for forced in (with_it, against_it)
    )
    # The oracle counts only the free projects.
    our_value = ours.value[0] + values[0] @ (with_it.forced == 1)
    lead = float(our_value - theirs.upper_bound[0] - values[0] @ (against_it.forced == 1))
    rounding = 10 * problem.tolerance
    if not lead >= -rounding:  # It is NaN if neither way is feasible.
        return None
    return Scenario(weights, at_best, at_worst, ours.bits[0], lead if lead > rounding else 0.0)
