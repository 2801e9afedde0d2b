"""The paper's section 3 as written, compiled like the engine: the baseline for its speed.

Projects in their given order, pairwise checks, ten references from integer programmes, and the
continuous bound of equation 9. It takes one budget, positive costs and no rules.
"""

import time
from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Bits, Flags, Floats, Integers, to_bits
from coreband.rpm.compiled.bits import ONE, first_project, holds
from coreband.rpm.compiled.compiling import allocating_kernel, inlined
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.scenarios import draw_weights
from coreband.rpm.feasibility import PortfolioProgramme
from coreband.rpm.problem import Problem

REFERENCES = 10


class _Values(NamedTuple):
    """By extreme point, then by project."""

    low: Floats
    high: Floats
    tolerance: float


class _States(NamedTuple):
    bits: Bits
    costs: Integers


def non_dominated_count(problem: Problem, seconds: float) -> int | None:
    """None if it takes longer than `seconds`."""
    deadline = time.monotonic() + seconds
    (costs,), (budget,) = problem.usage, problem.limits
    values = _Values(
        problem.weights @ problem.low.T, problem.weights @ problem.high.T, problem.tolerance
    )
    references = _references(problem)
    singles = to_bits(np.eye(problem.size, dtype=np.bool_))
    states = _States(np.zeros_like(singles[:1]), np.zeros(1, np.int64))
    for project in range(problem.size):
        taking = _States(states.bits | singles[project], states.costs + costs[project])
        taking = _only(taking, taking.costs <= budget)
        kept = [
            _only(own, _efficient(values, own, other))
            for own, other in ((taking, states), (states, taking))
        ]
        states = _States._make(np.concatenate(parts) for parts in zip(*kept, strict=True))
        bounds = _bounds(values.high[:, project + 1 :], costs[project + 1 :], budget - states.costs)
        states = _only(states, _hopeful(values, states.bits, references, bounds))
        if time.monotonic() > deadline:
            return None
    final = _States(states.bits, np.zeros_like(states.costs))
    return int(_efficient(values, final, final).sum())


def _only(states: _States, kept: Flags) -> _States:
    return _States(states.bits[kept], states.costs[kept])


def _references(problem: Problem) -> Bits:
    scenarios = draw_weights(problem, REFERENCES, np.random.default_rng(0)) @ problem.mid.T
    best = [PortfolioProgramme(problem, values).best_portfolio(Effort())[0] for values in scenarios]
    return to_bits(np.array(best))


def _bounds(values: Floats, costs: Integers, money: Integers) -> Floats:
    bounds = np.empty((len(money), len(values)))
    for point, worth in enumerate(values):
        order = np.argsort(-worth / costs)
        spent, gained = (np.append(0, amounts[order].cumsum()) for amounts in (costs, worth))
        bounds[:, point] = np.interp(money, spent, gained)
    return bounds


@inlined
def _least_lead(values: _Values, point: int, first: Bits, second: Bits) -> float:
    lead = 0.0
    for word in range(len(first)):
        differing = first[word] ^ second[word]
        while differing:
            project = first_project(word, differing)
            differing &= differing - ONE
            lead += (
                values.low[point, project]
                if holds(first, project)
                else -values.high[point, project]
            )
    return lead


@inlined
def _dominates(values: _Values, first: Bits, second: Bits) -> bool:
    for point in range(len(values.low)):
        if _least_lead(values, point, first, second) < -values.tolerance:
            return False
    for point in range(len(values.low)):
        if -_least_lead(values, point, second, first) > values.tolerance:
            return True
    return False


@allocating_kernel
def _efficient(values: _Values, states: _States, rivals: _States) -> Flags:
    kept = np.ones(len(states.bits), np.bool_)
    for state, bits in enumerate(states.bits):
        for rival, cost in enumerate(rivals.costs):
            if cost <= states.costs[state] and _dominates(values, rivals.bits[rival], bits):
                kept[state] = False
                break
    return kept


@allocating_kernel
def _hopeful(values: _Values, states: Bits, references: Bits, bounds: Floats) -> Flags:
    kept = np.ones(len(states), np.bool_)
    for state, bits in enumerate(states):
        for reference in references:
            beaten = True
            for point, bound in enumerate(bounds[state]):
                beaten = (
                    beaten
                    and _least_lead(values, point, reference, bits) - bound > values.tolerance
                )
            kept[state] &= not beaten
    return kept
