"""The decision that is left, once some of an approved plan has been carried out."""

from collections.abc import Iterator, Mapping

from coreband.errors import Flaw, InvalidInputError
from coreband.model.changes import with_ids
from coreband.model.replanning.money import Ledger
from coreband.model.replanning.schemas import MoneyLeft, Remainder, StatusReport, Work
from coreband.model.replanning.work import Begun, begun_work, within
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, open_starts
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import (
    ForceRule,
    RequiresRule,
    Rule,
    SettledRule,
    SpendRule,
    SynergyRule,
)
from coreband.model.wording import capitalised, listed, plural


def remainder_of(model: Model, approved: Plan, report: StatusReport) -> tuple[Model, Remainder]:
    """The model from now on. Raises InvalidInputError for a report that does not fit it.

    Finished work stays in it at no cost, so that counts and synergies still see it.
    """
    if report.now is not None and report.now not in model.periods:
        known = listed(model.periods) or "none"
        raise InvalidInputError(
            Flaw("now", f"there is no period {report.now!r}; the model has {known}")
        )
    now = 0 if report.now is None else model.periods.index(report.now)
    periods, begun = model.periods[now:], begun_work(model, approved, report.work, now)
    ledger = Ledger(model, approved, begun, now)
    resources = ledger.resources(report.left)
    rules = [kept for rule in model.rules if (kept := _rest_of(rule, begun, ledger))]
    rules += [work.rule() for work in begun.values()]
    waiting = _Waiting(periods, rules)
    projects = [
        _under_way(begun[each.id]) if each.id in begun else waiting.from_now(each)
        for each in model.projects
    ]
    parts = {"periods": periods, "resources": resources, "projects": projects}
    rest = with_ids(Model(**dict(model) | parts | {"rules": [*rules, *waiting.exclusions]}))
    return rest, Remainder(
        now=next(iter(periods), None),
        work=[
            Work(
                project=key,
                state=work.state,
                option=work.option,
                to_complete=work.to_complete if work.state == "started" else {},
            )
            for key, work in begun.items()
        ],
        left=[left for each in resources for left in _money_in(each)],
        notes=[*_lapsed(model, rest), *waiting.notes, *_reworded(model, rest)],
    )


def _money_in(resource: Resource) -> list[MoneyLeft]:
    pots = [MoneyLeft(resource=resource.id, pot=pot.id, budget=pot.budget) for pot in resource.pots]
    return pots or [MoneyLeft(resource=resource.id, budget=resource.budget)]


def _under_way(work: Begun) -> Project:
    """Its other options go, and with no `starts` it starts in the first period, which is now."""
    project = work.project.with_alternative(work.option, costs=work.to_complete)
    options = [each for each in project.options if each.id == work.option]
    return project.model_copy(update={"options": options, "starts": None})


def _rest_of(rule: Rule, begun: Mapping[str, Begun], ledger: Ledger) -> Rule | None:
    """A rule as it applies from now on, or None if it no longer does."""
    match rule:
        case ForceRule() if rule.project in begun:
            return None
        case SettledRule():  # It only saved one meeting's time, and binds no later one.
            return None
        case RequiresRule(finished=True) if rule.project in begun:
            return rule.model_copy(update={"finished": False})
        case RequiresRule(finished=True):
            needs = [key for key in rule.needs if key not in begun or begun[key].state == "started"]
            return rule.model_copy(update={"needs": needs}) if needs else None
        case SpendRule():
            return ledger.rest_of_rule(rule)
        case SynergyRule() if ledger.is_paid(rule):
            return rule.model_copy(update={"costs": {}})
    return rule


class _Waiting:
    """The projects that have not started, and the rules that keep out those that no longer can."""

    def __init__(self, periods: list[str], rules: list[Rule]) -> None:
        self._periods = periods
        forced = [rule for rule in rules if isinstance(rule, ForceRule)]
        self._excluded = {(each.project, each.option) for each in forced if each.kind == "exclude"}
        self._included = {(each.project, each.option) for each in forced if each.kind == "include"}
        requires = [rule for rule in rules if isinstance(rule, RequiresRule)]
        needed = {project for project, _ in self._included}
        newest = set(needed)
        while newest:  # What a mandatory project needs is mandatory too.
            needs = {key for rule in requires if rule.project in newest for key in rule.needs}
            newest = needs - needed
            needed |= newest
        self._included |= {(project, None) for project in needed}
        self.exclusions: list[Rule] = []
        self.notes: list[str] = []

    def from_now(self, project: Project) -> Project:
        periods = self._periods
        if not periods:
            return project
        starts = [key for key in project.starts or () if key in periods]
        missed = project.starts is not None and not starts
        project = project.model_copy(update={"starts": starts or None})
        late = [
            option
            for option, own in project.alternatives.items()
            if not open_starts(project, own, periods)
        ]
        if missed and (project.id, None) not in self._included:
            self._exclude(project, None, "its last start has passed")
        elif late:
            for option in [None] if len(late) == len(project.alternatives) else late:
                self._exclude(project, option, f"it can no longer finish by {periods[-1]}")
        elif missed:
            self.notes.append(
                f"{project.label} must be funded and its last start has passed, so it starts in "
                f"{periods[0]}."
            )
        room = len(periods) - min(map(periods.index, starts), default=0)
        return project.with_each(
            "costs", lambda costs: {key: within(cost, room) for key, cost in costs.items()}
        )

    def _exclude(self, project: Project, option: str | None, why: str) -> None:
        name = project.label_with(option)
        if (project.id, option) in self._included:
            cause = f"{name} must be funded, but {why}. Mark it as started, or add a period first"
            raise InvalidInputError(Flaw("now", cause))
        if not self._excluded & {(project.id, option), (project.id, None)}:
            reason = capitalised(why)
            rule = ForceRule(kind="exclude", project=project.id, option=option, reason=reason)
            self.exclusions.append(rule)
            self.notes.append(f"{name} is forced out, since {why}.")


def _lapsed(before: Model, after: Model) -> Iterator[str]:
    for old, new in zip(before.resources, after.resources, strict=True):
        kept = {pot.id for pot in new.pots}
        if gone := [pot.label for pot in old.pots if pot.id not in kept]:
            named = f" for {old.label}" if len(before.resources) > 1 else ""
            yield f"The {plural(len(gone), 'pot')} {listed(gone)}{named} can no longer pay."


def _reworded(before: Model, after: Model) -> Iterator[str]:
    now = {rule.id: rule for rule in after.rules}
    for rule in before.rules:
        if rule.id and not isinstance(rule, ForceRule) and (rest := now.get(rule.id)) != rule:
            fate = f"becomes “{rest.describe(after.catalog)}”" if rest else "is met, and goes"
            yield f"“{rule.describe(before.catalog)}” {fate}."
