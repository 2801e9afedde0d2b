"""Numbers and ranges are read where they are certain, and reported where they are not."""

import datetime

import pytest

from tests.support.spreadsheets import (
    CLEAN,
    ROWS,
    column_of,
    imported,
    previewed,
    scores,
    troubled,
    workbook,
)


@pytest.mark.parametrize(
    ("text", "score"),
    [
        *[(text, (3, 5)) for text in ("3-5", "3–5", "3..5", "3 to 5", "4 ± 1", "4+/-1", "4 ± 25%")],
        ("1,5 - 2,5", (1.5, 2.5)),
        ("0.3 ± 0.1", (0.2, 0.4)),
        ("-5--3", (-5, -3)),
        ("40% ± 10%", (30, 50)),
        ("−2", -2),
        ("(2.5)", -2.5),
        ("1.6e-42", 1.6e-42),
        ("0,125", 0.125),
        ("12,34,567", 1234567),
        ("$1,500", 1500),
        ("1.500 €", 1500),
    ],
)
def test_a_cell_means_what_it_says(text, score):
    assert scores(imported(column_of(text, 200)), "x") == [score, 200]


@pytest.mark.parametrize("header", ["x low;x high", "x_min;x_max", "Min x;Max x", "x (lo);x (hi)"])
def test_a_low_and_a_high_column_make_ranges(header):
    assert scores(imported(f"id;{header}\nA;3;5\nB;2;2\n"), "x") == [(3, 5), 2]


def test_a_range_with_one_end_or_crossed_ends_is_reported():
    assert troubled(previewed("id;x low;x high\nA;3;\nB;4;2\nC;1;2\n")) == {
        "C2": "cell",
        "B3": "cell",
    }


@pytest.mark.parametrize(
    ("cells", "first"), [(("1,234", "2,5"), 1.234), (("1,234", "1,200,000"), 1234)]
)
def test_the_rest_of_a_column_settles_its_decimal_mark(cells, first):
    assert scores(imported(column_of(*cells)), "x")[0] == first


@pytest.mark.parametrize("other", ["7", "2.5", "2,345"])
def test_an_ambiguous_number_waits_for_the_user(other):
    assert troubled(previewed(column_of("1,234", other)))["B2"] == "ambiguous"
    assert scores(imported(column_of("1,234", other), decimal_mark="."), "x")[0] == 1234


def test_the_chosen_mark_holds_where_the_column_would_suggest_otherwise():
    assert scores(imported(column_of("1,234", "2.5"), decimal_mark=","), "x") == [1.234, 2.5]


def test_a_number_that_a_workbook_holds_as_one_is_never_ambiguous():
    model = imported(workbook([["id", "x"], ["A", 1.234], ["B", "2,5"]]))
    assert scores(model, "x") == [1.234, 2.5]


@pytest.mark.parametrize(
    ("text", "cause", "suggestion"),
    [
        ("03-May", "date", "3..5"),
        ("5/3/2026", "date", "3..5"),
        ("46086", "date", None),
        ("#DIV/0!", "error", None),
        ("n/a", "not a number", None),
        ("NaN", "not a number", None),
        ("1e999", "not a number", None),
        ("1,23,4", "not a number", None),
        ("3²", "not a number", "3"),
        ("1.5k", "far above the rest", "1500"),
        ("3-", "not a number", "-3"),
        ("5-3", "backwards", "3..5"),
    ],
)
def test_a_doubtful_cell_is_reported_and_can_be_mended_or_left_out(text, cause, suggestion):
    content = column_of(text, 1, 2, 3, 4)
    (trouble,) = previewed(content).troubles
    assert cause in trouble.cause
    assert [(cell.address, cell.suggestion) for cell in trouble.cells] == [("B2", suggestion)]
    assert scores(imported(content, edits={"B2": "3-5"}), "x")[0] == (3, 5)
    assert scores(imported(content, rows={2: False}), "x") == [1, 2, 3, 4]


def test_a_magnitude_is_read_unless_the_unit_may_hold_one_already():
    content = column_of("900k", "1.2M")
    assert scores(imported(content), "x") == [900_000, 1_200_000]
    assert troubled(previewed(content, columns={"B": {"unit": "kEUR"}})) == {
        "B2": "cell",
        "B3": "cell",
    }


def test_mixed_currencies_and_fractions_among_percentages_are_reported():
    assert troubled(previewed(column_of("$4", "$5", "€6"))) == {"B4": "cell"}
    assert troubled(previewed(column_of("40%", "50%", "0.6"))) == {"B4": "cell"}


def test_a_workbooks_dates_errors_and_uncalculated_formulas_come_in_one_list():
    def spoil(sheet):
        sheet["D2"], sheet["E3"], sheet["C4"] = datetime.date(2026, 3, 5), "#REF!", "=C2*2"
        sheet["A5"] = "007"

    assert troubled(previewed(workbook(ROWS, spoil))) == {
        "D2": "cell",
        "E3": "cell",
        "C4": "cell",
        "A2": "repeated_id",
        "A5": "repeated_id",
    }


def test_a_blank_score_is_zero_or_the_whole_scale_as_the_user_says():
    content = column_of("", 8)
    assert troubled(previewed(content)) == {"B2": "blank"}
    assert scores(imported(content, blank="zero"), "x") == [0, 8]
    assert scores(imported(content, blank="unknown"), "x") == [(0, 8), 8]
    lower = {"B": {"worst": 24, "best": 2, "blank": "unknown"}}
    assert scores(imported(content, columns=lower), "x") == [(2, 24), 8]


def test_a_cost_may_be_a_range_but_never_blank():
    assert imported(CLEAN.replace("9900", "9000-9900")).projects[3].costs == {"cost": (9000, 9900)}
    assert troubled(previewed(CLEAN.replace("9900", ""), blank="zero")) == {"C5": "cell"}


def test_costs_have_no_total_while_one_of_them_is_unread():
    content = CLEAN.replace("9900", "ask the engineer")
    assert previewed(content).columns[2].total is None
    assert previewed(content, edits={"C5": "9900"}).columns[2].total == 1_665_400.5


@pytest.mark.parametrize("only", [0, 5, -1])
def test_one_value_throughout_gets_a_notice(only):
    outcome = previewed(column_of(only, only))
    assert scores(outcome.model, "x") == [only, only]
    assert f"“x” is {only} throughout" in " ".join(outcome.notices)


def test_the_worst_end_is_asked_for_where_lower_is_better():
    (trouble,) = previewed(column_of(3, 9), columns={"B": {"direction": "lower"}}).troubles
    assert (trouble.kind, trouble.column) == ("scale", "B")
    model = imported(column_of(3, 9), columns={"B": {"direction": "lower", "worst": 12}})
    assert (model.criteria[0].worst, model.criteria[0].best) == (12, 3)


def test_scores_that_are_never_above_zero_need_their_worst_end():
    content = column_of(-12, -4, 0)
    assert [(each.kind, each.column) for each in previewed(content).troubles] == [("scale", "B")]
    criterion = imported(content, columns={"B": {"worst": -12}}).criteria[0]
    assert (criterion.worst, criterion.best) == (-12, 0)
    assert imported(content, columns={"B": {"worst": 0}}).criteria[0].best == 12


def test_costs_in_millions_and_thousands_are_read_in_full():
    model = imported("name;cost;x\nP;$3.4M;1\nQ;$650K;2\nR;$72,500;3\n")
    assert [each.costs["cost"] for each in model.projects] == [3_400_000, 650_000, 72_500]


def test_an_amount_of_money_is_not_the_number_of_a_date():
    assert scores(imported(column_of("$0", "$0", "$45,000.00", "$0", "$0")), "x")[2] == 45_000


def test_one_grouped_number_near_the_rest_vouches_for_the_larger_ones():
    assert scores(imported(column_of("1,200", "80.5", "240,000")), "x") == [1200, 80.5, 240_000]


@pytest.mark.parametrize("text", ['"95\n120"', "950①"])
def test_digits_that_only_stand_together_are_not_one_number(text):
    assert troubled(previewed(column_of(text, 1, 2))) == {"B2": "cell"}


def test_a_mark_that_the_rest_of_the_sheet_settles_holds_for_the_whole_column():
    outcome = previewed("name;cost;x\nP;$7,400.00;1,150\nQ;$950.00;720\nR;$80.00;264,000\n")
    assert scores(outcome.model, "x") == [1150, 720, 264_000]
    assert "such as 1,150 separates thousands" in " ".join(outcome.notices)
