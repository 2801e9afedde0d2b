"""The agenda against a simple method, and how long it takes.

The simple method solves the linear relaxation at 300 weight vectors, with and without the
settlements, and opens the project whose reduced profit is most to blame in the worst cases. It is
run with the prices of each relaxation, and the better agenda counts. One search, with weights
that neither method has seen, finds the worst loss of all agendas.
"""

import json
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks._cases import CASES, path_of
from benchmarks._scorecard import Scorecard
from coreband.model import Model, Solution, draw_agenda, parse_model, read_model, solve
from coreband.rpm import api as rpm
from coreband.rpm.advice.agenda.losses import Loss
from coreband.rpm.arrays import spread_out
from coreband.rpm.estimate.scenarios import draw_weights
from coreband.rpm.prices import price

SIZES = (10, 20, 40)
TIMED = "600 pavements"
WEIGHT_VECTORS, WORST_CASES = 300, 15


def models() -> Iterator[tuple[str, Model]]:
    virginia = json.loads(path_of("programmes/virginia").read_text())
    (request,) = virginia["resources"]
    request["budget"] = sum(pot["budget"] for pot in request.pop("pots"))
    ranking = {"kind": "rank", "order": [each["id"] for each in virginia["criteria"]]}
    yield "Virginia, ranked", parse_model(virginia | {"objectives": [], "weights": [ranking]})
    yield "Virginia, ±20 %", parse_model(virginia)
    yield "200 pavements", read_model(path_of("pavement/200-phase1"))
    yield TIMED, read_model(path_of("pavement/600-phase2"))


def simple_order(problem: rpm.Problem, anchor: rpm.Flags, *, settled_prices: bool) -> list[int]:
    corners = problem.weights[spread_out(problem.weights, WEIGHT_VECTORS // 2)]
    inside = draw_weights(problem, WEIGHT_VECTORS - len(corners), np.random.default_rng(0))
    low, high = (np.vstack([corners, inside]) @ ends.T for ends in (problem.low, problem.high))
    settled, opened = np.arange(problem.size), []
    for _ in range(max(SIZES)):
        kept = problem.forcing(settled, anchor[settled])
        values = np.where(kept.forced == rpm.FREE, (low + high) / 2, np.where(anchor, low, high))
        free, held = price(problem, values), price(kept, values[:, kept.free])
        losses = free.upper_bound - held.upper_bound - values @ (kept.forced == 1)
        worst = np.argsort(-losses)[:WORST_CASES]
        profits = values[worst] - (held if settled_prices else free).prices[worst] @ problem.usage
        blame = losses[worst] @ np.where(anchor, -profits, profits).clip(0)
        opened.append(int(settled[blame[settled].argmax()]))
        settled = settled[settled != opened[-1]]
    return opened


def worst_loss(feasible: "rpm.FeasibleSet", opened: list[int]) -> float:
    settled = np.setdiff1d(np.arange(feasible.problem.size), opened)
    loss, random = Loss(feasible, feasible.settling(settled)), np.random.default_rng(2027)
    for _ in range(5):
        loss.search(random, 4, rpm.Effort())
    return loss.bounds()[0]


def compare(card: Scorecard, name: str, solution: Solution) -> None:
    items, problem = solution.formulation.items, solution.formulation.problem
    anchor = items.select(solution.result.minimax_regret.projects)
    feasible = rpm.FeasibleSet(problem, anchor, items.scores_from)
    simple = [simple_order(problem, anchor, settled_prices=each) for each in (False, True)]
    for size in SIZES:
        began = time.perf_counter()
        agenda = draw_agenda(replace(solution), size)  # A copy has yet to formulate its model.
        seconds, value = time.perf_counter() - began, agenda.value or 1.0
        order = [items.of_project(key) for key in agenda.discuss]
        own, *others = (worst_loss(feasible, each[:size]) / value for each in (order, *simple))
        figures = f"{own:.3%} (target: at most {min(others):.3%})"
        ceiling = f"ceiling {agenda.loss_at_most / value:.2%}"
        card.require(f"{name}, {size} open", own <= min(others) + 1e-9, f"{figures}; {ceiling}")
        if (name, size) == (TIMED, 40):
            card.at_most(f"An agenda of {size} among {name}", seconds, 2, " s")


def agendas(card: Scorecard) -> None:
    card.section("The agenda's worst loss found, against the simple method's, after 10 s of search")
    if not CASES.is_dir():
        card.note("Skipped", f"the reference cases are not in {CASES}")
        return
    for name, model in models():
        compare(card, name, solve(model, time_limit=10))
