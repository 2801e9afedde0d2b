"""Whole results, warm, with every answer checked: `./run bench engine [PART ...]`.

The parts are exact, knapsack, paper, estimate, proofs, programmes, exhaustive and memory. It reads
the cases in ../shared/cases.
"""

import resource
import sys
import time
from collections.abc import Callable
from statistics import median

import numpy as np

from benchmarks import _paper
from benchmarks._cases import CASES, checked, path_of, timed
from benchmarks._estimates import estimate, exhaustive, programmes, proofs
from benchmarks._knapsacks import knapsack
from benchmarks._limits import memory
from benchmarks._scorecard import Scorecard
from coreband.model import parse_model, read_model, solve, warm_up
from coreband.model.formulation import formulate

SECONDS = {
    "pavement/50-phase1": 0.1,
    "published/bridges": 1,
    "knapsack/two-resources-100": 10,
    "pavement/75-phase1": 5,
    "pavement/200-phase3": 10,
}
SLOW = ("pavement/75-phase1", "pavement/200-phase3", "pavement/100-phase2")
FOR_THE_PAPER = ("pavement/50-phase1", "knapsack/3D-50_1", "knapsack/4D-40_1", "knapsack/5D-30_1")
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


def main() -> None:
    parts: dict[str, Callable[[Scorecard], str]] = {
        part.__name__: part
        for part in (exact, knapsack, paper, estimate, proofs, programmes, exhaustive, memory)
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
