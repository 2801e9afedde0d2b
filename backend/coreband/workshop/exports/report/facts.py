"""What a report says, read from one snapshot of a session."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from coreband.model.formulation import formulate
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import SynergyRule
from coreband.model.solution.costs import Total, cost_by_status, has_cost_ranges, synergies_among
from coreband.model.solution.results import ProjectResult, Result, Status
from coreband.store.columns import now
from coreband.store.tables import PhaseRow, State
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.schemas import Choice, DecisionRecord
from coreband.workshop.decisions.service import decision_response
from coreband.workshop.phases.comparisons import settled_since
from coreband.workshop.phases.outlines import settlement
from coreband.workshop.phases.schemas import Settlement, Wording
from coreband.workshop.phases.tree import PhaseTree, has_result
from coreband.workshop.portfolios.schemas import DecisionRule

DEFAULT_RULE: DecisionRule = "minimax_regret"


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


class Entry(NamedTuple):
    project: Project
    standing: ProjectResult
    settled_in: int | None
    chosen: bool
    """By the decision, or by the default rule while there is none."""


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
    entries: list[Entry]
    """The highest core index first."""
    choice: Choice | None
    """The decision, if it rests on this phase."""
    decided_in: int | None
    broken: list[str]
    signature: DecisionRecord | None
    record: list[DecisionRecord]
    labels: dict[int, dict[str, str]]
    """The projects' names in each phase that was signed off."""

    @property
    def phase(self) -> Stage:
        return self.line[-1]

    @property
    def rule(self) -> DecisionRule:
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

    def has_ranges(self, resource: Resource) -> bool:
        return has_cost_ranges(self.model, resource)

    def total(self, status: Status, resource: Resource) -> Total:
        return cost_by_status(self.model, self.result, resource)[status]

    def entry(self, project_id: str) -> Entry:
        return next(entry for entry in self.entries if entry.project.id == project_id)


def gather(access: SessionAccess, number: int | None) -> Facts:
    with access.reading() as (db, session):
        tree, decision = PhaseTree(db, session.id), decision_response(db, session)
        phase = tree.get(session.current if number is None else number)
        model, result = tree.model(phase), tree.result(phase)
        decided_in = decision.choice.phase if decision.choice else None
        choice = decision.choice if decided_in == phase.number else None
        on_line = {each.number for each in tree.lineage(phase.number)}
        facts = Facts(
            name=session.name,
            made_at=now(),
            asked=number,
            current=session.current,
            model=model,
            result=result,
            line=[_stage(tree, each) for each in tree if each.number in on_line],
            aside=[_stage(tree, each) for each in tree if each.number not in on_line],
            entries=_entries(tree, phase, set((choice or getattr(result, DEFAULT_RULE)).projects)),
            choice=choice,
            decided_in=decided_in,
            broken=[],
            signature=decision.record[-1] if choice and decision.signed_off else None,
            record=decision.record,
            labels={
                number: {each.id: each.label for each in tree.model(tree.get(number)).projects}
                for number in {entry.choice.phase for entry in decision.record}
            },
        )
    return replace(facts, broken=formulate(model).broken_by(choice.plan)) if choice else facts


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


def _entries(tree: PhaseTree, phase: PhaseRow, chosen: set[str]) -> list[Entry]:
    since = {key: settler.number for key, settler in settled_since(tree, phase.number).items()}
    pairs = zip(tree.model(phase).projects, tree.result(phase).projects, strict=True)
    entries = (
        Entry(each, standing, since.get(each.id), each.id in chosen) for each, standing in pairs
    )
    return sorted(entries, key=lambda entry: -entry.standing.core_index)
