"""What projects use up, and the pots that it comes from."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import isclose
from typing import Any, Literal, Self

from pydantic import Field, ValidationInfo, ValidatorFunctionWrapHandler, field_validator

from coreband.model.schema.fields import (
    COST_DECIMALS,
    Amount,
    Id,
    Name,
    Part,
    ends_of,
    exact,
    unused,
)
from coreband.model.schema.projects import Alternative, Profile, Selection, TimedCost, by_period
from coreband.model.wording import counted, format_amount, listed

MOST_POTS = 200
Fit = Literal["low", "middle", "high"]


class Pot(Selection):
    """A source of money. It may pay for the projects that it selects, in its periods."""

    id: Id
    name: Name | None = None
    budget: Amount = Field(ge=0)
    periods: list[Id] | None = Field(default=None, min_length=1, description="By default, all.")

    @property
    def label(self) -> str:
        return self.name or self.id

    def describe(self, resource: "Resource", project_label: Callable[[str], str]) -> str:
        """As in "Green loan: €3 M for projects with green yes, in 2027 and 2028"."""
        return f"{self.label}: {resource.format(self.budget)} {self.scope(project_label)}"

    def scope(self, project_label: Callable[[str], str]) -> str:
        """What it may pay for, as in "for any project, in 2027"."""
        whom = f"projects{self._with_tags()}" if self.tags else "any project"
        if self.projects is not None:
            whom = listed(list(map(project_label, self.projects))) or "no project"
        when = f", in {listed(self.periods)}" if self.periods else ""
        return f"for {whom}{when}"


class Resource(Part):
    """Something that projects use up, such as money or staff. It has a budget, or else pots."""

    id: Id
    name: Name | None = None
    unit: Name | None = None
    pots: list[Pot] = Field(default=[], max_length=MOST_POTS, exclude_if=unused)
    budget: Amount = Field(
        default_factory=lambda: ...,
        validate_default=True,
        ge=0,
        description="With pots it is their sum, and may be left out.",
    )
    fit: Fit | None = None
    """Which end of a cost range must fit the budget. The high one, if not given."""

    @field_validator("budget", mode="wrap")
    @classmethod
    def _sum_of_the_pots(
        cls, given: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        if "pots" not in info.data:  # They have a flaw of their own.
            return 0.0
        if not info.data["pots"]:
            if given is ...:
                raise ValueError("is missing")
            return validate(given)
        total = validate(_sum_of(info.data["pots"]))
        if given not in (..., None) and not isclose(validate(given), total, rel_tol=1e-12):
            raise ValueError(f"is not the sum of the pots, {total:.15g}; give a budget or pots")
        return total

    @property
    def label(self) -> str:
        return self.name or self.id

    def format(self, amount: float) -> str:
        return format_amount(amount, self.unit, rounded=False)

    def describe(self) -> str:
        """The budget, as in "Budget of €3 M" or "Budget of 40 days for Crew time"."""
        pots = f" in {counted(len(self.pots), 'pot')}" if self.pots else ""
        named = "" if self.label.lower() in {"budget", "cost", "costs"} else f" for {self.label}"
        return f"Budget of {self.format(self.budget)}{pots}{named}"

    def counted(self, cost: TimedCost) -> Fraction:
        """What a cost takes from the budget, over all periods."""
        if isinstance(cost, Profile):
            return sum(map(self.counted, cost.profile), Fraction(0))
        low, high = ends_of(cost)
        if low == high or self.fit == "low":
            return exact(low)
        return (exact(low) + exact(high)) / 2 if self.fit == "middle" else exact(high)

    def spending(self, alternative: Alternative, start: int) -> dict[int, Fraction]:
        """What it takes from the budget in each period of its profile, by the period's position."""
        return dict(enumerate(map(self.counted, by_period(alternative.costs[self.id])), start))

    def with_budget(self, budget: float, pot: str | None = None) -> Self:
        """With no `pot` named, all pots change in proportion."""
        if not self.pots:
            return self.model_copy(update={"budget": budget})
        amounts = [budget if each.id == pot else each.budget for each in self.pots]
        if pot is None:
            amounts = _in_proportion(amounts, budget)
        pots = [
            each.model_copy(update={"budget": amount})
            for each, amount in zip(self.pots, amounts, strict=True)
        ]
        return self.with_pots(pots)

    def with_pots(self, pots: list[Pot]) -> Self:
        return self.model_copy(update={"pots": pots, "budget": _sum_of(pots)})


def _sum_of(pots: Sequence[Pot]) -> float:
    return float(sum(exact(pot.budget) for pot in pots))


def _in_proportion(amounts: Sequence[float], total: float) -> list[float]:
    """Rounding the running sums, and not each part, makes the parts add up to the total."""
    shares = list(map(exact, amounts)) if any(amounts) else [Fraction(1)] * len(amounts)
    scale = exact(total) / sum(shares)
    sums = [round(scale * sum(shares[:count]), COST_DECIMALS) for count in range(len(shares) + 1)]
    return [float(after - before) for before, after in pairwise(sums)]
