"""How far an approved plan has come, and what a new plan changes in it."""

from typing import Literal

from pydantic import BaseModel, Field

from coreband.model.schema.fields import Amount, Id, Part
from coreband.model.schema.projects import TimedCost

WorkState = Literal["not_started", "started", "finished"]
DepartureKind = Literal["dropped", "added", "other_option", "moved"]


class Work(Part):
    """How far one project has come."""

    project: Id
    state: WorkState
    option: Id | None = Field(default=None, description="By default, the approved one.")
    to_complete: dict[Id, TimedCost] = Field(
        default={},
        description="By resource, from now, for started work. By default, the rest of its cost.",
    )


class MoneyLeft(Part):
    resource: Id
    pot: Id | None = None
    budget: Amount = Field(ge=0)


class StatusReport(Part):
    """Whatever it leaves out has gone as planned."""

    now: Id | None = Field(default=None, description="A period. By default, the first.")
    work: list[Work] = []
    left: list[MoneyLeft] = Field(
        default=[], description="By default, each budget or pot less what the work has spent."
    )


class Remainder(BaseModel):
    """A status report with everything filled in, and what follows from it."""

    now: str | None
    work: list[Work] = Field(description="The projects that are started or finished.")
    left: list[MoneyLeft] = Field(description="Each budget, or each of its pots that goes on.")
    notes: list[str] = Field(description="What else changes in the model, in words.")


class Departure(BaseModel):
    """How a plan differs from the approved one in one project."""

    project: str
    kind: DepartureKind
    text: str
