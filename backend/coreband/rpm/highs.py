"""A thin, typed wrapper of the HiGHS solver.

HiGHS computes in doubles, with tolerances. Its solutions are only candidates, for the caller to
check. Its "infeasible" and its bounds can be false where a solution lies within those tolerances
of a row's limit, and its presolve can lose solutions even further from one. A caller that relies
on them must loosen the rows and do without presolve, or else check the duals.
"""

from typing import NamedTuple

import highspy
import numpy as np

from coreband.rpm.arrays import Floats
from coreband.rpm.effort import Effort

_OPTIONS: dict[str, bool | int | float] = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-9,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_STOPPED_EARLY = (highspy.HighsModelStatus.kTimeLimit, highspy.HighsModelStatus.kInterrupt)


class HighsResult(NamedTuple):
    solution: Floats | None
    upper_bound: float
    """Nothing does better. Minus infinity where nothing is feasible."""


class Programme:
    """Maximise `profits @ x`. The first `integers` variables are 0 or 1, the rest at least 0."""

    def __init__(self, profits: Floats, integers: int, *, presolve: bool = True) -> None:
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._integers = integers
        for option, setting in _OPTIONS.items():
            highs.setOptionValue(option, setting)
        highs.setOptionValue("presolve", "choose" if presolve else "off")
        columns = np.arange(len(profits), dtype=np.int32)
        highs.addVars(len(profits), np.zeros(len(profits)), np.where(columns < integers, 1, np.inf))
        highs.changeColsCost(len(profits), columns, profits)
        highs.changeColsIntegrality(integers, columns[:integers], np.ones(integers, np.uint8))
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def add_rows(self, matrix: Floats, upper: Floats) -> None:
        """Adds `matrix @ x <= upper`. The matrix may leave out the last variables."""
        rows, columns = np.nonzero(matrix)
        starts = np.searchsorted(rows, np.arange(len(matrix))).astype(np.int32)
        lower, entries = np.full(len(matrix), -np.inf), matrix[rows, columns]
        self._highs.addRows(
            len(matrix), lower, upper, len(entries), starts, columns.astype(np.int32), entries
        )

    def bound_row(self, row: int, lower: float, upper: float) -> None:
        self._highs.changeRowBounds(row, lower, upper)

    def bound_variable(self, variable: int, lower: float, upper: float) -> None:
        self._highs.changeColBounds(variable, lower, upper)

    def maximise(self, effort: Effort | None = None) -> HighsResult:
        highs = self._highs
        self._run(effort or Effort())
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return HighsResult(None, -np.inf)
        info = highs.getInfo()
        feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        finished = status == highspy.HighsModelStatus.kOptimal
        upper_bound = info.objective_function_value if finished else np.inf
        if self._integers and feasible and status in _STOPPED_EARLY:
            upper_bound = info.mip_dual_bound
        solution = np.array(highs.getSolution().col_value) if feasible else None
        return HighsResult(solution, upper_bound)

    def set_profits(self, profits: Floats) -> None:
        """Replaces the profits of the first variables, as many as are given."""
        self._highs.changeColsCost(len(profits), np.arange(len(profits), dtype=np.int32), profits)

    def maximise_relaxed(self, effort: Effort | None = None) -> float:
        """A quick upper bound: the optimum if the variables could be fractions."""
        self._highs.setOptionValue("solve_relaxation", True)
        upper_bound = self.maximise(effort).upper_bound
        self._highs.setOptionValue("solve_relaxation", False)
        return upper_bound

    def duals(self) -> Floats:
        """The size of each row's shadow price, after a linear programme is solved."""
        return np.abs(np.array(self._highs.getSolution().row_dual, np.float64))

    def _run(self, effort: Effort) -> None:
        def stop_if_told(event: highspy.HighsCallbackEvent) -> None:
            event.interrupt(
                not effort.seconds_left or bool(effort.cancelled and effort.cancelled())
            )

        self._highs.setOptionValue("time_limit", effort.seconds_left)
        self._highs.cbMipInterrupt.subscribe(stop_if_told)
        try:
            if self._highs.run() == highspy.HighsStatus.kError:
                # HiGHS refuses any thread count but that of its first use on this thread.
                self._highs.setOptionValue("threads", 0)
                self._highs.run()
        finally:
            self._highs.cbMipInterrupt.unsubscribe(stop_if_told)
        effort.spent()  # It raises if the run was cancelled.
