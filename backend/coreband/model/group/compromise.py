"""Whose weights lead where: what each view would fund and can lose, and their compromise."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from coreband.errors import ConflictError, Culprit, Flaw, InvalidInputError, LimitError
from coreband.model.arguments import require
from coreband.model.formulation import Formulation, WeightInformation, formulate
from coreband.model.formulation.infeasibility import explain_infeasibility
from coreband.model.formulation.weights import Inequalities
from coreband.model.group.siblings import Siblings
from coreband.model.schema.consistency import findings_in
from coreband.model.schema.fields import adapter_for
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanOrIds, as_plan
from coreband.model.schema.statements import View
from coreband.model.schema.validation import flaws_of, path_of
from coreband.rpm import api as rpm

USUAL_SECONDS = 2.0
_SECONDS_FOR_A_STEP = 1.5
"""For the views' own portfolios, and for the losses under one. Each usually takes a moment."""
_MOST_POINTS, _MOST_STEPS = 100_000, rpm.MOST_STEPS
"""For the extreme points of all the views together."""

Omission = Literal["excluded", "too_wide"]
"""Why a view is left out: the statements rule it out, or it has too many extreme points."""
Picks = dict[str, str | None]
"""By funded project: its option, if it has options."""


class Loss(BaseModel):
    """Bounds on the most by which a portfolio can fall behind the best one. Equal if proven."""

    at_least: float
    at_most: float


class ViewOutcome(BaseModel):
    funds: Picks = Field(
        description="The contested projects, with their options, in the portfolio that is best at "
        "the view's centre and mid scores."
    )
    funds_proven: bool = Field(description="If false, that is only the best portfolio found.")
    under_proposal: Loss | None
    under_compromise: Loss


class Compromise(BaseModel):
    """The portfolio whose largest loss in any view is least."""

    plan: Plan
    gap: float = Field(description="How much less another's largest loss may be. 0 when proven.")
    value: float = Field(description="Its value at mid scores and the mean of the views' centres.")
    under_compromise: Loss = Field(description="The largest in any view.")
    under_proposal: Loss | None
    contested: list[str] = Field(description="Where the views' own portfolios differ, most first.")
    views: list[ViewOutcome | Omission] = Field(description="In the order given.")


def find_compromise(
    model: Model,
    views: Sequence[Sequence[object]],
    proposed: PlanOrIds | None = None,
    *,
    time_limit: float = USUAL_SECONDS,
    cancelled: Callable[[], bool] | None = None,
) -> Compromise:
    """Each view is a list of statements, as in a model file. The model's own statements cut it.

    `proposed` is a list of ids or a plan. `time_limit` is for the search for the compromise.
    """
    require(model, Model, "model")
    checked, formulation = _checked(model, views), formulate(model)
    plan = None
    if proposed is not None:
        entries = as_plan(proposed)
        plan = formulation.packing.completed(entries, entries)
    return compare_views(formulation, checked, plan, time_limit=time_limit, cancelled=cancelled)


def compare_views(
    formulation: Formulation,
    views: Sequence[View],
    proposed: Plan | None,
    *,
    siblings: Siblings | None = None,
    earlier: Compromise | None = None,
    time_limit: float,
    cancelled: Callable[[], bool] | None = None,
) -> Compromise:
    """`earlier` is for the same model and views. With no time to improve on it, it stays."""
    effort = rpm.start(time_limit, threads=1, cancelled=cancelled).untimed()
    with effort.applied():
        regions = _points_of(formulation, views, siblings)
        problem = formulation.problem
    counted = [each for each in regions if not isinstance(each, str)]
    items = formulation.items
    try:
        comparison = rpm.ViewComparison(problem, counted, effort.within(_SECONDS_FOR_A_STEP))
    except rpm.InfeasibleError:
        raise explain_infeasibility(formulation, effort.within(_SECONDS_FOR_A_STEP)) from None
    favourites, proven = comparison.favourites(effort.within(_SECONDS_FOR_A_STEP))

    def losses_under(plan: Plan, ceiling: float = np.inf) -> list[Loss]:
        bounds = comparison.losses(items.select(plan, plan), effort.within(_SECONDS_FOR_A_STEP))
        return [
            Loss(at_least=least, at_most=max(least, min(most, ceiling)))
            for least, most in zip(*bounds, strict=True)
        ]

    other = [] if proposed is None else losses_under(proposed)
    best = _best_known(formulation, earlier, proposed, other)
    keeps_earlier = earlier is not None and not time_limit
    if best is None or (best.gap and not keeps_earlier):
        best = comparison.compromise(effort.within(time_limit), best)
    plan = items.plan(best.portfolio)
    own = losses_under(plan, best.score)
    if plan == proposed:
        other = own
    picks = [picks_of(items.plan(bits)) for bits in rpm.to_bits(favourites)]
    contested = _contested(formulation.model, picks)
    outcomes = (
        ViewOutcome(
            funds={key: funds[key] for key in contested if key in funds},
            funds_proven=bool(certain),
            under_proposal=under_proposal,
            under_compromise=under_compromise,
        )
        for funds, certain, under_proposal, under_compromise in zip_longest(
            picks, proven, other, own
        )
    )
    largest = _largest(own)
    return Compromise(
        plan=plan,
        gap=max(0.0, best.gap - (best.score - largest.at_most)) if best.gap else 0.0,
        value=comparison.value_of(items.select(plan, plan)),
        under_compromise=largest,
        under_proposal=_largest(other) if other else None,
        contested=contested,
        views=[each if isinstance(each, str) else next(outcomes) for each in regions],
    )


def picks_of(plan: Plan) -> Picks:
    return {key: entry.get("option") for key, entry in plan.items()}


def _checked(model: Model, given: Sequence[Sequence[object]]) -> list[View]:
    reader = adapter_for(dict[str, list[View]])
    try:
        views: list[View] = reader.validate_python({"views": given})["views"]
    except ValidationError as error:
        raise InvalidInputError(*flaws_of(error.errors())) from None
    flaws = [
        Flaw(path_of(finding.place), finding.cause)
        for number, view in enumerate(views)
        for position, statement in enumerate(view)
        for finding in findings_in(("views", number, position), statement, model.catalog)
    ]
    if flaws or not views:
        raise InvalidInputError(*flaws or [Flaw("views", "must hold at least one view")])
    return views


def _points_of(
    formulation: Formulation, views: Sequence[View], siblings: Siblings | None
) -> list[rpm.Floats | Omission]:
    """What the statements leave of each view. If all have too many points, the widest go."""
    in_force = formulation.weights
    keys = [in_force.inequalities(view) for view in views]
    kept: dict[object, rpm.Floats] = {}
    excluded = set()
    for key, pieces in _pieces_within_limits(in_force, dict(zip(keys, views, strict=True))):
        # Any view of some siblings holds where they all weigh 0, so such a piece does not count.
        if points := [one.points for one in pieces if not siblings or siblings.totals(one.rays)]:
            kept[key] = np.unique(np.vstack(points), axis=0)
        else:
            excluded.add(key)
        while sum(map(len, kept.values())) > _MOST_POINTS and len(kept) > 1:
            del kept[max(kept, key=lambda each: len(kept[each]))]
    if len(excluded) == len(set(keys)):
        culprits = (
            Culprit(f"weights[{place}]", each.id, each.describe(in_force.catalog))
            for place, each in enumerate(in_force.statements)
        )
        raise ConflictError("The statements in force exclude every view", tuple(culprits))
    if not kept:
        raise LimitError("Each view leaves too much open to be compared. Ask for fuller rankings.")
    omissions: dict[object, Omission] = dict.fromkeys(excluded, "excluded")
    return [kept.get(key, omissions.get(key, "too_wide")) for key in keys]


def _pieces_within_limits(
    in_force: WeightInformation, views: Mapping[Inequalities, View]
) -> Iterator[tuple[Inequalities, list[rpm.Polytope]]]:
    """The polytopes of each view that is within the limits on extreme points.

    All the views together get as many steps as one weight set. Each first gets an equal share, so
    that a hard view cannot crowd out the easy ones. Those that run out then share what is left.
    The limit counts steps and not seconds, so that a later call compares the same views.
    """
    criteria, share = len(in_force.criteria), _MOST_STEPS // len(views)
    unspent, out_of_steps = 0, []
    for key, view in views.items():
        allowance = rpm.Allowance(steps=share)
        try:
            yield key, in_force.pieces_of(view, rpm.Regions(criteria, allowance))
        except rpm.TooWideError:
            if allowance.steps_left < 0:
                out_of_steps.append(key)
        unspent += max(0, allowance.steps_left)
    shared = rpm.Allowance(steps=unspent)
    for key in sorted(out_of_steps):
        with suppress(rpm.TooWideError):
            yield key, in_force.pieces_of(views[key], rpm.Regions(criteria, shared))


def _best_known(
    formulation: Formulation,
    earlier: Compromise | None,
    proposed: Plan | None,
    under_proposal: Sequence[Loss],
) -> rpm.Recommendation | None:
    """The earlier compromise, or a feasible proposal if that loses less, to start the search from.

    So even a compromise that is only an estimate loses no more than the proposal.
    """
    plan, loss, floor = None, np.inf, 0.0
    if earlier:
        plan, loss = earlier.plan, earlier.under_compromise.at_most
        floor = loss - earlier.gap
    if proposed is not None and floor < loss and not formulation.broken_by(proposed):
        largest = _largest(under_proposal).at_most
        plan, loss = (proposed, largest) if largest < loss else (plan, loss)
    if plan is None:
        return None
    bits = rpm.to_bits(formulation.items.select(plan, plan)[None])[0]
    return rpm.Recommendation(bits, loss, max(0.0, loss - floor))


def _largest(losses: Sequence[Loss]) -> Loss:
    return Loss(
        at_least=max(each.at_least for each in losses), at_most=max(each.at_most for each in losses)
    )


def _contested(model: Model, picks: Sequence[Picks]) -> list[str]:
    """The projects on which the views differ, the least agreed first. Starts do not count."""
    agreeing = {
        project.id: max(Counter(each.get(project.id, False) for each in picks).values())
        for project in model.projects
    }
    return sorted((key for key in agreeing if agreeing[key] < len(picks)), key=agreeing.__getitem__)
