"""Random weights and scores from inside the information set, which is all that are allowed.

They stay off its border, where a dominated portfolio can tie with its dominator (see Theorem 2).
"""

import numpy as np

from coreband.rpm.arrays import Floats, spread_out
from coreband.rpm.problem import Problem

_INSET = 0.01
"""The share of the way to the centre by which every draw is moved."""


def draw_weights(problem: Problem, count: int, random: np.random.Generator) -> Floats:
    """Mixtures of a few extreme points each, since mixtures of many all fall near the centre."""
    points, criteria = problem.weights.shape
    mixed = min(points, criteria)
    shares = random.exponential(size=(count, mixed))
    if points == mixed:
        return _inset(problem, shares / shares.sum(axis=1, keepdims=True) @ problem.weights)
    # Each draw keeps only its first few shares: two or more.
    shares *= np.arange(mixed) < random.integers(2, mixed + 2, size=(count, 1))
    chosen = problem.weights[random.integers(points, size=(count, mixed))]
    return _inset(problem, np.einsum("sm,smc->sc", shares, chosen) / shares.sum(axis=1)[:, None])


def survey_weights(problem: Problem, count: int, random: np.random.Generator) -> Floats:
    """Weights that reach into the corners of the weight set as well as across it."""
    corners = _inset(problem, problem.weights[spread_out(problem.weights, count // 2)])
    return np.vstack([corners, draw_weights(problem, count - len(corners), random)])


def _inset(problem: Problem, weights: Floats) -> Floats:
    return (1 - _INSET) * weights + _INSET * problem.centre


def draw_values(problem: Problem, weights: Floats, random: np.random.Generator) -> Floats:
    """For each row of weights, each project's value near one end of its range or the other."""
    ends = random.choice([_INSET - 1, 1 - _INSET], size=(len(weights), problem.size))
    return np.asarray(weights @ problem.mid.T + ends * (weights @ problem.half.T))
