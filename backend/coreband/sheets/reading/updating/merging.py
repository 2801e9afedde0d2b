"""Lays a sheet over a session's model, project by project."""

from coreband.model.schema.criteria import Criterion
from coreband.model.schema.model import Model
from coreband.model.schema.rules import SettledRule
from coreband.model.wording import counted, listed
from coreband.sheets.reading.building.builder import Builder
from coreband.sheets.reading.building.criteria import blank_score
from coreband.sheets.reading.building.matching import Fields, counterpart, known_parts
from coreband.sheets.reading.columns.column import Column
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import tidy
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.updating.differences import in_words

_NEVER_A_PART = ("id", "high", "later_cost", "option", "option_name", "starts")


def follow_session(columns: list[Column], plan: ImportPlan, base: Model) -> None:
    """A column that the session knows keeps its role. Another must be asked for to come in."""
    known = known_parts(base)
    for column in columns:
        if plan.column(column.letter).role or column.role in _NEVER_A_PART:
            continue
        roles = [role for role, parts in known.items() if counterpart(column, parts)]
        if roles:
            column.role, column.reason = column.role if column.role in roles else roles[0], None
        elif column.role in known and column.declared is None:
            column.ignore("Not in the session")


def merged(base: Model, built: Builder, plan: ImportPlan, diagnostics: Diagnostics) -> Fields:
    """The session's model with the sheet's cells in it. What the sheet lacks stays as it is."""
    model = base.model_dump()
    criteria = {each.id: each for each in (*base.criteria, *built.criteria)}
    resources = {each["id"]: each for each in (*model["resources"], *built.resources)}
    read = {project["id"]: project for project in built.projects}
    projects = {
        old["id"]: _updated(old, read.get(old["id"], {}), plan)
        for old in model["projects"]
        if old["id"] in read or not plan.remove_missing
    }
    projects |= {key: without_blank_tags(new) for key, new in read.items() if key not in projects}
    if not diagnostics.troubles:
        _fill_gaps(list(projects.values()), criteria, resources, plan, diagnostics)
    gone = [each.id for each in base.projects if each.id not in projects]
    rules = [rule.without(*gone) if isinstance(rule, SettledRule) else rule for rule in base.rules]
    return model | {
        "rules": [rule.model_dump() for rule in rules],
        "periods": built.calendar.periods,
        "delay_loss": built.calendar.delay_loss,
        "criteria": list(criteria.values()),
        "resources": list(resources.values()),
        "projects": list(projects.values()),
    }


def without_blank_tags(project: Fields) -> Fields:
    return project | {"tags": {tag: text for tag, text in project["tags"].items() if text}}


def _updated(old: Fields, new: Fields, plan: ImportPlan) -> Fields:
    project = _with_cells(old, new)
    if "starts" in new and set(new["starts"] or ()) != set(old.get("starts") or ()):
        project["starts"] = new["starts"]
    tags = {
        tag: text
        for tag, text in new.get("tags", {}).items()
        if text != tidy(old["tags"].get(tag, ""))
    }
    project["tags"] = {
        tag: text for tag, text in (old["tags"] | tags).items() if text or tag not in tags
    }
    if read := {option["id"]: option for option in new.get("options", [])}:
        kept = {
            option["id"]: _with_cells(option, read.get(option["id"], {}))
            for option in old.get("options", [])
            if option["id"] in read or not plan.remove_missing
        }
        added = [option for key, option in read.items() if key not in kept]
        project |= {"costs": {}, "scores": {}, "options": [*kept.values(), *added]}
    return project


def _with_cells(old: Fields, new: Fields) -> Fields:
    """Spacing, and the last digit that a spreadsheet keeps, make no difference."""
    part = dict(old)
    for field in ("name", "description"):
        if field in new and tidy(new[field] or "") != tidy(old[field] or ""):
            part[field] = new[field]
    for field in ("costs", "scores"):
        part[field] = old[field] | {
            key: cell
            for key, cell in new.get(field, {}).items()
            if key not in old[field] or in_words(cell) != in_words(old[field][key])
        }
    return part


def _fill_gaps(
    projects: list[Fields],
    criteria: dict[str, Criterion],
    resources: dict[str, Fields],
    plan: ImportPlan,
    diagnostics: Diagnostics,
) -> None:
    """A new project lacks what the sheet has no column for, and an old one a new column."""
    owned = [(each["id"], own) for each in projects for own in each.get("options") or [each]]
    for key, criterion in criteria.items():
        lacking = [(project, own) for project, own in owned if key not in own["scores"]]
        if lacking and plan.blank is None:
            who = counted(len(dict(lacking)), "project")
            diagnostics.report("blank", f"The sheet has no score on {criterion.label} for {who}.")
        for _, own in lacking if plan.blank else []:
            own["scores"][key] = blank_score(plan.blank or "unknown", criterion)
    for key, resource in resources.items():
        if ids := list({project: None for project, own in owned if key not in own["costs"]}):
            label = resource.get("name") or key
            diagnostics.report("table", f"The sheet has no cost in {label} for {listed(ids)}.")
