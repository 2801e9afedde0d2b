"""The case for and against one project, and what each outcome of a vote on it would do.

Funding is weighed against the best portfolio that drops the project, at the centre of the weight
set and the mid scores. A project that cannot be dropped is weighed against its cheapest option.
Of the portfolios that fund it, the one shown brings in the fewest other projects and is then
worth most, so that what it displaces is not hidden among unrelated swaps.
"""

from typing import Literal, NamedTuple

import numpy as np
from pydantic import BaseModel, Field

from coreband.errors import ConflictError, LimitError
from coreband.model.changes import AddRule, apply_changes
from coreband.model.effort import checkpoint
from coreband.model.formulation import Formulation, formulate
from coreband.model.formulation.infeasibility import explain_infeasibility
from coreband.model.group.merits import Merit, merits_of
from coreband.model.group.money_left import BudgetLeft, money_left
from coreband.model.group.questions import asked_in_vote, cost_in_words
from coreband.model.group.schemas import Vote
from coreband.model.group.votes import ballot, rule_for
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, describe_entry
from coreband.model.schema.projects import Project
from coreband.model.wording import listed
from coreband.rpm import api as rpm

_SECONDS = 4.0
_SECONDS_TO_FIT = 10.0


class Affected(BaseModel):
    project: str
    name: str = Field(description="With its option, and its start unless it is displaced.")
    cost: str | None = Field(description="In words.")


class Consequence(BaseModel):
    """What one outcome would do."""

    outcome: Literal["fund", "drop"]
    option: str | None
    label: str
    cost: str | None = Field(description="In words.")
    obstacle: str | None = Field(description="Why it does not fit, if it does not.")
    money: list[BudgetLeft] = Field(description="Afterwards, if it fits.")
    displaces: list[Affected] = Field(description="The dearest first.")
    changes: list[Affected] = Field(description="They take another option or start.")
    brings: list[Affected] = Field(description="The rules need them with it.")


class Case(BaseModel):
    money: list[BudgetLeft] = Field(description="Before the outcome.")
    outcomes: list[Consequence]
    exact: bool = Field(description="If not, time ran out and less may need to be displaced.")
    option: str | None = Field(description="The one that `strengths` and `weaknesses` speak of.")
    strengths: list[Merit]
    weaknesses: list[Merit]


def require_feasible(formulation: Formulation) -> None:
    """Raises ConflictError if no portfolio meets the budgets and rules."""
    effort = rpm.Effort().within(_SECONDS_TO_FIT)
    if rpm.feasible_portfolio(formulation.problem, effort) is None:
        raise explain_infeasibility(formulation, effort)


def case_for(model: Model, project_id: str) -> Case:
    formulation, project = formulate(model), model.catalog.projects[project_id]
    outcomes = {
        vote: _consequence(formulation, project, vote, label)
        for vote, label in ballot(asked_in_vote(model, project)).items()
        if vote.choice != "abstain"
    }

    def outlay(vote: Vote) -> float:
        own = project.alternatives.get(vote.option)
        return model.cost_share(own) if own and vote.choice == "fund" else -np.inf

    possible = sorted((vote for vote in outcomes if not outcomes[vote].obstacle), key=outlay)
    found, worth = _portfolios(formulation, project, possible), {}
    for vote, best in found.items():
        if vote.choice == "fund":
            worth[vote.option] = best.held @ formulation.problem.mid @ formulation.problem.centre
            _note_differences(model, project, outcomes[vote], found[possible[0]].plan, best.plan)
    option = max(worth, key=worth.__getitem__, default=next(iter(project.alternatives)))
    strengths, weaknesses = merits_of(formulation, project, option)
    return Case(
        money=money_left(formulation),
        outcomes=list(outcomes.values()),
        exact=all(best.proven for best in found.values()),
        option=option,
        strengths=strengths,
        weaknesses=weaknesses,
    )


def _consequence(formulation: Formulation, project: Project, vote: Vote, label: str) -> Consequence:
    """Whether it fits, and what it leaves."""
    checkpoint()
    change = AddRule(kind="add_rule", rule=rule_for(project.id, vote))
    model = apply_changes(formulation.model, [change])
    decided = formulate(model, formulation)
    funded = vote.choice == "fund"
    outcome = Consequence(
        outcome="fund" if funded else "drop",
        option=vote.option,
        label=label,
        cost=cost_in_words(model, project.alternatives[vote.option]) if funded else None,
        obstacle=None,
        money=[],
        displaces=[],
        changes=[],
        brings=[],
    )
    try:
        require_feasible(decided)
        outcome.money = money_left(decided)
    except ConflictError as conflict:
        others = [f"“{each.text}”" for each in conflict.culprits if each.id != model.rules[-1].id]
        outcome.obstacle = conflict.shortfall or f"It goes against {listed(others, most=3)}."
    return outcome


class _Best(NamedTuple):
    held: rpm.Flags
    plan: Plan
    proven: bool


def _portfolios(formulation: Formulation, project: Project, votes: list[Vote]) -> dict[Vote, _Best]:
    """A portfolio for each outcome that fits. The first outcome's is the best one.

    Each other outcome's brings in the fewest projects from outside that, and is then worth most.
    """
    problem, items, effort = formulation.problem, formulation.items, rpm.Effort().within(_SECONDS)
    values = problem.mid @ problem.centre
    found: dict[Vote, _Best] = {}
    for place, vote in enumerate(votes):
        checkpoint()
        forced = problem.forcing(items.of_project(project.id, vote.option), vote.choice == "fund")
        share = 1 / (len(votes) - place) if place else 2 / 3
        found[vote] = _best(formulation, forced.tightened() or forced, values, effort.share(share))
        if not place:
            # From now on, a project from outside it loses more than all the others can gain.
            outside = np.flatnonzero(~items.by_project(found[vote].held))
            values[outside] -= 3 * np.abs(values).sum() or 1.0
    return found


def _best(
    formulation: Formulation, problem: rpm.Problem, values: rpm.Floats, effort: rpm.Effort
) -> _Best:
    held = rpm.best_by_highs(problem, values, effort)[0] if len(problem.free) else None
    proven = not effort.spent()
    if held is None:
        held = rpm.feasible_portfolio(problem, rpm.Effort().within(_SECONDS_TO_FIT))
    if held is None:
        raise LimitError("The solver could not find a portfolio that meets the rules.")
    return _Best(held, formulation.items.plan_of(held), proven)


def _note_differences(
    model: Model, project: Project, outcome: Consequence, before: Plan, after: Plan
) -> None:
    projects = model.catalog.projects

    def affected(plan: Plan, keys: set[str]) -> list[Affected]:
        held = {
            key: projects[key].alternatives[entry.get("option")]
            for key, entry in plan.items()
            if key in keys and key != project.id
        }
        return [
            Affected(
                project=key,
                name=describe_entry(projects[key], plan[key])
                if key in after
                else projects[key].label_with(plan[key].get("option")),
                cost=cost_in_words(model, held[key]),
            )
            for key in sorted(held, key=lambda key: -model.cost_share(held[key]))
        ]

    def differs(key: str) -> bool:
        """With no delay loss, a start is no part of what a portfolio is."""
        same_option = before[key].get("option") == after[key].get("option")
        return before[key] != after[key] if model.delay_loss else not same_option

    outcome.displaces = affected(before, before.keys() - after.keys())
    outcome.brings = affected(after, after.keys() - before.keys())
    outcome.changes = affected(after, set(filter(differs, before.keys() & after.keys())))
