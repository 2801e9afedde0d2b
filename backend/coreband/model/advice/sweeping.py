"""Core indexes over a range of budgets (the paper's section 6)."""

from collections.abc import Callable, Sequence

from pydantic import Field

from coreband.errors import CorebandError, Flaw, InvalidInputError
from coreband.model.advice.variants import Variant, solve_variants
from coreband.model.arrays import columns_of, problem_of
from coreband.model.changes import apply_changes
from coreband.model.decision import Model
from coreband.model.reading import parse_changes
from coreband.model.results import Solution
from coreband.rpm.effort import Progress
from coreband.rpm.starting import start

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
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> list[BudgetLevel]:
    """A level for each budget, in the order given. A level that needs too long is an estimate."""
    effort = start(time_limit, threads=threads, cancelled=cancelled, on_progress=on_progress)
    solved = solve_variants(budget_variants(model, resource, budgets), effort)
    return [_level(budget, outcome) for budget, outcome in zip(budgets, solved, strict=True)]


def budget_variants(model: Model, resource: str, budgets: Sequence[float]) -> list[Model]:
    """Raises InvalidInputError for a sweep that cannot be made."""
    known = [each.id for each in model.resources]
    if resource not in known:
        others = f"the model has {', '.join(map(repr, known)) or 'none'}"
        raise InvalidInputError(Flaw("resource", f"there is no resource {resource!r}; {others}"))
    if not 1 <= len(budgets) <= MOST_BUDGETS:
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
    from coreband.rpm.robustness import highest_values

    level = BudgetLevel(budget=budget, value_low=None, value_high=None, **dict(Variant.of(outcome)))
    if isinstance(outcome, Solution):
        portfolios = columns_of(outcome.model, outcome.portfolios)
        level.value_low = outcome.result.maximin.value
        level.value_high = float(highest_values(problem_of(outcome.model), portfolios).max())
    return level
