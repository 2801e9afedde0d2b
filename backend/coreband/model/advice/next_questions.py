"""Ranks the open questions by the borderline money that each would settle, however answered."""

from collections.abc import Callable

import numpy as np
from pydantic import Field

from coreband.errors import ConflictError, Flaw, InvalidInputError
from coreband.model.advice.open_questions import Kind, OpenQuestion, Reply, open_questions
from coreband.model.arguments import require
from coreband.model.changes import AddWeight, Change, SetScore, SetSynergyScore, apply_changes
from coreband.model.formulation import Formulation
from coreband.model.schema.fields import Shape
from coreband.model.solution.results import SMALL_REGRET, Solution
from coreband.model.wording import format_number, format_share_bound
from coreband.rpm import api as rpm

_MOST_TRIED = 4_000
"""An estimate is judged on a sample of so many of its portfolios."""
_SAMPLE_FOR_TIES = 24
"""Ties between questions are broken on a sample of so many portfolios."""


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
    option: str | None = None
    criteria: list[str]
    ratio: float | None = Field(default=None, description="Of the first criterion to the second.")
    answers: list[PossibleAnswer]
    settles: float = Field(description="The least that any of the answers settles.")


class Advice(Shape):
    questions: list[NextQuestion] = Field(description="The most useful first.")
    resource: str | None = Field(description="What amounts are in. If null, they count projects.")
    borderline: float = Field(description="The amount that is still to be settled.")
    regret_share: float | None
    stop: bool = Field(description="More questions would gain little.")
    verdict: str
    exact: bool = Field(
        description="If false, what an answer settles holds only for the portfolios found so far."
    )
    complete: bool = Field(description="There was time to weigh every open question.")


def advise(
    solution: Solution,
    *,
    count: int = 8,
    time_limit: float = 1.5,
    cancelled: Callable[[], bool] | None = None,
) -> Advice:
    """Each answer is tried by filtering the solution's portfolios (Theorem 2).

    Among questions that settle as much, the first is the one whose answers bring the portfolios
    closest to dominating each other.
    """
    require(solution, Solution, "solution")
    if count < 1:
        raise InvalidInputError(Flaw("count", "must be at least 1"))
    effort = rpm.start(time_limit, threads=1, cancelled=cancelled)
    solution.formulation.weights.find_points(effort.untimed())
    trial, model = _Trial(solution), solution.model
    rated: list[tuple[float, NextQuestion]] = []
    complete = True
    try:
        for question in open_questions(solution):
            # There is no deadline until the room has one question.
            rated += trial.rate(question, effort if rated else effort.untimed())
    except rpm.OutOfTimeError:
        complete = False
    rated.sort(key=lambda pair: (-pair[1].settles, pair[0]))
    regret, value = solution.result.minimax_regret.regret, trial.recommended_value()
    share = regret / value if value > 0 else None
    # On an estimate the regret is an upper bound, but a lack of questions proves nothing.
    small, exact = not regret or (share is not None and share < SMALL_REGRET), solution.result.exact
    stop = small or (exact and not rated)
    return Advice(
        questions=[question for _, question in rated[:count]],
        resource=model.resources[0].id if model.resources else None,
        borderline=trial.borderline,
        regret_share=share,
        stop=stop,
        verdict=_verdict(regret, share, stop=stop, asking=bool(rated)),
        exact=exact,
        complete=complete,
    )


def _verdict(regret: float, share: float | None, *, stop: bool, asking: bool) -> str:
    if not regret:
        return "You can stop: nothing that is still unknown could beat the recommended portfolio."
    loss = (
        format_number(regret, 2)
        if share is None
        else format_share_bound(share, "its value", ceiling=True)
    )
    behind = f"the recommended portfolio falls behind by at most {loss}"
    if not asking and not stop:
        return f"The portfolios found so far raise no question, but others may: {behind}."
    if not asking:
        return f"No question is left that would narrow things further: {behind}."
    if stop:
        return f"You can stop: {behind}, so more questions would gain little."
    return f"Worth going on: the recommended portfolio could still fall behind by {loss}."


class _Stakes:
    """What each alternative takes from the first budget; or 1, if there is no budget."""

    def __init__(self, formulation: Formulation) -> None:
        self._items, model = formulation.items, formulation.model
        self._alternatives = np.array(
            [
                self._items.of_project(one.id, key)
                for one in model.projects
                for key in one.alternatives
            ]
        )
        self._firsts = np.cumsum([0, *(len(one.alternatives) for one in model.projects[:-1])])
        counted = self._items.costs.counted[self._alternatives]
        self._amounts = np.abs(counted[:, 0]) if model.resources else np.ones(len(counted))

    def unsettled(self, indexes: rpm.Floats) -> float:
        """The amount that is still undecided, given each item's core index.

        That is each project's dearest option in any portfolio, less its cheapest if it is core.
        """
        held = indexes[self._alternatives] > 0
        dearest = np.maximum.reduceat(np.where(held, self._amounts, 0), self._firsts)
        cheapest = np.minimum.reduceat(np.where(held, self._amounts, np.inf), self._firsts)
        return float(np.sum(dearest - np.where(self._items.by_project(indexes) == 1, cheapest, 0)))


class _Trial:
    """Tries the answers to questions on a solution's portfolios."""

    def __init__(self, solution: Solution) -> None:
        self._solution, self._formulation = solution, solution.formulation
        self._items, self._problem = self._formulation.items, self._formulation.problem
        self._ids = np.array([project.id for project in solution.model.projects], dtype=object)
        stride = 1 if solution.result.exact else -(-len(solution.portfolios) // _MOST_TRIED)
        self._listed = self._items.unpack(solution.portfolios[::stride])
        sample = np.random.default_rng(0).permutation(self._listed)[:_SAMPLE_FOR_TIES]
        self._sample = self._items.flags(sample)
        self._stakes = _Stakes(self._formulation)
        indexes = self._indexes(self._listed)
        self._open = self._items.by_project((indexes > 0) & (indexes < 1))
        self._unsettled = self._stakes.unsettled(indexes)
        self.borderline = self._stakes.unsettled(
            self._indexes(self._items.unpack(solution.portfolios))
        )

    def recommended_value(self) -> float:
        recommended = self._solution.result.minimax_regret
        held = self._items.select(recommended.projects, recommended.plan)
        return rpm.mid_value(self._problem, held)

    def rate(self, question: OpenQuestion, effort: rpm.Effort) -> list[tuple[float, NextQuestion]]:
        """The `rpm.dominance_gap` summed over its answers, and the question with what they settle.

        The list is empty if Theorem 2 does not cover one of the answers.
        """
        answers, gap_left = [], 0.0
        for label, change in question.answers.items():
            with effort.applied():  # An answer about weights has a weight set of its own to find.
                problem = self._narrowed(change)
            if problem is None:
                return []
            left = rpm.filtered(problem, self._listed, effort)
            indexes = self._indexes(left)
            core, exterior = (
                self._open & (self._items.by_project(indexes) == end) for end in (1, 0)
            )
            gap_left += rpm.dominance_gap(problem, self._sample)
            answers.append(
                PossibleAnswer(
                    label=label,
                    change=change,
                    portfolio_count=len(left),
                    now_core=self._ids[core].tolist(),
                    now_exterior=self._ids[exterior].tolist(),
                    settles=round(self._unsettled - self._stakes.unsettled(indexes), 6),
                )
            )
        least = min(answer.settles for answer in answers)
        return [
            (gap_left, NextQuestion(**question._asdict() | {"answers": answers}, settles=least))
        ]

    def _indexes(self, portfolios: rpm.Bits) -> rpm.Floats:
        """Each item's core index."""
        return rpm.holders(portfolios, len(self._items)) / len(portfolios)

    def _narrowed(self, change: Reply) -> rpm.Problem | None:
        formulation = self._formulation
        match change:
            case SetScore():
                return formulation.narrowed_by_score(
                    change.project, change.option, change.criterion, change.score
                )
            case SetSynergyScore():
                after = Formulation(apply_changes(formulation.model, [change]), formulation.weights)
                return after.problem if after.problem.narrows_scores(self._problem) else None
            case AddWeight():
                try:
                    return formulation.narrowed_by_statement(change.statement)
                except (ConflictError, rpm.TooWideError):
                    return None
