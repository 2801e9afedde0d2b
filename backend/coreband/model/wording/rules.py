"""Rules and budgets in plain words."""

from collections.abc import Callable
from functools import partial

from coreband.model import rules
from coreband.model.decision import Model, Resource
from coreband.model.fields import Quantity, ends_of
from coreband.model.wording.phrases import (
    bounds,
    capitalised,
    format_amount,
    format_number,
    label_of,
    listed,
    weighted_sum,
)


def describe_budget(resource: Resource) -> str:
    """A budget as in "Budget of €3 M" or "Budget of 40 days for Crew time"."""
    amount = format_amount(resource.budget, resource.unit, rounded=False)
    if resource.label.lower() in {"budget", "cost", "costs"}:
        return f"Budget of {amount}"
    return f"Budget of {amount} for {resource.label}"


def describe_rule(rule: rules.Rule, model: Model) -> str:
    """A rule as in "At least 3 projects with region North"."""
    match rule:
        case rules.ForceRule():
            verb = "must be funded" if rule.kind == "include" else "must not be funded"
            return f"{label_of(rule.project, model.projects)} {verb}"
        case rules.RequiresRule():
            needs = _names(rule.needs, model)
            return f"{label_of(rule.project, model.projects)} only together with {needs}"
        case rules.CountRule():
            return capitalised(_count(rule, model))
        case rules.SpendRule():
            return _spend(rule, model)
        case rules.LinearRule():
            total = weighted_sum(rule.terms, model.projects)
            return f"Counting funded projects, {total} comes to {bounds(rule)}"
        case rules.SynergyRule():
            return _synergy(rule, model)


def _synergy(rule: rules.SynergyRule, model: Model) -> str:
    units = {resource.id: resource.unit for resource in model.resources}
    effects = [
        _shift(cost, ("cost", "save"), partial(format_amount, unit=units.get(key), rounded=False))
        + (f" in {label_of(key, model.resources)}" if len(units) > 1 else "")
        for key, cost in rule.costs.items()
    ]
    effects += [
        f"{_shift(score, ('score', 'lose'), format_number)} on {label_of(key, model.criteria)}"
        for key, score in rule.scores.items()
    ]
    return f"Together, {_names(rule.projects, model)} {listed(effects) or 'change nothing'}"


def _shift(amount: Quantity, verbs: tuple[str, str], show: Callable[[float], str]) -> str:
    """A change as in "cost €5,000 more" or "save €1,000 to €2,000"."""
    low, high = ends_of(amount)
    falls = low < 0 and high <= 0
    figures = " to ".join(dict.fromkeys(map(show, (-high, -low) if falls else (low, high))))
    return f"{verbs[1]} {figures}" if falls else f"{verbs[0]} {figures} more"


def _count(rule: rules.CountRule, model: Model) -> str:
    if rule.projects is not None:
        return f"{bounds(rule)} of {_names(rule.projects, model)}"
    last = rule.min if rule.max is None else rule.max
    return f"{bounds(rule)} {'project' if last == 1 else 'projects'}{_with_tags(rule)}"


def _spend(rule: rules.SpendRule, model: Model) -> str:
    resource = next((each for each in model.resources if each.id == rule.resource), None)
    unit = resource.unit if resource else None
    amount = bounds(rule, lambda end: format_amount(end, unit, rounded=False))
    if not unit or len(model.resources) > 1:
        amount += f" of {label_of(rule.resource, model.resources)}"
    if rule.projects is not None:
        return f"Spend {amount} on {_names(rule.projects, model)}"
    return (
        f"Spend {amount} on projects{_with_tags(rule)}" if rule.tags else f"Spend {amount} in all"
    )


def _names(project_ids: list[str], model: Model) -> str:
    labels = {project.id: project.label for project in model.projects}
    return listed([labels.get(key, key) for key in project_ids]) or "no project"


def _with_tags(rule: rules.GroupRule) -> str:
    tags = [f"{tag} {value}" for tag, value in (rule.tags or {}).items()]
    return f" with {listed(tags)}" if tags else ""
