"""Which statuses depend on whether uncertain costs must fit at their low, middle or high end."""

from collections.abc import Callable
from typing import get_args

from pydantic import Field

from coreband.model.advice.shapes import Shape
from coreband.model.advice.variants import Variant, solve_variants
from coreband.model.decision import Fit, Model
from coreband.rpm.effort import Progress
from coreband.rpm.starting import start


class FitCase(Variant):
    fit: Fit


class CostFits(Shape):
    cases: list[FitCase] = Field(description="With every resource at the low, middle and high end.")
    dependent: list[str] = Field(description="The projects whose status differs between them.")
    exact: bool = Field(description="If not, other statuses may depend on it too.")


def compare_cost_fits(
    model: Model,
    *,
    time_limit: float = 20,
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
        FitCase(fit=fit, **dict(Variant.of(outcome)))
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
        exact=all(case.result.exact if case.result else case.conflict for case in cases),
    )
