"""The few projects that most deserve the room's time, and what settling the rest can lose."""

from collections.abc import Callable

import numpy as np
from pydantic import BaseModel, Field

from coreband.errors import Flaw, InvalidInputError
from coreband.model.arguments import require
from coreband.model.changes import AddRule
from coreband.model.schema.model import Model
from coreband.model.schema.rules import ForceRule, SettledRule
from coreband.model.solution.results import Solution
from coreband.rpm import api as rpm


class AgendaLoss(BaseModel):
    """How far the best portfolio that keeps to the settlements can fall behind the best of all."""

    size: int = Field(description="How many projects are left to discuss.")
    loss_found: float = Field(description="Some allowed weights and scores lose this much.")
    loss_at_most: float = Field(description="No allowed weights and scores lose more.")


class Agenda(AgendaLoss):
    """Losses are in the units of a portfolio's value. Options and starts are never settled."""

    discuss: list[str] = Field(description="The most deserving first.")
    fund: list[str]
    drop: list[str]
    exact: bool = Field(description="The two bounds on the loss meet.")
    value: float | None = Field(
        description="For shares: the minimax regret portfolio's mid value. Null unless above 0."
    )
    curve: list[AgendaLoss] = Field(description="From size 0 to somewhat beyond this one.")
    change: AddRule | None = Field(
        description="Settles the others, as the room's choice. Null if no project is open."
    )


def draw_agenda(
    solution: Solution,
    size: int,
    *,
    time_limit: float = 10,
    cancelled: Callable[[], bool] | None = None,
) -> Agenda:
    """At most `size` projects to discuss. The others go as in the minimax regret portfolio.

    The solution may be an estimate. Both bounds on the loss hold however short `time_limit` is.
    """
    require(solution, Solution, "solution")
    if size < 0:
        raise InvalidInputError(Flaw("size", "must be 0 or more"))
    effort = rpm.start(time_limit, threads=1, cancelled=cancelled)
    solution.formulation.weights.find_points(effort.untimed())
    formulation, result = solution.formulation, solution.result
    items, anchor = formulation.items, result.minimax_regret
    problem = rpm.with_binding_pots(formulation.problem, effort.share(0.1))
    held = items.select(anchor.projects, anchor.plan)
    proven = np.flatnonzero(
        [
            one.proven and one.status == ("core" if one.id in anchor.plan else "exterior")
            for one in result.projects
        ]
    )
    feasible = rpm.FeasibleSet(problem, held, items.scores_from).settling(proven)
    contested = np.argsort([abs(one.core_index - 0.5) for one in result.projects], kind="stable")
    candidates = contested[feasible.problem.forced[contested] == rpm.FREE]
    opened, bounds = rpm.draw_up(
        feasible,
        candidates,
        size,
        regret=anchor.regret,
        listed=items.unpack(solution.portfolios) if result.exact else None,
        effort=effort,
    )
    curve = [AgendaLoss(size=at, loss_found=low, loss_at_most=high) for at, low, high in bounds]
    loss = next(each for each in curve if each.size == len(opened))
    discuss = [result.projects[position].id for position in opened]
    others = [each.id for each in result.projects if each.id not in discuss]
    value = rpm.mid_value(problem, held)
    agenda = Agenda(
        **dict(loss),
        discuss=discuss,
        fund=[key for key in others if key in anchor.plan],
        drop=[key for key in others if key not in anchor.plan],
        exact=loss.loss_found == loss.loss_at_most,
        value=value if value > 0 else None,
        curve=curve,
        change=None,
    )
    if len(candidates):
        settles = len(opened) < len(candidates)
        rule = (
            _rule(solution.model, agenda)
            if settles
            else SettledRule(kind="settled", discuss=discuss)
        )
        agenda.change = AddRule(kind="add_rule", rule=rule)
    return agenda


def _rule(model: Model, agenda: Agenda) -> SettledRule:
    """The rule that settles all but the agenda.

    It names the proven projects too, since their proofs do not carry over to fewer portfolios. It
    leaves out any that another rule already forces, so that each keeps its own reason.
    """
    forcing = (rule for rule in model.rules if isinstance(rule, ForceRule))
    held = model.chosen | {
        one.project for one in forcing if one.kind == "include" or not one.option
    }
    return SettledRule(
        kind="settled",
        fund=[key for key in agenda.fund if key not in held],
        drop=[key for key in agenda.drop if key not in held],
        discuss=agenda.discuss,
        loss_at_most=agenda.loss_at_most / agenda.value if agenda.value else None,
    )
