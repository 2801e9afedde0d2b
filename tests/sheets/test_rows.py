"""Rows that are no projects, told by their cells in any language."""

import random

import pytest

from tests.support.spreadsheets import chosen, guessed, imported, previewed, troubled, workbook

SCORES = ["Silta;4;3", "Katto;2;1", "Polku;5;5", "Valot;3;2"]
NAMES = ["Silta", "Katto", "Polku", "Valot"]
COSTS = ["A;Silta;;71500;4", "B;Katto;;23000;2", "C;Polku;;8200;5", "D;Valot;;46000;4"]


def with_line(header, rows, position, line):
    return "\n".join([header, *rows[:position], line, *rows[position:]])


def names(model):
    return [project.name for project in model.projects]


@pytest.mark.parametrize("position", [0, 4])
@pytest.mark.parametrize(
    "line", ["Paino;70;30", ";0,7;0,3", "Paino;0.7;0.3", "Paino;70%;30%", "Weight;7;3"]
)
def test_a_row_of_weights_is_left_out_and_offered(line, position):
    content = with_line("Hanke;Turva;Hyöty", SCORES, position, line)
    outcome = previewed(content)
    assert (names(outcome.model), outcome.model.weights) == (NAMES, [])
    assert f"row {position + 2}" in guessed(outcome, "rows").text
    (near,) = imported(content, **chosen(guessed(outcome, "weights"))).weights
    assert (near.weights, near.percent) == ({"Turva": 70, "Hyöty": 30}, 20)


@pytest.mark.parametrize("position", [0, 4])
@pytest.mark.parametrize(
    ("header", "layout", "line"),
    [
        ("Turva;Hyöty;Hanke", "{1};{2};{0}", "70;30;Paino"),
        ("Turva;Hanke;Hyöty", "{1};{0};{2}", "0,7;Paino;0,3"),
        ("Turva;Hyöty", "{1};{2}", "70;30"),
        ("Id;Hanke;Turva;Hyöty", "{id};{0};{1};{2}", "9;Weights;7;3"),
    ],
)
def test_weights_in_a_row_that_starts_with_a_number_are_asked_about(header, layout, line, position):
    rows = [layout.format(*row.split(";"), id=at) for at, row in enumerate(SCORES, start=1)]
    content = with_line(header, rows, position, line)
    assert troubled(previewed(content)) == {f"A{position + 2}": "odd_row"}
    model = imported(content, weights_row=position + 2, official_weights=0)
    assert len(model.projects) == 4
    assert model.weights[0].weights == {"Turva": 70, "Hyöty": 30}


def test_an_id_and_scores_that_happen_to_add_up_to_100_are_a_project():
    content = "Id;Hanke;a;b\n10;Silta;60;30\n2;Katto;80;55\n3;Polku;35;90"
    assert len(imported(content).projects) == 3


def test_any_row_can_be_named_as_the_weights_and_each_criterion_needs_one():
    content = with_line("Hanke;Turva;Hyöty", SCORES, 0, "Paino;3;1")
    assert imported(content, weights_row=2, official_weights=0).weights[0].weights["Turva"] == 75
    lacking = previewed(content, weights_row=2, official_weights=0, edits={"C2": ""})
    assert troubled(lacking) == {"C2": "cell"}


def test_scores_that_happen_to_add_up_to_100_are_a_project():
    assert len(imported("Hanke;a;b\nSilta;60;40\nKatto;80;55\nPolku;35;90").projects) == 3


@pytest.mark.parametrize(
    ("position", "line", "reason"),
    [
        (2, ";;Tänä vuonna;94500;", "sum of the rows above"),
        (2, ";Pohjoinen;;94500;3", "sum of the rows above"),
        (4, ";;;148700;15", "sum of the rows above"),
        (0, ";Kaikki;;148700;", "sum of the rows below"),
        (4, ";Keskiarvo;;37175;3,75", "mean of the rows above"),
        (0, ";Asteikko;;0-100000;1-5", "scales"),
        (0, "1;2;3;4;5", "numbers the columns"),
        (4, ";;;0;#DIV/0!", "only blanks, zeros or errors"),
        (4, "5;;;;", "only blanks, zeros or errors"),
    ],
)
def test_a_row_that_is_no_project_is_left_out_with_the_reason(position, line, reason):
    content = with_line("Id;Nimi;Huom;Cost;Turva", COSTS, position, line)
    outcome = previewed(content)
    assert names(outcome.model) == NAMES
    assert reason in guessed(outcome, "rows").text
    assert previewed(content, **chosen(guessed(outcome, "rows"))).project_count == 5


def test_subtotals_with_labels_of_their_own_are_asked_about():
    rows = ["Silta;71500;4", "Katto;23000;2", "Länsi;94500;6", "Polku;8200;5", "Valot;46000;4"]
    content = "\n".join(["Nimi;Cost;Turva", *rows, "Itä;54200;9", "Kaikki;148700;15"])
    assert troubled(previewed(content)) == dict.fromkeys(["A4", "A7", "A8"], "odd_row")


def test_plain_projects_are_never_taken_for_anything_else():
    draw = random.Random(3).randint
    for _ in range(150):
        count = draw(3, 12)
        rows = [f"P{n};{draw(1, 40) * 500};{draw(1, 5)};{draw(0, 100)}" for n in range(count)]
        outcome = previewed("\n".join(["Nimi;Cost;a;b", *rows]))
        assert (outcome.project_count, outcome.layout, outcome.troubles) == (count, "rows", [])


def test_weights_may_stand_under_their_titles_beside_a_merged_one():
    rows = [["Hanke", "Turva", "Hyöty"], [None, 70, 30], *(line.split(";") for line in SCORES)]
    content = workbook(rows, lambda sheet: sheet.merge_cells("A1:A2"))
    model = imported(content, **chosen(guessed(previewed(content), "weights")))
    assert (names(model), model.weights[0].weights) == (NAMES, {"Turva": 70, "Hyöty": 30})


def test_the_row_that_is_named_as_the_weights_beats_a_nearer_one_above_the_header():
    content = "\n".join([";3;1", ";0.5;0.5", "", "Hanke;Turva;Hyöty", *SCORES])
    (official,) = imported(content, weights_row=1, official_weights=0).weights
    assert official.weights == {"Turva": 75, "Hyöty": 25}
