"""Ranks the open questions by the borderline money that each would settle, however answered."""

from collections.abc import Callable
from itertools import chain

from pydantic import Field

from coreband.errors import Flaw, InvalidInputError
from coreband.model.advice.questions import OpenQuestion, score_questions, weight_questions
from coreband.model.advice.shapes import Shape
from coreband.model.advice.trials import NextQuestion, Trial
from coreband.model.results import Solution
from coreband.model.wording.phrases import format_number
from coreband.rpm.effort import OutOfTimeError
from coreband.rpm.starting import start

SMALL_REGRET = 0.005
"""Below this share of the portfolio's value, more questions gain little."""


class Advice(Shape):
    questions: list[NextQuestion] = Field(description="The most useful first.")
    resource: str | None = Field(description="What amounts are in. If null, they count projects.")
    borderline: float = Field(description="The amount that is still to be settled.")
    regret_share: float | None
    stop: bool = Field(description="More questions would gain little.")
    verdict: str
    exact: bool = Field(description="The figures rest on the complete list of portfolios.")
    complete: bool = Field(description="There was time to weigh every open question.")


def advise(
    solution: Solution,
    *,
    count: int = 8,
    time_limit: float = 1.5,
    cancelled: Callable[[], bool] | None = None,
) -> Advice:
    """Each answer is tried by filtering the solution's portfolios (Theorem 2).

    Among questions that settle as much, those that leave least doubt come first.
    """
    if count < 1:
        raise InvalidInputError(Flaw("count", "must be at least 1"))
    effort = start(time_limit, threads=1, cancelled=cancelled)
    trial, model = Trial(solution), solution.model
    weighed: list[tuple[float, NextQuestion]] = []
    complete = True
    try:
        for question in open_questions(solution):
            # However slow, the room gets one question.
            weighed += trial.weigh(question, effort if weighed else effort.untimed())
    except OutOfTimeError:
        complete = False
    weighed.sort(key=lambda pair: (-pair[1].settles, pair[0]))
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
        exact=solution.result.exact,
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
