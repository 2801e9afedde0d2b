"""A session's list of projects."""

from pydantic import BaseModel, Field

from coreband.model.auditing.plans import plan_in
from coreband.model.auditing.sources import Unmatched
from coreband.model.schema.fields import Id, Part, Text
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry


class ProjectList(Part):
    """An organisation's own list of projects. It stays as it was loaded, whatever phases follow."""

    plan: dict[Id, PlanEntry] = Field(description="Its projects, with their options and starts.")
    origin: Text = Field(description="Where it came from, in words.")

    def plan_in(self, model: Model) -> Plan:
        return plan_in(model, self.plan)


class SessionList(BaseModel):
    revision: int
    project_list: ProjectList | None = Field(description="Null if none is loaded.")


class ListPreview(BaseModel):
    project_list: ProjectList
    costs: dict[str, float] = Field(description="What it takes from each budget.")
    broken: list[str] = Field(description="The budgets and rules that it breaks, in words.")
    unmatched: list[Unmatched] = Field(description="The lines that name no single project.")
    repeated: list[int] = Field(description="The lines that repeat an earlier one.")
