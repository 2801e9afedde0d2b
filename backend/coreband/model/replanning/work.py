"""Which work has started, what it has spent, and what it still costs."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from hashlib import blake2s

from coreband.errors import Flaw, InvalidInputError
from coreband.model.replanning.schemas import Work, WorkState
from coreband.model.schema.fields import ends_of
from coreband.model.schema.kinds import ZERO
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, open_starts
from coreband.model.schema.projects import (
    Profile,
    Project,
    TimedCost,
    by_period,
    cost_ends,
    duration,
)
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import ForceRule
from coreband.model.wording import counted

REASONS: dict[WorkState, str] = {"started": "Under way", "finished": "Finished"}


@dataclass(frozen=True)
class Begun:
    """A project that is started or finished."""

    project: Project
    state: WorkState
    option: str | None
    start: int | None
    """The position of the period that its spending began in, if the plan tells."""
    to_complete: dict[str, TimedCost]

    def rule(self) -> ForceRule:
        return ForceRule(
            kind="include",
            id=_rule_id(self.project.id, self.state),
            project=self.project.id,
            option=self.option,
            reason=REASONS[self.state],
        )

    def spent(self, resource: Resource, now: int | None) -> Fraction:
        """What it has taken from a resource. `now` is None in a model without periods.

        With periods, that is what was planned before now. Without, it is its cost less the rest.
        """
        cost = self.project.alternatives[self.option].costs[resource.id]
        if self.state == "finished":
            return resource.counted(cost)
        if now is None:
            rest = resource.counted(self.to_complete[resource.id])
            return max(resource.counted(cost) - rest, ZERO)
        return sum(map(resource.counted, by_period(cost)[: _elapsed(self.start, now)]), ZERO)


def marked_work(model: Model) -> dict[str, WorkState]:
    """The projects that are marked as begun. Marks are rules, so they follow Undo and what-ifs."""
    return {
        rule.project: state
        for rule in model.rules
        for state in REASONS
        if isinstance(rule, ForceRule) and rule.id == _rule_id(rule.project, state)
    }


def finished_work(model: Model) -> set[str]:
    """The finished projects. They stay in the model at no cost, and need no funding."""
    return {key for key, state in marked_work(model).items() if state == "finished"}


def begun_work(model: Model, approved: Plan, reported: list[Work], now: int) -> dict[str, Begun]:
    """In the model's order. Raises InvalidInputError with every flaw in what is reported."""
    marked, said = marked_work(model), {each.project: each for each in reported}
    if flaws := list(_flaws(model, approved, reported, now)):
        raise InvalidInputError(*flaws)
    begun = {}
    for project in model.projects:
        key, entry = project.id, approved.get(project.id, {})
        work = said.get(key)
        option = _option_of(project, entry, work)
        if option not in project.alternatives:
            continue
        own = project.alternatives[option]
        starts = open_starts(project, own, model.periods)
        start = starts[0] if key in marked else planned_start(model, project, option, entry)
        state = work.state if work else _as_planned(marked.get(key), start, duration(own), now)
        if state == "not_started":
            continue
        costs: dict[str, TimedCost] = dict.fromkeys(own.costs, 0.0)
        if state == "finished":
            start = starts[0] if start is None else start
        else:
            gone, room = _elapsed(start, now), len(model.periods) - now
            costs = {name: within(_after(cost, gone), room) for name, cost in own.costs.items()}
            costs |= work.to_complete if work else {}
        begun[key] = Begun(project, state, option, start, costs)
    return begun


def planned_start(
    model: Model, project: Project, option: str | None, entry: PlanEntry
) -> int | None:
    """The position of the approved start, if that is still open to the project."""
    starts = open_starts(project, project.alternatives[option], model.periods)
    return next(
        (at for at in starts if model.periods and model.periods[at] == entry.get("start")), None
    )


def within(cost: TimedCost, periods: int) -> TimedCost:
    """What would fall after so many periods falls in the last of them."""
    if not isinstance(cost, Profile) or len(cost.profile) <= periods:
        return cost
    low, high = cost_ends(Profile(profile=cost.profile[periods - 1 :]))
    return Profile(profile=[*cost.profile[: periods - 1], low if low == high else (low, high)])


def _rule_id(project: str, state: WorkState) -> str:
    return f"{state}-{blake2s(project.encode(), digest_size=8).hexdigest()}"


def _elapsed(start: int | None, now: int) -> int:
    return 0 if start is None else max(now - start, 0)


def _after(cost: TimedCost, periods: int) -> TimedCost:
    if not periods:
        return cost
    rest = by_period(cost)[periods:]
    return Profile(profile=rest) if rest else 0.0


def _option_of(project: Project, entry: PlanEntry, work: Work | None) -> str | None:
    if work and work.option is not None:
        return work.option
    return next(iter(project.alternatives)) if len(project.options) < 2 else entry.get("option")


def _as_planned(marked: WorkState | None, start: int | None, length: int, now: int) -> WorkState:
    if marked == "finished" or _elapsed(start, now) >= length:
        return "finished"
    return marked or ("started" if _elapsed(start, now) else "not_started")


def _flaws(model: Model, approved: Plan, reported: list[Work], now: int) -> Iterator[Flaw]:
    catalog, marked, seen = model.catalog, marked_work(model), set()
    for place, work in enumerate(reported):
        at, key = f"work[{place}]", work.project
        if (project := catalog.projects.get(key)) is None:
            yield Flaw(f"{at}.project", f"there is no project {key!r}")
            continue
        if key in seen:
            yield Flaw(f"{at}.project", f"{key!r} is listed twice")
        seen.add(key)
        if key in marked and work.state not in {marked[key], "finished"}:
            cause = f"is marked as {marked[key]} already; go back to the phase before that"
            yield Flaw(f"{at}.state", f"{project.label} {cause}")
        option = _option_of(project, approved.get(key, {}), work)
        if work.state != "not_started" and option not in project.alternatives:
            yield Flaw(f"{at}.option", project.options_allowed())
        if work.to_complete and work.state != "started":
            yield Flaw(f"{at}.to_complete", "is only for work that is started and not finished")
        for name, cost in work.to_complete.items():
            if wrong := _flaw_in_cost(model, name, cost, now):
                yield Flaw(f"{at}.to_complete.{name}", f"for {project.label}, {wrong}")


def _flaw_in_cost(model: Model, resource: str, cost: TimedCost, now: int) -> str | None:
    if (known := model.catalog.resources.get(resource)) is None:
        return f"there is no resource {resource!r}"
    if known.pots and any(ends_of(part)[0] < 0 for part in by_period(cost)):
        return "it must be 0 or more, since the resource has pots"
    if not isinstance(cost, Profile):
        return None
    if not model.periods:
        return "it is a profile, and the model has no periods"
    if now + len(cost.profile) > len(model.periods):
        length = counted(len(cost.profile), "period")
        return f"it lasts {length} from {model.periods[now]}, so it would pass {model.periods[-1]}"
    return None
