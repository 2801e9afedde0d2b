"""How many questions the advice saves, and how long advice takes: `./run bench advice`.

A synthetic decision maker knows true weights and scores, and answers each question truthfully.
The baseline draws a kind of question at random, and then an open question of that kind. A second,
harder baseline already knows to ask only about the scores of borderline projects.
"""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import mean

import numpy as np

from benchmarks._agenda import agendas
from benchmarks._board import on_virginia
from benchmarks._cases import path_of
from benchmarks._scorecard import Scorecard
from coreband.model import (
    Change,
    Model,
    Solution,
    advise,
    apply_changes,
    explain,
    find_compromise,
    parse_model,
    read_model,
    solve,
    sweep,
    warm_up,
)
from coreband.model.advice.open_questions import (
    OpenQuestion,
    open_questions,
    score_questions,
    weight_questions,
)
from coreband.model.changes import AddWeight, SetScore
from coreband.model.demo import demo_model
from coreband.model.formulation import WeightInformation
from coreband.model.schema.statements import RankStatement, RatioStatement, View
from coreband.model.solution.costs import cost_by_status
from tests.support.large_models import scored

MODELS = 30
SETTLED = 0.9
MOST_QUESTIONS = 300

Asker = Callable[[Solution], Iterable[Change]]
"""Gives the two answers to the next question, or none."""


@dataclass
class DecisionMaker:
    weights: dict[str, float]
    scores: dict[tuple[str, str], float]

    def agrees(self, answer: Change) -> bool:
        match answer:
            case SetScore(score=(float(low), float(high))):
                return low <= self.scores[answer.project, answer.criterion] <= high
            case AddWeight(statement=RankStatement(order=[str(more), str(less)])):
                return self.weights[more] >= self.weights[less]
            case AddWeight(statement=RatioStatement() as said):
                ratio = self.weights[said.criterion] / self.weights[said.to]
                return (said.min or 0) <= ratio <= (said.max or np.inf)
        raise ValueError(f"not an answer to a question: {answer}")


def synthetic(seed: int) -> tuple[Model, DecisionMaker]:
    """15 to 25 projects on 3 or 4 criteria, with ranges 2 to 10 points wide and no statements."""
    random = np.random.default_rng(seed)
    shape = random.integers(15, 26), random.integers(3, 5)
    lows, widths = random.integers(5, 80, shape), random.integers(2, 11, shape)
    costs = (1000 * random.integers(30, 180, shape[0])).tolist()
    model = parse_model(scored(np.stack([lows, lows + widths], axis=2).tolist(), costs))
    truth = lows + widths * random.random(shape)
    ids = [criterion.id for criterion in model.criteria]
    return model, DecisionMaker(
        dict(zip(ids, random.dirichlet(np.ones(shape[1])), strict=True)),
        {
            (p.id, key): truth[row, column]
            for row, p in enumerate(model.projects)
            for column, key in enumerate(ids)
        },
    )


def advised(solution: Solution) -> Iterable[Change]:
    best = advise(solution, count=1, time_limit=60).questions
    return [answer.change for question in best for answer in question.answers]


def at_random(seed: int, questions_of: Callable[[Solution], list[OpenQuestion]]) -> Asker:
    random = np.random.default_rng(seed)

    def ask(solution: Solution) -> Iterable[Change]:
        if not (questions := questions_of(solution)):
            return []
        kind = random.choice(sorted({question.kind for question in questions}))
        of_that_kind = [question for question in questions if question.kind == kind]
        return of_that_kind[random.integers(len(of_that_kind))].answers.values()

    return ask


def all_questions(solution: Solution) -> list[OpenQuestion]:
    model = solution.model
    scores = (question for each in model.projects for question in score_questions(model, each))
    return [*weight_questions(solution.formulation.weights), *scores]


def borderline_money(solution: Solution) -> float:
    return cost_by_status(solution.model, solution.result, solution.model.resources[0])[
        "borderline"
    ].counted


def questions_needed(first: Solution, maker: DecisionMaker, ask: Asker) -> int:
    """Counts until the money is settled, or no question is left."""
    solution, asked = first, 0
    while (
        borderline_money(solution) > (1 - SETTLED) * borderline_money(first)
        and asked < MOST_QUESTIONS
    ):
        if (answer := next(filter(maker.agrees, ask(solution)), None)) is None:
            break
        solution, asked = solve(apply_changes(solution.model, [answer]), solution), asked + 1
    return asked


def seconds_of(task: Callable[[], object]) -> float:
    began = time.perf_counter()
    task()
    return time.perf_counter() - began


def on_the_demo(card: Scorecard) -> None:
    card.section("On the demo's first phase, which is its widest")
    model = demo_model()
    solution, resource = solve(model), model.resources[0]
    card.at_most(
        "Advice, with every question weighed",
        seconds_of(lambda: advise(solution, time_limit=60)),
        2,
        " s",
    )
    times = [seconds_of(lambda each=each: explain(solution, each.id)) for each in model.projects]
    card.at_most(f"The slowest of {len(times)} explanations", max(times), 1, " s")
    budgets = (resource.budget * np.linspace(0.5, 1.45, 20)).round(-3).tolist()
    card.at_most(
        "A sweep of 20 budgets", seconds_of(lambda: sweep(model, resource.id, budgets)), 3, " s"
    )


def synthetic_views(model: Model, people: int) -> list[list[object]]:
    """Each person ranks every criterion and gives one ratio, as far as the model allows that."""
    random, in_force = np.random.default_rng(0), WeightInformation.of(model)
    views: list[list[object]] = []
    while len(views) < people:
        order = random.permutation([each.id for each in model.criteria]).tolist()
        least = round(random.uniform(1, 2), 1)
        view: View = [
            RankStatement(kind="rank", order=order),
            RatioStatement(kind="ratio", criterion=order[0], to=order[1], min=least, max=2 * least),
        ]
        if in_force.admits(view):
            views.append([*view])
    return views


def on_compromises(card: Scorecard) -> None:
    card.section("Each person's losses under a proposed portfolio, and the compromise")
    cases = [("the demo", demo_model(), 100, 10)]
    if (path := path_of("programmes/capital-plan")).exists():
        plan = read_model(path)
        unbound = plan.model_copy(update={"weights": []})
        cases += [
            ("the capital plan", plan, 10, 3),
            ("it, with no official weights", unbound, 10, 3),
        ]
    for name, model, people, target in cases:
        views = synthetic_views(model, people)
        proposed = solve(model, time_limit=2).result.minimax_regret.plan
        began = time.perf_counter()
        found = find_compromise(model, views, proposed)
        card.at_most(f"{people} people on {name}", time.perf_counter() - began, target, " s")
        largest, gap = found.under_compromise.at_most / found.value, found.gap / found.value
        proof = f"at most {gap:.2%} above the least" if gap else "proven least"
        card.note("  The compromise's largest loss", f"{largest:.2%}, {proof}")


def main() -> None:
    warm_up()
    card = Scorecard()
    on_the_demo(card)
    on_compromises(card)
    agendas(card)
    on_virginia(card)
    card.section(
        f"Questions to settle {SETTLED:.0%} of the borderline money, on {MODELS} synthetic models"
    )
    counts = []
    for seed in range(MODELS):
        model, maker = synthetic(seed)
        first = solve(model)
        askers = advised, at_random(seed, all_questions), at_random(seed, open_questions)
        counts.append([questions_needed(first, maker, ask) for ask in askers])
    with_advice, blind, steered = (mean(column) for column in zip(*counts, strict=True))
    card.note("With advice, on average", f"{with_advice:.1f}")
    card.note("At random", f"{blind:.1f}")
    card.note("At random, on borderline projects' scores only", f"{steered:.1f}")
    card.note("Advice against the latter", f"{with_advice / steered:.2f}")
    card.at_most("Advice against random", with_advice / blind, 0.5)
    card.finish(f"Advice needs {with_advice / blind:.2f} times as many questions as chance")


if __name__ == "__main__":
    main()
