"""Works out advice. A sweep stores its levels as they come, and goes on where it gave way."""

from pydantic import TypeAdapter

from coreband.jobs.claims import Claim
from coreband.jobs.giving_way import GivingWay
from coreband.jobs.heartbeat import Heartbeat
from coreband.jobs.question_jobs import deliver, question_in
from coreband.model import Progress
from coreband.model.advice import BudgetLevel, advise, compare_cost_fits, explain, sweep
from coreband.model.schema.model import Model
from coreband.model.solution.results import Solution
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.views.advice import (
    AdviceAnswer,
    AdviceRequest,
    AskCostFits,
    AskExplanation,
    AskQuestions,
    AskSweep,
)

LEVELS_AT_A_TIME = 8


class Adviser:
    def __init__(self, claim: Claim, heartbeat: Heartbeat) -> None:
        self._claim = claim
        self._heartbeat = heartbeat
        self._way = GivingWay(claim, heartbeat)

    def run(self) -> None:
        with self._way.requeueing():
            self._way.check()
            with self._claim.database.reading() as db:
                asked = question_in(db, self._claim)
            deliver(self._claim, self._answer(TypeAdapter(AdviceRequest).validate_python(asked)))

    def _answer(self, request: AdviceRequest) -> AdviceAnswer:
        stop = self._way.should_stop
        match request:
            case AskQuestions():
                self._report("Trying each answer")
                return AdviceAnswer(questions=advise(self._solution(), cancelled=stop))
            case AskExplanation():
                self._report("Trying the project in and out")
                explanation = explain(self._solution(), request.project, cancelled=stop)
                return AdviceAnswer(explanation=explanation)
            case AskSweep():
                return AdviceAnswer(sweep=self._sweep(request))
            case AskCostFits():
                fits = compare_cost_fits(
                    self._model(),
                    time_limit=request.time_limit,
                    on_progress=self._heartbeat.report,
                    cancelled=stop,
                )
                return AdviceAnswer(cost_fits=fits)

    def _sweep(self, request: AskSweep) -> list[BudgetLevel]:
        model, count = self._model(), len(request.budgets)
        with self._claim.holding() as (_, _, job):
            levels = AdviceAnswer.model_validate(job.answer or {}).sweep or []

        def report(progress: Progress) -> None:
            done = len(levels) + progress.fraction * len(budgets)
            self._report(f"{round(done)} of {count} budgets solved", done / count)

        while budgets := request.budgets[len(levels) :][:LEVELS_AT_A_TIME]:
            levels += sweep(
                model,
                request.resource,
                budgets,
                time_limit=request.time_limit * len(budgets) / count,
                on_progress=report,
                cancelled=self._way.should_stop,
            )
            if len(levels) < count:
                with self._claim.holding() as (_, _, job):
                    job.answer = AdviceAnswer(sweep=levels).model_dump(mode="json")
        return levels

    def _report(self, stage: str, fraction: float = 0) -> None:
        self._heartbeat.report(Progress(stage, fraction))

    def _model(self) -> Model:
        with self._claim.database.reading() as db:
            tree = PhaseTree(db, self._claim.session_id)
            return tree.model(tree.with_id(self._claim.phase_id))

    def _solution(self) -> Solution:
        with self._claim.database.reading() as db:
            tree = PhaseTree(db, self._claim.session_id)
            return tree.solution(tree.with_id(self._claim.phase_id))
