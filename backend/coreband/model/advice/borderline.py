"""Explains a borderline project by a scenario in its favour and one against it."""

import numpy as np

from coreband.model.advice.explanations import Explanation, Scenario
from coreband.model.arrays import columns_of, ids_in, problem_of
from coreband.model.decision import Model
from coreband.model.results import Solution
from coreband.model.wording.phrases import listed
from coreband.rpm.advice import favour
from coreband.rpm.arrays import Flags
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem


def explain_borderline(solution: Solution, position: int, effort: Effort) -> Explanation:
    model, exact = solution.model, solution.result.exact
    problem, portfolios = problem_of(model), columns_of(model, solution.portfolios)
    label = model.projects[position].label
    ours = favour.favouring(problem, portfolios, position, True, effort.share(0.5))
    theirs = favour.favouring(problem, portfolios, position, False, effort)
    favouring = _in_words(model, problem, position, ours.scenario, chosen=True)
    against = _in_words(model, problem, position, theirs.scenario, chosen=False)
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
        project=model.projects[position].id,
        status="borderline",
        sentences=sentences,
        exact=exact,
        favouring=favouring,
        against=against,
        compromise=compromise,
    )


def _in_words(
    model: Model, problem: Problem, position: int, found: favour.Scenario | None, *, chosen: bool
) -> Scenario | None:
    if found is None:
        return None

    def uncertain(among: Flags) -> list[str]:
        ranged = (among & problem.half.any(axis=1))[: len(model.projects)]
        return [model.projects[row].id for row in np.flatnonzero(ranged)]

    at_best, at_worst = uncertain(found.at_best), uncertain(found.at_worst)
    shares = [
        f"{each.label} {100 * weight:.0f} %"
        for each, weight in zip(model.criteria, found.weights, strict=True)
    ]
    scores = ""
    if {*at_best, *at_worst} - {model.projects[position].id}:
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
        weights={
            each.id: float(weight)
            for each, weight in zip(model.criteria, found.weights, strict=True)
        },
        at_best=at_best,
        at_worst=at_worst,
        portfolio=ids_in(model, found.portfolio),
        lead=found.lead,
        text=f"{outcome} when the weights are {listed(shares, most=len(shares))}{scores}.",
    )
