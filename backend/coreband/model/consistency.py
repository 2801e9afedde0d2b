"""How the parts of a model must fit together."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from coreband.model.criteria import Criterion, Score
from coreband.model.fields import ends_of
from coreband.model.flaws import Place
from coreband.model.rules import (
    ForceRule,
    GroupRule,
    LinearRule,
    RequiresRule,
    Rule,
    SpendRule,
    SynergyRule,
)
from coreband.model.statements import (
    AnyOfStatement,
    CentroidStatement,
    LinearStatement,
    RangeStatement,
    RankStatement,
    RatioStatement,
    Statement,
)

if TYPE_CHECKING:
    from coreband.model.decision import Project, Resource

FARTHEST_SCORE = 1e6
"""In scale lengths. Farther out, one score would drown all others in rounding."""

NOUNS = {
    "criteria": "criterion",
    "resources": "resource",
    "projects": "project",
    "weights": "statement",
    "rules": "rule",
}


class Finding(NamedTuple):
    """A flaw, with the section and id of the other part that it concerns."""

    place: Place
    cause: str
    about: tuple[str, str] | None = None


class Parts(NamedTuple):
    """A model's parts by position. A part that could not be read leaves a gap."""

    criteria: dict[int, Criterion]
    resources: dict[int, "Resource"]
    projects: dict[int, "Project"]
    weights: dict[int, Statement]
    rules: dict[int, Rule]


def inconsistencies(parts: Parts) -> Iterator[Finding]:
    """Everything that is wrong between the parts, in the order of the file."""
    yield from _repeated_ids(parts)
    criteria = {criterion.id: criterion for criterion in parts.criteria.values()}
    resources = dict.fromkeys(resource.id for resource in parts.resources.values())
    projects = {project.id for project in parts.projects.values()}
    for position, project in parts.projects.items():
        place = ("projects", position)
        yield from _one_for_each((*place, "costs"), project.costs, "resources", resources)
        yield from _one_for_each((*place, "scores"), project.scores, "criteria", criteria)
        for key, score in project.scores.items():
            if key in criteria and (cause := score_flaw(score, criteria[key])):
                yield Finding((*place, "scores", key), cause, ("criteria", key))
    for position, statement in parts.weights.items():
        yield from statement_findings(("weights", position), statement, criteria)
    for position, rule in parts.rules.items():
        place = ("rules", position)
        yield from _unknown(place, _projects_named(rule), "projects", projects)
        if isinstance(rule, SpendRule):
            yield from _unknown(place, [(("resource",), rule.resource)], "resources", resources)
        if isinstance(rule, SynergyRule):
            yield from _in_synergy(place, rule, criteria, resources)


def _in_synergy(
    place: Place, rule: SynergyRule, criteria: Mapping[str, Criterion], resources: Collection[str]
) -> Iterator[Finding]:
    yield from _unknown(
        place, [(("costs", key), key) for key in rule.costs], "resources", resources
    )
    yield from _unknown(
        place, [(("scores", key), key) for key in rule.scores], "criteria", criteria
    )
    for key in filter(criteria.__contains__, rule.scores):
        criterion, field, about = criteria[key], (*place, "scores", key), ("criteria", key)
        reach = FARTHEST_SCORE * abs(criterion.best - criterion.worst)
        if criterion.curve:
            cause = f"{criterion.label} has a curve, and a synergy adds only to a linear criterion"
            yield Finding(field, cause, about)
        elif max(map(abs, ends_of(rule.scores[key]))) > reach:
            yield Finding(field, "is over a million scale lengths; check the unit", about)


def _repeated_ids(parts: Parts) -> Iterator[Finding]:
    for section, entries in parts._asdict().items():
        first: dict[str, int] = {}
        for position, part in entries.items():
            if part.id is not None and first.setdefault(part.id, position) != position:
                cause = f"{part.id!r} is already the id of {section}[{first[part.id]}]"
                yield Finding((section, position, "id"), cause)


def _unknown(
    place: Place, named: list[tuple[Place, str]], section: str, known: Collection[str]
) -> Iterator[Finding]:
    for steps, key in named:
        if key not in known:
            yield Finding((*place, *steps), f"there is no {NOUNS[section]} {key!r}", (section, key))


def _one_for_each(
    place: Place, given: Collection[str], section: str, known: Collection[str]
) -> Iterator[Finding]:
    yield from _unknown(place, [((key,), key) for key in given], section, known)
    for key in known:
        if key not in given:
            yield Finding((*place, key), "is missing", (section, key))


def score_flaw(score: Score, criterion: Criterion) -> str | None:
    match score:
        case (float(low), float(high)) if low > high:
            return f"the range is reversed; write the lower number first: [{high:.15g}, {low:.15g}]"
        case float(point):
            margin = criterion.tolerance.margin(point) if criterion.tolerance else 0
            ends = (point - margin, point + margin)
        case _:
            try:
                ends = criterion.ends(score)
            except ValueError as error:
                return str(error)
    reach = FARTHEST_SCORE * abs(criterion.best - criterion.worst)
    if any(abs(end - criterion.worst) > reach for end in ends):
        scale = f"{criterion.worst:.15g} to {criterion.best:.15g}"
        return f"lies over a million scale lengths outside {scale}; check the unit"
    return None


def statement_findings(
    place: Place, statement: Statement, criteria: Collection[str]
) -> Iterator[Finding]:
    if isinstance(statement, AnyOfStatement):
        for number, view in enumerate(statement.views):
            for position, inner in enumerate(view):
                yield from statement_findings((*place, "views", number, position), inner, criteria)
        return
    named = criteria_named(statement)
    yield from _unknown(place, named, "criteria", criteria)
    for key, times in Counter(key for _, key in named).items():
        if times > 1 and isinstance(statement, RatioStatement):
            yield Finding((*place, "to"), f"compares {key!r} with itself")
        elif times > 1:
            yield Finding((*place, "order"), f"ranks {key!r} more than once")


def criteria_named(statement: Statement) -> list[tuple[Place, str]]:
    match statement:
        case RankStatement():
            return [
                (("order", rank), key) for rank, tier in enumerate(statement.tiers) for key in tier
            ]
        case CentroidStatement():
            return [(("order", rank), key) for rank, key in enumerate(statement.order)]
        case RangeStatement():
            return [(("criterion",), statement.criterion)]
        case RatioStatement():
            return [(("criterion",), statement.criterion), (("to",), statement.to)]
        case LinearStatement():
            return [(("terms", key), key) for key in statement.terms]
    return []


def _projects_named(rule: Rule) -> list[tuple[Place, str]]:
    match rule:
        case ForceRule():
            return [(("project",), rule.project)]
        case RequiresRule():
            needs = [(("needs", position), key) for position, key in enumerate(rule.needs)]
            return [(("project",), rule.project), *needs]
        case GroupRule() | SynergyRule():
            listed = rule.projects or []
            return [(("projects", position), key) for position, key in enumerate(listed)]
        case LinearRule():
            return [(("terms", key), key) for key in rule.terms]
