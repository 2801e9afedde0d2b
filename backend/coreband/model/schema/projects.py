"""Projects, and the resources that they use up."""

from fractions import Fraction
from typing import Literal

from pydantic import Field

from coreband.model.schema.criteria import Score
from coreband.model.schema.fields import Amount, Cost, Id, Name, Part, Text, ends_of, exact
from coreband.model.wording import format_amount

Fit = Literal["low", "middle", "high"]


class Resource(Part):
    """Something that projects use up, such as money or staff."""

    id: Id
    name: Name | None = None
    unit: Name | None = None
    budget: Amount = Field(ge=0)
    fit: Fit | None = None
    """Which end of a cost range must fit the budget. The high one, if not given."""

    @property
    def label(self) -> str:
        return self.name or self.id

    def format(self, amount: float) -> str:
        return format_amount(amount, self.unit, rounded=False)

    def describe(self) -> str:
        """The budget, as in "Budget of €3 M" or "Budget of 40 days for Crew time"."""
        if self.label.lower() in {"budget", "cost", "costs"}:
            return f"Budget of {self.format(self.budget)}"
        return f"Budget of {self.format(self.budget)} for {self.label}"

    def counted(self, cost: Cost) -> Fraction:
        """What a cost takes from the budget."""
        low, high = ends_of(cost)
        if low == high or self.fit == "low":
            return exact(low)
        return (exact(low) + exact(high)) / 2 if self.fit == "middle" else exact(high)


class Project(Part):
    """A proposal, with a cost in every resource and a score on every criterion."""

    id: Id
    name: Name | None = None
    description: Text | None = None
    tags: dict[Id, Name] = Field(default={}, max_length=100)
    costs: dict[Id, Cost] = {}
    scores: dict[Id, Score]

    @property
    def label(self) -> str:
        return self.name or self.id
