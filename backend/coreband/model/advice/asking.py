"""Ranks the open questions by the borderline money that each would settle, however answered."""

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import numpy as np
from pydantic import Field

from coreband.errors import ConflictError, LimitError
from coreband.model.advice.questions import Kind, OpenQuestion, score_questions, weight_questions
from coreband.model.advice.shapes import Shape
from coreband.model.arrays import chosen_columns, columns_of, cost_table, problem_of
from coreband.model.changes import AddWeight, Change, SetScore
from coreband.model.results import Solution
from coreband.model.weighing import weights_of
from coreband.model.wording.phrases import format_number
from coreband.rpm.arrays import Floats
from coreband.rpm.effort import Effort, OutOfTimeError
from coreband.rpm.narrowing import narrows_scores
from coreband.rpm.problem import Problem

SMALL_REGRET = 0.005
"""Below this share of the portfolio's value, more questions gain little."""
_MOST_TRIED = 4_000
"""An estimate is judged on a sample of so many of its portfolios."""


class Answer(Shape):
    label: str
    change: Change = Field(description="Starts the phase in which this answer is known.")
    portfolio_count: int
    now_core: list[str]
    now_exterior: list[str]
    settles: float


class Question(Shape):
    kind: Kind
    text: str
    project: str | None
    criteria: list[str]
    answers: list[Answer]
    settles: float = Field(description="The least that any of the answers settles.")


class Advice(Shape):
    questions: list[Question] = Field(description="The most useful first.")
    resource: str | None = Field(description="What amounts are in. If null, they count projects.")
    borderline: float = Field(description="The amount that is still to be settled.")
    regret_share: float | None
    stop: bool = Field(description="More questions would gain little.")
    verdict: str
    estimate: bool = Field(description="The figures rest on an incomplete list of portfolios.")
    complete: bool = Field(description="There was time to weigh every open question.")


def advise(
    solution: Solution,
    *,
    count: int = 8,
    time_limit: float = 1.5,
    cancelled: Callable[[], bool] | None = None,
) -> Advice:
    """Each answer is tried by filtering the solution's portfolios (Theorem 2)."""
    effort = Effort(time.monotonic() + time_limit, cancelled=cancelled)
    trial, model = _Trial(solution), solution.model
    weighed: list[tuple[float, Question]] = []
    complete = True
    try:
        for question in open_questions(solution):
            # However slow, the room gets one question.
            weighed += trial.weigh(question, effort if weighed else effort.untimed())
    except OutOfTimeError:
        complete = False
    weighed.sort(key=lambda pair: (-pair[1].settles, -pair[0]))
    regret, value = solution.result.minimax_regret.regret, trial.recommended_value()
    share = regret / value if value > 0 else None
    stop = not weighed or not regret or (share is not None and share < SMALL_REGRET)
    return Advice(
        questions=[question for _, question in weighed[:count]],
        resource=model.resources[0].id if model.resources else None,
        borderline=trial.borderline,
        regret_share=share,
        stop=stop,
        verdict=_verdict(regret, share, stop=stop, asking=bool(weighed)),
        estimate=not solution.result.exact,
        complete=complete,
    )


def open_questions(solution: Solution) -> list[OpenQuestion]:
    """On weights, then on the scores of borderline projects (Corollary 2), the most split first."""
    model = solution.model
    indexes = {project.id: project.core_index for project in solution.result.projects}
    borderline = [project for project in model.projects if 0 < indexes[project.id] < 1]
    borderline.sort(key=lambda project: abs(indexes[project.id] - 0.5))
    scores = chain.from_iterable(score_questions(model, project) for project in borderline)
    return [*weight_questions(model), *scores] if borderline else []


def stakes_of(solution: Solution) -> Floats:
    """What each project takes from the first budget; or 1, if there is no budget."""
    model = solution.model
    counted = cost_table(model)[0, : len(model.projects)]
    return np.abs(counted[:, 0]) if model.resources else np.ones(len(model.projects))


class _Trial:
    """Tries answers on a solution's portfolios."""

    def __init__(self, solution: Solution) -> None:
        self._solution, self._model = solution, solution.model
        self._problem = problem_of(self._model)
        self._weights = weights_of(self._model)
        self._ids = np.array([project.id for project in self._model.projects], dtype=object)
        stride = 1 if solution.result.exact else -(-len(solution.portfolios) // _MOST_TRIED)
        self._listed = columns_of(self._model, solution.portfolios[::stride])
        self._stakes = stakes_of(solution)
        indexes = self._indexes(self._problem, None)[0]
        self._open = (indexes > 0) & (indexes < 1)
        statuses = [project.status for project in solution.result.projects]
        self.borderline = float(self._stakes @ np.equal(statuses, "borderline"))

    def recommended_value(self) -> float:
        held = chosen_columns(self._model, self._solution.result.minimax_regret.projects)
        return float(held @ self._problem.mid @ self._problem.centre)

    def weigh(self, question: OpenQuestion, effort: Effort) -> list[tuple[float, Question]]:
        """The question and how decisive its answers are, or nothing if one cannot be tried."""
        answers, doubt = [], 0.0
        for label, change in question.answers.items():
            if (problem := self._narrowed(change)) is None:
                return []
            indexes, count = self._indexes(problem, effort)
            core, exterior = self._open & (indexes == 1), self._open & (indexes == 0)
            doubt += self._stakes @ (indexes * (1 - indexes)) ** 0.25
            answers.append(
                Answer(
                    label=label,
                    change=change,
                    portfolio_count=count,
                    now_core=self._ids[core].tolist(),
                    now_exterior=self._ids[exterior].tolist(),
                    settles=round(float(self._stakes @ (core | exterior)), 6),
                )
            )
        least = min(answer.settles for answer in answers)
        return [(-doubt, Question(**question._asdict() | {"answers": answers}, settles=least))]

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


def _verdict(regret: float, share: float | None, *, stop: bool, asking: bool) -> str:
    if not regret:
        return "You can stop: nothing that is still unknown could beat the least-regret portfolio."
    loss = (
        format_number(regret, 2)
        if share is None
        else f"{format_number(100 * share, 2)} % of its value"
    )
    behind = f"the least-regret portfolio falls behind by at most {loss}"
    if not asking:
        return f"No question is left that would narrow things further: {behind}."
    if stop:
        return f"You can stop: {behind}, so more questions would gain little."
    return f"Worth going on: the least-regret portfolio could still fall behind by {loss}."
