"""Which statuses depend on whether uncertain costs must fit at their low, middle or high end."""

from collections.abc import Callable
from typing import get_args

from pydantic import Field

from coreband.errors import CorebandError
from coreband.model.advice.shapes import Shape
from coreband.model.advice.variants import solve_variants
from coreband.model.decision import Fit, Model
from coreband.model.results import Result
from coreband.rpm.effort import Progress
from coreband.rpm.starting import start


class FitCase(Shape):
    fit: Fit
    result: Result | None = Field(description="Null where the rules cannot be met at this end.")
    conflict: str | None


class CostFits(Shape):
    cases: list[FitCase] = Field(description="With every resource at the low, middle and high end.")
    dependent: list[str] = Field(description="The projects whose status differs between them.")
    estimate: bool


def compare_cost_fits(
    model: Model,
    *,
    time_limit: float = 30,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> CostFits:
    effort = start(time_limit, cancelled=cancelled, on_progress=on_progress)
    fits: tuple[Fit, ...] = get_args(Fit)
    variants = [
        model.model_copy(
            update={"resources": [each.model_copy(update={"fit": fit}) for each in model.resources]}
        )
        for fit in fits
    ]
    cases = [
        FitCase(fit=fit, result=None, conflict=str(outcome))
        if isinstance(outcome, CorebandError)
        else FitCase(fit=fit, result=outcome.result, conflict=None)
        for fit, outcome in zip(fits, solve_variants(variants, effort), strict=True)
    ]
    results = [case.result for case in cases if case.result]
    return CostFits(
        cases=cases,
        dependent=[
            verdicts[0].id
            for verdicts in zip(*(result.projects for result in results), strict=True)
            if len({verdict.status for verdict in verdicts}) > 1
        ],
        estimate=not all(result.exact for result in results),
    )
