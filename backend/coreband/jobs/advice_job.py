"""Works out advice. A sweep stores its levels as they come, and resumes after preemption."""

from coreband.jobs.control import Heartbeat, Preemption
from coreband.model import Progress, audit
from coreband.model.advice import (
    BudgetLevel,
    advise,
    check_robustness,
    check_zero,
    compare_cost_fits,
    draw_agenda,
    explain,
    sweep,
)
from coreband.model.auditing.audits import audit_earlier_list
from coreband.model.schema.fields import adapter_for
from coreband.model.schema.model import Model
from coreband.model.solution.results import Solution
from coreband.workshop.advice.checks import Checks, keep_checks
from coreband.workshop.advice.schemas import (
    AdviceAnswer,
    AdviceRequest,
    AskAgenda,
    AskAudit,
    AskCostFits,
    AskExplanation,
    AskQuestions,
    AskRobustness,
    AskSweep,
    AskZero,
)
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.queue.claims import Claim

LEVELS_AT_A_TIME = 8


class AdviceTask:
    def __init__(self, claim: Claim, heartbeat: Heartbeat) -> None:
        self._claim = claim
        self._heartbeat = heartbeat
        self._preemption = Preemption(claim, heartbeat)

    def run(self) -> None:
        with self._preemption.requeueing():
            self._preemption.check()
            with self._claim.database.reading() as db:
                asked = self._claim.payload(db)
                phase = PhaseTree(db, self._claim.session_id).with_id(self._claim.phase_id)
                revision = phase.result_revision
            answer = self._answer(adapter_for(AdviceRequest).validate_python(asked))
            if answer.robustness or answer.zero:
                found = Checks(
                    result_revision=revision, robustness=answer.robustness, zero=answer.zero
                )
                with self._claim.holding() as job:
                    keep_checks(job.phase, found)
            self._claim.deliver(answer)

    def _answer(self, request: AdviceRequest) -> AdviceAnswer:
        stop = self._preemption.should_stop
        match request:
            case AskQuestions():
                self._report("Trying each answer")
                return AdviceAnswer(questions=advise(self._solution(), cancelled=stop))
            case AskExplanation():
                self._report("Trying the project in and out")
                explanation = explain(self._solution(), request.project, cancelled=stop)
                return AdviceAnswer(explanation=explanation)
            case AskAudit(projects=projects, plan=plan, time_limit=seconds):
                self._report("Comparing the list with every other portfolio")
                solution = self._solution()
                if projects is None:
                    found = audit_earlier_list(solution, plan, time_limit=seconds, cancelled=stop)
                else:
                    found = audit(solution, projects, plan, time_limit=seconds, cancelled=stop)
                return AdviceAnswer(audit=found)
            case AskAgenda(size=size, time_limit=seconds):
                self._report("Finding the projects that matter most")
                agenda = draw_agenda(self._solution(), size, time_limit=seconds, cancelled=stop)
                return AdviceAnswer(agenda=agenda)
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
            case AskRobustness():
                robustness = check_robustness(
                    self._solution(),
                    time_limit=request.time_limit,
                    on_progress=self._heartbeat.report,
                    cancelled=stop,
                )
                return AdviceAnswer(robustness=robustness)
            case AskZero():
                self._report("Moving the scales")
                zero = check_zero(self._solution(), time_limit=request.time_limit, cancelled=stop)
                return AdviceAnswer(zero=zero)

    def _sweep(self, request: AskSweep) -> list[BudgetLevel]:
        model, count = self._model(), len(request.budgets)
        with self._claim.holding() as job:
            levels = AdviceAnswer.model_validate(job.output or {}).sweep or []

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
                cancelled=self._preemption.should_stop,
            )
            if len(levels) < count:
                with self._claim.holding() as job:
                    job.save_output(AdviceAnswer(sweep=levels))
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
