"""Sheets whose titles and labels say nothing to the reader, so that only the cells can."""

import random
import struct

import pytest

from tests.support.spreadsheets import chosen, guessed, imported, previewed, scores, troubled
from tests.support.workbooks import saved_as

NAMES = ["Silta", "Katto", "Polku", "Valot"]
RATED = ["Hanke;Turva;Hyöty;Melu", "Silta;4;3;2", "Katto;2;1;5", "Polku;5;5;1", "Valot;3;2;4"]
POINTS = ["Hanke;a;b;c", "Silta;81;65;72", "Katto;45;88;35", "Polku;62;55;84", "Valot;74;41;93"]
PRICED = [
    "Hanke;Hinta;a;b",
    "Silta;70000;4;3",
    "Katto;20000;2;1",
    "Polku;8000;5;5",
    "Valot;2000;3;2",
]


def with_line(lines, position, line):
    return "\n".join([*lines[:position], line, *lines[position:]])


def with_column(title, *cells, lines=RATED):
    return "\n".join(map(";".join, zip(lines, map(str, [title, *cells]), strict=True)))


def roles(content, **plan):
    return [column.role for column in previewed(content, **plan).columns]


def ids(model):
    return [project.id for project in model.projects]


@pytest.mark.parametrize(
    ("lines", "position", "line", "reason"),
    [
        (PRICED, 1, "Paino;;3;1", "no cost"),
        (PRICED, 5, "Paino;;3;1", "no cost"),
        (PRICED, 1, "Paino;-;3;1", "no cost like the others in B2"),
        (PRICED, 5, "Paino;2;3;1", "no cost"),
        (RATED, 1, "Paino;8;3;10", "past the others’ scale"),
        (POINTS, 5, "Paino;3;1;2", "far below"),
        (POINTS, 1, "Paino;50;30;20", "add up to 100"),
        (RATED, 1, "Paino;1,5;1;0,5", "fractions"),
        (RATED, 5, "\nPaino;3;1;2", "stands apart"),
        (RATED, 1, "Paino:;3;1;2", "colon"),
    ],
)
def test_a_row_that_may_hold_weights_is_asked_about(lines, position, line, reason):
    content = with_line(lines, position, line)
    (question,) = previewed(content).troubles
    assert reason in question.cause
    model = imported(content, **chosen(question), official_weights=0)
    assert (ids(model), len(model.weights)) == (NAMES, 1)


def test_fractions_over_large_scores_are_weights_and_turn_no_sheet():
    model = imported(with_line(POINTS, 1, "Paino;0,5;0,3;0,2"), official_weights=0)
    assert (ids(model), model.weights[0].weights["a"]) == (NAMES, 50)


def test_weights_are_known_by_the_totals_that_they_give():
    totals = with_column("Pisteet", 19, 17, 22, 19).splitlines()
    model = imported(with_line(totals, 1, "Paino;3;1;1;5"), rows={2: False})
    assert len(model.criteria) == 4
    model = imported(with_line(totals, 1, "Paino;3;1;2;6"), official_weights=0)
    assert (ids(model), model.weights[0].weights["Turva"]) == (NAMES, 50)


@pytest.mark.parametrize(("line", "plan"), [(";50%;25%;25%", {}), (";2;1;1", {"weights_row": 1})])
def test_weights_may_stand_above_the_header(line, plan):
    (near,) = imported(with_line(RATED, 0, line), official_weights=0, **plan).weights
    assert near.weights == {"Turva": 50, "Hyöty": 25, "Melu": 25}


@pytest.mark.parametrize(
    ("lines", "position", "line", "addresses"),
    [
        (POINTS, 1, "Enintään;90;100;100", ["A2"]),
        (PRICED, 1, "Enintään;;5;5", ["A2"]),
        (PRICED, 5, "Kaikki;100000;;", ["A6"]),
        (PRICED, 1, "Kaikki;100000;14;11", ["A2"]),
        (PRICED, 5, "Kaikki;98000;;", ["A6"]),
        (PRICED, 5, "Hanke 5;0;0;0\nHanke 6;0;0;0", ["A6", "A7"]),
        (PRICED, 5, "\nVaraa;65000;;", ["A7"]),
        (RATED, 5, "Keski;3,5;2,75;3\nSuurin;5;5;5\nPienin;2;1;1", ["A6", "A7", "A8"]),
        (RATED, 1, "Asteikko;1 bis 5;0 bis 5;1 à 10", []),
    ],
)
def test_other_rows_that_are_no_projects_are_never_taken_unasked(lines, position, line, addresses):
    outcome = previewed(with_line(lines, position, line))
    assert (troubled(outcome), outcome.project_count) == (dict.fromkeys(addresses, "odd_row"), 4)


def test_a_subtotal_of_one_project_is_asked_about():
    lines = [*PRICED[:3], "Itä;90000;;", PRICED[3], "Länsi;8000;;"]
    assert troubled(previewed("\n".join(lines))) == {"A4": "odd_row", "A6": "odd_row"}


def test_subtotals_with_every_cell_are_asked_about_above_or_below_their_rows():
    head, east, west = PRICED[:1], PRICED[1:3], PRICED[3:]
    above = [*head, "Kaikki;100000;14;11", "Itä;90000;6;4", *east, "Länsi;10000;8;7", *west]
    assert list(troubled(previewed("\n".join(above)))) == ["A2", "A3", "A6"]
    below = [*head, "Tori;1500;1;1", *east, "Itä;91500;7;5", *west, "Länsi;10000;8;7"]
    assert list(troubled(previewed("\n".join(below)))) == ["A5", "A8"]


def test_weights_may_stand_over_scores_in_words():
    content = "Hanke;a;b\nPaino;60%;40%\nSilta;x;y\nKatto;y;z\nPolku;z;x\nValot;x;x"
    model = imported(content, levels={"x": 1, "y": 2, "z": 3}, official_weights=0)
    assert (ids(model), model.weights[0].weights["a"]) == (NAMES, 60)


def test_a_second_amount_is_no_criterion_and_is_offered_as_the_cost():
    content = with_column("Haettu", 35000, 20000, 4000, 1000, lines=PRICED)
    assert roles(content)[1::3] == ["cost", "ignored"]
    assert roles(content, **chosen(previewed(content).guesses[-1]))[1::3] == ["ignored", "cost"]


@pytest.mark.parametrize(
    "content",
    [
        "Peruste;Silta;Katto\nHinta;70000;21000\nTurva;4;2\nHyöty;3;2",
        "Peruste;Silta;Katto;Polku\nHinta;120;48;95\nTurva;4;2;5\nHyöty;3;2;5",
        "Peruste;Silta;Katto;Polku\nHinta;7000;900;3000\nTurva;x;y;z\nHyöty;y;y;x",
        "Hanke;x\nSilta;4\nSilta;5\nKatto;1\nKatto;2",
    ],
)
def test_a_layout_with_weak_signs_is_asked_about(content):
    question = previewed(content).troubles[0]
    model = imported(content, **chosen(question), levels={"x": 1, "y": 2, "z": 3})
    assert ids(model)[:2] == NAMES[:2]


@pytest.mark.parametrize("top", [5, 10, 100])
def test_plain_scores_with_no_cost_raise_no_question(top):
    draw = random.Random(top).randint
    for _ in range(40):
        rows = [f"P{n};{draw(1, top)};{draw(1, top)};{draw(1, top)}" for n in range(draw(4, 9))]
        outcome = previewed("\n".join(["Nimi;a;b;c", *rows]), pick=2)
        assert (outcome.project_count, outcome.troubles) == (len(rows), [])


@pytest.mark.parametrize(
    ("title", "cells", "total", "reason"),
    [
        ("Koszt", ["12 zł", "7 zł", "31 zł", "4 zł"], 54, "cells have a currency"),
        ("費用", ["1,200円", "700円", "3,100円", "400円"], 5400, "cells have a currency"),
        ("Hinta (kEUR)", [12, 7, 31, 4], 54, "title has a currency"),
        ("Hinta", [12000, 7500, 31000, 4321], 54821, "large and round"),
    ],
)
def test_the_cost_is_guessed_from_its_cells_and_the_guess_is_shown(title, cells, total, reason):
    people = with_column("Asukkaat", 12345, 8712, 45121, 3003).splitlines()
    content = with_column(title, *cells, lines=people)
    outcome = previewed(content)
    assert [each.total for each in outcome.columns if each.role == "cost"] == [total]
    assert reason in guessed(outcome, "columns").text
    assert "cost" not in roles(content, pick=2)
    assert roles(content, columns={"E": {"role": "cost"}})[4:] == ["cost", "criterion"]


@pytest.mark.parametrize(
    ("cells", "suggestions"),
    [
        (["1,2 Mio. €", "480 Tsd. €", "2 Mrd. €", "95.000 €"], ["1200000", "480000", "2000000000"]),
        (["1,2 mln zł", "48 tys. zł", "900 zł", "800 zł"], ["1200000", "48000"]),
        (["1億2000万円", "4800万円", "1.5億円", "900円"], ["120000000", "48000000", "150000000"]),
        (["1,2 mil", "1,5 xyz", 480000, 95000], [None, None]),
        (["1,2 km", "300 metriä", "2 km", "5 km"], [None] * 4),
    ],
)
def test_a_magnitude_is_suggested_in_full_and_never_dropped(cells, suggestions):
    (question,) = previewed(with_column("Määrä", *cells)).troubles
    assert [cell.suggestion for cell in question.cells] == suggestions


def test_ones_and_zeros_after_the_scores_are_offered_as_the_list_to_audit():
    content = with_column("Valittu", 1, 0, 1, 0)
    offer = guessed(previewed(content), "marks")
    assert len(imported(content).criteria) == 3
    assert previewed(content, **chosen(offer)).project_list.value == "1"
    assert len(imported(content, **chosen(offer, -1)).criteria) == 4


def test_yes_and_no_in_any_language_are_offered():
    content = with_column("Valittu", "kyllä", "ei", "kyllä", "ei")
    offer = guessed(previewed(content), "marks")
    assert previewed(content, **chosen(offer)).project_list.value == "kyllä"


def test_a_lone_column_of_words_is_offered_as_a_criterion():
    content = with_column("Laatu", "hyvä", "heikko", "hyvä", "upea")
    offer = guessed(previewed(content), "columns")
    assert troubled(previewed(content, **chosen(offer))) == dict.fromkeys(
        ["E2", "E3", "E5"], "levels"
    )


def test_beside_plus_signs_a_dash_is_a_rating_and_no_zero():
    model = imported(
        with_column("x", "++", "-", "+", "--"), levels={"++": 2, "+": 1, "-": -1, "--": -2}
    )
    assert [model.criteria[3].ends(each)[0] for each in scores(model, "x")] == [2, -1, 1, -2]


def test_two_words_for_an_unknown_score_leave_the_column_a_criterion():
    lines = [*RATED, "Tori;1;4;4"]
    content = with_column("x", "offen", 4, "k. A.", 2, "offen", lines=lines)
    assert scores(imported(content, unknown=["offen", "k. A."]), "x")[:3] == [(0, 4), 4, (0, 4)]


@pytest.mark.parametrize(
    ("cells", "role"),
    [
        ([70000, 0, 8000, 0], "ignored"),
        ([70000, 90000, 98000, 100000], "ignored"),
        ([2027, 2029, 2027, 2028], "tag"),
    ],
)
def test_awards_running_totals_and_years_are_no_criteria(cells, role):
    assert roles(with_column("Muu", *cells, lines=PRICED))[4] == role


def test_a_rank_by_the_total_is_no_criterion():
    totals = with_column("Pisteet", 7, 3, 10, 5, lines=PRICED).splitlines()
    assert roles(with_column("Sija", 2, 4, 1, 3, lines=totals))[4:] == ["ignored", "ignored"]


@pytest.mark.parametrize(
    "codes", [["H-01", "H-02", "H-07", "H-03"], ["4417", "4533", "4102", "4988"]]
)
def test_codes_before_the_names_are_the_ids(codes):
    model = imported("\n".join(map(";".join, zip(["Tunnus", *codes], RATED, strict=True))))
    assert (ids(model), model.projects[0].name, len(model.criteria)) == (codes, "Silta", 3)


def test_two_columns_are_offered_as_the_ends_of_a_range():
    content = "Hanke;Turva alin;Turva ylin\nSilta;3;4\nKatto;1;2\nPolku;5;5"
    model = imported(content, **chosen(guessed(previewed(content), "columns")))
    assert scores(model, "Turva alin") == [(3, 4), (1, 2), 5]


def test_numbered_amounts_with_a_total_are_a_cost_profile():
    content = "Hanke;Vuosi 1;Vuosi 2;Kaikki;x\nSilta;2000;5000;7000;4\nKatto;900;100;1000;2"
    model = imported(content)
    assert (model.periods, len(model.criteria)) == (["Vuosi 1", "Vuosi 2"], 1)
    assert model.projects[0].costs["Cost"].profile == [2000, 5000]


@pytest.mark.parametrize(
    ("row", "certain"),
    [("Hinta;7.000 €;2.000 €;900 €", True), ("Hinta (M€);7;2;1", False)],
)
def test_a_currency_along_a_row_shows_that_the_projects_are_in_columns(row, certain):
    content = f"Peruste;Silta;Katto;Polku\n{row}\nTurva;4;2;5\nHyöty;3;1;5"
    plan = {} if certain else chosen(previewed(content).troubles[0])
    assert ids(imported(content, **plan)) == NAMES[:3]


def test_a_column_of_weights_shows_that_the_projects_are_in_columns():
    content = "Peruste;Paino;Silta;Katto;Polku\nTurva;60%;4;2;5\nHyöty;40%;3;1;4"
    model = imported(content, **chosen(previewed(content).troubles[0]), official_weights=0)
    assert (ids(model), model.weights[0].weights["Turva"]) == (NAMES[:3], 60)


def form(header, *rows):
    sent = (f"4.5.2027 10:{minute:02}:00;{row}" for minute, row in enumerate(rows, start=1))
    return "\n".join([f"Aika;{header}", *sent])


def test_a_form_may_know_its_projects_and_its_reviewers_by_number():
    model = imported(form("Hakemus;Kuka;x", "1;1;5", "2;1;3", "3;1;2", "1;2;4", "2;2;3", "3;2;1"))
    assert (ids(model), len(model.criteria)) == (["1", "2", "3"], 1)
    assert scores(model, "x") == [(4, 5), 3, (1, 2)]


def test_round_amounts_that_people_answer_are_no_costs():
    reviews = form("Hanke;x", "Silta;5000", "Katto;1000", "Silta;4000", "Katto;2000")
    assert scores(imported(reviews), "x") == [(4000, 5000), (1000, 2000)]
    votes = form("Silta;Katto", "5000;1000", "4000;2000")
    assert scores(imported(votes), "Score") == [(4000, 5000), (1000, 2000)]


def test_a_forms_grid_may_be_answered_in_words_or_have_no_times():
    content = form("x [Silta];x [Katto]", "hyvä;heikko", "hyvä;upea", "upea;heikko", "upea;upea")
    assert scores(imported(content, levels={"heikko": 1, "hyvä": 2, "upea": 3}), "x") == [
        (2, 3),
        (1, 3),
    ]
    content = "Kuka;x [Silta];x [Katto]\nAino;5;1\nEero;4;2"
    assert scores(imported(content, **chosen(previewed(content).troubles[0])), "x") == [
        (4, 5),
        (1, 2),
    ]


def test_the_reviewer_may_come_before_the_project():
    content = "Kuka;Hanke;x\nAino;Silta;5\nAino;Katto;1\nEero;Silta;4\nEero;Katto;2"
    (question,) = previewed(content).troubles
    for plan in (chosen(question, -1), {"layout": "reviews"}):
        assert ids(imported(content, **plan)) == NAMES[:2]


def test_a_name_on_the_first_of_its_rows_holds_for_the_rest():
    content = "Hanke;Kuka;x\nSilta;Aino;5\n;Eero;4\nKatto;Aino;1\n;Eero;2"
    assert scores(imported(content, layout="reviews"), "x") == [(4, 5), (1, 2)]


def test_options_with_names_of_their_own_are_offered():
    content = "Projekt;T;Kosten;x\nSilta;puu;40;4\nSilta;kivi;70;5\nKatto;olki;9;1\nKatto;savi;25;2"
    model = imported(content, **chosen(guessed(previewed(content), "layout")))
    assert [len(each.options) for each in model.projects] == [2, 2]


def test_votes_on_reviews_are_no_criteria_and_a_link_gives_a_short_id():
    link = "https://example.org/p"
    content = form(
        "Linkki;a;b;Hyvä;Huono;Ääniä",
        *(
            f"{link}/7;5;4;14;0;14",
            f"{link}/9;2;5;0;19;19",
            f"{link}/7;4;1;3;8;11",
            f"{link}/9;1;2;6;1;7",
        ),
    )
    model = imported(content)
    assert (ids(model), [each.id for each in model.criteria]) == (["7", "9"], ["a", "b"])


@pytest.mark.parametrize("result", [bytes(8), b"\x03\0\0\0\0\0\xff\xff"])
def test_a_formula_that_an_xls_never_calculated_is_asked_about(result):
    content = saved_as("xls").replace(struct.pack("<d", 18000), result)
    engine = struct.pack("<HH", 0x1C1, 8)
    assert content.count(engine) == 1
    (question,) = previewed(content.replace(engine, struct.pack("<HH", 0x1C0, 8))).troubles
    assert (question.cells[0].address, "no saved result" in question.cause) == ("D5", True)
    assert not any("no saved result" in each.cause for each in previewed(content).troubles)


@pytest.mark.parametrize("label", ["PAINO", "(paino)", "Paino (1-3)"])
def test_a_label_of_another_shape_than_the_names_may_head_weights(label):
    content = with_line(RATED, 1, f"{label};3;1;2")
    (question,) = previewed(content).troubles
    assert ids(imported(content, **chosen(question))) == NAMES


def test_a_label_without_the_number_that_all_names_have_may_head_weights():
    lines = [line.replace(";", f" {n};", 1) if n else line for n, line in enumerate(RATED)]
    assert troubled(previewed(with_line(lines, 5, "Paino;3;1;2"))) == {"A6": "odd_row"}
    assert len(imported(with_line(RATED, 5, "CCTV;3;1;2")).projects) == 5


@pytest.mark.parametrize("title", ["Nr", "Vastaus", ""])
def test_rows_that_are_only_numbered_are_offered_as_voters(title):
    content = f"{title};Silta;Katto;Polku\n1;4;2;5\n2;5;1;4\n3;4;2;3\n4;3;3;5"
    assert len(imported(content).projects) == 4
    model = imported(content, **chosen(guessed(previewed(content), "layout")))
    assert (ids(model), scores(model, "Score")) == (NAMES[:3], [(3, 5), (1, 3), (3, 5)])


def test_numbered_rows_with_one_sum_are_asked_about():
    content = "Nr;Silta;Katto;Polku\n1;4;2;4\n2;5;1;4\n3;7;3;0\n4;3;1;6"
    (question,) = previewed(content).troubles
    assert scores(imported(content, **chosen(question)), "Score") == [(3, 7), (1, 3), (0, 6)]


@pytest.mark.parametrize(
    "content",
    [
        "Nr;Cost;a;b\n1;4;2;5\n2;5;1;4\n3;4;2;3",
        "Nr;a;b\n1;4;217\n2;5;133\n3;1;481",
        "Alue;Hanke;a;b\nItä;Silta;4;4\nLänsi;Katto;7;5\nItä;Polku;9;1\nLänsi;Valot;2;2",
    ],
)
def test_a_cost_several_scales_or_a_tag_in_no_order_raise_no_other_layout(content):
    outcome = previewed(content)
    assert not outcome.troubles
    assert "layout" not in [guess.topic for guess in outcome.guesses]


def test_short_runs_before_the_names_are_offered_as_projects_with_options():
    content = "Hanke;Tapa;a;b\nSilta;puu;4;4\nSilta;kivi;7;5\nKatto;olki;9;1\nKatto;savi;2;2"
    assert len(imported(content).projects) == 4
    bridge, _ = imported(content, **chosen(guessed(previewed(content), "layout"))).projects
    assert [option.id for option in bridge.options] == ["puu", "kivi"]


def test_an_offer_stays_when_the_numbers_before_it_are_ignored():
    content = "N;Lista;Laatu;Maa;x\nA;15;hyvä;e;4\nB;9;heikko;e;2\nC;2;upea;e;5\nD;7;hyvä;e;1"
    offer = guessed(previewed(content), "columns")
    assert guessed(previewed(content, columns={"B": {"role": "ignored"}}), "columns") == offer
