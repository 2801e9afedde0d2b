"""Whole results, warm, with every answer checked: `./run bench engine [PART ...]`.

The parts are exact, knapsack, paper and estimate. It reads the cases in ../shared/cases.
"""

import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks import _paper
from benchmarks._cases import CASES, checked, path_of, timed
from benchmarks._knapsacks import knapsack
from benchmarks._scorecard import Scorecard
from coreband.model import Solution, parse_model, read_model, solve, warm_up
from coreband.model.formulation import formulate
from tests.support import known_answers
from tests.support.large_models import AWKWARD

SECONDS = {
    "pavement/50-phase1": 0.1,
    "published/bridges": 1,
    "knapsack/two-resources-100": 10,
    "pavement/75-phase1": 5,
    "pavement/200-phase3": 10,
}
SLOW = ("pavement/75-phase1", "pavement/200-phase3", "pavement/100-phase2")
FIRST_ESTIMATE = {"pavement/200-phase1": 2, "pavement/200-phase2": 2, "pavement/600-phase2": 5}
FOR_THE_PAPER = ("pavement/50-phase1", "knapsack/3D-50_1", "knapsack/4D-40_1", "knapsack/5D-30_1")
TIME_LIMIT = 10
PAPER_SECONDS = 20


def exact(card: Scorecard) -> str:
    card.section("Exact results, two threads")
    results = {case: checked(card, case, threads=2) for case in SECONDS}
    for case, (solution, seconds) in results.items():
        card.at_most(f"{case} ({solution.result.portfolio_count:,})", seconds, SECONDS[case], " s")
    earlier = results["pavement/75-phase1"][0]
    ranking = {"kind": "rank", "order": [criterion.id for criterion in earlier.model.criteria]}
    ranked = parse_model({**dict(earlier.model), "weights": [*earlier.model.weights, ranking]})
    filtered, seconds = timed(ranked, earlier, threads=2)
    card.at_most(
        f"75-phase1 filtered by a ranking ({filtered.result.portfolio_count:,})", seconds, 0.3, " s"
    )
    same = filtered.method == "filter" and np.array_equal(
        filtered.portfolios, solve(ranked).portfolios
    )
    card.require("  equals a new search", same, "yes" if same else "no")
    card.section("Two threads against one, method exact")
    for case in SLOW:
        _two_threads_against_one(card, case)
    return f"pavement/50-phase1 in {results['pavement/50-phase1'][1]:.3f} s"


def _two_threads_against_one(card: Scorecard, case: str) -> None:
    """In turns, since a shared machine's speed drifts by more than the margin."""
    model = read_model(path_of(case))
    turns = [[solve(model, method="exact", threads=n) for n in (1, 2)] for _ in range(5)]
    alone, together = (median(turn[side].result.seconds for turn in turns) for side in (0, 1))
    count = turns[0][0].result.portfolio_count
    card.note(f"{case} ({count:,})", f"{alone:.3g} s, {together:.3g} s")
    card.at_least("  speed-up", alone / together, 1.6, " times")
    if not all(np.array_equal(one.portfolios, two.portfolios) for one, two in turns):
        card.require(case, False, "the two answers differ")


def paper(card: Scorecard) -> str:
    card.section("The paper's algorithm as written, one thread each")
    _paper.non_dominated_count(formulate(read_model(path_of("edge/six"))).problem, PAPER_SECONDS)
    for case in FOR_THE_PAPER:
        solution, seconds = checked(card, case, threads=1)
        began = time.perf_counter()
        count = _paper.non_dominated_count(formulate(solution.model).problem, PAPER_SECONDS)
        baseline, over = time.perf_counter() - began, "over " * (count is None)
        theirs = f"the paper's {over}{baseline:.3g} s"
        text = f"{seconds:.3g} s; {theirs}; {over}{baseline / seconds:.0f} times"
        card.require(case, count in (None, solution.result.portfolio_count), text)
    return ""


def estimate(card: Scorecard) -> str:
    card.section(f"Method estimate, {TIME_LIMIT} s, against known answers")
    overruns = [
        _against_the_answer(card, path) for path in sorted(CASES.glob("pavement/*[0-9].json"))
    ]
    card.section(f"Method auto, {TIME_LIMIT} s, beyond listing")
    models = {case: read_model(path_of(case)) for case in FIRST_ESTIMATE}
    for name, model in (
        models | {name: parse_model(make()) for name, make in AWKWARD.items()}
    ).items():
        heard: list[Solution] = []
        result = solve(model, time_limit=TIME_LIMIT, threads=2, on_estimate=heard.append).result
        overruns.append(result.seconds - TIME_LIMIT)
        settled = [each.proven for each in result.projects if each.status != "borderline"]
        first = heard[0].result.seconds if heard else result.seconds
        card.note(
            name,
            f"first {first:.2g} s; {result.portfolio_count:,} listed;"
            f" {sum(settled)} of {len(settled)} proven;"
            f" maximin {result.maximin.value:.4g} + {result.maximin.gap:.2g};"
            f" regret {result.minimax_regret.regret:.3g} - {result.minimax_regret.gap:.2g}",
        )
        if name in FIRST_ESTIMATE:
            card.at_most("  first estimate", first, FIRST_ESTIMATE[name], " s")
    card.at_most("Longest overrun of the time limit", max(0, *overruns), 1, " s")
    return ""


def _against_the_answer(card: Scorecard, path: Path) -> float:
    """Returns by how much the time limit was overrun."""
    if (expected := known_answers.expected_of(path)) is None:
        return 0.0
    model = read_model(path)
    result = solve(model, method="estimate", time_limit=TIME_LIMIT, threads=2).result
    truth = known_answers.true_indexes(model, expected)
    indexes = np.array([project.core_index for project in result.projects])
    proven = np.array([project.proven for project in result.projects])
    settled, said_settled = np.isin(truth, (0, 1)), np.isin(indexes, (0, 1))
    wrong = (settled | said_settled) & (indexes != truth)
    error, false, sure = (
        np.abs(indexes - truth).mean(),
        (wrong & said_settled).sum(),
        (proven & settled).sum(),
    )
    card.require(
        path.stem,
        error <= 0.02 and false <= 1 and 2 * sure >= settled.sum() and not (proven & wrong).any(),
        f"index error {error:.4f}; {false} false; {sure} of {settled.sum()} proven",
    )
    return result.seconds - TIME_LIMIT


def main() -> None:
    parts: dict[str, Callable[[Scorecard], str]] = {
        part.__name__: part for part in (exact, knapsack, paper, estimate)
    }
    wanted = sys.argv[1:] or list(parts)
    if not CASES.is_dir() or set(wanted) - set(parts):
        sys.exit(
            f"This needs the cases in ../shared/cases, and takes the parts {', '.join(parts)}."
        )
    warm_up()
    card = Scorecard()
    headlines = [parts[name](card) for name in wanted]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e9 if sys.platform == "darwin" else 1e6
    )
    card.section("Memory")
    card.at_most("Peak of this whole run", peak, 2, " GB")
    card.finish("; ".join(filter(None, headlines)) or f"peak memory {peak:.2f} GB")


if __name__ == "__main__":
    main()
