"""A cost whose low and high ends have a column each."""

import pytest

from tests.support.spreadsheets import chosen, imported, previewed, troubled

LOWS, HIGHS = [40000, 9000, 20000, 1000], [50000, 9000, 31000, 1500]
RANGES = [(40000, 50000), 9000, (20000, 31000), (1000, 1500)]


def sheet(*columns):
    names, scores = ["Name", "Silta", "Katto", "Polku", "Valot"], ["x", 4, 1, 2, 5]
    rows = zip(names, *([title, *cells] for title, cells in columns), scores, strict=True)
    return "\n".join(";".join(map(str, row)) for row in rows)


MIN_MAX = sheet(("Cost min", LOWS), ("Cost max", HIGHS))


def costs(model):
    (resource,) = model.resources
    return [project.costs[resource.id] for project in model.projects]


def about_the_range(outcome):
    (guess,) = (each for each in outcome.guesses if "range" in each.model_dump_json())
    return guess


@pytest.mark.parametrize(
    "columns",
    [
        [("Minimum cost", LOWS), ("Maximum cost", HIGHS)],
        [("Cost (high)", HIGHS), ("Cost (low)", LOWS)],
        [("Hinta min", LOWS), ("Hinta max", HIGHS)],
    ],
)
def test_low_and_high_columns_give_a_range_and_either_can_count_alone(columns):
    content = sheet(*columns)
    outcome = previewed(content)
    assert (costs(outcome.model), len(outcome.model.criteria)) == (RANGES, 1)
    for position, alone in enumerate([LOWS, HIGHS]):
        assert costs(imported(content, **chosen(about_the_range(outcome), position))) == alone


@pytest.mark.parametrize(
    "columns",
    [
        [("Kosten von", LOWS), ("Kosten bis", HIGHS)],
        [("Alin hinta", LOWS), ("Ylin hinta", HIGHS)],
        [("Cost", [45000, 9000, 25000, 1200]), ("Cost min", LOWS), ("Cost max", HIGHS)],
    ],
)
def test_other_amounts_that_keep_their_order_are_offered_as_a_range(columns):
    content = sheet(*columns)
    outcome = previewed(content)
    assert costs(outcome.model) == columns[0][1]
    assert costs(imported(content, **chosen(about_the_range(outcome)))) == RANGES


def test_crossed_and_blank_ends_are_asked_about():
    outcome = previewed(MIN_MAX, edits={"B2": "60000", "C3": "", "B4": "", "C4": ""})
    assert troubled(outcome) == dict.fromkeys(["B2", "C3", "B4"], "cell")


def test_one_end_that_is_named_as_the_cost_counts_alone_and_says_so():
    outcome = previewed(MIN_MAX, columns={"B": {"role": "cost"}})
    assert (outcome.model.resources[0].id, costs(outcome.model)) == ("Cost min", LOWS)
    assert "“Cost min” alone" in about_the_range(outcome).text
    assert costs(imported(MIN_MAX, columns={"B": {"role": "cost", "id": "Cost"}})) == RANGES


@pytest.mark.parametrize("plan", [{}, {"columns": {"B": {"role": "cost"}}}])
def test_importing_again_reads_the_cost_as_the_session_has_it(plan):
    model = imported(MIN_MAX, **plan)
    first, *rest = costs(imported(MIN_MAX.replace("40000", "41000"), model))
    assert (first, rest) == (41000 if plan else (41000, 50000), costs(model)[1:])


def test_one_end_of_paired_scores_counts_alone_when_it_is_made_the_cost():
    content = sheet(("Työ min", [4, 1, 2, 7]), ("Työ max", [6, 1, 5, 8]))
    outcome = previewed(content, columns={"B": {"role": "cost"}})
    assert (costs(outcome.model), len(outcome.model.criteria)) == ([4, 1, 2, 7], 1)
    model = imported(content, **chosen(about_the_range(outcome)))
    assert costs(model) == [(4, 6), 1, (2, 5), (7, 8)]
