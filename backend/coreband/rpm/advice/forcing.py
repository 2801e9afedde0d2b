"""What follows from forcing one project in or out, and what would make that unnecessary."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from coreband.errors import LimitError
from coreband.rpm.arrays import Bits, Floats, spread_out, to_flags
from coreband.rpm.compiled.bits import totals_of, with_totals
from coreband.rpm.dominance import build_index, dominance_test, undominated
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.explorer import SEARCH_WORK
from coreband.rpm.estimate.oracle import Oracle
from coreband.rpm.exact.search import Search
from coreband.rpm.problem import Problem
from coreband.rpm.robustness import least_leads, regrets_against, sure_leads
from coreband.rpm.solve import search_from, surveyed

_MOST_CANDIDATES = 500
_MOST_LEADS = 30_000_000
_MOST_CHECKS = 32


class Forced(NamedTuple):
    """The portfolios that nothing with the project the same way dominates."""

    portfolios: Bits
    complete: bool


class Sacrifice(NamedTuple):
    """The forced portfolio of least regret, and what taking it gives up."""

    portfolio: Bits
    least_loss: float
    """Some one rival is at least this much better, whatever the weights and scores."""
    regret: float
    rival: Bits | None
    """Of those that dominate it, the one that differs least."""


def forced_portfolios(
    problem: Problem, project: int, chosen: bool, effort: Effort
) -> Forced | None:
    """None if no feasible portfolio has the project that way."""
    explorer = surveyed(problem.forcing(project, chosen), effort)
    if explorer is None:
        return None
    with suppress(LimitError):
        return Forced(search_from(explorer).finish(effort), complete=True)
    return Forced(explorer.incumbents.members.bits, complete=False)


def sacrifice_of(problem: Problem, forced: Bits, listed: Bits, effort: Effort) -> Sacrifice:
    """The best of the `forced` portfolios, against the `listed` ones.

    A dominator never has the greater regret, so no other with the project that way does better.
    """
    regrets = regrets_against(problem, forced, listed, effort.untimed())
    portfolio = forced[regrets.argmin()]
    sure = sure_leads(problem, listed, to_flags(portfolio[None], problem.size)[0])
    worth = totals_of(np.vstack([portfolio, listed]), problem.mid) @ problem.centre
    above = listed[(sure >= -problem.tolerance) & (worth[1:] > worth[0] + problem.tolerance)]
    rival = above[np.bitwise_count(above ^ portfolio).sum(axis=1).argmin()] if len(above) else None
    return Sacrifice(portfolio, max(0.0, float(sure.max())), float(regrets.min()), rival)


def rises_needed(
    problem: Problem, forced: Bits, listed: Bits, effort: Effort
) -> tuple[Floats, Bits]:
    """By criterion: a rise in the project's value after which no `listed` portfolio dominates.

    `forced` are portfolios that hold the project, and `listed` are rivals that lack it. A rise of d
    on criterion c takes d * w[c] off a rival's least lead at the extreme point w. The rival stops
    dominating once that lead is negative at any one point. So a forced portfolio needs

        the maximum over rivals of the minimum over w of lead(rival, w) / w[c].

    Returns the least of that over the forced portfolios tried, and the portfolio that has it.
    """
    criteria = problem.weights.shape[1]
    rises, escaping = np.full(criteria, np.inf), np.tile(forced[0], (criteria, 1))
    inverse_weights = np.divide(
        1, problem.weights, np.full(problem.weights.shape, np.inf), where=problem.weights > 0
    )
    most = max(1, min(_MOST_CANDIDATES, _MOST_LEADS // (len(listed) * problem.weights.size)))
    for portfolio in _closest(problem, forced, listed)[:most]:
        held = to_flags(portfolio[None], problem.size)[0]
        sure = sure_leads(problem, listed, held)
        strongest = np.argsort(-sure)[: _MOST_LEADS // 10 // problem.weights.size]
        above = listed[strongest[sure[strongest] >= -problem.tolerance]]
        leads = least_leads(problem, above, held).clip(problem.clear_lead + 1e-30)
        needed = (leads[:, :, None] * inverse_weights).min(axis=1).max(axis=0, initial=0)
        escaping[needed < rises] = portfolio
        rises = np.minimum(rises, needed)
        if effort.spent():
            break
    return rises, escaping


def find_witness(problem: Problem, project: int, listed: Bits, effort: Effort) -> Bits | None:
    """A surely non-dominated portfolio that holds the project. `listed` are feasible rivals."""
    forced = problem.forcing(project, True).tightened()
    if forced is None:
        return None
    try:
        references = to_flags(_closest(problem, listed, listed)[:2_000], problem.size)
        candidates = Search(forced, references).finish(effort)
    except LimitError:
        explorer = surveyed(forced, effort.untimed().within(0.5))
        candidates = explorer.incumbents.members.bits if explorer else listed[:0]
    test = dominance_test(problem)
    index = build_index(test, with_totals(listed, problem.mid))
    unbeaten = undominated(test, index, with_totals(candidates, problem.mid), effort.untimed())
    return first_witness(problem, _closest(problem, candidates[unbeaten], listed), effort)


def first_witness(problem: Problem, candidates: Bits, effort: Effort) -> Bits | None:
    """The first candidate that a search over all feasible portfolios proves non-dominated."""
    candidates = candidates[:_MOST_CHECKS]
    reached, proven = Oracle(problem).climb(candidates, SEARCH_WORK, effort.untimed())
    witnesses = candidates[proven & (reached == candidates).all(axis=1)]
    return witnesses[0] if len(witnesses) else None


def _closest(problem: Problem, portfolios: Bits, listed: Bits) -> Bits:
    """In order of how near each comes to the best listed one, at any of some weights."""
    probes = np.vstack([problem.weights[spread_out(problem.weights, 32)], problem.centre])
    best = (totals_of(listed, problem.mid) @ probes.T).max(axis=0)
    behind = best - totals_of(portfolios, problem.mid) @ probes.T
    return portfolios[np.argsort(behind.min(axis=1))]
