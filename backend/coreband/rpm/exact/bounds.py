"""Upper bounds on what the undecided projects can still add (the paper's U, equation 9).

A direction gives each project a value v. For a state that uses `use` of the rows A x <= b, the
bound is at least the greatest v x over the undecided projects with A x <= b - use. Each of three
relaxations can only raise that:

1. Multipliers s >= 0 fold the rows into one surrogate budget, s A x <= s (b - use), which every
   feasible x keeps. Each of a few surrogates gives a bound, and the least is taken.
2. Over the last projects that knapsack is solved exactly, as a step function of the budget left.
   Before that, where the steps are too many, projects may be taken in part.
3. States are put in bins by `s @ use`, and a bin gets the bound of the least spending in it. Its
   budget is raised by 1e-11 of all costs, which exceeds the rounding of sums of doubles.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Floats, Integers, spread_out
from coreband.rpm.compiled.compiling import allocating_kernel, inlined, kernel
from coreband.rpm.compiled.simd import Vector, VectorRows, empty_rows, load, lowest, splat
from coreband.rpm.dominance import dot
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem

_MOST_SURROGATES = 6
_MOST_BINS = 4096
_MOST_ENTRIES = 2**20


class _Knapsack(NamedTuple):
    """One surrogate budget, with the projects in the order they are decided."""

    multipliers: Floats
    budget: float
    rounding: float
    costs: Floats
    values: Floats
    """A row for each direction."""
    by_ratio: Integers
    """For each direction, the projects by falling value for cost."""
    step_costs: Floats
    """With `step_values`: for each direction, the step functions one after another."""
    step_values: Floats
    step_ends: Integers
    """The steps for the last n projects end at `step_ends[direction, n + 1]`; -1 if unlisted."""


class BoundTable(NamedTuple):
    """The bounds of one round, tabulated by what a state has spent of each surrogate budget."""

    bins_by_use: Floats
    first_bin: Floats
    """Under surrogate s, a state is in the bin `int(first_bin[s] + bins_by_use[s] @ use)`."""
    bounds: VectorRows
    """By bin and direction."""


class CompletionBounds:
    def __init__(
        self, problem: Problem, order: Integers, values: Floats, prices: Floats, steps: int
    ) -> None:
        """`values` and `prices` have a row for each direction. At most `steps` steps are kept."""
        usage, surrogates = problem.usage[:, order], _surrogates(problem, prices)
        each = max(1, steps // (len(values) * len(surrogates)))
        self._knapsacks = [_knapsack(row, usage, problem.room, values, each) for row in surrogates]

    def after(self, decided: int, use: Integers, next_use: Integers, effort: Effort) -> BoundTable:
        """Bounds for the states that have this `use`, with or without `next_use` on top."""
        count, directions = len(self._knapsacks), len(self._knapsacks[0].values)
        most_bins = min(_MOST_BINS, _MOST_ENTRIES // (directions * count))
        bins = max(16, min(max(256, len(use) // 2), most_bins))
        table = BoundTable(
            np.empty((count, use.shape[1])), np.empty(count), empty_rows(bins * count, directions)
        )
        table.bounds[:, directions:] = 0
        next_use = np.ascontiguousarray(next_use)

        def run_chunk(start: int, stop: int) -> None:
            for index in range(start, stop):
                _tabulate(self._knapsacks[index], decided, use, next_use, table, index)

        effort.spread(run_chunk, count, grain=1)
        return table


def _surrogates(problem: Problem, prices: Floats) -> Floats:
    """A few ways to fold the rows into one budget: by their prices, and by the dearest alone."""
    scales = problem.row_scales
    if len(scales) <= 1:
        return scales[None]
    shares = prices / scales + 1e-12
    shares /= shares.sum(axis=1, keepdims=True)
    typical = shares.mean(axis=0)
    others = np.vstack([shares, np.eye(len(scales))[np.argsort(-typical)[:2]]])
    others = others[spread_out(others.round(2), _MOST_SURROGATES - 1)]
    return np.asarray(np.vstack([typical, others]) * scales)


@inlined
def find_bins(table: BoundTable, use: Integers, bins: Integers) -> None:
    for index in range(len(bins)):
        bins[index] = int(table.first_bin[index] + dot(table.bins_by_use[index], use))


@inlined
def completion_bound(table: BoundTable, bins: Integers, column: int) -> Vector:
    bound = splat(np.inf)
    for position in bins:
        bound = lowest(bound, load(table.bounds, position, column))
    return bound


def _knapsack(
    multipliers: Floats, usage: Integers, room: Integers, values: Floats, steps: int
) -> _Knapsack:
    costs = multipliers @ usage
    ratios = np.divide(values, costs, out=np.zeros_like(values), where=costs != 0)
    knapsack = _Knapsack(
        multipliers=np.ascontiguousarray(multipliers),
        budget=float(multipliers @ room),
        rounding=float(1e-11 * (1 + multipliers @ np.abs(usage).sum(axis=1))),
        costs=costs,
        values=np.ascontiguousarray(values),
        by_ratio=np.ascontiguousarray(np.argsort(-ratios, axis=1)),
        step_costs=np.empty((len(values), steps)),
        step_values=np.empty((len(values), steps)),
        step_ends=np.full((len(values), len(costs) + 2), -1),
    )
    _list_steps(knapsack)
    return knapsack


@kernel
def _list_steps(knapsack: _Knapsack) -> None:
    """Nemhauser and Ullmann's lists of undominated (cost, value) pairs, while there is room."""
    size = len(knapsack.costs)
    for direction in range(len(knapsack.values)):
        costs, values = knapsack.step_costs[direction], knapsack.step_values[direction]
        ends = knapsack.step_ends[direction]
        costs[0] = values[0] = ends[0] = 0
        ends[1] = 1
        for count in range(1, size + 1):
            start, stop = ends[count - 1], ends[count]
            if stop + 2 * (stop - start) > len(costs):
                break
            project = knapsack.costs[size - count], knapsack.values[direction, size - count]
            ends[count + 1] = _merge_steps(costs, values, start, stop, project)


@kernel
def _merge_steps(
    costs: Floats, values: Floats, start: int, stop: int, project: tuple[float, float]
) -> int:
    """Appends the step function that has one more project, given as (cost, value).

    It merges the steps from `start` to `stop` with the same steps shifted by the project, and keeps
    those that raise the value. Returns where the new steps end.
    """
    without = taking = start
    end, best = stop, -np.inf
    while without < stop or taking < stop:
        cost_without = costs[without] if without < stop else np.inf
        cost_taking = costs[taking] + project[0] if taking < stop else np.inf
        if cost_without <= cost_taking:
            cost, value = cost_without, values[without]
            without += 1
        else:
            cost, value = cost_taking, values[taking] + project[1]
            taking += 1
        if value > best:
            end += end == stop or cost > costs[end - 1]  # At the same cost it replaces the last.
            costs[end - 1], values[end - 1], best = cost, value, value
    return end


@allocating_kernel
def _tabulate(
    knapsack: _Knapsack,
    decided: int,
    use: Integers,
    next_use: Integers,
    table: BoundTable,
    index: int,
) -> None:
    """Fill this surrogate's part of the table, with bins that span what the states have spent."""
    least, most, more = np.inf, -np.inf, dot(knapsack.multipliers, next_use)
    for state in range(len(use)):
        spent = dot(knapsack.multipliers, use[state])
        least, most = min(least, spent), max(most, spent)
    least += min(more, 0.0) - knapsack.rounding
    most += max(more, 0.0) + knapsack.rounding
    caps = np.empty(len(table.bounds) // len(table.first_bin))
    width = (most - least) / len(caps)
    for row, multiplier in enumerate(knapsack.multipliers):
        table.bins_by_use[index, row] = multiplier / width
    table.first_bin[index] = index * len(caps) - least / width
    for position in range(len(caps)):
        caps[position] = knapsack.budget - least + 2 * knapsack.rounding - width * position
    _tabulate_caps(knapsack, decided, caps, table.bounds[index * len(caps) :])


@kernel
def _tabulate_caps(knapsack: _Knapsack, decided: int, caps: Floats, table: VectorRows) -> None:
    """Fill a line of the table for each of the `caps`: the budgets left, in falling order."""
    remaining = len(knapsack.costs) - decided
    for direction in range(len(knapsack.values)):
        start, stop = knapsack.step_ends[direction, remaining : remaining + 2]
        if stop < 0:
            _tabulate_relaxed(knapsack, direction, decided, caps, table)
            continue
        step = stop - 1
        for position, cap in enumerate(caps):
            while step > start and knapsack.step_costs[direction, step] > cap:
                step -= 1
            table[position, direction] = knapsack.step_values[direction, step]


@kernel
def _tabulate_relaxed(
    knapsack: _Knapsack, direction: int, decided: int, caps: Floats, table: VectorRows
) -> None:
    """Dantzig's bound. A project that brings money in starts chosen, and is bought back out."""
    costs, values = knapsack.costs, knapsack.values[direction]
    spent = gained = 0.0
    for project in range(decided, len(costs)):
        if costs[project] < 0 or (costs[project] == 0 and values[project] > 0):
            spent, gained = spent + costs[project], gained + values[project]
    position = len(caps) - 1
    for project in knapsack.by_ratio[direction]:
        ratio = values[project] / costs[project] if costs[project] else 0.0
        if project < decided or ratio <= 0:
            continue
        cost = abs(costs[project])
        while position >= 0 and caps[position] < spent + cost:
            table[position, direction] = gained + max(0.0, caps[position] - spent) * ratio
            position -= 1
        spent, gained = spent + cost, gained + cost * ratio
    for rest in range(position + 1):
        table[rest, direction] = gained
