"""Sheets with something other than one row for each project and one column for each figure."""

import random

import pytest

from coreband.model import parse_model
from coreband.model.auditing.sources import tagged
from coreband.model.schema.projects import by_period
from tests.support.spreadsheets import (
    chosen,
    guessed,
    imported,
    previewed,
    scores,
    troubled,
    workbook,
)

REVIEWS = """\
Aikaleima;Arvioija;Hanke;Cost;Turva;Hyöty
4.5.2027 klo 10.01.07;Aino;Silta;700;5;4
4.5.2027 klo 10.02.11;Aino;Katto;200;2;1
4.5.2027 klo 10.03.45;Aino;Polku;90;3;
4.5.2027 klo 11.11.02;Eero;silta;;4;4
4.5.2027 klo 11.12.30;Eero;Katto;200;1;2
4.5.2027 klo 11.13.59;Eero;Polku;90;3;3
4.5.2027 klo 12.20.00;Ilta;Silta;700;3;4
"""
TURNED = "Peruste;Silta;Katto;Polku\nCost;71500;23000;8200\nTurva;4;2;5\nHyöty;30;15;45\n"
YEARS = "Name;2027;2028;2029;Turva\nSilta;20000;51500;0;4\nKatto;23000;;;2\nPolku;0;0;8200;5\n"
MARKED = "Name;Cost;Turva;Vihreä;selected\nSilta;70;4;x;1\nKatto;20;2;;0\nPolku;9;5;x;1\n"


def ids(model):
    return [project.id for project in model.projects]


def test_reviews_are_pooled_into_ranges_and_counted():
    outcome = previewed(REVIEWS)
    model = outcome.model
    assert (ids(model), outcome.project_count) == (["Silta", "Katto", "Polku"], 3)
    assert (scores(model, "Turva"), scores(model, "Hyöty")) == ([(3, 5), (1, 2), 3], [4, (1, 2), 3])
    assert [project.tags for project in model.projects] == [{"Reviews": n} for n in "322"]
    assert [column.total for column in outcome.columns if column.role == "cost"] == [990]
    assert "7 reviews of 3 projects, 2 to 3 each" in guessed(outcome, "pooling").text
    assert scores(imported(REVIEWS, pooling="mean"), "Turva") == [4, 1.5, 3]


def test_the_same_reviews_imported_again_change_nothing():
    assert previewed(REVIEWS, imported(REVIEWS)).changes == []


def test_a_cost_that_reviews_dispute_and_a_score_that_all_skip_are_asked_about():
    outcome = previewed(REVIEWS, edits={"D8": "750", "F7": ""})
    assert troubled(outcome) == {"D8": "cell", "F7": "blank"}


def test_a_form_that_numbers_its_answers_and_names_who_sent_them_has_reviews():
    pairs = [(who, what) for who in "ab" for what in ("Silta", "Katto", "Polku")]
    rows = [
        f"{n};5/4/27 10:0{n}:00;{who}@example.org;Person {who};{what};{len(what) + n % 3}"
        for n, (who, what) in enumerate(pairs, start=1)
    ]
    model = imported("\n".join(["ID;Start time;Email;Name;Mikä?;Turva", *rows]))
    assert ids(model) == ["Silta", "Katto", "Polku"]


def test_reviews_may_have_ids_of_their_own():
    content = "Id;Reviewer;Project;x\nR1;a;Silta;4\nR2;a;Katto;1\nR3;b;Silta;5\nR4;b;Katto;1\n"
    assert scores(imported(content), "x") == [(4, 5), 1]


def test_rows_that_may_be_reviews_or_options_are_asked_about():
    content = "Hanke;Taso;Turva\nSilta;pieni;4\nSilta;suuri;5\nKatto;pieni;1\nKatto;suuri;2\n"
    (question,) = previewed(content).troubles
    assert [cell.address for cell in question.cells] == ["A2", "A3"]
    assert scores(imported(content, **chosen(question, 0)), "Turva") == [(4, 5), (1, 2)]
    bridge, _ = imported(content, **chosen(question, 1)).projects
    assert [option.id for option in bridge.options] == ["pieni", "suuri"]
    assert len(imported(content, **chosen(question, 2)).projects) == 4


def test_rows_with_costs_of_their_own_are_options_and_never_reviews():
    content = "Project;Option;Cost;x\nSilta;a;40;4\nSilta;b;70;5\nKatto;a;10;1\nKatto;b;25;2\n"
    assert [len(each.options) for each in imported(content).projects] == [2, 2]
    unnamed = content.replace("Option", "Taso")
    assert len(imported(unnamed).projects) == 4
    assert imported(unnamed, **chosen(guessed(previewed(unnamed), "layout"))) == imported(content)


def test_a_form_of_proposals_has_a_project_in_each_row():
    rows = [f"5/4/27 10:0{n}:00;Idea {n};{'NS'[n % 2]};{n}00;{n % 3};{n}" for n in range(1, 7)]
    outcome = previewed("\n".join(["Timestamp;Idea;Area;Cost;a;b", *rows]))
    assert (outcome.layout, ids(outcome.model)[0]) == ("rows", "Idea 1")


def test_each_voters_columns_are_projects():
    content = "Aika;Silta;Katto;Polku\n5/4/27 10:01:00;5;2;3\n5/4/27 10:07:00;4;;3\n"
    assert scores(imported(content), "Score") == [(4, 5), 2, 3]
    assert troubled(previewed(content, edits={"C2": "paljon"}))["C2"] == "cell"
    assert scores(imported(content, rows={3: False}), "Score") == [5, 2, 3]


def test_a_forms_grids_are_criteria_and_named_rows_are_asked_about():
    header = "Aika;Nimi;Turva [Silta];Turva [Katto];Hyöty [Silta];Hyöty [Katto]"
    content = f"{header}\n5/4/27 10:01:00;Aino;5;2;3;1\n5/4/27 10:07:00;Eero;4;2;1;2\n"
    (question,) = previewed(content).troubles
    model = imported(content, **chosen(question))
    assert (ids(model), scores(model, "Hyöty")) == (["Silta", "Katto"], [(1, 3), (1, 2)])


def test_projects_in_columns_are_turned_and_their_cells_keep_their_addresses():
    outcome = previewed(TURNED)
    assert ids(outcome.model) == ["Silta", "Katto", "Polku"]
    assert outcome.model.projects[1].costs == {"Cost": 23000}
    assert troubled(previewed(TURNED, edits={"D3": "viisi"})) == {"D3": "cell"}
    assert ids(imported(TURNED, **chosen(guessed(outcome, "layout"))))[0] == "Cost"


def test_three_estimates_under_each_project_give_ranges():
    content = (
        ";Silta;;;Katto;;\nLaji;Arvio;Ala;Ylä;Arvio;Ala;Ylä\nKala;4;2;7;3;1;4\nLintu;5;5;6;8;6;9"
    )
    model = imported(content, layout="columns")
    assert (scores(model, "Kala"), scores(model, "Lintu")) == ([(2, 7), (1, 4)], [(5, 6), (6, 9)])


def test_a_two_row_header_keeps_its_upper_row_and_offers_it_as_objectives():
    header = "Id;Name;Cost;Turva;;Hyöty;\n;;;Nyt;Myöhemmin;Nyt;Myöhemmin\n;;;10%;30%;40%;20%"
    content = f"{header}\nA;Silta;70;4;1;30;7\nB;Katto;20;2;3;10;1\nC;Polku;9;5;2;50;3"
    offer = guessed(previewed(content), "objectives")
    model = imported(content, **chosen(offer), official_weights=10)
    assert model.objectives[0].members == ["Turva Nyt", "Turva Myöhemmin"]
    top, safety, _ = model.weights
    assert (top.weights, top.percent) == ({"Turva": 40, "Hyöty": 60}, 10)
    assert list(safety.weights.values()) == [25, 75]


def test_costs_by_year_are_a_profile_and_one_answer_settles_the_blank_years():
    (question,) = previewed(YEARS).troubles
    assert [cell.address for cell in question.cells] == ["C3", "D3"]
    model = imported(YEARS, **chosen(question))
    assert model.periods == ["2027", "2028", "2029"]
    costs = [by_period(project.costs["Cost"]) for project in model.projects]
    assert costs == [[20000, 51500], [23000], [0, 0, 8200]]
    assert previewed(YEARS, model, blank_years=True).changes == []
    first = imported(YEARS, **chosen(guessed(previewed(YEARS), "years")))
    assert (first.periods, first.projects[0].costs) == ([], {"2027": 20000})


@pytest.mark.parametrize(("total", "periods"), [(30, ["2027", "2028"]), (31, [])])
def test_years_beside_a_cost_are_its_profile_only_if_they_add_up_to_it(total, periods):
    content = f"Name;Total cost;2027;2028;x\nSilta;{total};10;20;4\nKatto;12;5;7;2\n"
    assert imported(content).periods == periods


def test_a_column_of_ticks_is_offered_as_a_pot():
    offer = next(each for each in previewed(MARKED).guesses if "Vihreä" in each.text)
    pot = chosen(offer, 1)["columns"]["D"] | {"budget": 30}
    (money,) = imported(MARKED, columns={"B": {"budget": 80}, "D": pot}).resources
    assert [(pot.tags, pot.budget) for pot in money.pots] == [({"Vihreä": "x"}, 30), (None, 50)]
    assert imported(MARKED, columns={"D": pot}).resources[0].budget == 30
    (trouble,) = previewed(MARKED, columns={"B": {"budget": 20}, "D": pot}).troubles
    assert "more than the budget" in trouble.cause


def test_an_outcome_is_no_criterion_and_is_offered_as_the_list_to_audit():
    offer = next(each for each in previewed(MARKED).guesses if "selected" in each.text)
    outcome = previewed(MARKED, **chosen(offer))
    assert [criterion.id for criterion in outcome.model.criteria] == ["Turva"]
    source = outcome.project_list
    assert tagged(outcome.model, source.tag, source.value) == ["Silta", "Polku"]


def test_votes_against_are_no_ids_and_a_title_alone_makes_no_total():
    model = imported("Idea;Yes;No;Overall feel\nSilta;41;35;2\nKatto;22;90;5\nPolku;53;12;4\n")
    assert ids(model) == ["Silta", "Katto", "Polku"]
    assert [criterion.id for criterion in model.criteria] == ["Yes", "No", "Overall feel"]


def test_a_header_can_be_edited():
    assert imported(MARKED, edits={"C1": "Safety"}).criteria[0].id == "Safety"


@pytest.mark.parametrize("content", ["Name;x\nSilta;4\nUusi;1", "Id;Name;x\n7;Silta;4\n8;Uusi;1"])
def test_a_typed_session_is_matched_by_name(content):
    projects = [{"id": "p1", "name": "Silta", "scores": {"x": 2}}]
    typed = {"criteria": [{"id": "x", "worst": 0, "best": 5}], "projects": projects}
    outcome = previewed(content, parse_model(typed))
    assert (ids(outcome.model)[0], scores(outcome.model, "x")) == ("p1", [4, 1])
    assert "1 project" in guessed(outcome, "ids").text
    projects.append({"id": "p2", "name": "silta", "scores": {"x": 3}})
    assert "cell" in troubled(previewed(content, parse_model(typed))).values()


def test_merged_headings_stay_in_the_titles_that_repeat_under_them():
    def merge(sheet):
        for cells in ("A1:A2", "B1:C1", "D1:E1"):
            sheet.merge_cells(cells)

    header = [["Name", "Turva", None, "Hyöty"], [None, "Nyt", "Pian", "Nyt", "Pian"]]
    rows = [["Silta", 4, 1, 30, 7], ["Katto", 2, 3, 10, 1], ["Polku", 5, 2, 50, 3]]
    model = imported(workbook(header + rows, merge))
    titles = ["Turva Nyt", "Turva Pian", "Hyöty Nyt", "Hyöty Pian"]
    assert [criterion.id for criterion in model.criteria] == titles
    assert scores(model, "Hyöty Nyt") == [30, 10, 50]


@pytest.mark.parametrize("titles", ["Cost 2027;Cost 2028;Cost 2029", "FY27;FY28;FY29"])
def test_years_with_a_word_in_their_titles_are_a_profile_too(titles):
    model = imported(YEARS.replace("2027;2028;2029", titles), blank_years=True)
    costs = [by_period(project.costs["Cost"]) for project in model.projects]
    assert costs == [[20000, 51500], [23000], [0, 0, 8200]]


@pytest.mark.parametrize("margin", ["", ";", ";;"])
def test_row_numbers_are_no_criterion_wherever_the_table_starts(margin):
    lines = ["Lfd;Hanke;Turva", "1;Silta;4", "2;Katto;2", "3;Polku;5", "4;Valot;3"]
    model = imported("\n".join(margin + line for line in lines))
    assert [criterion.id for criterion in model.criteria] == ["Turva"]


@pytest.mark.parametrize("width", [5, 30])
def test_a_forms_named_rows_are_asked_about_however_many_scores_follow(width):
    draw = random.Random(1).choices
    rows = [["Aika", "Hanke", *(f"Kysymys {number}a" for number in range(width))]]
    for minute, name in enumerate(["Silta", "Katto", "Polku", "Valot"]):
        rows.append([f"5/4/27 10:0{minute}:00", name, *draw("12345", k=width)])
    assert troubled(previewed("\n".join(map(";".join, rows)))) == {"B2": "layout"}


def test_a_second_amount_is_compared_with_the_cost_of_its_own_row_despite_blanks():
    rows = ["Silta;70000;;4", "Katto;20000;26000;2", "Polku;8000;9000;5", "Valot;46000;60000;3"]
    model = imported("\n".join(["Hanke;Haettu;Koko;Turva", *rows]))
    assert [part.id for part in (*model.resources, *model.criteria)] == ["Haettu", "Turva"]


@pytest.mark.parametrize("form", ["{}.", "{}.0", "{},00"])
def test_row_numbers_may_have_a_point_or_zeros_after_them(form):
    rows = [f"{form.format(n)};{name};{n * 3 % 5}" for n, name in enumerate("PQRS", start=1)]
    model = imported("\n".join(["Lfd;Hanke;Turva", *rows]))
    assert [criterion.id for criterion in model.criteria] == ["Turva"]


def test_a_criterion_that_runs_from_one_down_the_rows_is_offered_to_be_ignored():
    rows = [f"{name};{n * 3 % 5};{n}" for n, name in enumerate("PQRST", start=1)]
    content = "\n".join(["Hanke;Turva;Sija", *rows])
    model = imported(content, **chosen(guessed(previewed(content), "columns")))
    assert [criterion.id for criterion in model.criteria] == ["Turva"]


@pytest.mark.parametrize("spelling", ["Katto.", "\uff2b\uff41\uff54\uff54\uff4f"])
def test_a_full_stop_or_wide_letters_in_a_review_make_no_second_project(spelling):
    assert imported(REVIEWS.replace("Eero;Katto", f"Eero;{spelling}")) == imported(REVIEWS)


@pytest.mark.parametrize("title", ["Cost {}", "{}", "Kustannus {}"])
def test_years_with_a_gap_are_offered_as_a_profile(title):
    header = f"Name;{title.format(2026)};{title.format(2028)};x"
    content = f"{header}\nSilta;20000;51500;4\nKatto;23000;4000;2\nPolku;1000;8200;5\n"
    offer = guessed(previewed(content), "years")
    assert f"without “{title.format(2028)}”, as the years are not consecutive" in offer.text
    model = imported(content, **chosen(offer))
    assert model.periods == ["2026", "2028"]
    assert [by_period(cost) for cost in model.projects[0].costs.values()] == [[20000, 51500]]
    assert "2026" not in model.resources[0].label


def test_the_latest_year_may_stand_first():
    rows = [line.split(";") for line in YEARS.splitlines()]
    backwards = "\n".join(";".join([name, *years[::-1], score]) for name, *years, score in rows)
    assert imported(backwards, blank_years=True) == imported(YEARS, blank_years=True)
