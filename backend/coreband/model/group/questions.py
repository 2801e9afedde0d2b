"""Takes a round's question from a model."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, count
from typing import TypeVar

from coreband.errors import Flaw
from coreband.model.group.schemas import AskedOption, AskedProject, Pair, Question
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.model import Model
from coreband.model.schema.objectives import Objective
from coreband.model.schema.projects import Alternative, Project, cost_ends, duration
from coreband.model.wording import format_amount, from_to

_LONGEST_KEY = 190
"""It leaves room in an id for a number."""

Shown = TypeVar("Shown", Criterion, Objective)


def weights_question(
    model: Model, objective: str | None = None, pair: Pair | None = None, adds_as: str | None = None
) -> Question:
    """On a pair, on one objective's members, or else on the top of the tree."""
    catalog = model.catalog
    tree = catalog.tree
    roots = {*pair.ids} if pair else {objective}
    inside = {key for key in catalog.weighed if roots & {None, key, *tree.ancestors(key)}}
    weighed = pair.ids if pair else tree.members(objective)
    emphases = (catalog.weighed[key].emphasis for key in weighed)
    return Question(
        criteria=_shown(model.criteria, inside),
        projects=[],
        objectives=_shown(model.objectives, inside),
        objective=objective,
        differs_by=list(dict.fromkeys(each.tag for each in emphases if each)),
        pair=pair,
        adds_as=adds_as,
    )


def flaws_in_pair(model: Model, pair: Pair) -> Iterator[Flaw]:
    catalog = model.catalog
    sides = {"pair.first": pair.first, "pair.second": pair.second}
    if unknown := {field: key for field, key in sides.items() if key not in catalog.weighed}:
        for field, key in unknown.items():
            yield Flaw(field, f"there is no criterion or objective {key!r}")
    elif pair.first == pair.second:
        yield Flaw("pair.second", f"compares {pair.first!r} with itself")
    elif catalog.tree.parents.get(pair.first) != catalog.tree.parents.get(pair.second):
        yield Flaw("pair", "must be members of one objective, or both at the top of the tree")


def scores_question(
    model: Model,
    criteria: Collection[str],
    projects: Collection[str],
    options: Mapping[str, Collection[str] | None],
) -> Question:
    """A project that is not in `options` is asked about with all of its own."""
    taken = {project.id for project in model.projects}
    return Question(
        criteria=_shown(model.criteria, criteria),
        projects=[
            _asked(model, project, options.get(project.id), taken)
            for project in model.projects
            if project.id in projects
        ],
    )


def vote_question(model: Model, project: str) -> Question:
    return Question(criteria=[], projects=[asked_in_vote(model, model.catalog.projects[project])])


def asked_in_vote(model: Model, project: Project) -> AskedProject:
    cost = None if project.options else cost_in_words(model, project)
    return _asked(model, project, None, {project.id}).model_copy(update={"cost": cost})


def _shown(parts: Iterable[Shown], ids: Collection[str]) -> list[Shown]:
    """Emphasis factors are nobody's figures, so they stay off the phones."""
    return [each.model_copy(update={"emphasis": None}) for each in parts if each.id in ids]


def _asked(
    model: Model, project: Project, options: Collection[str] | None, taken: set[str]
) -> AskedProject:
    return AskedProject(
        id=project.id,
        name=project.label,
        description=project.description,
        tags=project.tags,
        cost=cost_in_words(model, project) if model.has_plans and not project.options else None,
        options=[
            AskedOption(
                id=each.id,
                name=each.label,
                key=_claim_key(f"{project.id}/{each.id}"[:_LONGEST_KEY], taken),
                cost=cost_in_words(model, each),
            )
            for each in project.options
            if options is None or each.id in options
        ],
    )


def _claim_key(wanted: str, taken: set[str]) -> str:
    candidates = chain([wanted], (f"{wanted} {number}" for number in count(2)))
    taken.add(key := next(each for each in candidates if each not in taken))
    return key


def cost_in_words(model: Model, alternative: Alternative) -> str | None:
    """As in "Capital €70 · 3 staff, over 2 periods"."""
    amounts = []
    for resource in model.resources:
        ends = cost_ends(alternative.costs[resource.id])
        amount = from_to((format_amount(end, resource.unit) for end in ends), resource.unit)
        speaks_for_itself = len(model.resources) == 1 or resource.unit == resource.label
        amounts.append(amount if speaks_for_itself else f"{resource.label} {amount}")
    lasts = duration(alternative)
    return " · ".join(amounts) + (f", over {lasts} periods" if lasts > 1 else "") or None
