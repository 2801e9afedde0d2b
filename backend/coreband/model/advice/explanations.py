"""Why a project has its status, and what it would take to change that."""

from collections.abc import Callable
from math import prod

import numpy as np

from coreband.errors import Flaw, InvalidInputError
from coreband.model.advice.remedies import cost_remedies, score_remedies
from coreband.model.advice.schemas import Explanation, Forcing, Obstacle, Scenario, Swap
from coreband.model.arguments import require
from coreband.model.formulation import Formulation
from coreband.model.formulation.infeasibility import obstacles
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.model import Model
from coreband.model.schema.official_weights import official_statements
from coreband.model.schema.plans import as_id, describe_entry
from coreband.model.schema.projects import Project
from coreband.model.solution.results import ProjectResult, Solution, format_core_index
from coreband.model.wording import format_number, from_to, listed
from coreband.rpm import api as rpm


def explain(
    solution: Solution,
    project: str,
    *,
    time_limit: float = 5,
    cancelled: Callable[[], bool] | None = None,
) -> Explanation:
    require(solution, Solution, "solution")
    project = as_id(project)
    effort = rpm.start(time_limit, threads=1, cancelled=cancelled)
    solution.formulation.weights.find_points(effort.untimed())
    verdict = next((each for each in solution.result.projects if each.id == project), None)
    if verdict is None:
        raise InvalidInputError(Flaw("project", f"there is no project {project!r}"))
    if verdict.status == "borderline":
        explanation = _explain_borderline(solution, project, effort)
    else:
        explanation = _explain_settled(solution, verdict, effort)
    explanation.sentences += _open_options(solution, verdict)
    if not explanation.exact:
        explanation.sentences.append(
            "This rests on an estimate: not every portfolio could be listed."
        )
    return explanation


def _open_options(solution: Solution, verdict: ProjectResult) -> list[str]:
    project = solution.model.catalog.projects[verdict.id]
    found = "" if solution.result.exact else " found so far"
    held = [each for each in verdict.options if each.core_index > 0]
    labels = [project.alternatives[each.id].label for each in held]
    if len(held) < 2:
        return [f"Every portfolio{found} that holds it has {label}." for label in labels]
    shares = [
        f"{label} is in {format_core_index(each.core_index)}"
        for label, each in zip(labels, held, strict=True)
    ]
    return [
        f"Its level is still open: {listed(shares, most=len(shares))} of the portfolios{found}."
    ]


def _explain_borderline(solution: Solution, project: str, effort: rpm.Effort) -> Explanation:
    """By a scenario in its favour, and one against it."""
    formulation, exact = solution.formulation, solution.result.exact
    problem, item = formulation.problem, formulation.items.of_project(project)
    portfolios, scores_from = (
        formulation.items.unpack(solution.portfolios),
        formulation.items.scores_from,
    )
    label = solution.model.catalog.project_label(project)
    ours = rpm.supporting_scenario(problem, portfolios, item, True, scores_from, effort.share(0.5))
    theirs = rpm.supporting_scenario(problem, portfolios, item, False, scores_from, effort)
    favouring = _in_words(formulation, project, ours.scenario, chosen=True)
    against = _in_words(formulation, project, theirs.scenario, chosen=False)
    sentences = [f"{label} is in some non-dominated portfolios and not in others."]
    compromise: bool | None = False
    if favouring is None:
        compromise = True if ours.certain and exact else None
        sentences.append(
            "It is only ever a compromise: no single set of weights and scores puts it in the best"
            " portfolio, though it is in some that do well across them."
            if compromise
            else "No weights and scores were found that put it in the best portfolio."
        )
    if against is None:
        sentences.append(
            "It is in the best portfolio whatever the weights and scores."
            " Only compromises leave it out."
            if theirs.certain and exact
            else "No weights and scores were found that leave it out of the best portfolio."
        )
    return Explanation(
        project=project,
        status="borderline",
        sentences=sentences,
        exact=exact,
        favouring=favouring,
        against=against,
        compromise=compromise,
    )


def _in_words(
    formulation: Formulation, project: str, found: "rpm.Scenario | None", *, chosen: bool
) -> Scenario | None:
    if found is None:
        return None
    model, items = formulation.model, formulation.items

    def uncertain(among: rpm.Flags) -> list[str]:
        ranged = items.projects_with(among & formulation.problem.half.any(axis=1))
        return [model.projects[position].id for position in np.flatnonzero(ranged)]

    at_best = uncertain(found.at_best)
    at_worst = [key for key in uncertain(found.at_worst) if key not in at_best]
    by_criterion = {
        each.id: float(weight) for each, weight in zip(model.criteria, found.weights, strict=True)
    }
    weights, scores = _weights_in_words(model, model.catalog.projects[project], by_criterion), ""
    if {*at_best, *at_worst} - {project}:
        scores = (
            ", if the projects in that portfolio score at their best and the rest at their worst"
        )
    elif at_best or at_worst:
        scores = (
            f", if it scores at its {'best' if at_best else 'worst'} and the rest in the middle"
        )
    outcome = {
        (True, True): "It is in the best portfolio",
        (True, False): "It ties for a place in the best portfolio",
        (False, True): "It is left out of the best portfolio",
        (False, False): "A portfolio without it ties for best",
    }[chosen, found.lead > 0]
    return Scenario(
        weights=by_criterion,
        at_best=at_best,
        at_worst=at_worst,
        portfolio=items.project_ids(found.portfolio),
        lead=found.lead,
        text=f"{outcome} when {weights}{scores}.",
    )


def _weights_in_words(model: Model, project: Project, weights: dict[str, float]) -> str:
    """Those that apply to this project, down the tree for as far as the shares are open."""
    catalog = model.catalog
    stated = official_statements(catalog, model.weights)
    own = {
        key: weight * prod(each.factor(project.tags) for each in catalog.emphases(key))
        for key, weight in weights.items()
    }

    def shares(parent: str | None) -> str:
        members = catalog.tree.members(parent)
        return listed(list(map(share, members)), most=len(members))

    def share(key: str) -> str:
        weight = sum(own[each] for each in catalog.tree.criteria_of(key))
        fixed = len(catalog.tree.members(key)) < 2 or (key in stated and not stated[key].percent)
        inside = "" if fixed else f" ({shares(key)})"
        return f"{catalog.criterion_label(key)} {100 * weight:.0f} %{inside}"

    tags = [f"{tag} {project.tags[tag]}" for tag in catalog.emphasised_tags if tag in project.tags]
    return f"the weights{f' for {listed(tags)}' if tags else ''} are {shares(None)}"


def _explain_settled(solution: Solution, verdict: ProjectResult, effort: rpm.Effort) -> Explanation:
    """By what forcing the project the other way would lose."""
    formulation, catalog = solution.formulation, solution.model.catalog
    problem, item = formulation.problem, formulation.items.of_project(verdict.id)
    portfolios = formulation.items.unpack(solution.portfolios)
    wanted, label = verdict.status == "exterior", catalog.project_label(verdict.id)
    explanation = Explanation(project=verdict.id, status=verdict.status, sentences=[], exact=True)
    forced = rpm.forced_portfolios(problem, item, wanted, effort.share(0.4))
    if forced is None:
        culprits = obstacles(formulation, item, wanted, effort) or []
        explanation.obstacles = [Obstacle(**culprit._asdict()) for culprit in culprits]
        reasons = listed([f"“{culprit.text}”" for culprit in culprits]) or "the budgets and rules"
        verb = "hold" if wanted else "do without"
        explanation.sentences = [f"No portfolio can {verb} {label}, because of {reasons}."]
    else:
        explanation.exact = forced.complete and solution.result.exact
        sacrifice = rpm.sacrifice_of(problem, forced.portfolios, portfolios, effort)
        explanation.forcing = _forcing(formulation, sacrifice)
        explanation.sentences = _sentences(
            catalog, label, explanation.forcing, wanted=wanted, proven=verdict.proven
        )
    if wanted and forced:
        explanation.remedies = score_remedies(
            formulation, verdict.id, forced.portfolios, portfolios, effort.share(0.4)
        )
    if wanted:
        explanation.remedies[:0] = cost_remedies(formulation, verdict.id, portfolios, effort)
    return explanation


def _forcing(formulation: Formulation, sacrifice: "rpm.Sacrifice") -> Forcing:
    items, problem = formulation.items, formulation.problem
    held = items.flags(sacrifice.portfolio[None])[0]
    return Forcing(
        portfolio=items.project_ids(sacrifice.portfolio),
        value=float(held @ problem.mid @ problem.centre),
        loss_low=sacrifice.least_loss,
        loss_high=sacrifice.regret,
        swap=None
        if sacrifice.rival is None
        else _swap(formulation, sacrifice.portfolio, sacrifice.rival),
    )


def _swap(formulation: Formulation, portfolio: rpm.Bits, rival: rpm.Bits) -> Swap:
    items, problem = formulation.items, formulation.problem

    def least_lead(leader: rpm.Bits, other: rpm.Bits) -> float:
        held = items.flags(other[None])[0]
        return float(rpm.least_leads(problem, leader[None], held).min())

    before, after = items.plan(portfolio), items.plan(rival)
    return Swap(
        remove=[key for key in before if key not in after],
        add=[key for key in after if key not in before],
        plan={key: entry for key, entry in after.items() if entry != before.get(key)},
        gain_low=max(0.0, least_lead(rival, portfolio)),
        gain_high=-least_lead(portfolio, rival),
    )


def _sentences(
    catalog: Catalog, label: str, forcing: Forcing, *, wanted: bool, proven: bool
) -> list[str]:
    found, way = ("" if proven else " found so far"), ("holds" if wanted else "leaves out")
    side = "with" if wanted else "without"
    sentences = [f"Every portfolio{found} that {way} {label} is beaten by one that does not."]
    if not forcing.swap:
        sentences = [f"No portfolio found so far {way} {label}, but one that does may be as good."]
    loss = _span(forcing.loss_low, forcing.loss_high, 1)
    if 0 < forcing.value < forcing.loss_high:
        loss = f"{_span(forcing.loss_low, forcing.loss_high, 1 / forcing.value)} times the value"
    elif forcing.value > 0:
        loss = f"{_span(forcing.loss_low, forcing.loss_high, 100 / forcing.value)} % of the value"
    sentences.append(f"{'Forcing it in' if wanted else 'Leaving it out'} would lose {loss}.")
    if swap := forcing.swap:
        names = {
            key: describe_entry(catalog.projects[key], each) for key, each in swap.plan.items()
        }
        steps = [
            f"{verb} {listed(labels)}"
            for verb, labels in (
                ("dropping", [catalog.project_label(key) for key in swap.remove]),
                ("funding", [names[key] for key in swap.add]),
                ("changing to", [name for key, name in names.items() if key not in swap.add]),
            )
            if labels
        ]
        sentences.append(
            f"Even the least-regret portfolio {side} it is improved by {', and '.join(steps)},"
            " and never made worse, whatever the weights and scores."
        )
    return sentences


def _span(low: float, high: float, factor: float) -> str:
    figures = [format_number(round(end * factor, 9), 2) for end in (low, high)]
    return from_to(figures)
