"""Changes in plain words."""

from coreband.model.changes import kinds
from coreband.model.changes.ids import with_ids
from coreband.model.schema.consistency import NOUNS
from coreband.model.schema.criteria import Score
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Project, cost_ends
from coreband.model.schema.resources import Resource
from coreband.model.wording import (
    capitalised,
    counted,
    format_number,
    format_percent,
    from_to,
    listed,
)

WITHDRAWN = "Withdrawn: "
_MOST_PROJECTS_NAMED = 3
_NOUNS = NOUNS | {"resources": "budget"}
"""As on the screens. An error keeps the model file's word."""


def describe_change(change: kinds.Change, model_before: Model) -> str:  # noqa: C901 (as `apply`)
    """A change as in "Budget cut from €3 M to €2.5 M"."""
    catalog = model_before.catalog
    match change:
        case kinds.AddWeight():
            return change.statement.describe(catalog)
        case kinds.AddRule():
            return change.rule.describe(catalog)
        case kinds.ReopenProject():
            return f"{catalog.project_label(change.project)} reopened for discussion"
        case kinds.SetScore():
            project = catalog.project_label(change.project, change.option)
            criterion = catalog.criterion_label(change.criterion)
            return f"{project} scores {_score(change.score)} on {criterion}"
        case kinds.UsePointEstimates():
            return f"Point estimates for {_some_projects(change.projects, catalog)}"
        case kinds.SetBudget():
            return _new_budget(change, model_before)
        case kinds.SetSynergyScore():
            return _new_synergy_score(change, model_before)
        case kinds.PutProject() | kinds.PutCriterion() | kinds.PutObjective() | kinds.PutResource():
            return _put(*kinds.put_by(change), model_before)
        case kinds.SetOfficialWeights():
            return change.describe() if change.columns else f"{WITHDRAWN}Official weights"
        case kinds.SetPeriods():
            return _new_periods(change)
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
    return from_to(words)


def _new_periods(change: kinds.SetPeriods) -> str:
    if not change.periods:
        return "Periods removed"
    span = from_to([change.periods[0], change.periods[-1]])
    loss = f", losing {format_percent(change.delay_loss)} for each of delay"
    return f"{counted(len(change.periods), 'period')}, {span}{loss if change.delay_loss else ''}"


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
        ends = cost_ends(project.costs[key])
        return from_to((catalog.format_amount(key, end) for end in ends), catalog.unit_of(key))

    changed = [
        f"{amount(after, key)} instead of {amount(before, key)}"
        + (f" in {catalog.resource_label(key)}" if len(after.costs) > 1 else "")
        for key in after.costs
        if cost_ends(after.costs[key]) != cost_ends(before.costs[key])
    ]
    return (
        f"{after.label} costs {listed(changed)}"
        if changed
        else f"{after.label}: cost profile changed"
    )


def _new_budget(change: kinds.SetBudget, model: Model) -> str:
    resource = next((each for each in model.resources if each.id == change.resource), None)
    if resource is None:
        return Resource(id=change.resource, budget=change.budget).describe()
    pot = next((each for each in resource.pots if each.id == change.pot), None)
    if (amount := (pot or resource).budget) == change.budget:
        return pot.describe(resource, model.catalog.project_label) if pot else resource.describe()
    subject = f"The pot {pot.label}" if pot else "Budget"
    subject += f" for {resource.label}" if len(model.resources) > 1 else ""
    step = from_to(map(resource.format, (amount, change.budget)), resource.unit)
    verb = "cut" if change.budget < amount else "raised"
    shared = ", all pots in proportion" if len(resource.pots) > 1 and not pot else ""
    return f"{subject} {verb} from {step}{shared}"


def _put(section: str, part: kinds.Labelled, model: Model) -> str:
    before = next((each for each in getattr(model, section) if each.id == part.id), None)
    if before is None:
        return f"New {_NOUNS[section]}: {part.label}"
    fields = [field for field, value in part if value != getattr(before, field)]
    if fields == ["name"]:
        return f"{before.label} renamed to {part.label}"
    if (
        isinstance(part, Project)
        and fields == ["costs"]
        and part.costs.keys() == before.costs.keys()
    ):
        return _new_costs(before, part, model.catalog)
    named = ["official weights" if field == "emphasis" else field for field in fields]
    return f"{part.label}: {listed(named) or 'nothing'} changed"


def _removal(section: str, key: str, model: Model) -> str:
    part = next((each for each in getattr(with_ids(model), section) if each.id == key), None)
    if section in {"weights", "rules"}:
        return f"{WITHDRAWN}{part.describe(model.catalog) if part else key}"
    return capitalised(f"{_NOUNS[section]} removed: {part.label if part else key}")
