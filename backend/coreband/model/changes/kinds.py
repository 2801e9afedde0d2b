"""Every kind of change."""

from typing import Annotated, Literal

from pydantic import Field

from coreband.model.schema.criteria import Criterion, Score
from coreband.model.schema.fields import Amount, Id, Name, Part, Quantity, unused
from coreband.model.schema.objectives import Objective
from coreband.model.schema.official_weights import OfficialWeights
from coreband.model.schema.plans import DelayLoss, Periods
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import Rule
from coreband.model.schema.statements import Statement

Section = Literal["criteria", "objectives", "resources", "projects", "weights", "rules"]


class Removal(Part):
    """A change that takes the part with its `id` out of a section."""


class AddWeight(Part):
    """Adds a statement about the weights."""

    kind: Literal["add_weight"]
    statement: Statement


class RemoveWeight(Removal):
    """Withdraws a statement."""

    kind: Literal["remove_weight"]
    id: Id


class AddRule(Part):
    """Adds a rule."""

    kind: Literal["add_rule"]
    rule: Rule


class RemoveRule(Removal):
    """Withdraws a rule."""

    kind: Literal["remove_rule"]
    id: Id


class ReopenProject(Part):
    """Takes back the room's choice on one project, which is then on the agenda."""

    kind: Literal["reopen_project"]
    project: Id


class SetScore(Part):
    """Replaces one project's or option's score on one criterion."""

    kind: Literal["set_score"]
    project: Id
    option: Id | None = Field(default=None, exclude_if=unused)
    criterion: Id
    score: Score


class SetSynergyScore(Part):
    """Replaces what one synergy adds on one criterion."""

    kind: Literal["set_synergy_score"]
    rule: Id
    criterion: Id
    score: Quantity


class UsePointEstimates(Part):
    """Narrows all scores of these projects to their point estimates, or else their mid-points."""

    kind: Literal["use_point_estimates"]
    projects: list[Id] = Field(min_length=1)


class SetBudget(Part):
    """Replaces one resource's budget, or one pot's. With no pot named, all change in proportion."""

    kind: Literal["set_budget"]
    resource: Id
    pot: Id | None = Field(default=None, exclude_if=unused)
    budget: Amount = Field(ge=0)


class PutProject(Part):
    """Replaces the project with this id, or adds it at the end."""

    kind: Literal["put_project"]
    project: Project


class RemoveProject(Removal):
    """Removes a project. A rule that names it must be withdrawn too."""

    kind: Literal["remove_project"]
    id: Id


class PutCriterion(Part):
    """Replaces the criterion with this id, or adds it. A new one needs every project's score."""

    kind: Literal["put_criterion"]
    criterion: Criterion


class RemoveCriterion(Removal):
    """Removes a criterion and its scores. A statement that names it must be withdrawn too."""

    kind: Literal["remove_criterion"]
    id: Id


class PutObjective(Part):
    """Replaces the objective with this id, or adds it."""

    kind: Literal["put_objective"]
    objective: Objective


class RemoveObjective(Removal):
    """Removes an objective, and gives its members to its parent."""

    kind: Literal["remove_objective"]
    id: Id


class SetOfficialWeights(OfficialWeights):
    """Replaces the official weights, and every emphasis. With no columns, it withdraws them."""

    kind: Literal["set_official_weights"]


class SetPeriods(Part):
    """Replaces the periods and the delay loss."""

    kind: Literal["set_periods"]
    periods: Periods
    delay_loss: DelayLoss = 0


class PutResource(Part):
    """Replaces the resource with this id, or adds it. A new one needs every project's cost."""

    kind: Literal["put_resource"]
    resource: Resource


class RemoveResource(Removal):
    """Removes a resource and its costs. A rule that names it must be withdrawn too."""

    kind: Literal["remove_resource"]
    id: Id


class Rename(Part):
    """Replaces the model's name."""

    kind: Literal["rename"]
    name: Name | None


class Reorder(Part):
    """Puts a section in a new order. `ids` lists each of its parts once."""

    kind: Literal["reorder"]
    section: Section
    ids: list[Id]


AnyChange = (
    AddWeight
    | RemoveWeight
    | AddRule
    | RemoveRule
    | ReopenProject
    | SetScore
    | SetSynergyScore
    | UsePointEstimates
    | SetBudget
    | PutProject
    | RemoveProject
    | PutCriterion
    | RemoveCriterion
    | PutObjective
    | RemoveObjective
    | SetOfficialWeights
    | SetPeriods
    | PutResource
    | RemoveResource
    | Rename
    | Reorder
)
"""For building a wider union. One that held `Change` would make the OpenAPI document invalid."""
Change = Annotated[AnyChange, Field(discriminator="kind")]

REMOVES_FROM: dict[str, Section] = {
    "remove_criterion": "criteria",
    "remove_objective": "objectives",
    "remove_resource": "resources",
    "remove_project": "projects",
    "remove_weight": "weights",
    "remove_rule": "rules",
}


Put = PutProject | PutCriterion | PutObjective | PutResource
Labelled = Project | Criterion | Objective | Resource


def put_by(change: Put) -> tuple[Section, Labelled]:
    match change:
        case PutProject():
            return "projects", change.project
        case PutCriterion():
            return "criteria", change.criterion
        case PutObjective():
            return "objectives", change.objective
        case PutResource():
            return "resources", change.resource
