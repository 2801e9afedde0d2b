"""What can be wrong between the parts of a model, each of which is sound by itself."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import ends_of
from coreband.model.schema.kinds import Catalog, Finding, NamedSection, Place, Reference, listed_ids
from coreband.model.schema.objectives import GREATEST_DEPTH, Objective
from coreband.model.schema.plans import open_starts
from coreband.model.schema.projects import Alternative, Profile, Project, by_period, duration
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import Rule
from coreband.model.schema.statements import Statement
from coreband.model.wording import counted, listed

NOUNS = {
    "criteria": "criterion",
    "objectives": "objective",
    "resources": "resource",
    "projects": "project",
    "weights": "statement",
    "rules": "rule",
}
"""The sections whose parts have ids."""

_ABOUT_PERIODS = ("periods", "")


class Parts(NamedTuple):
    """A model's parts by position. A part that could not be read leaves a gap."""

    criteria: dict[int, Criterion]
    objectives: dict[int, Objective]
    resources: dict[int, Resource]
    projects: dict[int, Project]
    weights: dict[int, Statement]
    rules: dict[int, Rule]


def inconsistencies(parts: Parts, periods: Sequence[str], delay_loss: float) -> Iterator[Finding]:
    """Everything that is wrong between the parts, in the order of the file."""
    catalog = Catalog(
        parts.criteria.values(),
        parts.resources.values(),
        parts.projects.values(),
        objectives=parts.objectives.values(),
        periods=periods,
        delay_loss=delay_loss,
    )
    for section, entries in parts._asdict().items():
        yield from _repeated_ids((section,), {place: each.id for place, each in entries.items()})
    yield from _listed_twice(("periods",), periods)
    if delay_loss and not periods:
        yield Finding(("delay_loss",), "needs periods, and the model has none", _ABOUT_PERIODS)
    yield from _in_tree(parts.objectives, catalog)
    for position, resource in parts.resources.items():
        yield from _in_pots(("resources", position, "pots"), resource, catalog)
    for position, project in parts.projects.items():
        yield from _in_project(("projects", position), project, catalog)
    for position, statement in parts.weights.items():
        yield from findings_in(("weights", position), statement, catalog)
    for position, rule in parts.rules.items():
        yield from findings_in(("rules", position), rule, catalog)


def findings_in(place: Place, entry: Statement | Rule, catalog: Catalog) -> Iterator[Finding]:
    """The ids in a statement or rule that the model lacks, and then the flaws of its own kind."""
    yield from _unknown(place, entry.references(), catalog)
    for finding in entry.flaws(catalog):
        yield finding._replace(place=(*place, *finding.place))


def _in_tree(objectives: dict[int, Objective], catalog: Catalog) -> Iterator[Finding]:
    parents: dict[str, str] = {}
    for position, objective in objectives.items():
        place, key = ("objectives", position), objective.id
        if key in catalog.criteria:
            cause = f"{key!r} is already the id of a criterion"
            yield Finding((*place, "id"), cause, ("criteria", key))
        if not objective.members:
            yield Finding((*place, "members"), "needs at least one criterion or objective")
        yield from _unknown(place, listed_ids("members", "weighed", objective.members), catalog)
        for number, member in enumerate(objective.members):
            if member in parents:
                cause = f"{member!r} is already under {parents[member]!r}"
                yield Finding((*place, "members", number), cause, ("objectives", parents[member]))
            parents.setdefault(member, key)
        above = list(dict.fromkeys(catalog.tree.ancestors(key)))
        if key in above:
            circle = " under ".join(map(repr, [key, *above]))
            yield Finding((*place, "members"), f"the tree runs in a circle: {circle}")
        elif len(above) == GREATEST_DEPTH:
            yield Finding(place, f"is too deep; the limit is {GREATEST_DEPTH} levels of objectives")


def _in_pots(place: Place, resource: Resource, catalog: Catalog) -> Iterator[Finding]:
    yield from _repeated_ids(place, dict(enumerate(pot.id for pot in resource.pots)))
    for position, pot in enumerate(resource.pots):
        at = (*place, position)
        yield from _unknown(at, listed_ids("projects", "projects", pot.projects), catalog)
        yield from _unknown(at, listed_ids("periods", "periods", pot.periods), catalog)


def _in_project(place: Place, project: Project, catalog: Catalog) -> Iterator[Finding]:
    yield from _unknown(place, listed_ids("starts", "periods", project.starts), catalog)
    if not project.options:
        yield from _in_alternative(place, project, project, catalog)
        return
    for field in ("costs", "scores"):
        if getattr(project, field):
            yield Finding((*place, field), f"must be left out, since each option has its {field}")
    ids = dict(enumerate(option.id for option in project.options))
    yield from _repeated_ids((*place, "options"), ids)
    for position, option in enumerate(project.options):
        yield from _in_alternative((*place, "options", position), project, option, catalog)


def _in_alternative(
    place: Place, project: Project, own: Alternative, catalog: Catalog
) -> Iterator[Finding]:
    yield from _one_for_each((*place, "costs"), own.costs, "resources", catalog)
    for key, cost in own.costs.items():
        if isinstance(cost, Profile) and (cause := _flaw_in_profile(project, own, key, catalog)):
            yield Finding((*place, "costs", key), cause, _ABOUT_PERIODS)
        in_pots = key in catalog.resources and catalog.resources[key].pots
        if in_pots and any(ends_of(amount)[0] < 0 for amount in by_period(cost)):
            cause = "must be 0 or more, since the resource has pots"
            yield Finding((*place, "costs", key), cause, ("resources", key))
    if "scores" not in own.model_fields_set:
        yield Finding((*place, "scores"), "is missing")
        return
    yield from _one_for_each((*place, "scores"), own.scores, "criteria", catalog)
    for key, score in own.scores.items():
        if key in catalog.criteria and (cause := catalog.criteria[key].flaw_in(score)):
            yield Finding((*place, "scores", key), cause, ("criteria", key))


def _flaw_in_profile(
    project: Project, own: Alternative, resource: str, catalog: Catalog
) -> str | None:
    periods, length = catalog.periods, len(by_period(own.costs[resource]))
    if not periods:
        return "is a profile, and the model has no periods"
    starts = project.starts or periods[:1]
    if length < duration(own) or set(starts) - set(periods) or open_starts(project, own, periods):
        return None
    earliest = min(starts, key=periods.index)
    return (
        f"lasts {counted(length, 'period')}, so it would pass {periods[-1]} even from its earliest"
        f" start, {earliest}"
    )


def _unknown(place: Place, references: Iterable[Reference], catalog: Catalog) -> Iterator[Finding]:
    for steps, section, key in references:
        if key in getattr(catalog, section):
            continue
        about: tuple[str, str] = (section, key)
        cause = f"there is no {NOUNS.get(section)} {key!r}"
        if section == "weighed":
            nouns = "criterion or objective" if catalog.objectives else "criterion"
            cause, about = f"there is no {nouns} {key!r}", ("criteria", key)
        elif section == "periods":
            known = listed(catalog.periods) or "none"
            cause, about = f"there is no period {key!r}; the model has {known}", _ABOUT_PERIODS
        yield Finding((*place, *steps), cause, about)


def _one_for_each(
    place: Place, given: Collection[str], section: NamedSection, catalog: Catalog
) -> Iterator[Finding]:
    known = getattr(catalog, section)
    unknown = (Reference((key,), section, key) for key in given if key not in known)
    yield from _unknown(place, unknown, catalog)
    for key in known:
        if key not in given:
            yield Finding((*place, key), "is missing", (section, key))


def _repeated_ids(place: Place, ids: Mapping[int, str | None]) -> Iterator[Finding]:
    first: dict[str, int] = {}
    for position, key in ids.items():
        if key is not None and first.setdefault(key, position) != position:
            cause = f"{key!r} is already the id of {place[-1]}[{first[key]}]"
            yield Finding((*place, position, "id"), cause)


def _listed_twice(place: Place, keys: Sequence[str]) -> Iterator[Finding]:
    for position, key in enumerate(keys):
        if keys.index(key) != position:
            yield Finding((*place, position), f"{key!r} is listed twice")
