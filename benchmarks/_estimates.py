"""Estimates of large models: how good they are, and how much of them is proven."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks._cases import CASES, path_of
from benchmarks._scorecard import Scorecard
from coreband.errors import LimitError
from coreband.model import Model, Result, Solution, parse_model, read_model, solve
from coreband.rpm.compiled.bits import totals_of
from tests.support import known_answers
from tests.support.large_models import AWKWARD

TIME_LIMIT, LONG_TIME_LIMIT = 10, 60
FIRST_ESTIMATE = {"pavement/200-phase1": 2, "pavement/200-phase2": 2, "pavement/600-phase2": 5}
PERCENT_PROVEN = {"pavement/200-phase2": 85, "pavement/600-phase2": 50}
PROGRAMMES = ("virginia", "capital-plan", "capital-plan-ranked", "regional")


def estimate(card: Scorecard) -> str:
    card.section(f"Method estimate, {TIME_LIMIT} s, against known answers")
    overruns = [
        _against_the_answer(card, path) for path in sorted(CASES.glob("pavement/*[0-9].json"))
    ]
    card.section(f"Method auto, {TIME_LIMIT} s, beyond listing")
    models = {case: read_model(path_of(case)) for case in FIRST_ESTIMATE}
    models |= {name: parse_model(make()) for name, make in AWKWARD.items()}
    for name, model in models.items():
        solution, first = _with_first_estimate(model)
        result = solution.result
        overruns.append(result.seconds - TIME_LIMIT)
        card.note(name, _summary(result, first))
        if name in FIRST_ESTIMATE:
            card.at_most("  first estimate", first, FIRST_ESTIMATE[name], " s")
    card.at_most("Longest overrun of the time limit", max(0, *overruns), 1, " s")
    return ""


def proofs(card: Scorecard) -> str:
    card.section(f"Proofs in {TIME_LIMIT} s, and what a new run of {LONG_TIME_LIMIT} s overturns")
    for case, target in PERCENT_PROVEN.items():
        solution, first = _with_first_estimate(read_model(path_of(case)))
        settled = _settled(solution.result)
        card.note(case, _summary(solution.result, first))
        card.at_least("  proven", 100 * np.mean(list(settled.values())), target, " %")
    longer = solve(solution.model, time_limit=LONG_TIME_LIMIT, threads=2).result
    card.note(f"  in {LONG_TIME_LIMIT} s", _summary(longer))
    so_far = {key for key, proven in settled.items() if not proven}
    fallen = settled.keys() - _settled(longer).keys()
    card.note("  overturned", f"{len(fallen)} of {len(so_far)} unproven, of {len(settled)} in all")
    card.at_most("  of those called so far", 100 * len(fallen) / len(so_far), 3, " %")
    card.require("  proven, and overturned", fallen <= so_far, str(len(fallen - so_far)))
    return ""


def programmes(card: Scorecard) -> str:
    for name in PROGRAMMES:
        card.section(f"{name}, {TIME_LIMIT} s")
        path = path_of(f"programmes/{name}")
        solution, first = _with_first_estimate(read_model(path))
        result = solution.result
        optima = json.loads(path.with_suffix(".optima.json").read_text())["optima"]
        card.note("Result", _summary(result, first))
        card.at_most("First estimate", first, 2, " s")
        shortfall = 100 * _greatest_shortfall(solution, optima)
        card.at_most("The best listed against an optimum, at worst", shortfall, 0.1, " %")
        wrong = list(_contradicted(result, optima))
        holds = len(wrong) <= 1 and not any(wrong)
        card.require("Contradicted by an optimum", holds, f"{len(wrong)}, {sum(wrong)} proven")
        proven = np.mean([project.proven for project in result.projects])
        card.at_least("Statuses proven", 100 * proven, 50, " %")
        card.at_most("Gap on the regret", _regret_gap_percent(result), 0.5, " % of the value")
    return ""


def exhaustive(card: Scorecard) -> str:
    """There is no target: it reports how narrow the weights must be for a whole list."""
    card.section(f"Programmes by the method exact, {LONG_TIME_LIMIT} s")
    for name in PROGRAMMES[:2]:
        for label, model in _narrowings(path_of(f"programmes/{name}")):
            try:
                result = solve(model, method="exact", time_limit=LONG_TIME_LIMIT, threads=2).result
                text = f"{result.portfolio_count:,} portfolios in {result.seconds:.3g} s"
            except LimitError as limit:
                text = str(limit).partition(".")[0]
            card.note(f"{name}, {label}", text)
    return ""


def _narrowings(path: Path) -> Iterator[tuple[str, Model]]:
    data = json.loads(path.read_text())
    for percent in (20, 5, 0):
        weights = [each | {"percent": min(each["percent"], percent)} for each in data["weights"]]
        yield f"weights within {percent} %", parse_model(data | {"weights": weights})


def _with_first_estimate(model: Model) -> tuple[Solution, float]:
    """Also the seconds until there was something to show."""
    heard: list[float] = []
    solution = solve(
        model,
        time_limit=TIME_LIMIT,
        threads=2,
        on_estimate=lambda each: heard.append(each.result.seconds),
    )
    return solution, min([*heard, solution.result.seconds])


def _settled(result: Result) -> dict[str, bool]:
    """Whether each core or exterior project is proven."""
    return {each.id: each.proven for each in result.projects if each.status != "borderline"}


def _summary(result: Result, first: float | None = None) -> str:
    settled = list(_settled(result).values())
    borderline = [each.proven for each in result.projects if each.status == "borderline"]
    return (f"first {first:.2g} s; " if first else "") + (
        f"{result.portfolio_count:,} listed; proven {sum(settled)} of {len(settled)} settled and"
        f" {sum(borderline)} of {len(borderline)} borderline;"
        f" gap on the regret {_regret_gap_percent(result):.2g} %"
    )


def _regret_gap_percent(result: Result) -> float:
    rule = result.minimax_regret
    return 100 * rule.gap * rule.share / rule.regret if rule.gap else 0.0


def _greatest_shortfall(solution: Solution, optima: list[dict]) -> float:
    formulation = solution.formulation
    totals = totals_of(formulation.items.unpack(solution.portfolios), formulation.problem.mid)
    return max(1 - (totals @ each["weights"]).max() / each["value"] for each in optima)


def _contradicted(result: Result, optima: list[dict]) -> Iterator[bool]:
    """For each core or exterior project that an optimum has the other way: is it proven?"""
    for project in result.projects:
        held = {project.id in each["projects"] for each in optima}
        if project.status != "borderline" and held != {project.status == "core"}:
            yield project.proven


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
