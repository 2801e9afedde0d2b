"""Changes in plain words."""

from coreband.model.changes import kinds
from coreband.model.changes.ids import with_ids
from coreband.model.schema.criteria import Criterion, Score
from coreband.model.schema.fields import ends_of
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.consistency import NOUNS
from coreband.model.wording import (
    capitalised,
    counted,
    format_number,
    listed,
)

WITHDRAWN = "Withdrawn: "
_MOST_PROJECTS_NAMED = 3


def describe_change(change: kinds.Change, model_before: Model) -> str:
    """A change as in "Budget cut from €3 M to €2.5 M"."""
    catalog = model_before.catalog
    match change:
        case kinds.AddWeight():
            return change.statement.describe(catalog)
        case kinds.AddRule():
            return change.rule.describe(catalog)
        case kinds.SetScore():
            project = catalog.project_label(change.project)
            criterion = catalog.criterion_label(change.criterion)
            return f"{project} scores {_score(change.score)} on {criterion}"
        case kinds.UsePointEstimates():
            return f"Point estimates for {_some_projects(change.projects, catalog)}"
        case kinds.SetBudget():
            return _new_budget(change, model_before)
        case kinds.SetSynergyScore():
            return _new_synergy_score(change, model_before)
        case kinds.PutProject() | kinds.PutCriterion() | kinds.PutResource():
            return _put(*kinds.put_by(change), model_before)
        case kinds.Rename():
            return f"Renamed to {change.name}" if change.name else "Name removed"
        case kinds.Reorder():
            section = "statements" if change.section == "weights" else change.section
            return capitalised(f"{section} reordered")
        case kinds.Removal():
            return _removal(kinds.REMOVES_FROM[change.kind], change.id, model_before)


def _score(score: Score) -> str:
    marks = score if isinstance(score, tuple) else (score,)
    words = [mark if isinstance(mark, str) else format_number(mark) for mark in marks]
    return " to ".join(dict.fromkeys(words))


def _some_projects(project_ids: list[str], catalog: Catalog) -> str:
    if len(project_ids) > _MOST_PROJECTS_NAMED:
        return counted(len(project_ids), "project")
    return listed([catalog.project_label(key) for key in project_ids])


def _new_synergy_score(change: kinds.SetSynergyScore, model: Model) -> str:
    synergy = next((each for each in with_ids(model).synergies if each.id == change.rule), None)
    if synergy is None:
        return f"Synergy {change.rule} changed"
    alone = synergy.model_copy(update={"costs": {}, "scores": {change.criterion: change.score}})
    return alone.describe(model.catalog)


def _new_costs(before: Project, after: Project, catalog: Catalog) -> str:
    def amount(project: Project, key: str) -> str:
        ends = ends_of(project.costs[key])
        return " to ".join(dict.fromkeys(catalog.format_amount(key, end) for end in ends))

    changed = [
        f"{amount(after, key)} instead of {amount(before, key)}"
        + (f" in {catalog.resource_label(key)}" if len(after.costs) > 1 else "")
        for key in after.costs
        if after.costs[key] != before.costs[key]
    ]
    return f"{after.label} costs {listed(changed)}"


def _new_budget(change: kinds.SetBudget, model: Model) -> str:
    resource = next((each for each in model.resources if each.id == change.resource), None)
    if resource is None:
        return Resource(id=change.resource, budget=change.budget).describe()
    if resource.budget == change.budget:
        return resource.describe()
    subject = f"Budget for {resource.label}" if len(model.resources) > 1 else "Budget"
    before, after = resource.format(resource.budget), resource.format(change.budget)
    verb = "cut" if change.budget < resource.budget else "raised"
    return f"{subject} {verb} from {before} to {after}"


def _put(section: str, part: Project | Criterion | Resource, model: Model) -> str:
    before = next((each for each in getattr(model, section) if each.id == part.id), None)
    if before is None:
        return f"New {NOUNS[section]}: {part.label}"
    fields = [field for field, value in part if value != getattr(before, field)]
    if fields == ["name"]:
        return f"{before.label} renamed to {part.label}"
    if (
        isinstance(part, Project)
        and fields == ["costs"]
        and part.costs.keys() == before.costs.keys()
    ):
        return _new_costs(before, part, model.catalog)
    return f"{part.label}: {listed(fields) or 'nothing'} changed"


def _removal(section: str, key: str, model: Model) -> str:
    part = next((each for each in getattr(with_ids(model), section) if each.id == key), None)
    if section in {"weights", "rules"}:
        return f"{WITHDRAWN}{part.describe(model.catalog) if part else key}"
    return capitalised(f"{NOUNS[section]} removed: {part.label if part else key}")
