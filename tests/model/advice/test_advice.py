"""Every claim in advice, recomputed by the brute force."""

import copy
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from coreband.errors import CancelledError, InvalidInputError
from coreband.model import advise, apply_changes, explain, parse_model, solve, sweep
from coreband.model.advice.open_questions import roundest
from coreband.model.changes import describe_change
from coreband.model.demo import demo_model
from tests.support.agreement import near, solvable_case
from tests.support.brute_force import brute_force, feasible_portfolios, valued_parts
from tests.support.exact_weights import weight_corners


def case(seed):
    return solvable_case(seed, (4, 7), interactions=seed % 3 == 0)


def truth_after(model, change):
    return brute_force(apply_changes(model, [change]).model_dump(mode="json", exclude_none=True))


def explanations(status, seeds):
    for seed in seeds:
        data, model, truth = case(seed)
        solution = solve(model)
        for project in sorted(truth.with_status(status))[:2]:
            yield data, model, truth, explain(solution, project, time_limit=60)


@pytest.mark.parametrize("seed", range(15))
def test_a_sweep_gives_the_true_indexes_and_values_at_every_budget(seed):
    data, model, _ = next(found for n in range(99) if (found := case(seed + 100 * n))[1].resources)
    budgets = [0, 0.5, 1.1, 2.4]
    levels = sweep(model, "r0", budgets)
    assert [level.budget for level in levels] == budgets
    for level in levels:
        first, *others = data["resources"]
        truth = brute_force({**data, "resources": [{**first, "budget": level.budget}, *others]})
        assert (level.result is None, bool(level.conflict)) == (truth is None, truth is None)
        if truth:
            assert {p.id: near(p.core_index) for p in level.result.projects} == truth.core_index
            assert level.value_low == near(truth.maximin)
            assert level.value_high == near(max(high for _, high in truth.value_range.values()))


@pytest.mark.parametrize(
    ("resource", "budgets", "message"),
    [
        ("staff", [1], "resource.*'staff'"),
        ("cost", [], "1 to 100"),
        ("cost", [1, -2], r"budgets\[1\]"),
    ],
)
def test_a_sweep_that_cannot_be_made_is_refused(resource, budgets, message):
    with pytest.raises(InvalidInputError, match=message):
        sweep(demo_model(), resource, budgets)


def test_advice_can_be_cancelled():
    solution = solve(demo_model())
    for ask in (
        lambda **how: sweep(solution.model, "cost", [1e6, 2e6], **how),
        lambda **how: advise(solution, **how),
        lambda **how: explain(
            solution, next(p.id for p in solution.result.projects if not p.core_index), **how
        ),
    ):
        with pytest.raises(CancelledError):
            ask(cancelled=lambda: True)


def test_each_answer_to_a_question_settles_what_it_is_said_to():
    kinds = set()
    for seed in range(30):
        _, model, truth = case(seed)
        advice = advise(solve(model), count=4, time_limit=60)
        amounts = [question.settles for question in advice.questions]
        assert amounts == sorted(amounts, reverse=True)
        assert advice.stop or truth.minimax_regret > 0
        for question in advice.questions:
            kinds.add(question.kind)
            assert question.settles == min(answer.settles for answer in question.answers)
            for answer in question.answers:
                after, before = truth_after(model, answer.change), truth.with_status("borderline")
                assert answer.portfolio_count == len(after.portfolios)
                assert set(answer.now_core) == after.with_status("core") & before
                assert set(answer.now_exterior) == after.with_status("exterior") & before
    assert kinds == {"order", "ratio", "score"}


def test_each_answer_about_a_synergy_leaves_the_portfolios_it_is_said_to():
    answers = 0
    for seed in range(40):
        _, model, _ = solvable_case(seed, (4, 6), interactions=True)
        questions = advise(solve(model), count=99, time_limit=60).questions
        for answer in (a for each in questions if each.kind == "synergy" for a in each.answers):
            assert answer.portfolio_count == len(truth_after(model, answer.change).portfolios)
            answers += 1
    assert answers > 3


@pytest.mark.parametrize(
    ("low", "high", "line"), [(38.2, 43, 40), (1.7, 2.6, 2), (-0.2, 0.3, 0), (41.2, 41.7, 41.5)]
)
def test_questions_draw_their_line_at_a_round_number(low, high, line):
    assert roundest(low, high) == line


@pytest.mark.parametrize("status", ["core", "exterior"])
def test_forcing_a_settled_project_loses_what_it_is_said_to(status):
    priced = blocked = 0
    for data, _, truth, said in explanations(status, range(40)):
        forced = [p for p in truth.regret if (said.project in p) == (status == "exterior")]
        assert said.exact
        assert bool(said.obstacles) == (not forced)
        blocked += not forced
        if forced:
            chosen, swap = frozenset(said.forcing.portfolio), said.forcing.swap
            assert truth.regret[chosen] == min(truth.regret[portfolio] for portfolio in forced)
            assert said.forcing.loss_high == near(truth.regret[chosen])
            rival = chosen - set(swap.remove) | set(swap.add)
            assert rival in truth.portfolios
            assert swap.gain_low == near(least_lead(data, rival, chosen))
            assert swap.gain_high == near(-least_lead(data, chosen, rival))
            assert said.forcing.loss_low == near(
                max(least_lead(data, p, chosen) for p in truth.portfolios)
            )
            priced += 1
    assert priced > 20
    assert blocked > 2


def least_lead(data, leader, other):
    return min(
        sum(
            sign * weight * ends[sign < 0]
            for members, ranges in valued_parts(data)
            if (sign := (members <= leader) - (members <= other))
            for weight, ends in zip(corner, ranges, strict=True)
        )
        for corner in weight_corners(data)
    )


def test_a_remedy_is_enough_and_a_clearly_smaller_one_is_not():
    kinds = []
    for data, model, _, said in explanations("exterior", range(30)):
        for remedy in said.remedies:
            kinds.append(remedy.kind)
            assert frozenset(remedy.portfolio) in truth_after(model, remedy.change).portfolios
            assert said.project in remedy.portfolio
            if remedy.kind == "score" and remedy.amount > 0.1:
                change = remedy.change
                criterion = next(c for c in data["criteria"] if c["id"] == change.criterion)
                back = 0.15 * remedy.amount * (1 if criterion["best"] > criterion["worst"] else -1)
                smaller = change.model_copy(
                    update={"score": tuple(end - back for end in change.score)}
                )
                assert truth_after(model, smaller).status(said.project) == "exterior"
    assert min(kinds.count("cost"), kinds.count("score")) > 10


def one_criterion(projects, budget, rules=()):
    return parse_model(
        {
            "criteria": [{"id": "use", "name": "Use", "worst": 0, "best": 10}],
            "resources": [{"id": "cost", "budget": budget}],
            "projects": [
                {"id": key, "costs": {"cost": cost}, "scores": {"use": score}}
                for key, (cost, score) in projects.items()
            ],
            "rules": list(rules),
        }
    )


def test_a_swap_is_said_of_the_portfolio_with_or_without_the_project():
    solution = solve(one_criterion({"hall": (48, 3), "pool": (48, 8)}, 50, []))
    funded, dropped = (explain(solution, key).sentences[-1] for key in ("pool", "hall"))
    assert funded.startswith("Even the least-regret portfolio without it is improved by")
    assert dropped.startswith("Even the least-regret portfolio with it is improved by")


def cost_remedies(model, project):
    return [each.text for each in explain(solve(model), project).remedies if each.kind == "cost"]


def test_a_small_cut_is_found_although_a_large_one_breaks_a_spending_floor():
    floor = [{"kind": "spend", "resource": "cost", "min": 45}, {"kind": "count", "max": 1}]
    model = one_criterion({"hall": (48, 3), "pool": (54, 8)}, 50, floor)
    assert cost_remedies(model, "pool") == ["Costing 8 % less, a cut of 4.32"]


def test_being_free_is_no_remedy():
    model = one_criterion({"hall": (50, 9), "pool": (10, 1)}, 50)
    assert cost_remedies(model, "pool") == []


def test_the_least_cut_is_found_with_and_without_floors():
    checked = 0
    for data, _, _, said in explanations("exterior", range(12)):
        for remedy in (each for each in said.remedies if each.kind == "cost"):
            percent = int(remedy.text.split()[1])
            for smaller in {percent - 1, percent // 2} - {0}:
                after = copy.deepcopy(data)
                costs = next(each for each in after["projects"] if each["id"] == said.project)[
                    "costs"
                ]
                ends = np.round(np.multiply(costs[remedy.target], (100 - smaller) / 100), 6)
                costs[remedy.target] = ends.tolist()
                assert brute_force(after).status(said.project) == "exterior"
                checked += 1
    assert checked > 5


def test_a_synergy_that_alone_is_in_doubt_is_asked_about():
    together = {"kind": "synergy", "projects": ["bus", "lane"], "scores": {"use": [0, 6]}}
    projects = {"bus": (1, 3), "lane": (1, 3), "pool": (2, 8)}
    solution = solve(one_criterion(projects, 2, [together]))
    advice = advise(solution)
    (question,) = advice.questions
    assert not advice.stop
    assert question.text == "Is what bus and lane add together on Use above or below 3?"
    above = question.answers[0]
    after = solve(apply_changes(solution.model, [above.change]), solution)
    assert (after.method, after.project_ids()) == ("filter", [["bus", "lane"]])
    assert above.now_core == ["bus", "lane"]
    assert describe_change(above.change, solution.model) == (
        "Together, bus and lane score 3 to 6 more on Use"
    )


def test_an_estimate_that_raises_no_question_is_no_reason_to_stop():
    exact = solve(one_criterion({"hall": (1, [2, 8]), "pool": (1, [1, 9])}, 1))
    result = exact.result.model_copy(update={"exact": False})
    advice = advise(replace(exact, result=result, portfolios=exact.portfolios[:1]))
    assert (advice.questions, advice.stop) == ([], False)
    assert advice.verdict.startswith("The portfolios found so far raise no question")


def value_in(data, scenario, portfolio):
    """The least and most that it can be worth there: a synergy's end is not told."""
    total = [0, 0]
    for members, ranges in valued_parts(data):
        for criterion, (low, high) in zip(data["criteria"], ranges, strict=True):
            ends = [(low + high) / 2] * 2
            if len(members) > 1:
                ends = [low, high]
            elif members <= {*scenario.at_best, *scenario.at_worst}:
                ends = [high if members <= set(scenario.at_best) else low] * 2
            weight = Fraction(scenario.weights[criterion["id"]]) * (members <= portfolio)
            total = [total[0] + weight * ends[0], total[1] + weight * ends[1]]
    return total


def test_a_borderline_projects_scenarios_put_it_in_and_out_of_the_best_portfolio():
    shown = 0
    for data, _, _, said in explanations("borderline", range(40)):
        for scenario, chosen in ((said.favouring, True), (said.against, False)):
            if scenario:
                best = max(value_in(data, scenario, p)[0] for p in feasible_portfolios(data))
                assert value_in(data, scenario, frozenset(scenario.portfolio))[1] >= best - 1e-9
                assert (said.project in scenario.portfolio) == chosen
                shown += 1
        assert said.compromise == (said.favouring is None)
    assert shown > 50


@pytest.mark.parametrize(("middling", "compromise"), [(4.9, True), (5, False), (5.1, False)])
def test_a_project_that_is_never_best_is_called_a_compromise(middling, compromise):
    scores = {"left": (10, 0), "right": (0, 10), "middle": (middling, middling)}
    model = parse_model(
        {
            "criteria": [{"id": key, "worst": 0, "best": 10} for key in "ab"],
            "projects": [{"id": key, "scores": {"a": a, "b": b}} for key, (a, b) in scores.items()],
            "rules": [{"kind": "count", "max": 1}],
        }
    )
    assert explain(solve(model), "middle").compromise is compromise
