"""`coreband import`."""

import json

import pytest

from coreband.model import parse_model
from tests.support.coreband import run_coreband
from tests.support.spreadsheets import CLEAN, ROWS, workbook


@pytest.fixture
def run(tmp_path):
    def run(content, options):
        path = tmp_path / "sheet"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return run_coreband("import", path, *options.split())

    return run


def test_it_prints_a_model_in_the_sheets_own_units(run):
    content = CLEAN.replace("safety", " SAFETY").replace(",45", ",")
    options = "--cost cost --budget 60% --scale access=60:0 --id id --name name --blank unknown"
    done = run(content, f"--criterion access --criterion safety {options}")
    model = json.loads(done.stdout)
    assert parse_model(model).resources[0].budget == 999_240.3
    assert model["criteria"] == [
        {"id": "access", "worst": 60, "best": 0},
        {"id": "safety", "worst": 0, "best": 4},
    ]
    assert model["projects"][3] == {
        "id": "020",
        "name": "School crossing",
        "costs": {"cost": 9900},
        "scores": {"safety": 2.25, "access": [0, 60]},
    }
    assert "1 blank read as unknown" in done.stderr


def test_it_picks_from_some_rows_of_a_named_sheet(run):
    def second_sheet(sheet):
        other = sheet.parent.create_sheet("Late")
        for row in (["idea", "area", "a", "b"], ["X", "N", 1, 2], ["Y", "S", 3, 4]):
            other.append(row)

    done = run(workbook(ROWS, second_sheet), "--sheet late --criterion a..D --pick 1 --keep area=S")
    model = json.loads(done.stdout)
    assert model["projects"] == [{"id": "Y", "name": "Y", "scores": {"a": [3, 4]}}]
    assert model["rules"] == [{"kind": "count", "max": 1}]


def test_every_trouble_comes_in_one_message_with_its_cell_and_a_remedy(run):
    content = CLEAN.replace(",12", ',"1,234"').replace("2.25", "#N/A").replace(",0,", ",,")
    done = run(content, "--criterion safety --criterion access --pick 2")
    assert (done.returncode, done.stdout) == (2, "")
    for part in ("E2", "--decimal-mark", "D5", "--edit", "D4", "--blank"):
        assert part in done.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--criterion speed --pick 2", "there is no column 'speed'; the sheet has 'id'"),
        ("--criterion safety --cost cost", "Give a budget"),
        ("--criterion safety --pick 2 --scale safety=3:3", "must differ"),
    ],
)
def test_bad_options_exit_with_2(run, options, message):
    done = run(CLEAN, options)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_many_cells_are_answered_at_once_and_each_answer_is_reported(run):
    content = "Name;x;y\nA;4;ca. 3\nB;lots;2\nC;lots;1\nD;2;#REF!\nE;1;5\nF;3;4\n"
    bulk = "--replace x:lots=5 --take-suggestions --skip-troubled"
    done = run(content, f"--criterion x --criterion y --pick 2 {bulk}")
    scores = [list(each["scores"].values()) for each in json.loads(done.stdout)["projects"]]
    assert scores == [[4, 3], [5, 2], [5, 1], [1, 5], [3, 4]]
    for part in ("C2: read 'ca. 3' as 3", "1 troubled row: 5", "ids are from 'Name'"):
        assert part in done.stderr


def test_it_takes_years_weights_and_pots(run):
    content = (
        "Name;FY27;FY28;Green;x;y\n;;;;0.25;0.75\nA;2000;;yes;4;1\nB;500;900;no;2;5\nC;1;2;no;3;3"
    )
    options = "--cost FY27..FY28 --budget 3000 --blank-years --pot Green:yes=1000"
    done = run(content, f"--criterion x --criterion y {options} --official-weights 10")
    model = parse_model(json.loads(done.stdout))
    assert model.projects[1].costs["Cost"].profile == [500, 900]
    assert [pot.budget for pot in model.resources[0].pots] == [1000, 2000]
    assert model.weights[0].weights == {"x": 25, "y": 75}


@pytest.mark.parametrize(
    "content",
    [
        "Project;Reviewer;Score\nA;r;1\nA;s;2\nB;r;4\nB;s;4",
        "Voter;A;B\nr;1;4\ns;2;4",
        "Criterion;A;B\nScore;1-2;4\nOther;3;3",
    ],
)
def test_other_layouts_are_read_with_a_notice(run, content):
    done = run(content, "--criterion Score --pick 1")
    assert [each["scores"]["Score"] for each in json.loads(done.stdout)["projects"]] == [[1, 2], 4]
    assert "--layout" in done.stderr


def test_words_are_given_their_values_once(run):
    content = "name,a,b\nP,Low,High\nQ,High,n/a\nR,Low,Low\n"
    options = "--criterion a --criterion b --pick 1 --unknown n/a"
    assert "Add --level WORD=SCORE" in run(content, options).stderr
    done = run(content, f"{options} --level low=1 --level high=3 --level b:high=9")
    model = parse_model(json.loads(done.stdout))
    assert [each.ends("High") for each in model.criteria] == [(3, 3), (9, 9)]
    assert model.projects[1].scores == {"a": "High", "b": (0, 9)}


def test_a_repeated_title_under_a_heading_can_be_named_with_its_letter(tmp_path):
    path = tmp_path / "sheet.csv"
    path.write_text(",,Safety,Access\nid,cost,Score,Score\nA,5,1,7\nB,6,2,9\nC,7,4,8\n")
    done = run_coreband("import", path, "--criterion", "Score (D)", "--pick", 1)
    scores = [list(each["scores"].values()) for each in json.loads(done.stdout)["projects"]]
    assert scores == [[7], [9], [8]]


def test_each_text_of_a_column_can_have_its_own_pot(run):
    content = "Name,Ward,Cost,x\nA,North,5,1\nB,South,7,2\nC,South,9,4\n"
    done = run(content, "--criterion x --cost Cost --pot Ward:North=4 --pot Ward:South=8")
    pots = json.loads(done.stdout)["resources"][0]["pots"]
    assert [(pot["tags"]["Ward"], pot["budget"]) for pot in pots] == [("North", 4), ("South", 8)]
