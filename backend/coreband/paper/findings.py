"""The part of a paper that needs the engine. A server has a worker do it."""

from collections.abc import Callable

from pydantic import BaseModel

from coreband.model import audit, value_for_money
from coreband.model.advice.close_calls import CloseCall, close_calls, contested
from coreband.model.advice.cuts import Cut, cut_budget
from coreband.model.auditing.schemas import Audit
from coreband.model.replanning.work import finished_work
from coreband.model.schema.plans import Plan
from coreband.model.solution.assessment import Assessment, assess
from coreband.model.solution.grouping import Grouping, default_tag, dividing_tags, group_by
from coreband.model.solution.results import Solution

MOST_CONTESTED = 6
_AUDIT_SECONDS, _CUT_SECONDS = 5, 4
"""With a second for the assessment, they stay well within the time that a request waits."""


class FindingsRequest(BaseModel):
    plan: Plan
    """What the paper recommends."""
    listed: Plan | None
    """The organisation's own list."""
    tag: str | None
    cut_percent: float


class Findings(BaseModel):
    assessment: Assessment
    audit: Audit | None
    grouping: Grouping | None
    close_calls: list[CloseCall]
    ranks: dict[str, int]
    """By project, from 1, in order of value for money. Mandatory work has none."""
    cut: Cut | None


def find(
    solution: Solution, request: FindingsRequest, cancelled: Callable[[], bool] | None = None
) -> Findings:
    """Computes the findings. A tag that this model lacks is replaced by the default one."""
    model, plan, listed = solution.model, request.plan, request.listed
    audited = grouping = cut = None
    finished, ranked = finished_work(model), []
    if listed is not None:
        audited = audit(
            solution, list(listed), listed, time_limit=_AUDIT_SECONDS, cancelled=cancelled
        )
    tag = request.tag if request.tag in dividing_tags(model) else default_tag(model)
    if tag:
        grouping = group_by(
            solution, tag, recommended=plan, listed=audited.plan if audited else None
        )
    if model.resources:
        ranked = [
            each.project
            for each in value_for_money(solution).projects
            if not each.mandatory and each.project not in finished
        ]
        cut = cut_budget(
            solution,
            plan,
            request.cut_percent,
            finished=finished,
            time_limit=_CUT_SECONDS,
            cancelled=cancelled,
        )
    borderline = {each.id for each in solution.result.projects if each.status == "borderline"}
    foremost = contested(model, solution.result)[:MOST_CONTESTED]
    return Findings(
        assessment=assess(solution, list(plan), plan),
        audit=audited,
        grouping=grouping,
        close_calls=close_calls(solution, [key for key in foremost if key in borderline]),
        ranks={key: rank for rank, key in enumerate(ranked, start=1)},
        cut=cut,
    )
