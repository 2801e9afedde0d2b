"""How far the official weights can move, against the brute force at every margin."""

import random
from dataclasses import replace

import pytest

from coreband.errors import CancelledError, InvalidInputError
from coreband.model import check_robustness, parse_model, solve
from coreband.model.advice import robustness
from tests.support.brute_force import brute_force
from tests.support.brute_force_plans import brute_force_plans
from tests.support.random_models import random_model
from tests.support.random_programmes import random_programme
from tests.support.sessions import parks

EVEN = {"kind": "near", "weights": {"people": 50, "nature": 50}, "percent": 20}
MARGINS = range(0, 51, 5)


def at(data, percent):
    *others, official = data["weights"]
    return {**data, "weights": [*others, {**official, "percent": percent}]}


def with_official_weights(data, seed):
    draw = random.Random(seed)
    members = {key for each in data.get("objectives", []) for key in each["members"]}
    parts = [each["id"] for each in [*data["criteria"], *data.get("objectives", [])]]
    figures = {key: draw.choice([1, 1, 2, 3]) for key in parts if key not in members}
    official = {"kind": "near", "weights": figures, "percent": draw.choice([0, 20, 50])}
    return {**data, "weights": [*data["weights"][: seed % 2], official]}


def true_statuses(data):
    """By margin, where the model can be solved."""
    ids, found = [each["id"] for each in data["projects"]], {}
    for percent in MARGINS:
        if "periods" not in data:
            truth = brute_force(at(data, percent))
            held = truth and list(truth.portfolios)
        else:
            truth = brute_force_plans(at(data, percent))
            held = truth and [{key for key, *_ in plan} for plan in truth.plans]
        if held:
            names = {0: "exterior", len(held): "core"}
            counts = {key: sum(key in each for each in held) for key in ids}
            found[percent] = {key: names.get(count, "borderline") for key, count in counts.items()}
    return found


def cases(make, count):
    for seed in range(100 * count):
        data = with_official_weights(make(seed), seed)
        truth = true_statuses(data) if len(data["criteria"]) > 1 else {}
        if data["weights"][-1]["percent"] in truth:
            yield data, truth
            if not (count := count - 1):
                return


def check_claims(found, truth):
    assert [each.percent for each in found.margins] == list(truth)
    for project in found.projects:
        if project.status:
            held = [p for p in truth if project.holds_from <= p <= project.holds_to]
            assert {truth[percent][project.id] for percent in held} == {project.status}
        if project.opens_at is not None:
            assert truth[project.opens_at][project.id] == "borderline"


@pytest.mark.parametrize(
    ("make", "count"),
    [
        (lambda seed: random_model(seed, (5, 6)), 10),
        (lambda seed: random_programme(seed, ("options", "periods", "pots", "objectives")), 2),
    ],
)
def test_every_status_holds_exactly_as_far_as_is_said(make, count):
    for data, truth in cases(make, count):
        found = check_robustness(solve(parse_model(data)))
        assert found.exact
        check_claims(found, truth)
        for margin in found.margins:
            statuses = list(truth[margin.percent].values())
            assert (margin.core, margin.exterior) == tuple(
                map(statuses.count, ("core", "exterior"))
            )
        for project in found.projects:
            settled = [p for p in truth if truth[p][project.id] != "borderline"]
            assert project.holds_to == max(settled, default=50)
            assert (project.status == "borderline") == (not settled)


def searching(monkeypatch, exact_up_to=100):
    """Records the margins searched. Wider ones give estimates that prove every other status."""
    searched, search = [], robustness._search

    def limited(formulation, effort):
        searched.append(percent := formulation.model.weights[-1].percent)
        solution = search(formulation, effort)
        return solution if percent <= exact_up_to else as_estimate(solution)

    monkeypatch.setattr(robustness, "_search", limited)
    return searched


def as_estimate(solution):
    wrong = {"proven": False, "status": "core"}
    projects = [
        each.model_copy(update=wrong) if place % 2 else each
        for place, each in enumerate(solution.result.projects)
    ]
    result = solution.result.model_copy(update={"exact": False, "projects": projects})
    return replace(solution, result=result, portfolios=solution.portfolios[:1])


def texts(data):
    found = check_robustness(solve(parse_model(data)))
    return {each.id: each.text.replace("\u00a0", " ") for each in found.projects}


def test_the_widest_margin_is_searched_once_and_the_rest_filtered(monkeypatch):
    searched = searching(monkeypatch)
    # B beats C once people have over 5/9 of the weight, which is 11.1 % more than a half.
    assert texts(parks(weights=[EVEN])) == {
        "A": "Fund even at ±50 %",
        "B": "Drop up to ±10 %",
        "C": "Fund up to ±10 %",
        "D": "Drop even at ±50 %",
    }
    assert searched == [50]


def test_official_weights_on_the_border_of_another_statement_are_not_filtered(monkeypatch):
    searched = searching(monkeypatch)
    data = parks(weights=[{"kind": "rank", "order": ["people", "nature"]}, EVEN])
    data["projects"][2]["scores"] = {"people": 20, "nature": 80}
    found = texts(data)
    assert found["B"] == "Fund even at ±50 %, but Discuss at ±0 %"
    assert found["C"] == "Drop even at ±50 %, but Discuss at ±0 %"
    assert searched == [0, 50]


def test_an_earlier_margin_about_the_same_figures_is_no_ceiling():
    earlier = {**EVEN, "weights": {"people": 1, "nature": 1}, "percent": 10}
    assert texts(parks(weights=[earlier, {**EVEN, "percent": 5}]))["C"] == "Fund up to ±10 %"


@pytest.mark.parametrize("exact_up_to", [-1, 5, 30])
def test_estimates_give_only_what_is_proven(monkeypatch, exact_up_to):
    searching(monkeypatch, exact_up_to)
    for data, truth in cases(lambda seed: random_model(seed, (5, 6)), 4):
        solution = solve(parse_model(data))
        wide = data["weights"][-1]["percent"] > exact_up_to
        found = check_robustness(as_estimate(solution) if wide else solution)
        check_claims(found, truth)
        assert not any(each.unproven for each in found.margins if each.percent <= exact_up_to)


def test_a_reach_that_an_estimate_leaves_open_says_so(monkeypatch):
    searching(monkeypatch, exact_up_to=30)
    found = check_robustness(solve(parse_model(parks(weights=[EVEN]))))
    assert not found.exact
    assert found.projects[3].text == "Drop up to at least ±30\u00a0%"
    split, estimate = found.sentences
    assert split == (
        "If each official weight may move by ±30\u00a0%, 1 project stays Fund, 1 stays Drop and 2"
        " are left to discuss."
    )
    assert estimate == (
        "At ±50\u00a0% there is only an estimate: it proves 1 project to fund and 2 to discuss, and"
        " leaves 1 project unproven."
    )


def test_it_needs_official_weights_and_can_be_cancelled():
    with pytest.raises(InvalidInputError, match="no official weights"):
        check_robustness(solve(parse_model(parks())))
    with pytest.raises(CancelledError):
        check_robustness(solve(parse_model(parks(weights=[EVEN]))), cancelled=lambda: True)


def test_what_is_proven_only_at_the_official_weights_is_said_without_a_margin(monkeypatch):
    searching(monkeypatch, exact_up_to=0)
    found = check_robustness(as_estimate(solve(parse_model(parks(weights=[EVEN])))))
    assert (
        found.sentences[0] == "At the official weights exactly, 2 projects are Fund and 2 are Drop."
    )
    assert found.projects[3].text == "Drop at the official weights; not proven once they move"


def test_with_no_time_only_the_models_own_margin_is_proven():
    found = check_robustness(solve(parse_model(parks(weights=[EVEN]))), time_limit=0)
    assert not found.exact
    assert [each.unproven for each in found.margins if each.percent == EVEN["percent"]] == [0]
