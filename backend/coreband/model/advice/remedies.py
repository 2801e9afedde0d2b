"""The cost cut or score rise that would bring an exterior project into a non-dominated portfolio.

Each is rounded up to a figure that can be said aloud, and offered only once a portfolio with the
project has been proven non-dominated in the changed model.
"""

from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from itertools import takewhile

import numpy as np

from coreband.errors import InvalidInputError
from coreband.model.advice.schemas import Remedy
from coreband.model.changes import PutProject, SetScore, apply_changes
from coreband.model.formulation import Formulation
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import exact
from coreband.model.schema.projects import Project, cost_ends, scaled_cost
from coreband.model.schema.resources import Resource
from coreband.model.wording import format_amount, format_number
from coreband.rpm import api as rpm

_GREATEST_CUT = 99
"""In percent. That a project would be funded if it were free is no remedy."""
_FARTHEST_RISE = 10.0
"""In scale lengths."""


def cost_remedies(
    formulation: Formulation, project_id: str, listed: rpm.Bits, effort: rpm.Effort
) -> list[Remedy]:
    project = formulation.model.catalog.projects[project_id]
    resources = formulation.model.resources
    found = (
        _cost_remedy(formulation, project, resource, listed, effort.share(1 / left))
        for left, resource in zip(range(len(resources), 0, -1), resources, strict=True)
    )
    return [remedy for remedy in found if remedy]


def score_remedies(
    formulation: Formulation,
    project_id: str,
    forced: rpm.Bits,
    listed: rpm.Bits,
    effort: rpm.Effort,
) -> list[Remedy]:
    """The smallest rise, as a share of its scale, comes first."""
    rises, portfolios = rpm.rises_needed(formulation.problem, forced, listed, effort)
    model, items, remedies = formulation.model, formulation.items, []
    project = model.catalog.projects[project_id]
    for column in np.argsort(rises):
        criterion, held = model.criteria[column], items.flags(portfolios[column][None])[0]
        option = items.plan(portfolios[column])[project_id].get("option")
        ends = criterion.ends(project.alternatives[option].scores[criterion.id])
        # Emphasis and delay scale what a rise in the score is worth.
        factor = items.factors[
            held & (items.scores_from == items.of_project(project_id, option)), column
        ].sum()
        if not factor or (shift := _shift_for(criterion, ends, rises[column] / factor)) is None:
            continue
        low, high = (float(exact(end) + shift) for end in ends)
        change = SetScore(
            kind="set_score",
            project=project.id,
            option=option,
            criterion=criterion.id,
            score=(low, high),
        )
        portfolio = rpm.first_witness(_after(formulation, change), portfolios[column][None], effort)
        if portfolio is not None:
            amount = f"{format_number(float(abs(shift)))} {criterion.unit or ''}".rstrip()
            beyond = bool(criterion.values(np.array([low, high])).max() > 1)
            text = f"Scoring {amount} {'higher' if shift > 0 else 'lower'} on {criterion.label}"
            text += "" if option is None else f" with {project.alternatives[option].label}"
            remedies.append(
                Remedy(
                    kind="score",
                    target=criterion.id,
                    amount=float(abs(shift)),
                    beyond_scale=beyond,
                    change=change,
                    portfolio=formulation.items.project_ids(portfolio),
                    text=f"{text}, which is beyond its best" if beyond else text,
                )
            )
    return remedies


def _shift_for(criterion: Criterion, ends: tuple[float, float], rise: float) -> Fraction | None:
    """A move of the score's range that lifts its better end's value by more than `rise`."""
    span = criterion.best - criterion.worst

    def lift(shift: float) -> float:
        before, after = criterion.values(np.array([ends, np.add(ends, shift)])).max(axis=1)
        return float(after - before)

    too_little, enough = 0.0, _FARTHEST_RISE * span
    if not lift(enough) > rise:
        return None
    for _ in range(40):
        middle = (too_little + enough) / 2
        too_little, enough = (too_little, middle) if lift(middle) > rise else (middle, enough)
    size = _rounded_up(abs(enough) + 1e-4 * abs(span))
    return size if span > 0 else -size


def _rounded_up(amount: float) -> Fraction:
    """To two significant digits."""
    decimal = Decimal(repr(amount))
    return Fraction(decimal.quantize(Decimal(1).scaleb(decimal.adjusted() - 1), ROUND_CEILING))


def _cost_remedy(
    formulation: Formulation,
    project: Project,
    resource: Resource,
    listed: rpm.Bits,
    effort: rpm.Effort,
) -> Remedy | None:
    """The least whole percentage that is enough.

    A lower cost only adds feasible portfolios that hold the project, so a cut that is enough stays
    so when it grows, and bisection finds the least. A floor on spending breaks that argument, and
    then the smaller cuts are tried one by one as well.
    """
    lows = [cost_ends(own.costs[resource.id])[0] for own in project.alternatives.values()]
    if min(lows) < 0 or not any(lows):
        return None

    def attempt(percent: int) -> Remedy | None:
        return _cut_by(percent, formulation, project, resource, listed, effort.share(0.25))

    too_little, enough, remedy = 0, _GREATEST_CUT, attempt(_GREATEST_CUT)
    while remedy and enough - too_little > 1 and not effort.spent():
        percent = (too_little + enough) // 2
        if smaller := attempt(percent):
            enough, remedy = percent, smaller
        else:
            too_little = percent
    if formulation.constraints.has_floor_on(resource.id):
        in_time = takewhile(lambda _: not effort.spent(), range(1, enough))
        return next(filter(None, map(attempt, in_time)), remedy)
    return remedy


def _cut_by(
    percent: int,
    formulation: Formulation,
    project: Project,
    resource: Resource,
    listed: rpm.Bits,
    effort: rpm.Effort,
) -> Remedy | None:
    key, left = resource.id, Fraction(100 - percent, 100)
    cheaper = project.with_each("costs", lambda costs: costs | {key: scaled_cost(costs[key], left)})
    change = PutProject(kind="put_project", project=cheaper)
    if (portfolio := _witness_after(formulation, change, listed, effort)) is None:
        return None
    option = formulation.items.plan(portfolio)[project.id].get("option")
    before, after = (
        resource.counted(one.alternatives[option].costs[key]) for one in (project, cheaper)
    )
    cut = float(before - after)
    level = "" if option is None else f" with {project.alternatives[option].label}"
    amount = format_amount(cut, resource.unit)
    named = f" in {resource.label}" if len(formulation.model.resources) > 1 else ""
    return Remedy(
        kind="cost",
        target=resource.id,
        amount=cut,
        beyond_scale=False,
        change=change,
        portfolio=formulation.items.project_ids(portfolio),
        text=f"Costing {percent} % less{named}, a cut of {amount}{level}",
    )


def _witness_after(
    formulation: Formulation, change: PutProject, listed: rpm.Bits, effort: rpm.Effort
) -> rpm.Bits | None:
    try:
        problem = _after(formulation, change)
    except InvalidInputError:  # The cut cost has more digits than can be added up exactly.
        return None
    return rpm.find_witness(
        problem, formulation.items.of_project(change.project.id), listed, effort
    )


def _after(formulation: Formulation, change: PutProject | SetScore) -> rpm.Problem:
    """Neither change touches the weights."""
    return Formulation(apply_changes(formulation.model, [change]), formulation.weights).problem
