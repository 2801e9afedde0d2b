"""Which columns and rows make the model."""

import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coreband.errors import InvalidInputError
from coreband.sheets.template import template_csv, template_xlsx
from tests.support.spreadsheets import CLEAN, imported, previewed, real_file, scores, troubled

STACKED = """\
Roads
id,name,cost,safety (10),noise score
1,Bridge,50,3,1
2,Tunnel,70,4,2

Parks
id,name,safety (20),cost
1,Meadow,9,20
2,Pond,8,30
"""


def roles(outcome):
    return {column.label: column.role for column in outcome.columns}


def test_totals_ranks_and_ratios_are_not_criteria():
    draw = random.Random(1).randint
    lines = ["Ref,Title,Area,Notes,Total cost,Request,a,b,Both,c,Index,Rank,Value"]
    for number in range(20):
        first, second, third, cost = draw(1, 50), draw(1, 50), draw(1, 50), draw(100, 900)
        index = 0.5 * first + 0.2 * second + 0.3 * third
        labels = f"{number},Plan {number}x,{'NS'[number % 2]},About {number}x,{cost * 2},{cost}"
        lines.append(
            f"{labels},{first},{second},{first + second},{third},{index},{number},{index / cost}"
        )
    assert roles(previewed("\n".join(lines))) == {
        "Ref": "id",
        "Title": "name",
        "Area": "tag",
        "Notes": "description",
        "Request": "cost",
        **dict.fromkeys("abc", "criterion"),
        **dict.fromkeys(["Total cost", "Both", "Index", "Rank", "Value"], "ignored"),
    }


def test_the_user_overrules_a_guess():
    model = imported(CLEAN, columns={"C": {"role": "criterion"}, "B": {"role": "id"}}, pick=3)
    assert [criterion.id for criterion in model.criteria] == ["cost", "safety", "access"]
    assert model.projects[1].id == "Ring road"
    assert (model.resources, model.rules[0].kind, model.rules[0].max) == ([], "count", 3)


def test_scales_and_a_share_of_the_costs_rest_on_the_kept_rows():
    content = "id,area,cost,x\nA,North,100,1\nB,South,900,9\nC,north ,50,2\n"
    model = imported(content, columns={"B": {"keep": ["North"]}, "C": {"budget_percent": 60}})
    assert [project.id for project in model.projects] == ["A", "C"]
    assert (model.resources[0].budget, model.criteria[0].best) == (90, 2)


def test_tags_that_differ_only_in_case_get_a_notice():
    outcome = previewed("id,area,x\nA,North,1\nB,north,2\nC,North,3\n")
    assert outcome.notices == ["“area” has both “North” and “north”, as two tags."]


def test_a_second_table_is_reported_and_may_be_left_or_taken_alone():
    assert troubled(previewed(STACKED)) == {"A7": "second_table"}
    assert scores(imported(STACKED, more_tables="leave"), "safety (10)") == [3, 4]
    assert scores(imported(STACKED, header_row=7), "safety (20)") == [9, 8]
    assert "above the header" in previewed(STACKED, header_row=7).notices[0]


def test_tables_are_joined_by_their_titles_and_told_apart_by_their_captions():
    prefix = previewed(STACKED, more_tables="join").id_prefix
    outcome = previewed(STACKED, more_tables="join", id_prefix=prefix, blank="zero")
    projects = outcome.model.projects
    assert [project.id for project in projects] == ["Roads-1", "Roads-2", "Parks-1", "Parks-2"]
    assert projects[2].costs == {"cost": 20}
    assert projects[2].scores == {"safety (10)": 9, "noise score": 0}
    assert "“safety (20)” under “safety (10)”" in outcome.notices[0]


@pytest.mark.parametrize(
    "line", ["Reserve list", "Budget,,900,,", "030,Quay,1,200,3,4", "Kaikki,x,1665400.5,9.75,95"]
)
def test_a_row_that_may_be_no_project_or_has_slipped_is_reported(line):
    assert troubled(previewed(CLEAN + line, blank="zero")) == {"A6": "odd_row"}
    assert imported(CLEAN + line, rows={6: False}) == imported(CLEAN)


@pytest.mark.parametrize("template", [template_csv, template_xlsx])
def test_the_template_imports_as_it_is(template):
    model = imported(template())
    assert scores(model, "Safety") == [8, (3, 5), 3]
    assert model.projects[0].tags == {"District": "North"}


_TITLES = ["id", "name", "cost", "x low", "x high", "Total", "a [score]", "b [cost]"]
_CELLS = st.sampled_from([*_TITLES, "", "", "1", "2", "3-5", "1,234", "-", "#N/A", "1e15"])


@settings(deadline=None, derandomize=True, max_examples=200)
@given(st.lists(st.lists(_CELLS, max_size=5), max_size=7), st.sampled_from([None, "join"]))
def test_any_grid_gives_a_model_or_says_why_not(rows, more_tables):
    with suppress(InvalidInputError):
        content = "\n".join(map(";".join, rows))
        outcome = previewed(content, more_tables=more_tables, blank="unknown")
        assert (outcome.model is None) == bool(outcome.troubles)


def test_virginias_csv_and_xlsx_give_the_same_projects():
    text, book = (
        imported(real_file(f"virginia-2018.{extension}").read_bytes(), blank="zero")
        for extension in ("csv", "xlsx")
    )
    assert (len(text.projects), len(text.criteria)) == (404, 13)
    exact = {project.id: project for project in book.projects}
    assert exact.keys() == {project.id for project in text.projects}
    for project in text.projects:
        twin = exact[project.id]
        assert (project.name, project.tags) == (twin.name, twin.tags)
        assert [*project.costs.values()] == pytest.approx([*twin.costs.values()], abs=0.5)
        # The CSV was saved with two or three decimals.
        assert project.scores == pytest.approx(twin.scores, abs=0.00501)


def test_every_ignored_column_says_why():
    header = "Id;Name;Applicant;Ref;Zip;Story;Old [ignored];Code;x;y"
    rows = [
        f"P{n};Plan {n};Town {n};{n * 37 % 11};{n}0417;{'long ' * 30};1;C{n};{n % 3};{n * n}"
        for n in range(1, 7)
    ]
    choices = {"H": {"role": "id"}, "J": {"role": "ignored"}}
    outcome = previewed("\n".join([header, *rows]), columns=choices)
    assert {each.letter: each.reason for each in outcome.columns if each.role == "ignored"} == {
        "A": "Column H is chosen in its place",
        "C": "Too many different texts for a tag",
        "D": "Its title suggests ids, not scores",
        "E": "Its title suggests a date, a place or a phone number",
        "F": "Its texts are too long for a tag",
        "G": "Its header says so",
        "J": "By your choice",
    }
