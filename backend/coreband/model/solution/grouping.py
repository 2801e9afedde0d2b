"""Who gets what: a result's spending, added up by the values of a tag.

A group receives what a `spend` rule on its projects would count, so a floor that is taken from a
row means what the row says. A synergy between groups therefore belongs to none of them.
"""

from collections import Counter, defaultdict
from collections.abc import Collection
from fractions import Fraction
from typing import Any

import numpy as np
from pydantic import Field

from coreband.errors import Flaw, InvalidInputError
from coreband.model.arguments import require
from coreband.model.formulation.eligibility import Eligibility
from coreband.model.formulation.items import Terms
from coreband.model.schema.fields import Shape, exact
from coreband.model.schema.kinds import ONE, ZERO, at_most
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanOrIds, as_plan
from coreband.model.schema.projects import Selection
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import CountRule, Funded, PortfolioVariable, Spending, SpendRule
from coreband.model.solution.results import Solution
from coreband.model.wording import listed as in_words
from coreband.rpm import api as rpm

_READABLE = 30


class Receipts(Shape):
    requested: float = Field(description="What its projects cost, each at its dearest option.")
    sure_to_get: float = Field(description="The least that it gets in any listed portfolio.")
    may_get: float = Field(description="The most that it gets in any listed portfolio.")
    recommended: float
    listed: float | None = Field(description="On the organisation's list. Null without one.")
    change: float | None = Field(description="`recommended` less `listed`.")


class GroupLimit(Shape):
    """From the rules on just this group's projects, and from the pots."""

    floor: float | None = Field(description="The least that a rule allows.")
    ceiling: float | None = Field(description="The most that rules and pots allow, if they cap it.")
    earmarked: float | None = Field(description="In the pots that may pay for no other group.")
    texts: list[str] = Field(description="Those rules and pots, in words.")


class Group(Receipts):
    value: str | None = Field(description="Of the tag. Null for the projects that lack it.")
    project_count: int
    recommended_count: int
    limit: GroupLimit


class Grouping(Shape):
    tag: str
    resource: str | None = Field(description="Null if the model has none: amounts count projects.")
    unit: str | None
    exact: bool = Field(
        description="If false, a group may be sure of less, or may get more, than is shown."
    )
    too_early: bool = Field(description="If true, do not show `sure_to_get` and `may_get`.")
    groups: list[Group] = Field(description="Those that may get most come first; no tag, last.")
    shared: Receipts | None = Field(description="What synergies between groups cost or save.")
    total: Receipts


def group_by(
    solution: Solution,
    tag: str,
    resource: str | None = None,
    *,
    recommended: PlanOrIds | None = None,
    listed: PlanOrIds | None = None,
) -> Grouping:
    """By default the resource is the first, and the recommendation the one of minimax regret.

    `listed` is the organisation's own list. Neither portfolio need be feasible.
    """
    require(solution, Solution, "solution")
    model, members = solution.model, _members(solution.model, tag)
    counted = resource_of(model, resource)
    if recommended is None:
        recommended = solution.result.minimax_regret.plan
    tally, limits = _Tally(solution, counted, recommended, listed), _Limits(model, counted)
    groups, between = [], tally.terms(model.catalog.projects)
    total = Receipts(**tally.receipts(between, model.catalog.projects))
    for value, projects in members.items():
        rpm.checkpoint()
        terms = tally.terms(projects)
        for item in terms:
            del between[item]
        groups.append(
            Group(
                **tally.receipts(terms, projects),
                value=value,
                project_count=len(projects),
                recommended_count=len(projects.intersection(recommended)),
                limit=limits.of(projects),
            )
        )
    groups.sort(key=lambda each: (each.value is None, -each.may_get, -each.requested))
    return Grouping(
        tag=tag,
        resource=counted.id if counted else None,
        unit=counted.unit if counted else None,
        exact=solution.result.exact,
        too_early=solution.result.too_early,
        groups=groups,
        shared=Receipts(**tally.receipts(between, ())) if any(between.values()) else None,
        total=total,
    )


def dividing_tags(model: Model) -> list[str]:
    """Those on which projects differ, the most telling first.

    That is one by which pots or rules share the money out, and then a district before a yes or no.
    """
    sizes = {tag: len({one.tags.get(tag) for one in model.projects}) for tag in _tags(model)}
    dividing = [tag for tag, size in sizes.items() if size > 1]
    sharing = _sharing_tags(model)
    return sorted(
        dividing, key=lambda tag: (sizes[tag] > _READABLE, tag not in sharing, sizes[tag] == 2)
    )


def _sharing_tags(model: Model) -> set[str]:
    """Those with a pot or a rule for two or more of their values."""
    pots = [pot for resource in model.resources for pot in resource.pots]
    rules = [rule for rule in model.rules if isinstance(rule, SpendRule | CountRule)]
    selections: list[Selection] = [*pots, *rules]
    named = {pair for each in selections for pair in (each.tags or {}).items()}
    return {tag for tag, count in Counter(tag for tag, _ in named).items() if count > 1}


def default_tag(model: Model) -> str | None:
    return next(iter(dividing_tags(model)), None)


def resource_of(model: Model, key: str | None) -> Resource | None:
    """The one named, or else the first, if there is any."""
    resources = model.catalog.resources
    if key is not None and key not in resources:
        known = in_words(list(resources)) or "none"
        raise InvalidInputError(
            Flaw("resource", f"there is no resource {key!r}; the model has {known}")
        )
    return next(iter(model.resources), None) if key is None else resources[key]


def _tags(model: Model) -> list[str]:
    return list(dict.fromkeys(tag for project in model.projects for tag in project.tags))


def _members(model: Model, tag: str) -> dict[str | None, set[str]]:
    if tag not in (tags := _tags(model)):
        cause = f"no project has the tag {tag!r}; the model has {in_words(tags) or 'none'}"
        raise InvalidInputError(Flaw("tag", cause))
    members = defaultdict(set)
    for project in model.projects:
        members[project.tags.get(tag)].add(project.id)
    return members


class _Tally:
    """Adds up a group's items in the portfolios of a solution, and in two more."""

    def __init__(
        self,
        solution: Solution,
        resource: Resource | None,
        recommended: PlanOrIds,
        own: PlanOrIds | None,
    ) -> None:
        self._items = items = solution.formulation.items
        self._projects, self._resource = solution.model.catalog.projects, resource
        self._portfolios = bits = items.unpack(solution.portfolios)
        self._varies = items.flags(np.bitwise_or.reduce(bits ^ bits[0], keepdims=True))[0]
        self._bytes = np.ascontiguousarray(rpm.to_bytes(bits, len(items)).T)
        self._recommended = self._select(recommended)
        self._listed = None if own is None else self._select(own)

    def terms(self, projects: Collection[str]) -> Terms:
        variables: list[PortfolioVariable] = (
            [Spending(self._resource.id, frozenset(projects))]
            if self._resource
            else [Funded(key) for key in projects]
        )
        return dict(self._items.expand(at_most(dict.fromkeys(variables, ONE), ZERO)).terms)

    def receipts(self, terms: Terms, projects: Collection[str]) -> dict[str, Any]:
        def received(held: rpm.Flags) -> Fraction:
            return sum((amount for item, amount in terms.items() if held[item]), ZERO)

        least, most = map(received, self._extremes(terms))
        recommended = received(self._recommended)
        own = None if self._listed is None else received(self._listed)
        return {
            "requested": float(sum(map(self._request, projects))),
            "sure_to_get": float(least),
            "may_get": float(most),
            "recommended": float(recommended),
            "listed": None if own is None else float(own),
            "change": None if own is None else float(recommended - own),
        }

    def _extremes(self, terms: Terms) -> rpm.Flags:
        """The portfolios with the least and the greatest sum, which is then added up exactly."""
        sums = np.zeros(len(self._portfolios))
        for item in filter(self._varies.__getitem__, terms):
            rpm.checkpoint()
            sums += (self._bytes[item // 8] >> (7 - item % 8) & 1) * float(terms[item])
        return self._items.flags(self._portfolios[[sums.argmin(), sums.argmax()]])

    def _request(self, key: str) -> Fraction:
        if (resource := self._resource) is None:
            return ONE
        alternatives = self._projects[key].alternatives.values()
        return max(resource.counted(own.costs[resource.id]) for own in alternatives)

    def _select(self, given: PlanOrIds) -> rpm.Flags:
        """What a project costs over all periods does not depend on its start."""
        plan = as_plan(given)
        options: Plan = {
            key: {"option": one["option"]} for key, one in plan.items() if "option" in one
        }
        return self._items.select(plan, options)


class _Limits:
    def __init__(self, model: Model, resource: Resource | None) -> None:
        self._catalog = catalog = model.catalog
        self._resource = resource
        self._rules: dict[frozenset[str], list[SpendRule | CountRule]] = defaultdict(list)
        for rule in model.rules:
            if isinstance(rule, SpendRule | CountRule):
                self._rules[frozenset(rule.members(catalog.projects))].append(rule)
        self._payees: list[set[str]] = [set() for _ in resource.pots] if resource else []
        """For each pot, the projects that have some spending which it may pay."""
        if resource and resource.pots:
            eligibility = Eligibility(resource, catalog)
            for key in catalog.projects:
                for outlay in eligibility.possible_outlays(key):
                    for pot in outlay.payers:
                        self._payees[pot].add(key)

    def of(self, projects: set[str]) -> GroupLimit:
        resource, rules = self._resource, self._rules.get(frozenset(projects), [])
        texts = [rule.describe(self._catalog) for rule in rules]
        bounding = list(filter(self._is_in_these_units, rules))
        ceilings = [rule.max for rule in bounding if rule.max is not None]
        earmarked = None
        if resource and resource.pots:
            pots = zip(resource.pots, self._payees, strict=True)
            payers = [(pot, payees <= projects) for pot, payees in pots if payees & projects]
            if own := [pot for pot, is_own in payers if is_own]:
                earmarked = float(sum(exact(pot.budget) for pot in own))
                texts += [pot.describe(resource, self._catalog.project_label) for pot in own]
            if (most := float(sum(exact(pot.budget) for pot, _ in payers))) < resource.budget:
                ceilings.append(most)
                texts.append(f"The pots that may pay for it hold {resource.format(most)} in all")
        return GroupLimit(
            floor=max((rule.min for rule in bounding if rule.min is not None), default=None),
            ceiling=min(ceilings, default=None),
            earmarked=earmarked,
            texts=texts,
        )

    def _is_in_these_units(self, rule: SpendRule | CountRule) -> bool:
        counts = rule.resource if isinstance(rule, SpendRule) else None
        return counts == (self._resource.id if self._resource else None)
