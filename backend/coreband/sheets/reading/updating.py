"""Lays a sheet over a session's model, project by project, and says what differs."""

from collections.abc import Iterator
from typing import Any, Literal

from pydantic import BaseModel

from coreband.model.schema.criteria import Criterion, Score
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Profile, Project
from coreband.model.wording import counted, format_number, listed
from coreband.sheets.layout import THEN
from coreband.sheets.reading.building import Builder
from coreband.sheets.reading.columns import Column
from coreband.sheets.reading.counterparts import Fields, counterpart, known_parts
from coreband.sheets.reading.criteria import blank_score
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import tidy
from coreband.sheets.reading.plan import Plan


class Difference(BaseModel):
    kind: Literal["added", "changed", "removed"]
    subject: str
    field: str | None = None
    before: str | None = None
    after: str | None = None


def follow_session(columns: list[Column], plan: Plan, base: Model) -> None:
    """A column that the session knows keeps its role. Another must be asked for to come in."""
    known = known_parts(base)
    for column in columns:
        if plan.column(column.letter).role or column.role in ("id", "high"):
            continue
        roles = [role for role, parts in known.items() if counterpart(column, parts)]
        if roles:
            column.role, column.reason = column.role if column.role in roles else roles[0], None
        elif column.role in known and column.declared is None:
            column.ignore("Not in the session")


def merged(base: Model, built: Builder, plan: Plan, diagnostics: Diagnostics) -> Fields:
    """The session's model with the sheet's cells in it. What the sheet lacks stays as it is."""
    model = base.model_dump()
    criteria = {each.id: each for each in (*base.criteria, *built.criteria)}
    resources = {each["id"]: each for each in (*model["resources"], *built.resources)}
    read = {project["id"]: project for project in built.projects}
    projects = {
        old["id"]: _updated(old, read.get(old["id"], {}))
        for old in model["projects"]
        if old["id"] in read or not plan.remove_missing
    }
    projects |= {key: without_blank_tags(new) for key, new in read.items() if key not in projects}
    if not diagnostics.troubles:
        _fill_gaps(list(projects.values()), criteria, resources, plan, diagnostics)
    return model | {
        "criteria": list(criteria.values()),
        "resources": list(resources.values()),
        "projects": list(projects.values()),
    }


def without_blank_tags(project: Fields) -> Fields:
    return project | {"tags": {tag: text for tag, text in project["tags"].items() if text}}


def differences(old: Model, new: Model) -> Iterator[Difference]:
    labels = {each.id: each.label for each in new.resources}
    labels |= {each.id: each.label for each in new.criteria}
    for section in ("resources", "criteria", "projects"):
        before = {part.id: part for part in getattr(old, section)}
        for part in getattr(new, section):
            if (earlier := before.pop(part.id, None)) is None:
                noun = {"resources": "Budget", "criteria": "Criterion"}.get(section)
                yield Difference(kind="added", subject=part.label, field=noun)
            elif earlier != part:
                was, now = _shown(earlier, labels), _shown(part, labels)
                for field in [key for key in was | now if was.get(key) != now.get(key)]:
                    yield Difference(
                        kind="changed",
                        subject=earlier.label,
                        field=field[1],
                        before=was.get(field),
                        after=now.get(field),
                    )
        yield from (Difference(kind="removed", subject=part.label) for part in before.values())


def _updated(old: Fields, new: Fields) -> Fields:
    """Spacing, and the last digit that a spreadsheet keeps, make no difference."""
    project = dict(old)
    for field in ("name", "description"):
        if field in new and tidy(new[field] or "") != tidy(old[field] or ""):
            project[field] = new[field]
    tags = {
        tag: text
        for tag, text in new.get("tags", {}).items()
        if text != tidy(old["tags"].get(tag, ""))
    }
    project["tags"] = {
        tag: text for tag, text in (old["tags"] | tags).items() if text or tag not in tags
    }
    for field in ("costs", "scores"):
        project[field] = old[field] | {
            key: cell
            for key, cell in new.get(field, {}).items()
            if key not in old[field] or _words(cell) != _words(old[field][key])
        }
    return project


def _fill_gaps(
    projects: list[Fields],
    criteria: dict[str, Criterion],
    resources: dict[str, Fields],
    plan: Plan,
    diagnostics: Diagnostics,
) -> None:
    """A new project lacks what the sheet has no column for, and an old one a new column."""
    for key, criterion in criteria.items():
        lacking = [project for project in projects if key not in project["scores"]]
        if lacking and plan.blank is None:
            who = counted(len(lacking), "project")
            diagnostics.report("blank", f"The sheet has no score on {criterion.label} for {who}.")
        for project in lacking if plan.blank else []:
            project["scores"][key] = blank_score(plan.blank or "unknown", criterion)
    for key, resource in resources.items():
        if ids := [project["id"] for project in projects if key not in project["costs"]]:
            label = resource.get("name") or key
            diagnostics.report("table", f"The sheet has no cost in {label} for {listed(ids)}.")


def _shown(part: Any, labels: dict[str, str]) -> dict[tuple[str, str], str | None]:
    """Each field in words, by a key of its own and its label."""
    if not isinstance(part, Project):
        fields = part.model_dump(include={"unit", "budget", "worst", "best"}, exclude_none=True)
        return {(key, key.capitalize()): _words(value) for key, value in fields.items()}
    return {
        ("name", "Name"): part.name,
        ("description", "Description"): part.description,
        **{(f"tag {tag}", tag): text for tag, text in part.tags.items()},
        **{(f"cost {key}", labels[key]): _words(cost) for key, cost in part.costs.items()},
        **{(f"score {key}", labels[key]): _words(score) for key, score in part.scores.items()},
    }


def _words(score: Score | Profile) -> str:
    if isinstance(score, Profile):
        return THEN.join(map(_words, score.profile))
    marks = score if isinstance(score, tuple) else (score,)
    return " to ".join(mark if isinstance(mark, str) else format_number(mark) for mark in marks)
