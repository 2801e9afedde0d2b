import pytest

from tests.support.exports import on_sqlite
from tests.support.sessions import Workshop, fields, ok, parks, refused


def listed(workshop, **query):
    page = workshop.read("/phases/1/portfolios", **query)
    return ["".join(portfolio["projects"]) for portfolio in page["portfolios"]]


def test_a_portfolio_carries_its_measures(workshop):
    best, other = workshop.read("/phases/1/portfolios")["portfolios"]
    assert (best["projects"], best["size"], best["costs"]) == (["A", "C"], 2, {"cost": 180})
    assert [best[key] for key in ("value_low", "value_high", "regret")] == pytest.approx(
        [1.3, 1.6, 0.4]
    )
    assert (
        best["totals_low"] == best["totals_high"] == pytest.approx({"people": 130, "nature": 160})
    )
    assert (best["recommended_by"], other["recommended_by"]) == (["maximin", "minimax_regret"], [])
    assert workshop.read(f"/phases/1/portfolios/{other['index']}") == other
    refused(workshop.get("/phases/1/portfolios/2"), 404, "not_found")


def test_portfolios_sort_and_filter_by_any_column(workshop):
    assert listed(workshop, sort="-value_high") == ["AB", "AC"]
    assert listed(workshop, sort="costs.cost") == ["AC", "AB"]
    assert listed(workshop, at_least="totals_low.people:150") == ["AB"]
    assert listed(workshop, at_most=["costs.cost:180", "regret:1"]) == ["AC"]
    assert listed(workshop, including=["A", "B"]) == ["AB"]
    assert listed(workshop, excluding="B") == ["AC"]
    assert listed(workshop, including="D") == []


@on_sqlite
def test_a_filter_at_a_figure_keeps_its_portfolio_whatever_the_doubles_say(service, api):
    model = parks(resources=[{"id": "cost", "budget": 0.3}])
    scores = [(0.9, 0.7), (0.8, 0.1), (0.2, 0.6), (0.1, 0.1)]
    for project, (people, nature) in zip(model["projects"], scores, strict=True):
        cost = 0.1 if project["id"] == "A" else 0.2
        project |= {"costs": {"cost": cost}, "scores": {"people": people, "nature": nature}}
    service.start_worker()
    workshop = Workshop.start(api, model)
    workshop.done(1)

    noisy = set()
    for portfolio in workshop.read("/phases/1/portfolios")["portfolios"]:
        figures = {key: portfolio[key] for key in ("regret", "value_low", "value_high", "size")}
        for key in ("costs", "costs_low", "costs_high", "totals_low", "totals_high"):
            figures |= {f"{key}.{part}": figure for part, figure in portfolio[key].items()}
        name = "".join(portfolio["projects"])
        for column, figure in figures.items():
            meant = round(figure, 6)
            noisy.add((figure > meant) - (figure < meant))
            for bound, beyond in (("at_most", -1e-9), ("at_least", 1e-9)):
                assert name in listed(workshop, **{bound: f"{column}:{meant}"})
                assert name not in listed(workshop, **{bound: f"{column}:{meant + beyond}"})
    assert noisy == {-1, 0, 1}


def test_a_bad_query_names_its_parameter(workshop):
    bad = {
        "sort": "price",
        "including": "Z",
        "at_least": "regret",
        "at_most": "size:nan",
        "limit": 0,
    }
    for name, value in bad.items():
        problem = refused(workshop.get("/phases/1/portfolios", **{name: value}), 422, "invalid")
        assert fields(problem) == [name]


def test_pages_cover_the_set_and_a_sample_keeps_the_recommended(api, workshop):
    roads = Workshop.start(api, example="pavement")
    result = roads.done(1)["result"]
    count = result["portfolio_count"]
    pages = [listed(roads, offset=offset, limit=70) for offset in range(0, count, 70)]
    assert len(pages) > 1
    assert len({portfolio for page in pages for portfolio in page}) == count
    for project in result["projects"][5:12]:
        holding = roads.read("/phases/1/portfolios", including=project["id"], limit=1)
        assert holding["matching"] / holding["total"] == pytest.approx(project["core_index"])
    sample = roads.read("/phases/1/portfolios/sample", limit=5)
    assert (len(sample["points"]), sample["matching"]) == (5, count)
    rules = {rule for point in sample["points"] for rule in point["recommended_by"]}
    assert rules == {"maximin", "minimax_regret"}


def test_a_hand_picked_portfolio_is_assessed(workshop):
    poor = ok(workshop.post("/phases/1/assessment", projects=["D", "A"]))
    assert (poor["feasible"], poor["costs"], poor["regret"]) == (
        True,
        {"cost": 170},
        pytest.approx(0.7),
    )
    assert poor["dominated_by"] in (["A", "B"], ["A", "C"])
    assert not ok(workshop.post("/phases/1/assessment", projects=list("ABC")))["feasible"]
    problem = refused(workshop.post("/phases/1/assessment", projects=list("AZA")), 422, "invalid")
    assert fields(problem) == ["projects[1]", "projects[2]"]
