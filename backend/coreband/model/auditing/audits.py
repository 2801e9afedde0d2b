"""Whether a list of projects holds: against the statuses, the other portfolios and the weights."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from coreband.model.arguments import require
from coreband.model.auditing import wording
from coreband.model.auditing.plans import (
    completed_plan,
    describe_substitutions,
    plan_in,
)
from coreband.model.auditing.reference import members_of, reference_weights
from coreband.model.auditing.schemas import (
    Audit,
    Justification,
    ListPart,
    ListStanding,
    ListSwap,
    Overturned,
    WeightShift,
)
from coreband.model.formulation import Formulation, formulate
from coreband.model.schema.fields import COST_DECIMALS
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, ProjectIds, as_plan
from coreband.model.schema.projects import Alternative
from coreband.model.solution.assessment import Assessment, assess_plan
from coreband.model.solution.costs import open_alternatives, total_cost
from coreband.model.solution.results import VERDICTS, ProjectResult, Solution, shown
from coreband.rpm import api as rpm

_LEAST_SECONDS_OF_A_STEP = 5.0
"""Completing the plan and finding swaps get this long, even if the proofs get no time."""


def audit(
    solution: Solution,
    projects: ProjectIds,
    plan: Mapping[str, PlanEntry] | None = None,
    *,
    time_limit: float = 10,
    on_progress: Callable[[rpm.Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Audit:
    """How a list of project ids stands in a solution. It need not be feasible.

    `plan` may give options and starts; what it leaves open is chosen in the list's favour. What
    is not proven within `time_limit` seconds is a bound, and marked. Raises InvalidInputError for
    a project, an option or a start that the model lacks.
    """
    require(solution, Solution, "solution")
    model, formulation, result = solution.model, solution.formulation, solution.result
    effort = rpm.start(time_limit, threads=1, cancelled=cancelled, on_progress=on_progress)
    effort.report("Comparing the list with the other portfolios", 0.0)
    formulation.weights.find_points(effort.untimed())
    step_seconds = max(_LEAST_SECONDS_OF_A_STEP, time_limit / 4)
    whole = completed_plan(
        formulation, as_plan(projects), as_plan(plan or {}), effort.untimed().within(step_seconds)
    )
    assessment = assess_plan(solution, whole, effort.share(0.4))
    effort.report("Looking for weights that justify the list", 0.4)
    search = _WeightSearch(solution, whole, effort)
    allowed, least = search.allowed(effort.share(0.7))
    anywhere = search.anywhere(effort) if allowed.justified is False and model.weights else None
    effort.report("Finding swaps", 0.9)
    overturned = _overturned(solution, whole, effort.untimed().within(step_seconds))
    if _breaks_only_choices(formulation, assessment):
        headline = wording.departure(overturned)
    else:
        headline = wording.headline(model, assessment, too_early=result.too_early)
    proven = all(one.proven for each in result.projects for one in (each, *each.options))
    totals = formulation.items.scores[formulation.items.select(whole, whole)].sum(axis=0)
    return Audit(
        **dict(assessment),
        projects=list(whole),
        totals_low=_by_criterion(model, totals[:, 0]),
        totals_high=_by_criterion(model, totals[:, 1]),
        dominated=assessment.dominated_by is not None,
        least_shortfall=least.at_least,
        weights=_by_criterion(model, least.weights),
        exact=assessment.dominance_proven and assessment.regret_proven and least.proven,
        statuses_proven=proven,
        too_early=result.too_early,
        standings=[] if result.too_early else list(_standings(solution, whole)),
        overturned=overturned,
        improvement=_improvement(formulation, whole, assessment.dominating_plan),
        allowed_weights=allowed,
        any_weights=anywhere,
        headline=headline,
        verdict=wording.verdict(headline, overturned, proven=proven, too_early=result.too_early),
        loss_text=wording.loss(assessment),
        weights_text=wording.weights(
            model,
            allowed,
            anywhere,
            feasible=assessment.feasible,
            scores_uncertain=bool(formulation.problem.half.any()),
        ),
    )


def audit_earlier_list(
    solution: Solution,
    plan: Mapping[str, PlanEntry],
    *,
    time_limit: float,
    cancelled: Callable[[], bool] | None = None,
) -> Audit:
    """Audits a list that was loaded for another phase. The verdict names what had to change."""
    fitted = plan_in(solution.model, plan)
    found = audit(solution, list(fitted), fitted, time_limit=time_limit, cancelled=cancelled)
    if substitutions := describe_substitutions(solution.model, plan):
        found.verdict += f" {substitutions}"
    return found


def _breaks_only_choices(formulation: Formulation, assessment: Assessment) -> bool:
    """Whether the plan would fit, but for what the room has settled or decided since."""
    model, before = formulation.model, formulation.model.without_choices()
    if assessment.feasible or len(before.rules) == len(model.rules):
        return False
    return not formulate(before, like=formulation).broken_by(assessment.plan)


class _WeightSearch:
    """The search for weights that suit a plan."""

    def __init__(self, solution: Solution, plan: Plan, effort: rpm.Effort) -> None:
        self._formulation = formulation = solution.formulation
        self._held = formulation.items.select(plan, plan)
        self._listed = formulation.items.unpack(solution.portfolios)
        self._complete = solution.result.exact
        self._problem = rpm.with_binding_pots(formulation.problem, effort.share(0.1))
        self._shares, self._official = reference_weights(formulation)
        members = np.array([members_of(formulation, key) for key in self._shares])
        self._reference = rpm.ReferenceWeights(members, np.array(list(self._shares.values())))

    def allowed(self, effort: rpm.Effort) -> "tuple[Justification, rpm.Shortfall]":
        """Among the weights that the statements leave, and the least shortfall there."""
        effort = effort.untimed() if self._complete else effort
        justifier = self._justifier(self._problem, complete=self._complete)
        closest = self._closest(justifier, effort.share(0.7), thorough=True)
        if closest.justified:
            return closest, rpm.Shortfall(0.0, 0.0, np.array(list(closest.weights.values())))
        return closest, justifier.least_shortfall(effort)

    def anywhere(self, effort: rpm.Effort) -> Justification:
        """Among all weights, with the statements set aside."""
        problem = replace(self._problem, weights=np.eye(self._problem.weights.shape[1]))
        return self._closest(self._justifier(problem, complete=False), effort, thorough=False)

    def _justifier(self, problem: rpm.Problem, *, complete: bool) -> "rpm.Justifier":
        scores_from = self._formulation.items.scores_from
        return rpm.Justifier(problem, self._held, self._listed, scores_from, complete=complete)

    def _closest(
        self, justifier: "rpm.Justifier", effort: rpm.Effort, *, thorough: bool
    ) -> Justification:
        """The nearest weights that justify the plan, or else those at which it is least behind.

        The shortfall is taken as a share, or weights at which nothing has value would justify it.
        """
        share = justifier.least_share(effort, thorough=thorough)
        least = share or justifier.least_shortfall(effort)
        nearest = None if least.at_least else justifier.nearest(self._reference, effort)
        weights = least.weights if nearest is None else nearest
        undecided = not least.at_least and nearest is None and not least.proven
        return Justification(
            justified=None if undecided else not least.at_least,
            shortfall_share=share.at_least if share else None,
            proven=least.proven if least.at_least else nearest is not None,
            weights=_by_criterion(self._formulation.model, weights),
            official=self._official,
            shifts=list(_shifts(self._formulation, self._shares, weights)),
            moved=round(self._reference.distance(weights), 9),
        )


def _shifts(
    formulation: Formulation, reference: Mapping[str, float], weights: rpm.Floats
) -> Iterator[WeightShift]:
    catalog = formulation.model.catalog
    for key, share in reference.items():
        weight = float(members_of(formulation, key) @ weights)
        yield WeightShift(id=key, name=catalog.criterion_label(key), reference=share, weight=weight)


def _by_criterion(model: Model, figures: rpm.Floats) -> dict[str, float]:
    return dict(zip((each.id for each in model.criteria), figures.tolist(), strict=True))


def _standings(solution: Solution, plan: Plan) -> Iterator[ListStanding]:
    model, projects = solution.model, solution.model.catalog.projects

    def counted_as(standing: ProjectResult) -> Alternative:
        project = projects[standing.id]
        if project.id in plan or not project.options:
            return project.alternatives[plan.get(project.id, {}).get("option")]
        if not model.resources:
            return project.options[0]
        return open_alternatives(project, standing, model.resources[0])[0]

    def share(standings: list[ProjectResult]) -> ListPart:
        parts = list(map(counted_as, standings))
        costs = {each.id: total_cost(parts, each).counted for each in model.resources}
        return ListPart(projects=[each.id for each in standings], costs=costs)

    for status in VERDICTS:
        alike = [each for each in solution.result.projects if each.status == status]
        yield ListStanding(
            status=status,
            listed=share([each for each in alike if each.id in plan]),
            left_out=share([each for each in alike if each.id not in plan]),
        )


def _overturned(solution: Solution, plan: Plan, effort: rpm.Effort) -> list[Overturned]:
    """Where the list goes against a status, each with a swap that corrects it if one is found."""
    model, formulation = solution.model, solution.formulation
    projects = model.catalog.projects
    items, found = formulation.items, []
    for standing in solution.result.projects:
        key, listed = standing.id, standing.id in plan
        option = plan[key].get("option") if listed and standing.status != "exterior" else None
        judged = next((each for each in standing.options if each.id == option), standing)
        if shown(solution.result, judged) and judged.status == ("exterior" if listed else "core"):
            found.append(
                Overturned(
                    project=key,
                    listed=listed,
                    option=option,
                    proven=judged.proven,
                    chosen=judged.chosen,
                    swap=None,
                )
            )

    def dearest_picks_first(one: Overturned) -> tuple[bool, float]:
        ways = projects[one.project].alternatives
        own = [ways[plan[one.project].get("option")]] if one.listed else ways.values()
        return not one.listed, -min(model.cost_share(each) for each in own)

    found.sort(key=dearest_picks_first)
    held, rivals = items.select(plan, plan), items.unpack(solution.portfolios)
    positions = [items.of_project(each.project) for each in found]
    better = rpm.exchanges(formulation.problem, held, rivals, positions, effort)
    for one, after in zip(found, better, strict=True):
        one.swap = None if after is None else _swap(formulation, plan, held, after)
    return found


def _improvement(formulation: Formulation, plan: Plan, better: Plan | None) -> ListSwap | None:
    if better is None:
        return None
    held, after = (formulation.items.select(each, each) for each in (plan, better))
    return _swap(formulation, plan, held, after)


def _swap(formulation: Formulation, plan: Plan, held: rpm.Flags, after: rpm.Flags) -> ListSwap:
    model, items, problem = formulation.model, formulation.items, formulation.problem
    better = items.plan_of(after)
    moved = dict(zip(items.packing.positions, items.projects_with(held != after), strict=True))
    leaving = [key for key in plan if key not in better]
    entering = {key: entry for key, entry in better.items() if key not in plan}
    changed = {key: entry for key, entry in better.items() if key in plan and moved[key]}
    steps = after * 1.0 - held
    least, most = (
        problem.weights @ (steps @ problem.scores_against(gaining)) for gaining in (after, held)
    )
    extra = (steps @ items.costs.counted).round(COST_DECIMALS + 1).tolist()
    return ListSwap(
        leaving=leaving,
        entering=entering,
        changed=changed,
        costs={each.id: cost for each, cost in zip(model.resources, extra, strict=True)},
        gain_low=max(0.0, float(least.min())),
        gain_high=float(most.max()),
        text=wording.swap(model, plan, leaving, entering, changed),
    )
