"""A model from a data frame, in both libraries."""

import runpy
import shutil
from datetime import date
from decimal import Decimal
from importlib import import_module

import pandas as pd
import polars as pl
import pytest

from coreband.errors import InvalidInputError
from coreband.frames import read_frame
from coreband.model import apply_changes, assess, audit, find_compromise, group_by, solve
from coreband.sheets import ImportNotice, read_spreadsheet
from tests.support import ROOT
from tests.support.exports import word_text

BIDS = {
    "code": [11, 12, 14, 18],
    "ward": ["North", "North", "South", "South"],
    "cost": [100.5, 90.0, 80.0, 75.0],
    "people": [90, 80, 40, 10],
    "nature": [85, 20, 70, 12],
}
OPTIONS = {"id": "code", "criteria": ["people", "nature"], "budgets": {"cost": 200}}


@pytest.fixture
def frame(library):
    return lambda **replaced: import_module(library).DataFrame(BIDS | replaced)


def scores(model, criterion):
    return [project.scores[criterion] for project in model.projects]


def test_a_frame_gives_the_model_that_its_csv_does(frame):
    options = OPTIONS | {"tags": "ward", "scales": {"people": (0, 100)}, "units": {"cost": "EUR"}}

    model = read_frame(frame(), **options)

    assert model == read_spreadsheet(pd.DataFrame(BIDS).to_csv(index=False).encode(), **options)
    assert [(each.id, each.costs["cost"], each.tags["ward"]) for each in model.projects[:2]] == [
        ("11", 100.5, "North"),
        ("12", 90, "North"),
    ]
    assert [(each.worst, each.best) for each in model.criteria] == [(0, 100), (0, 85)]
    assert (model.resources[0].unit, model.resources[0].budget) == ("EUR", 200)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([True, False, True, True], [1, 0, 1, 1]),
        ([[1, 2], [3, 3], [0, 9], [4, 5]], [(1, 2), (3, 3), (0, 9), (4, 5)]),
        ([Decimal(text) for text in ("1.234", "2.5", "0.125", "7")], [1.234, 2.5, 0.125, 7]),
        (["3-5", "4", "1.5", "2 to 6"], [(3, 5), 4, 1.5, (2, 6)]),
    ],
)
def test_each_type_of_cell_is_read(frame, cells, expected):
    assert scores(read_frame(frame(nature=cells), **OPTIONS), "nature") == expected


def test_narrow_floats_and_long_ids_keep_their_digits():
    long = [2**62 + step for step in (1, 2, 4, 8)]
    nature = pl.Series([0.1, 0.7, 2.3, 1.9], dtype=pl.Float32)

    model = read_frame(pl.DataFrame(BIDS | {"code": long, "nature": nature}).lazy(), **OPTIONS)

    assert scores(model, "nature") == [0.1, 0.7, 2.3, 1.9]
    assert [each.id for each in model.projects] == list(map(str, long))


@pytest.mark.parametrize("null", [None, float("nan")])
def test_a_null_is_asked_about_by_its_position(frame, null):
    holed = frame(nature=[85.0, 20.0, null, 12.0])

    with pytest.raises(InvalidInputError) as raised:
        read_frame(holed, **OPTIONS)
    assert str(raised.value).splitlines() == [
        'nature (column E): The score is blank. Add blank="zero" or blank="unknown".',
        "  E4 (row 4, position 2)",
    ]
    with pytest.warns(ImportNotice, match="1 blank read as unknown"):
        assert scores(read_frame(holed, **OPTIONS, blank="unknown"), "nature")[2] == (0, 85)


@pytest.mark.parametrize("cells", [[1.0, 2.0, 5.0, float("inf")], [date(2027, 3, 5)] * 4])
def test_what_is_no_score_is_refused(frame, cells):
    with pytest.raises(InvalidInputError, match=r"E5 \(row 5, position 3\)"):
        read_frame(frame(nature=cells), **OPTIONS)


def test_a_total_that_came_along_is_left_out_with_a_warning():
    bids = pd.DataFrame(BIDS)
    with_total = pd.concat([bids, pd.DataFrame([{"ward": "Total", "cost": bids.cost.sum()}])])

    with pytest.warns(ImportNotice, match=r"(?s)row 6 .*keep_rows=.*position 0 is row 2") as caught:
        model = read_frame(with_total, **OPTIONS)

    assert [each.id for each in model.projects] == ["11", "12", "14", "18"]
    assert caught[0].filename == __file__


@pytest.mark.parametrize("drop", [True, False])
def test_a_pandas_index_is_a_column(drop):
    indexed = pd.DataFrame(BIDS).set_index("code", drop=drop)

    assert read_frame(indexed, **OPTIONS) == read_frame(pd.DataFrame(BIDS), **OPTIONS)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (BIDS, "must be a pandas or Polars DataFrame, not dict"),
        (pd.DataFrame([[1, 2]], columns=["cost", "cost"]), "several columns have the title 'cost'"),
        (pd.DataFrame({("a", "x"): [1], ("a", "y"): [2]}), "has several levels of titles"),
    ],
)
def test_what_is_no_plain_frame_is_refused(given, message):
    with pytest.raises(InvalidInputError, match=f"frame: {message}"):
        read_frame(given, **OPTIONS)


def test_a_column_of_numbers_serves_as_a_list_of_ids(frame):
    model = read_frame(frame(), **OPTIONS, tags=["ward"])
    solution, ours, stages = solve(model), frame()["code"][2:], []

    assert audit(solution, ours, on_progress=stages.append).projects == ["14", "18"]
    assert [stage.fraction for stage in stages] == [0, 0.4, 0.9]
    assert assess(solution, ours).dominated_by is not None
    assert group_by(solution, "ward", listed=ours).total.listed == 155
    view = [{"kind": "rank", "order": ["people", "nature"]}]
    assert find_compromise(model, [view], ours).under_proposal.at_least > 0
    assert audit(solution, "11").projects == audit(solution, [11.0]).projects == ["11"]


@pytest.mark.parametrize("flags", [[1, 0, 1, 1], [True, False, True, True]])
def test_flags_and_whole_frames_are_not_taken_for_ids(frame, flags):
    bids = frame(code=[0, 1, 2, 3], funded=flags)
    solution = solve(read_frame(bids, **OPTIONS))

    with pytest.raises(InvalidInputError, match="not a flag for each project"):
        audit(solution, bids["funded"])
    with pytest.raises(InvalidInputError, match="not a whole frame"):
        audit(solution, bids)
    assert audit(solution, bids["code"][:2]).projects == ["0", "1"]


def test_options_may_be_computed_from_the_frame():
    bids = pd.DataFrame(BIDS | {"year": [2027, 2027, 2028, 2028]})
    shares = pd.Series({"people": 3, "nature": 1})

    model = read_frame(
        bids,
        **OPTIONS | {"criteria": pd.Series(["people", "nature"])},
        pots={"year": bids.groupby("year").people.sum() // 2},
        keep={"year": bids.year.unique()},
        weights=[{"kind": "near", "weights": shares, "percent": 10}],
    )

    pots = [(pot.tags, pot.budget) for pot in model.resources[0].pots]
    assert pots[:2] == [({"year": "2027"}, 85), ({"year": "2028"}, 25)]
    assert model.weights[0].weights == {"people": 3, "nature": 1}


def test_a_series_of_texts_is_a_list_and_one_of_numbers_a_dict():
    bids = pd.DataFrame(BIDS).astype({"code": str})
    shares = pd.Series({"people": 3, "nature": 1})
    at_most_one = {"kind": "count", "projects": bids.code[1:3], "max": 1}
    official = {"kind": "set_official_weights", "columns": [{"weights": shares}], "percent": 10}
    ranking = {"kind": "rank", "order": shares.index.to_series()}

    model = read_frame(bids, **OPTIONS, rules=[at_most_one])
    model = apply_changes(model, [official, {"kind": "add_weight", "statement": ranking}])

    assert model.rules[0].projects == bids.code.tolist()[1:3]
    near, rank = model.weights
    assert (near.weights["people"] / near.weights["nature"], rank.order) == (3, list(shares.index))


def test_a_budget_that_buys_nothing_is_pointed_out(frame):
    with pytest.warns(ImportNotice, match=r"The budget of 0\.5 is less than any cost in “cost”"):
        read_frame(frame(), **OPTIONS | {"budgets": {"cost": 0.5}})


def test_the_cost_as_an_option_of_its_own_is_pointed_to_the_budgets(frame):
    with pytest.raises(InvalidInputError, match="cost: there is no such option; is it budgets"):
        read_frame(frame(), criteria="people", cost="cost")


def test_weights_given_as_a_margin_are_pointed_to_their_option(frame):
    with pytest.raises(InvalidInputError, match=r'write weights=\[\{"kind": "near"'):
        read_frame(frame(), **OPTIONS, official_weights={"people": 60, "nature": 40})


def test_an_error_starts_with_the_trouble_and_not_with_a_guess(frame):
    with pytest.raises(InvalidInputError, match=r"(?s)^nature .* is blank.*The ids are from"):
        read_frame(frame(nature=[1, None, 3, 4]), criteria="nature", budgets={"cost": 200})


def test_the_example_goes_from_a_frame_to_an_audit(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    names = runpy.run_path("examples/audit.py")

    printed = capsys.readouterr().out.splitlines()
    assert printed[4].split()[:4] == ["3", "Visitor", "moorings", "Drop"]
    assert printed[-1].startswith("The list can be improved")
    assert repr(names["solution"]) == "<Solution, exact: fund 4, discuss 5, drop 3>"
    assert "Visitor moorings" in (tmp_path / "bands.svg").read_text("utf-8")
    assert "Our list has 6 projects" in word_text((tmp_path / "paper.docx").read_bytes())
