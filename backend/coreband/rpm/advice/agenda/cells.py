"""An upper bound on the loss that needs no list of rivals: branch and bound over the weights.

With g and the mixtures m of `losses`, the loss within a cell, the hull of some weight vectors, is
at most the greatest g(r, m, w) over all feasible r and the cell's vertices w. That is a knapsack at
each vertex. Each cell has its own mixture, so smaller cells give a lower bound.

A cell is split on an edge ab: in one half the edge's midpoint replaces a, and in the other b. A
point whose share of a is the smaller lies in the first half, so the two cover the cell.
"""

from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

import numpy as np

from coreband.rpm.advice.agenda.settling import QUICK, FeasibleSet
from coreband.rpm.arrays import Flags, Floats
from coreband.rpm.effort import Effort

_AT_ONCE = 8
"""How many of the worst cells are split in one round."""
_MIXING_ROUNDS = 8
_STEP_SIZES = np.array([0, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1])
_SHARPNESS = 40
"""The smooth maximum of some leads is a log-sum-exp, with the largest lead scaled to this."""
_LEAST_A_ROUND = 64
"""A round counts as at least so many knapsacks, for its overhead."""
_MOST_SUBSETS = 20_000


@dataclass(frozen=True, eq=False)
class _Cell:
    vertices: Floats
    shares: Floats
    """The cell's mixture m: for each project, the share in which it is held."""
    at_most: float
    vertex_weights: Floats | None = None
    """Each vertex's weight in the smooth maximum. None until the mixture suits the present S."""


class Cells:
    """A cover of the weight set. Its bounds stay true as more projects are opened."""

    def __init__(self, feasible: FeasibleSet, at_most: float) -> None:
        self._feasible = feasible
        simplices = _simplices(feasible.problem.weights)
        self._cells = [
            _Cell(each, feasible.anchor.astype(np.float64), at_most) for each in simplices
        ]

    def refine(self, kept: FeasibleSet, floor: float, knapsacks: int, effort: Effort) -> float:
        """The bound after about so many knapsacks. There is no need to go below `floor`."""
        cells = [replace(cell, vertex_weights=None) for cell in self._cells]
        vertices = len(cells[0].vertices)
        while True:
            cells.sort(key=lambda cell: -cell.at_most)
            worst = [cell for cell in cells[:_AT_ONCE] if cell.at_most > floor]
            parts = [part for cell in worst for part in self._parts(cell)]
            knapsacks -= max(2 * vertices * len(parts), _LEAST_A_ROUND)
            if not parts or knapsacks < 0 or effort.spent():
                self._cells = cells
                return cells[0].at_most
            cells[: len(worst)] = self._mixed(parts, kept, effort)

    def _parts(self, cell: _Cell) -> list[_Cell]:
        """The two halves of a cell, or the cell itself if it needs a new mixture or is too small.

        The edge to split joins two vertices that value the projects in very different proportions,
        and that both weigh much in the bound.
        """
        if cell.vertex_weights is None:
            return [cell]
        problem = self._feasible.problem
        values = cell.vertices @ problem.mid[problem.free].T
        directions = values / np.linalg.norm(values, axis=1, keepdims=True).clip(1e-300)
        merit = (1 - directions @ directions.T) * np.sqrt(
            np.outer(cell.vertex_weights, cell.vertex_weights) + 1e-4
        )
        edge = np.unravel_index(merit.argmax(), merit.shape)
        if merit[edge] < 1e-12:
            return [cell]
        halves = cell.vertices.copy(), cell.vertices.copy()
        for half, end in zip(halves, edge, strict=True):
            half[end] = cell.vertices[list(edge)].mean(axis=0)
        return [replace(cell, vertices=half) for half in halves]

    def _mixed(self, cells: list[_Cell], kept: FeasibleSet, effort: Effort) -> list[_Cell]:
        """Better mixtures, by the Frank-Wolfe method on a smooth maximum over each cell's rivals.

        The arrays go by cell, then by vertex, then by project.
        """
        problem, vertices = self._feasible.problem, np.array([cell.vertices for cell in cells])
        low, high = vertices @ problem.low.T, vertices @ problem.high.T
        shares = np.array([cell.shares for cell in cells])
        rivals = self._rivals(low, high, shares, effort)[0]
        # With these rivals held fixed, each lead is linear in the mixture.
        values, worth = np.where(rivals, high, low), (high * rivals).sum(axis=2)
        leads, each_cell = worth - np.einsum("cvp,cp->cv", values, shares), np.arange(len(cells))
        scale = _SHARPNESS / np.abs(leads).max(axis=1, keepdims=True).clip(problem.tolerance)
        vertex_weights = np.zeros_like(leads)
        for _ in range(_MIXING_ROUNDS):
            softmax = np.exp(scale * (leads - leads.max(axis=1, keepdims=True)))
            softmax /= softmax.sum(axis=1, keepdims=True)
            # The member of S that lowers the smooth maximum fastest, and the best step towards it.
            replies = kept.best(np.einsum("cv,cvp->cp", softmax, values), QUICK, effort).portfolios
            moves = worth - np.einsum("cvp,cp->cv", values, replies * 1.0) - leads
            trials = leads + _STEP_SIZES[:, None, None] * moves
            step = np.logaddexp.reduce(scale * trials, axis=2).argmin(axis=0)
            shares += _STEP_SIZES[step, None] * (replies - shares)
            leads, vertex_weights = trials[step, each_cell], (vertex_weights + softmax) / 2
        bounds = self._rivals(low, high, shares, effort)[1].max(axis=1)
        return [
            _Cell(cell.vertices, own, min(cell.at_most, float(bound)), weights)
            for cell, own, bound, weights in zip(cells, shares, bounds, vertex_weights, strict=True)
        ]

    def _rivals(
        self, low: Floats, high: Floats, shares: Floats, effort: Effort
    ) -> tuple[Flags, Floats]:
        """At each vertex: the rival found to lead its cell's mixture most, and a bound on that."""
        values = high - shares[:, None] * (high - low)
        best = self._feasible.best(values.reshape(-1, values.shape[2]), QUICK, effort)
        own = np.einsum("cvp,cp->cv", low, shares)
        return best.portfolios.reshape(values.shape), best.upper_bound.reshape(own.shape) - own


def _simplices(points: Floats) -> Floats:
    """A cover of the points' hull by simplices. If those are too many to find, it is one cell.

    This is a Delaunay triangulation by brute force. Each point is lifted to the height of its
    squared length. The simplices whose planes have no lifted point below them make up the lower
    hull, and so cover the points' hull. One simplex too many, through rounding, does no harm.
    """
    centred = points - points.mean(axis=0)
    axes, lengths, _ = np.linalg.svd(centred, full_matrices=False)
    rank = int((lengths > 1e-13).sum())
    if rank + 1 >= len(points) or comb(len(points), rank + 1) > _MOST_SUBSETS:
        return points[None]
    places = np.column_stack([axes[:, :rank], np.ones(len(points))])
    heights = np.square(axes[:, :rank]).sum(axis=1)
    heights += 0.01 * np.random.default_rng(0).random(len(points))  # So that few planes coincide.
    subsets = np.array(list(combinations(range(len(points)), rank + 1)))
    subsets = subsets[np.linalg.svd(places[subsets], compute_uv=False)[:, -1] > 1e-12]
    planes = np.linalg.solve(places[subsets], heights[subsets][..., None])[..., 0]
    slack = 1e-9 * (1 + np.abs(planes).sum(axis=1, keepdims=True))
    return np.asarray(points[subsets[(planes @ places.T <= heights + slack).all(axis=1)]])
