"""What a report says, read from one snapshot of a session."""

from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from coreband.caching import cached_property
from coreband.model.formulation import formulate
from coreband.model.formulation.funding import Financing, funding_of
from coreband.model.schema.fields import exact
from coreband.model.schema.kinds import ZERO
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, describe_entry
from coreband.model.schema.projects import Alternative, Project, duration
from coreband.model.schema.resources import Pot, Resource
from coreband.model.schema.rules import SynergyRule
from coreband.model.solution.costs import (
    Total,
    bought_by,
    cost_by_status,
    has_cost_ranges,
    open_alternatives,
    synergies_among,
)
from coreband.model.solution.results import ProjectResult, Result, Status
from coreband.model.solution.weight_outline import WeightOutline, weight_outline
from coreband.store.columns import now
from coreband.store.tables import PhaseRow, State
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.schemas import Choice, DecisionRecord, Origin, Override
from coreband.workshop.decisions.service import decision_response
from coreband.workshop.phases.comparisons import settled_since
from coreband.workshop.phases.outlines import settlement
from coreband.workshop.phases.schemas import Settlement, Wording
from coreband.workshop.phases.tree import PhaseTree, has_result
from coreband.workshop.portfolios.schemas import DecisionRule
from coreband.workshop.replanning.schemas import Replanning
from coreband.workshop.replanning.service import approved_plan, compared_with

DEFAULT_RULE: DecisionRule = "minimax_regret"
_MOST_IN_RUNNING_TEXT = 40


class Stage(NamedTuple):
    """A phase, as the report tells of it."""

    number: int
    parent: int | None
    label: str
    what_if: bool
    author: str
    created_at: datetime
    state: State
    wording: Wording
    result: Result | None
    settled: Settlement | None


class ProjectFacts(NamedTuple):
    project: Project
    standing: ProjectResult
    settled_in: int | None
    planned: PlanEntry | None
    """By the decision, or by the default rule while there is none."""

    @property
    def chosen(self) -> bool:
        return self.planned is not None

    @property
    def option(self) -> str | None:
        return (self.planned or {}).get("option")

    @property
    def label(self) -> str:
        return self.project.label_with(self.option)

    def priced(self, resource: Resource) -> Alternative:
        """Its chosen option. With none chosen, the dearest that is open, as in the totals."""
        if self.chosen:
            return self.project.alternatives[self.option]
        return open_alternatives(self.project, self.standing, resource)[-1]


@dataclass(frozen=True)
class Facts:
    name: str
    made_at: datetime
    asked: int | None
    """The phase's number, if the request named it."""
    current: int | None
    model: Model
    result: Result
    line: list[Stage]
    """From the first phase down to the one reported on."""
    aside: list[Stage]
    """What-ifs, and phases that were undone or came later."""
    entries: list[ProjectFacts]
    """The highest core index first."""
    choice: Choice | None
    """The decision, if it rests on this phase."""
    decided_in: int | None
    broken: list[str]
    signature: DecisionRecord | None
    record: list[DecisionRecord]
    projects_in: dict[int, dict[str, Project]]
    """Of this phase, and of each that was signed off."""
    funding: list[Financing]
    """Who pays for the chosen projects, with pots or periods."""
    replanning: Replanning | None
    """In a session that has an approved plan."""

    @property
    def phase(self) -> Stage:
        return self.line[-1]

    @property
    def rule(self) -> Origin:
        return self.choice.rule if self.choice else DEFAULT_RULE

    @property
    def synergies(self) -> list[SynergyRule]:
        """Those that the chosen projects bring about."""
        return synergies_among(
            self.model, (each.project.id for each in self.entries if each.chosen)
        )

    @property
    def unchecked(self) -> Choice | None:
        """A draft. Only a sign-off has its regret and dominance on record."""
        return None if self.signature else self.choice

    @cached_property
    def is_short(self) -> bool:
        """Whether the chosen projects are few enough to name in running text."""
        return sum(entry.chosen for entry in self.entries) <= _MOST_IN_RUNNING_TEXT

    @property
    def weights(self) -> WeightOutline:
        return weight_outline(self.model, self.result)

    @property
    def bought(self) -> list[Alternative | SynergyRule]:
        plan = {each.project.id: each.planned for each in self.entries if each.planned is not None}
        return bought_by(self.model, plan)

    @property
    def names(self) -> dict[str, str]:
        return {entry.project.id: entry.project.label for entry in self.entries}

    @property
    def unfinished(self) -> list[ProjectFacts]:
        """The chosen projects, without those that a re-plan takes as finished."""
        marked = self.replanning.marked if self.replanning else {}
        chosen = (entry for entry in self.entries if entry.chosen)
        return [entry for entry in chosen if marked.get(entry.project.id) != "finished"]

    def timeline(self, resource: Resource | None) -> list[tuple[ProjectFacts, list[float | None]]]:
        """The chosen projects by start, each with its cost in every period that it lasts."""
        periods, rows = self.model.periods, []
        for entry in self.unfinished:
            if entry.planned is not None:
                own = entry.project.alternatives[entry.option]
                start, length = periods.index(entry.planned["start"]), duration(own)
                amounts: list[float | None] = [None] * len(periods)
                amounts[start : start + length] = [0.0] * length
                if resource:
                    for period, amount in resource.spending(own, start).items():
                        amounts[period] = float(amount)
                rows.append((start, length, entry, amounts))
        return [(entry, amounts) for _, _, entry, amounts in sorted(rows, key=lambda row: row[:2])]

    def paid_by(self, funding: Financing, pot: str | None) -> list[tuple[ProjectFacts, float]]:
        """What a pot pays for each project over all periods, the most first."""
        amounts: dict[str, Fraction] = {}
        for each in funding.payments:
            if each.pot == pot:
                amounts[each.project] = amounts.get(each.project, ZERO) + exact(each.amount)
        ranked = sorted(amounts.items(), key=lambda pair: -pair[1])
        return [(self.entry(key), float(amount)) for key, amount in ranked]

    def payers(self, entry: ProjectFacts) -> list[str]:
        """The names of the pots that pay for a project."""
        return self._payers.get(entry.project.id, [])

    @cached_property
    def _payers(self) -> dict[str, list[str]]:
        payers: dict[str, list[str]] = {}
        for funding in self.funding:
            names = {pot.id: pot.name for pot in funding.pots}
            for key, pot in dict.fromkeys((each.project, each.pot) for each in funding.payments):
                if pot is not None:
                    payers.setdefault(key, []).append(names[pot])
        return payers

    def scope(self, pot: Pot) -> str:
        return pot.scope(lambda key: self.entry(key).project.label)

    def planned_name(self, choice: Choice, key: str) -> str:
        """As in "Cyber (Gold) from 2028"."""
        return describe_entry(self.projects_in[choice.phase][key], choice.plan.get(key, {}))

    def departure(self, choice: Choice, override: Override) -> tuple[str, str]:
        """What an override does to the rule's plan: "Changed", "Bronze instead of Gold"."""
        key = override.project
        before, after = choice.recommended_plan.get(key), choice.plan.get(key)
        if after is None:
            return "Removed", ""
        options = self.projects_in[choice.phase][key].alternatives

        option, start = after.get("option"), after.get("start")
        if before is None:
            terms = [option and options[option].label, start and f"from {start}"]
            return "Added", ", ".join(filter(None, terms))
        changes = []
        if option != before.get("option"):
            was = options[before.get("option")]
            changes.append(f"{options[option].label} instead of {was.label}")
        if start != before.get("start"):
            changes.append(f"starts in {start} instead of {before.get('start')}")
        return "Changed", ", ".join(changes)

    def has_ranges(self, resource: Resource) -> bool:
        return has_cost_ranges(self.model, resource)

    def total(self, status: Status, resource: Resource) -> Total:
        return cost_by_status(self.model, self.result, resource)[status]

    def entry(self, project_id: str) -> ProjectFacts:
        return next(entry for entry in self.entries if entry.project.id == project_id)


def gather(access: SessionAccess, number: int | None) -> Facts:
    with access.reading() as (db, session):
        tree, decision = PhaseTree(db, session.id), decision_response(db, session)
        phase = tree.get(session.current if number is None else number)
        model, result = tree.model(phase), tree.result(phase)
        decided_in = decision.choice.phase if decision.choice else None
        choice = decision.choice if decided_in == phase.number else None
        plan = (choice or getattr(result, DEFAULT_RULE)).plan
        on_line = {each.number for each in tree.lineage(phase.number)}
        approved = approved_plan(db, session)
        facts = Facts(
            name=session.name,
            made_at=now(),
            asked=number,
            current=session.current,
            model=model,
            result=result,
            line=[_stage(tree, each) for each in tree if each.number in on_line],
            aside=[_stage(tree, each) for each in tree if each.number not in on_line],
            entries=_entries(tree, phase, plan),
            choice=choice,
            decided_in=decided_in,
            broken=[],
            signature=decision.record[-1] if choice and decision.signed_off else None,
            record=decision.record,
            projects_in={
                number: tree.model(tree.get(number)).catalog.projects
                for number in {phase.number, *(entry.choice.phase for entry in decision.record)}
            },
            funding=[],
            replanning=compared_with(approved, tree, phase, choice) if approved else None,
        )
    broken = formulate(model).broken_by(plan) if choice else []
    return replace(facts, broken=broken, funding=funding_of(model, plan))


def _stage(tree: PhaseTree, phase: PhaseRow) -> Stage:
    result = tree.result(phase) if has_result(phase) else None
    return Stage(
        number=phase.number,
        parent=phase.parent,
        label=phase.label,
        what_if=phase.what_if,
        author=phase.author,
        created_at=phase.created_at,
        state=phase.state,
        wording=Wording.model_validate(phase.wording),
        result=result,
        settled=settlement(tree.latest_result(phase.parent), result) if result else None,
    )


def _entries(tree: PhaseTree, phase: PhaseRow, plan: Plan) -> list[ProjectFacts]:
    since = {key: settler.number for key, settler in settled_since(tree, phase.number).items()}
    pairs = zip(tree.model(phase).projects, tree.result(phase).projects, strict=True)
    entries = (
        ProjectFacts(each, standing, since.get(each.id), plan.get(each.id))
        for each, standing in pairs
    )
    return sorted(entries, key=lambda entry: -entry.standing.core_index)
