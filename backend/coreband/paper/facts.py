"""All that a paper rests on. Both formats, and the server and the library, start from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from coreband.caching import cached_property
from coreband.model.advice import Robustness, ZeroCheck
from coreband.model.formulation import formulate
from coreband.model.formulation.funding import Financing, funding_of
from coreband.model.group.votes import VoteRecord
from coreband.model.replanning.work import finished_work
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry
from coreband.model.schema.projects import Alternative, Project
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import ForceRule, GroupRule, Rule, SettledRule, SynergyRule
from coreband.model.solution.assessment import Assessment
from coreband.model.solution.costs import bought_by, open_alternatives, total_cost
from coreband.model.solution.results import ProjectResult, Result
from coreband.paper.cover import Cover
from coreband.paper.findings import Findings

Start = Literal["maximin", "minimax_regret", "list", "compromise"]


class ProjectFacts(NamedTuple):
    project: Project
    standing: ProjectResult
    planned: PlanEntry | None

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


class Signature(NamedTuple):
    author: str
    at: datetime
    assessment: Assessment | None


class Decided(NamedTuple):
    """A decision that people have made, signed off or not."""

    start: Start
    started_from: Plan
    reasons: Mapping[str, str | None]
    """By project, for each override."""
    note: str | None
    signature: Signature | None


@dataclass(frozen=True)
class Facts:
    title: str
    made_at: datetime
    model: Model
    result: Result
    plan: Plan
    """The decision's, or else that of minimax regret."""
    cover: Cover
    logo: bytes | None
    findings: Findings | None
    """None if they could not be had."""
    listed: Plan | None = None
    list_substitutions: str | None = None
    """What the list names that this model lacks, as a sentence."""
    list_origin: str | None = None
    decided: Decided | None = None
    settled_in: Mapping[str, int] | None = None
    """In a session, the phase since which each settled project has been so."""
    votes: Sequence[VoteRecord] = ()
    """In a session, those whose outcome stands."""
    notices: Sequence[str] = ()
    """What a reader must know before anything else."""
    robustness: Robustness | None = None
    zero: ZeroCheck | None = None
    """Like `robustness`, it is None unless someone has had it computed."""

    @cached_property
    def projects(self) -> dict[str, ProjectFacts]:
        """By id, the highest core index first, unless it is too early to say."""
        ranked = list(zip(self.model.projects, self.result.projects, strict=True))
        if not self.result.too_early:
            ranked.sort(key=lambda pair: -pair[1].core_index)
        return {
            own.id: ProjectFacts(own, standing, self.plan.get(own.id)) for own, standing in ranked
        }

    @cached_property
    def finished(self) -> set[str]:
        return finished_work(self.model)

    @cached_property
    def candidates(self) -> list[ProjectFacts]:
        return [each for key, each in self.projects.items() if key not in self.finished]

    @cached_property
    def funded(self) -> list[ProjectFacts]:
        return [each for each in self.candidates if each.chosen]

    @cached_property
    def bought(self) -> list[Alternative | SynergyRule]:
        return bought_by(self.model, self.plan)

    @cached_property
    def funding(self) -> list[Financing]:
        return funding_of(self.model, self.plan)

    @cached_property
    def broken(self) -> list[str]:
        return formulate(self.model).broken_by(self.plan) if self.decided else []

    @cached_property
    def rules(self) -> list[Rule]:
        """The rules that narrow the choice, except the room's own decisions and finished work.

        A group's minimum comes first, then its other limits, then the rest. Within each, the latest
        comes first.
        """

        def narrows(rule: Rule) -> bool:
            if isinstance(rule, ForceRule):
                return not rule.decided and rule.project not in self.finished
            return not isinstance(rule, SettledRule | SynergyRule)

        def rank(rule: Rule) -> int:
            if not isinstance(rule, GroupRule):
                return 2
            return 1 if rule.min is None else 0

        return sorted(filter(narrows, reversed(self.model.rules)), key=rank)

    @property
    def assessment(self) -> Assessment | None:
        """A sign-off has its own on record."""
        if self.decided and self.decided.signature:
            return self.decided.signature.assessment
        return self.findings.assessment if self.findings else None

    @property
    def subject(self) -> str:
        return "decision" if self.decided else "recommendation"

    @property
    def funded_title(self) -> str:
        """Nothing reads as funded while it is only recommended."""
        return "Funded" if self.decided else "Recommended"

    @cached_property
    def still_to_do(self) -> Plan:
        return self.unfinished(self.plan)

    @cached_property
    def departs_from_the_list(self) -> bool:
        return self.listed is not None and self.unfinished(self.listed) != self.still_to_do

    def unfinished(self, plan: Plan) -> Plan:
        return {key: entry for key, entry in plan.items() if key not in self.finished}

    @property
    def money(self) -> Resource | None:
        """The first resource. It stands for cost wherever the paper has room for only one."""
        return next(iter(self.model.resources), None)

    def cost_of(self, key: str, entry: PlanEntry) -> float:
        own = self.projects[key].project.alternatives[entry.get("option")]
        return total_cost([own], self.money).counted if self.money else 0.0

    def dearest_first(self, plan: Plan) -> Plan:
        return dict(sorted(plan.items(), key=lambda pair: -self.cost_of(*pair)))
