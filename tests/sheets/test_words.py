"""Scores in words become named levels, and unknown ones the whole scale."""

import pytest

from tests.support.spreadsheets import CLEAN, column_of, imported, previewed, scores, troubled

RATED = """\
Hanke;Alue;Melu;Luonto;Valmis
Silta;Itä;hyvä;heikko;kyllä
Puisto;Länsi;Heikko;heikko;ei
Koulu;Itä;erinomainen;hyvä;kyllä
Tori;Keskus;hyvä;hyvä;ei
Ranta;Länsi;heikko-hyvä;?;ei
Halli;Itä;hyvä.;hyvä;ei
"""
VALUES = {"heikko": -1, "hyvä": 2, "erinomainen": 5}


def roles(outcome):
    return [column.role for column in outcome.columns]


def test_columns_with_the_same_words_are_asked_about_once_in_any_language():
    outcome = previewed(RATED)
    assert roles(outcome) == ["name", "tag", "criterion", "criterion", "tag"]
    (trouble,) = outcome.troubles
    assert (trouble.kind, trouble.column) == ("levels", "C")
    assert [cell.address for cell in trouble.cells] == ["C2", "C3", "C4"]
    assert outcome.columns[3].levels == {"hyvä": None, "Heikko": None, "erinomainen": None}


def test_the_words_keep_their_names_on_a_scale_that_reaches_the_best_one():
    model = imported(RATED, levels=VALUES)
    assert scores(model, "Melu")[:5] == [
        "hyvä",
        "Heikko",
        "erinomainen",
        "hyvä",
        ("Heikko", "hyvä"),
    ]
    nature = model.criteria[1]
    assert [nature.ends(score) for score in scores(model, "Luonto")[1:5]] == [
        (-1, -1),
        (2, 2),
        (2, 2),
        (0, 5),
    ]


def test_only_a_column_that_has_a_harm_is_said_to():
    notices = previewed(RATED.replace(";heikko;", ";erinomainen;"), levels=VALUES).notices
    assert [notice[:6] for notice in notices if "harm" in notice] == ["“Melu”"]


def test_a_column_may_have_values_of_its_own_and_a_word_left_out_is_asked_for():
    model = imported(RATED, levels=VALUES, columns={"D": {"levels": {"HYVÄ": 4}}})
    assert [each.ends("hyvä") for each in model.criteria] == [(2, 2), (4, 4)]
    assert troubled(previewed(RATED, levels={"heikko": 0, "hyvä": 1})) == {"C4": "levels"}


def test_importing_again_keeps_the_sessions_levels_and_asks_about_a_new_word():
    base = imported(RATED, levels=VALUES)
    assert imported(RATED, base) == base
    changed = RATED.replace("Tori;Keskus;hyvä", "Tori;Keskus;loistava")
    assert troubled(previewed(changed, base)) == {"C5": "cell"}
    assert scores(imported(changed, base, levels={"loistava": 4}), "Melu")[3] == "loistava"


@pytest.mark.parametrize(
    ("content", "suggestions"),
    [
        (column_of("Low", "High", "Low", "Low"), [None, None]),
        (column_of("1 - mal", "3 - bien", "1 - mal", "3 - bien"), ["1", "3"]),
        ("name;a;x;b\nP;1;gut;5\nQ;2;mittel;3\nR;7;schlecht;4\nS;4;gut;9", [None] * 3),
    ],
)
def test_one_column_of_words_is_told_by_its_order_or_its_place(content, suggestions):
    (trouble,) = previewed(content).troubles
    assert (trouble.kind, trouble.title) == ("levels", "x")
    assert [cell.suggestion for cell in trouble.cells] == suggestions
    assert imported(content, columns={trouble.column: {"role": "tag"}}).projects[0].tags["x"]


def test_numbers_with_a_unit_are_no_levels():
    outcome = previewed(column_of("2 km", "15 km", "2 km"), columns={"B": {"role": "criterion"}})
    assert [cell.suggestion for cell in outcome.troubles[0].cells] == ["2", "15", "2"]


def test_a_criterion_that_is_mostly_to_be_determined_has_unknown_scores():
    outcome = previewed(column_of("TBD", 6, "tbc", "?", "TBD"))
    assert scores(outcome.model, "x") == [(0, 6), 6, (0, 6), (0, 6), (0, 6)]
    assert "in 4 cells read as unknown, the whole scale from 0 to 6" in " ".join(outcome.notices)


def test_any_other_word_among_numbers_is_asked_about_and_may_mean_unknown():
    content = column_of("offen", 6, "offen", 2, "Offen")
    assert troubled(previewed(content)) == dict.fromkeys(["B2", "B4", "B6"], "cell")
    assert scores(imported(content, unknown=["offen"]), "x") == [(0, 6), 6, (0, 6), 2, (0, 6)]


def test_a_cost_is_never_unknown():
    assert troubled(previewed(CLEAN.replace("9900", "TBD"), blank="unknown")) == {"C5": "cell"}
