"""A small exact solver for 0-1 programmes, made for thousands of calls a second.

It visits, depth first, every solution that is worth more than a floor, which the caller may raise
as it goes. At each node `simplex` gives the bound U and the reduced profits d of `prices`. The node
ends if U is not above the floor. Otherwise each variable with U - |d| not above it is fixed, and
the node is split on a fractional one. So all that is passed over is worth at most the floor.

A variable's place says where it is in the tableau: its line if it is basic, and otherwise ~column,
which is negative. The place 0 is the objective's line, and stands for no variable.
"""

from typing import NamedTuple

import numpy as np

from coreband.rpm.arrays import Flags, Floats, Integers
from coreband.rpm.compiled.compiling import allocating_kernel, inlined, kernel
from coreband.rpm.compiled.simplex import (
    COLUMNS,
    LINES,
    NEGLIGIBLE,
    OBJECTIVE,
    WORK,
    Tableau,
    fix_basic,
    fix_nonbasic,
    lagrangian_bound,
    new_tableau,
    solve_relaxation,
)

_STACK_SIZE = 1 << 19
_WHOLE = 1e-7
"""A level this near to 0 or 1 is not fractional."""
_TOP, _STATE = range(2)
_STARTED, _REPORTED, _FINISHED = range(3)


class SearchTree(NamedTuple):
    tableau: Tableau
    """Of the node at hand."""
    stack: Floats
    """The tableaus of the nodes that wait, each with the variable that it is to fix."""
    cursor: Integers
    """The _TOP of the stack, and the _STATE of the search."""
    solution: Flags
    """An entry for each 0-1 variable. Any further ones may be fractions."""


@allocating_kernel
def new_tree(profits: Floats, matrix: Floats, limits: Floats, integers: int) -> SearchTree:
    """For `x @ matrix <= limits`, as in `simplex`."""
    tableau, solution = new_tableau(profits, matrix, limits), np.empty(integers, np.bool_)
    return SearchTree(tableau, np.empty(_STACK_SIZE), np.zeros(2, np.int64), solution)


@inlined
def is_finished(tree: SearchTree) -> bool:
    """Whether `next_solution` stopped because no solution is left, and not for lack of work."""
    return bool(tree.cursor[_STATE] == _FINISHED)


@kernel
def next_solution(tree: SearchTree, floor: float, most_work: int) -> bool:
    """Goes on to the next solution above `floor`, and returns whether it found one.

    The solution is in `tree.solution`. It is feasible only to within rounding, so the caller must
    check it. The same one may come more than once.
    """
    tableau = tree.tableau
    floor = max(floor, -tableau.sizes[-1] - 1)  # Finite, and below the value of any solution.
    while tableau.counts[WORK] <= most_work:
        solved = solve_relaxation(tableau, floor, most_work)
        gap = lagrangian_bound(tableau) - floor
        if gap > 0:
            fix_by_reduced_profit(tree, gap)
            line, chosen = _line_to_split(tree)
            place = line or _any_open_place(tree)
            if not line and (solved or not place) and _is_new_solution(tree):
                return True
            if place:
                chosen = chosen if line else _is_chosen(tableau, place)
                if not _push(tree, place, not chosen):
                    break
                if _fix(tableau, place, chosen, floor):
                    continue
        if not _pop_open_node(tree, floor):
            tree.cursor[_STATE] = _FINISHED
            return False
    return False


@kernel
def fix_by_reduced_profit(tree: SearchTree, gap: float) -> None:
    """Fixes each nonbasic 0-1 variable whose reduced profit is at least `gap` in size."""
    tableau = tree.tableau
    for column in range(tableau.counts[COLUMNS] - 1, -1, -1):
        variable = tableau.nonbasic[column]
        if _is_integer(tree, variable) and abs(tableau.reduced[variable]) >= gap:
            fix_nonbasic(tableau, column, tableau.reduced[variable] > 0)


@inlined
def _is_integer(tree: SearchTree, variable: int) -> bool:
    return 0 <= variable < len(tree.solution)


@inlined
def _line_to_split(tree: SearchTree) -> tuple[int, bool]:
    """The fractional variable that costs most to round, or 0; and the cheaper way to round it.

    The costs are Tomlin's penalties: those of the first pivot that would follow.
    """
    tableau, best, best_score, chosen = tree.tableau, 0, -1.0, False
    for line in range(1, tableau.counts[LINES]):
        level = tableau.levels[line]
        if abs(level - 0.5) > 0.5 - _WHOLE or not _is_integer(tree, tableau.basic[line]):
            continue
        down = up = tableau.sizes[-1]
        for column in range(tableau.counts[COLUMNS]):
            rate, loss = tableau.rates[line, column], -tableau.rates[OBJECTIVE, column]
            least = 1.0 if _is_integer(tree, tableau.nonbasic[column]) else 0.0
            if rate > NEGLIGIBLE:
                up = min(up, loss * max(least, (1 - level) / rate))
            elif rate < -NEGLIGIBLE:
                down = min(down, loss * max(least, -level / rate))
        tableau.counts[WORK] += 16 * tableau.counts[COLUMNS]
        score = (down + 1e-6) * (up + 1e-6)
        if score > best_score:
            best, best_score, chosen = line, score, up < down
    return best, chosen


@inlined
def _any_open_place(tree: SearchTree) -> int:
    """The place of any 0-1 variable that is not fixed, or 0 if there is none."""
    tableau = tree.tableau
    for column in range(tableau.counts[COLUMNS]):
        if _is_integer(tree, tableau.nonbasic[column]):
            return ~column
    for line in range(1, tableau.counts[LINES]):
        if _is_integer(tree, tableau.basic[line]):
            return line
    return 0


@inlined
def _is_chosen(tableau: Tableau, place: int) -> bool:
    return bool(
        tableau.levels[place] > 0.5 if place > 0 else tableau.held[tableau.nonbasic[~place]]
    )


@inlined
def _is_new_solution(tree: SearchTree) -> bool:
    """Rounds the node's levels into `solution`. Returns whether that differs from the last one."""
    tableau, new = tree.tableau, tree.cursor[_STATE] == _STARTED
    for line in range(1, tableau.counts[LINES]):
        tableau.held[tableau.basic[line]] = tableau.levels[line] > 0.5
    for variable, held in enumerate(tableau.held[: len(tree.solution)]):
        new |= tree.solution[variable] != held
        tree.solution[variable] = held
    tree.cursor[_STATE] = _REPORTED
    return bool(new)


@kernel
def _fix(tableau: Tableau, place: int, chosen: bool, floor: float) -> bool:
    """Fixes the variable at a place. Returns False only if that leaves nothing above the floor."""
    if place < 0:
        fix_nonbasic(tableau, ~place, chosen)
        return True
    return fix_basic(tableau, place, chosen) or lagrangian_bound(tableau) > floor


@inlined
def _pop_open_node(tree: SearchTree, floor: float) -> bool:
    """Restores the newest waiting node that can still pass the floor. False if there is none."""
    tableau, stack = tree.tableau, tree.stack
    while tree.cursor[_TOP]:
        top = tree.cursor[_TOP]
        columns, lines = int(stack[top - 4]), int(stack[top - 3])
        tableau.counts[COLUMNS], tableau.counts[LINES] = columns, lines
        at = tree.cursor[_TOP] = top - _saved_size(tableau)
        at = _load(stack, at, tableau.room)
        at = _load(stack, at, tableau.levels[:lines])
        for line in range(lines):
            tableau.basic[line] = stack[at]
            at = _load(stack, at + 1, tableau.rates[line, :columns])
        for column in range(columns):
            variable = tableau.nonbasic[column] = int(stack[at + 2 * column])
            if variable >= 0:
                tableau.held[variable] = stack[at + 2 * column + 1] > 0
        if _fix(tableau, int(stack[top - 2]), stack[top - 1] > 0, floor):
            return True
    return False


@inlined
def _push(tree: SearchTree, place: int, chosen: bool) -> bool:
    """Saves the node, with a variable to fix when it is restored. False if the stack is full.

    A frame holds the room, the levels, each line with its variable, each column's variable with its
    bound, and last four numbers: the counts of columns and lines, the place, and `chosen`.
    """
    tableau, stack, at = tree.tableau, tree.stack, tree.cursor[_TOP]
    columns, lines = tableau.counts[COLUMNS], tableau.counts[LINES]
    top = at + _saved_size(tableau)
    if top > len(stack):
        return False
    at = _save(stack, at, tableau.room)
    at = _save(stack, at, tableau.levels[:lines])
    for line in range(lines):
        stack[at] = tableau.basic[line]
        at = _save(stack, at + 1, tableau.rates[line, :columns])
    for column in range(columns):
        variable = stack[at + 2 * column] = tableau.nonbasic[column]
        stack[at + 2 * column + 1] = variable >= 0 and tableau.held[variable]
    stack[top - 4], stack[top - 3], stack[top - 2], stack[top - 1] = columns, lines, place, chosen
    tableau.counts[WORK] += 2 * (top - tree.cursor[_TOP])
    tree.cursor[_TOP] = top
    return True


@inlined
def _saved_size(tableau: Tableau) -> int:
    return int(len(tableau.room) + (tableau.counts[LINES] + 2) * (tableau.counts[COLUMNS] + 2))


@inlined
def _save(stack: Floats, at: int, numbers: Floats) -> int:
    part = stack[at:]
    for position in range(len(numbers)):
        part[position] = numbers[position]
    return at + len(numbers)


@inlined
def _load(stack: Floats, at: int, numbers: Floats) -> int:
    part = stack[at:]
    for position in range(len(numbers)):
        numbers[position] = part[position]
    return at + len(numbers)
