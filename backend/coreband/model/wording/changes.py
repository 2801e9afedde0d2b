"""Changes in plain words."""

from coreband.model.changes import kinds, with_ids
from coreband.model.consistency import NOUNS
from coreband.model.criteria import Criterion, Score
from coreband.model.decision import Model, Project, Resource
from coreband.model.wording.phrases import (
    capitalised,
    counted,
    format_amount,
    format_number,
    label_of,
    listed,
)
from coreband.model.wording.rules import describe_budget, describe_rule
from coreband.model.wording.statements import describe_statement

_MOST_PROJECTS_NAMED = 3


def describe_change(change: kinds.Change, model_before: Model) -> str:
    """A change as in "Budget cut from €3 M to €2.5 M"."""
    match change:
        case kinds.AddWeight():
            return describe_statement(change.statement, model_before)
        case kinds.AddRule():
            return describe_rule(change.rule, model_before)
        case kinds.SetScore():
            project = label_of(change.project, model_before.projects)
            criterion = label_of(change.criterion, model_before.criteria)
            return f"{project} scores {_score(change.score)} on {criterion}"
        case kinds.UsePointEstimates():
            return f"Point estimates for {_some_projects(change.projects, model_before)}"
        case kinds.SetBudget():
            return _new_budget(change, model_before)
        case kinds.PutProject():
            return _put("projects", change.project, model_before)
        case kinds.PutCriterion():
            return _put("criteria", change.criterion, model_before)
        case kinds.PutResource():
            return _put("resources", change.resource, model_before)
        case kinds.Rename():
            return f"Renamed to {change.name}" if change.name else "Name removed"
        case kinds.Reorder():
            section = "statements" if change.section == "weights" else change.section
            return capitalised(f"{section} reordered")
        case _:
            return _removal(kinds.REMOVES_FROM[change.kind], change.id, model_before)


def _score(score: Score) -> str:
    marks = score if isinstance(score, tuple) else (score,)
    words = [mark if isinstance(mark, str) else format_number(mark) for mark in marks]
    return " to ".join(dict.fromkeys(words))


def _some_projects(project_ids: list[str], model: Model) -> str:
    if len(project_ids) > _MOST_PROJECTS_NAMED:
        return counted(len(project_ids), "project")
    return listed([label_of(key, model.projects) for key in project_ids])


def _new_budget(change: kinds.SetBudget, model: Model) -> str:
    resource = next((each for each in model.resources if each.id == change.resource), None)
    if resource is None:
        return describe_budget(Resource(id=change.resource, budget=change.budget))
    if resource.budget == change.budget:
        return describe_budget(resource)
    subject = f"Budget for {resource.label}" if len(model.resources) > 1 else "Budget"
    before = format_amount(resource.budget, resource.unit, rounded=False)
    after = format_amount(change.budget, resource.unit, rounded=False)
    verb = "cut" if change.budget < resource.budget else "raised"
    return f"{subject} {verb} from {before} to {after}"


def _put(section: str, part: Project | Criterion | Resource, model: Model) -> str:
    before = next((each for each in getattr(model, section) if each.id == part.id), None)
    if before is None:
        return f"New {NOUNS[section]}: {part.label}"
    fields = [field for field, value in part if value != getattr(before, field)]
    if fields == ["name"]:
        return f"{before.label} renamed to {part.label}"
    return f"{part.label}: {listed(fields) or 'nothing'} changed"


def _removal(section: str, key: str, model: Model) -> str:
    if section == "weights":
        statements = (each for each in with_ids(model).weights if each.id == key)
        return "Withdrawn: " + next((describe_statement(each, model) for each in statements), key)
    if section == "rules":
        rules = (each for each in with_ids(model).rules if each.id == key)
        return "Withdrawn: " + next((describe_rule(each, model) for each in rules), key)
    return capitalised(f"{NOUNS[section]} removed: {label_of(key, getattr(model, section))}")
