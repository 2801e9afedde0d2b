"""Tries the answers to a question on a solution's portfolios."""

from dataclasses import replace

import numpy as np
from pydantic import Field

from coreband.errors import ConflictError, LimitError
from coreband.model.advice.questions import Kind, OpenQuestion
from coreband.model.advice.shapes import Shape
from coreband.model.arrays import chosen_columns, columns_of, cost_table, problem_of
from coreband.model.changes import AddWeight, Change, SetScore
from coreband.model.results import Solution
from coreband.model.weighing import weights_of
from coreband.rpm.advice.doubt import doubt
from coreband.rpm.arrays import Floats, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.narrowing import narrows_scores
from coreband.rpm.problem import Problem

_MOST_TRIED = 4_000
"""An estimate is judged on a sample of so many of its portfolios."""
_SAMPLE_FOR_DOUBT = 24


class PossibleAnswer(Shape):
    label: str
    change: Change = Field(description="Starts the phase in which this answer is known.")
    portfolio_count: int
    now_core: list[str]
    now_exterior: list[str]
    settles: float


class NextQuestion(Shape):
    kind: Kind
    text: str
    project: str | None
    criteria: list[str]
    answers: list[PossibleAnswer]
    settles: float = Field(description="The least that any of the answers settles.")


def stakes_of(solution: Solution) -> Floats:
    """What each project takes from the first budget; or 1, if there is no budget."""
    model = solution.model
    counted = cost_table(model)[0, : len(model.projects)]
    return np.abs(counted[:, 0]) if model.resources else np.ones(len(model.projects))


class Trial:
    def __init__(self, solution: Solution) -> None:
        self._solution, self._model = solution, solution.model
        self._problem = problem_of(self._model)
        self._weights = weights_of(self._model)
        self._ids = np.array([project.id for project in self._model.projects], dtype=object)
        stride = 1 if solution.result.exact else -(-len(solution.portfolios) // _MOST_TRIED)
        self._listed = columns_of(self._model, solution.portfolios[::stride])
        sample = np.random.default_rng(0).permutation(self._listed)[:_SAMPLE_FOR_DOUBT]
        self._sample = to_flags(sample, self._problem.size)
        self._stakes = stakes_of(solution)
        indexes = self._indexes(self._problem, None)[0]
        self._open = (indexes > 0) & (indexes < 1)
        statuses = [project.status for project in solution.result.projects]
        self.borderline = float(self._stakes @ np.equal(statuses, "borderline"))

    def recommended_value(self) -> float:
        held = chosen_columns(self._model, self._solution.result.minimax_regret.projects)
        return float(held @ self._problem.mid @ self._problem.centre)

    def weigh(self, question: OpenQuestion, effort: Effort) -> list[tuple[float, NextQuestion]]:
        """The doubt that its answers leave and the question, or nothing if one cannot be tried."""
        answers, doubt_left = [], 0.0
        for label, change in question.answers.items():
            if (problem := self._narrowed(change)) is None:
                return []
            indexes, count = self._indexes(problem, effort)
            core, exterior = self._open & (indexes == 1), self._open & (indexes == 0)
            doubt_left += doubt(problem, self._sample)
            answers.append(
                PossibleAnswer(
                    label=label,
                    change=change,
                    portfolio_count=count,
                    now_core=self._ids[core].tolist(),
                    now_exterior=self._ids[exterior].tolist(),
                    settles=round(float(self._stakes @ (core | exterior)), 6),
                )
            )
        least = min(answer.settles for answer in answers)
        return [
            (doubt_left, NextQuestion(**question._asdict() | {"answers": answers}, settles=least))
        ]

    def _indexes(self, problem: Problem, effort: Effort | None) -> tuple[Floats, int]:
        """Core indexes and the portfolio count. With no effort, nothing is filtered."""
        from coreband.rpm.compiled.bits import holders
        from coreband.rpm.listing import filtered

        left = filtered(problem, self._listed, effort) if effort else self._listed
        return holders(left, problem.size)[: len(self._ids)] / len(left), len(left)

    def _narrowed(self, change: AddWeight | SetScore) -> Problem | None:
        model, problem = self._model, self._problem
        if isinstance(change, AddWeight):
            try:
                weights = weights_of(
                    model.model_copy(update={"weights": [*model.weights, change.statement]})
                )
            except (ConflictError, LimitError):
                return None
            return (
                replace(problem, weights=weights.points) if weights.narrows(self._weights) else None
            )
        row = self._ids.tolist().index(change.project)
        column = [criterion.id for criterion in model.criteria].index(change.criterion)
        criterion, low, high = model.criteria[column], problem.low.copy(), problem.high.copy()
        low[row, column], high[row, column] = sorted(
            criterion.values(np.array(criterion.ends(change.score)))
        )
        narrower = replace(problem, low=low, high=high)
        return narrower if narrows_scores(narrower, problem) else None
