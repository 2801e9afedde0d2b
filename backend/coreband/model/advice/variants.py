"""Variants of one model solved side by side: budget sweeps (section 6), and ends of cost ranges."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from threading import Event
from typing import get_args

from pydantic import Field

from coreband.errors import ConflictError, CorebandError, Flaw, InvalidInputError, LimitError
from coreband.model.arguments import require
from coreband.model.changes import apply_changes, parse_changes
from coreband.model.formulation import Formulation, WeightInformation
from coreband.model.schema.fields import Shape
from coreband.model.schema.model import Model
from coreband.model.schema.resources import Fit
from coreband.model.solution.results import ProjectResult, Result, Solution, shown
from coreband.model.solution.solver import solve_formulation
from coreband.rpm import api as rpm

_POLL_SECONDS = 0.05


class Variant(Shape):
    """Exactly one of these three is not null."""

    result: Result | None
    conflict: str | None = Field(description="Why the rules cannot be met.")
    limit: str | None = Field(description="Time or memory ran out before any portfolio was found.")

    @staticmethod
    def of(outcome: Solution | CorebandError) -> "Variant":
        return Variant(
            result=outcome.result if isinstance(outcome, Solution) else None,
            conflict=str(outcome) if isinstance(outcome, ConflictError) else None,
            limit=str(outcome) if isinstance(outcome, LimitError) else None,
        )


def solve_variants(
    models: Sequence[Model], effort: rpm.Effort, weights: WeightInformation | None = None
) -> list[Solution | CorebandError]:
    """A variant that has no answer gives the reason. Time that one leaves goes to the rest.

    All variants have the same weight set. A caller that has found it passes it as `weights`.
    """
    weights = weights or WeightInformation.of(models[0])
    # This raises if the statements contradict each other, which is no variant's own conflict.
    weights.find_points(effort.untimed())
    threads, abandoned = min(effort.threads, len(models)), Event()

    def solve_one(position: int) -> Solution | CorebandError:
        turns_left = -(-(len(models) - position) // threads)
        try:
            return solve_formulation(
                Formulation(models[position], weights),
                time_limit=effort.seconds_left / turns_left,
                memory_limit=effort.memory // threads,
                threads=1,
                cancelled=abandoned.is_set,
            )
        except (ConflictError, LimitError) as obstacle:
            return obstacle

    with ThreadPoolExecutor(threads) as pool:
        futures = [pool.submit(solve_one, position) for position in range(len(models))]
        waiting = set(futures)
        try:
            while waiting:
                effort.spent()  # It raises if the caller has cancelled.
                effort.report("Solving each case", 1 - len(waiting) / len(models))
                waiting = wait(waiting, _POLL_SECONDS, FIRST_COMPLETED).not_done
        finally:
            abandoned.set()
    return [future.result() for future in futures]


MOST_BUDGETS = 100


class BudgetLevel(Variant):
    budget: float
    value_low: float | None = Field(description="The most that a portfolio can be sure of.")
    value_high: float | None = Field(description="The most that a listed portfolio might reach.")


def sweep(
    model: Model,
    resource: str,
    budgets: Sequence[float],
    *,
    time_limit: float = 60,
    threads: int | None = None,
    on_progress: Callable[[rpm.Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> list[BudgetLevel]:
    """A level for each budget, in the order given. A level that needs too long is an estimate."""
    require(model, Model, "model")
    effort = rpm.start(time_limit, threads=threads, cancelled=cancelled, on_progress=on_progress)
    solved = solve_variants(budget_variants(model, resource, budgets), effort)
    return [_level(budget, outcome) for budget, outcome in zip(budgets, solved, strict=True)]


def budget_variants(model: Model, resource: str, budgets: Sequence[float]) -> list[Model]:
    """Raises InvalidInputError for a sweep that cannot be made."""
    known = [each.id for each in model.resources]
    if resource not in known:
        others = f"the model has {', '.join(map(repr, known)) or 'none'}"
        raise InvalidInputError(Flaw("resource", f"there is no resource {resource!r}; {others}"))
    if not (hasattr(budgets, "__len__") and 1 <= len(budgets) <= MOST_BUDGETS):
        raise InvalidInputError(Flaw("budgets", f"takes 1 to {MOST_BUDGETS} amounts"))
    variants = []
    for position, budget in enumerate(budgets):
        try:
            changes = parse_changes(
                [{"kind": "set_budget", "resource": resource, "budget": budget}]
            )
        except InvalidInputError as error:
            raise InvalidInputError(Flaw(f"budgets[{position}]", error.flaws[0].cause)) from None
        variants.append(apply_changes(model, changes))
    return variants


def _level(budget: float, outcome: Solution | CorebandError) -> BudgetLevel:
    level = BudgetLevel(budget=budget, value_low=None, value_high=None, **dict(Variant.of(outcome)))
    if isinstance(outcome, Solution):
        portfolios = outcome.formulation.items.unpack(outcome.portfolios)
        level.value_low = outcome.result.maximin.value
        level.value_high = float(rpm.highest_values(outcome.formulation.problem, portfolios).max())
    return level


class FitCase(Variant):
    fit: Fit


class CostFits(Shape):
    cases: list[FitCase] = Field(description="With every resource at the low, middle and high end.")
    dependent: list[str] = Field(description="The projects whose status or settled option differs.")
    exact: bool = Field(description="If not, other statuses may depend on it too.")


def status_and_level(verdict: ProjectResult) -> tuple[str, ...]:
    return verdict.status, *(each.id for each in verdict.options if each.status == "core")


def compare_cost_fits(
    model: Model,
    *,
    time_limit: float = 20,
    on_progress: Callable[[rpm.Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> CostFits:
    require(model, Model, "model")
    effort = rpm.start(time_limit, cancelled=cancelled, on_progress=on_progress)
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

    def statuses(at: int) -> set[tuple[str, ...]]:
        return {
            status_and_level(one.projects[at]) for one in results if shown(one, one.projects[at])
        }

    return CostFits(
        cases=cases,
        dependent=[
            project.id for at, project in enumerate(model.projects) if len(statuses(at)) > 1
        ],
        exact=all(case.result.exact if case.result else case.conflict for case in cases),
    )
