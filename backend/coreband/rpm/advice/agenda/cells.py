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

from coreband.rpm.advice.agenda.settling import QUICK, Portfolios
from coreband.rpm.arrays import Flags, Floats
from coreband.rpm.effort import Effort

_AT_ONCE = 8
_MIXING_ROUNDS = 8
_STEP_SIZES = np.array([0, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1])
_SHARPNESS = 40
_LEAST_A_ROUND = 64
"""In knapsacks: what a round costs, however small it is."""
_MOST_SUBSETS = 20_000


@dataclass(frozen=True, eq=False)
class _Cell:
    vertices: Floats
    shares: Floats
    at_most: float
    blame: Floats | None = None
    """How much each vertex holds up the bound. None until the mixture suits the present S."""


class Cells:
    """A cover of the weight set. Its bounds stay true as more projects are opened."""

    def __init__(self, everything: Portfolios, at_most: float) -> None:
        self._everything = everything
        simplices = _simplices(everything.problem.weights)
        self._cells = [
            _Cell(each, everything.anchor.astype(np.float64), at_most) for each in simplices
        ]

    def refine(self, kept: Portfolios, floor: float, knapsacks: int, effort: Effort) -> float:
        """The bound after about so many knapsacks. There is no need to go below `floor`."""
        cells = [replace(cell, blame=None) for cell in self._cells]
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
        """The edge to split is long, in what projects are worth, and has the blame at both ends."""
        if cell.blame is None:
            return [cell]
        problem = self._everything.problem
        values = cell.vertices @ problem.mid[problem.free].T
        directions = values / np.linalg.norm(values, axis=1, keepdims=True).clip(1e-300)
        merit = (1 - directions @ directions.T) * np.sqrt(np.outer(cell.blame, cell.blame) + 1e-4)
        edge = np.unravel_index(merit.argmax(), merit.shape)
        if merit[edge] < 1e-12:
            return [cell]
        halves = cell.vertices.copy(), cell.vertices.copy()
        for half, end in zip(halves, edge, strict=True):
            half[end] = cell.vertices[list(edge)].mean(axis=0)
        return [replace(cell, vertices=half) for half in halves]

    def _mixed(self, cells: list[_Cell], kept: Portfolios, effort: Effort) -> list[_Cell]:
        """Better mixtures, by the Frank-Wolfe method on a smooth maximum over each cell's rivals.

        The arrays go by cell, then by vertex, then by project.
        """
        problem, vertices = self._everything.problem, np.array([cell.vertices for cell in cells])
        low, high = vertices @ problem.low.T, vertices @ problem.high.T
        shares = np.array([cell.shares for cell in cells])
        rivals = self._rivals(low, high, shares, effort)[0]
        values, worth = np.where(rivals, high, low), (high * rivals).sum(axis=2)
        leads, rows = worth - np.einsum("cvp,cp->cv", values, shares), np.arange(len(cells))
        scale = _SHARPNESS / np.abs(leads).max(axis=1, keepdims=True).clip(problem.tolerance)
        blame = np.zeros_like(leads)
        for _ in range(_MIXING_ROUNDS):
            urgency = np.exp(scale * (leads - leads.max(axis=1, keepdims=True)))
            urgency /= urgency.sum(axis=1, keepdims=True)
            replies = kept.best(np.einsum("cv,cvp->cp", urgency, values), QUICK, effort).portfolios
            moves = worth - np.einsum("cvp,cp->cv", values, replies * 1.0) - leads
            trials = leads + _STEP_SIZES[:, None, None] * moves
            step = np.logaddexp.reduce(scale * trials, axis=2).argmin(axis=0)
            shares += _STEP_SIZES[step, None] * (replies - shares)
            leads, blame = trials[step, rows], (blame + urgency) / 2
        bounds = self._rivals(low, high, shares, effort)[1].max(axis=1)
        return [
            _Cell(cell.vertices, own, min(cell.at_most, float(bound)), blamed)
            for cell, own, bound, blamed in zip(cells, shares, bounds, blame, strict=True)
        ]

    def _rivals(
        self, low: Floats, high: Floats, shares: Floats, effort: Effort
    ) -> tuple[Flags, Floats]:
        """At each vertex: the rival found to lead its cell's mixture most, and a bound on that."""
        values = high - shares[:, None] * (high - low)
        best = self._everything.best(values.reshape(-1, values.shape[2]), QUICK, effort)
        own = np.einsum("cvp,cp->cv", low, shares)
        return best.portfolios.reshape(values.shape), best.upper_bound.reshape(own.shape) - own


def _simplices(points: Floats) -> Floats:
    """A cover of the points' hull by simplices, which split well. If they are many, one cell.

    Give each point a height. The simplices whose planes have no point below them make up the lower
    hull, and so cover it. A simplex too many, through rounding, does no harm.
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
