import json
from urllib.parse import unquote

import pytest

from coreband.model.demo import demo_model
from coreband.model.files import parse_model
from coreband.sheets import writing
from coreband.sheets.layout import unguarded
from tests.support.exports import csv_rows, decide, downloaded, on_sqlite, workbook_of
from tests.support.large_models import ideas
from tests.support.models import too_hard
from tests.support.sessions import PEOPLE_FIRST, Workshop, ok, parks, refused
from tests.support.spreadsheets import previewed

AWKWARD_NAMES = ["=1+1", "+49 30", "-2", "@home", "'=quoted", "<r>x</r>", 'a "b", c; d', "Ääni 水"]


def awkward() -> dict:
    levels = [{"name": "Poor", "score": 0}, {"name": "Good", "score": 1}]
    return {
        "criteria": [
            {"id": "delay", "name": "=Delay", "unit": "months", "worst": 24, "best": -3},
            {"id": "fit", "worst": 0, "best": 1, "levels": levels},
        ],
        "resources": [{"id": "cost", "unit": "EUR", "budget": 5000.5, "fit": "middle"}],
        "projects": [
            {
                "id": f"00{place}",
                "name": name,
                "description": "Two\nlines",
                "tags": {"ward": "-north"},
                "costs": {"cost": 1234.5 + place if place < 6 else [900, 1100.25]},
                "scores": {
                    "delay": [-2.5, place] if place % 2 else 0.1 + 0.2 - place,
                    "fit": "Good" if place % 3 else ["Poor", "Good"],
                },
            }
            for place, name in enumerate(AWKWARD_NAMES)
        ],
    }


def table(workshop, name, extension, number=1) -> bytes:
    return downloaded(workshop, f"/phases/{number}/tables/{name}.{extension}")


@on_sqlite
@pytest.mark.parametrize("model", [awkward(), demo_model().model_dump()], ids=["awkward", "demo"])
def test_the_project_sheet_imports_again_unchanged(service, api, model):
    service.start_worker()
    workshop = Workshop.start(api, model)
    stored = parse_model(workshop.done(1)["model"])
    decide(workshop, sign=False)

    for extension in ("csv", "xlsx"):
        content = table(workshop, "projects", extension)
        update, afresh = previewed(content, stored), previewed(content)

        assert (update.troubles, update.changes, afresh.troubles) == ([], [], [])
        assert afresh.model.projects == stored.projects
        assert afresh.model.resources == stored.resources


@on_sqlite
def test_numbers_are_numbers_and_a_formula_stays_text(api):
    workshop = Workshop.start(api, awkward())

    _, *rows = workbook_of(table(workshop, "projects", "xlsx")).active.rows
    _, *lines = csv_rows(table(workshop, "projects", "csv"))

    assert [(row[1].value, row[1].data_type) for row in rows] == [
        (name, "s") for name in AWKWARD_NAMES
    ]
    assert [rows[0][column].value for column in (0, 4, 5)] == ["000", 1234.5, 0.1 + 0.2]
    assert [line[1] for line in lines[:5]] == ["'=1+1", "'+49 30", "'-2", "'@home", "''=quoted"]
    assert lines[2][4:6] == ["1236.5", "-1.7"]


@pytest.mark.parametrize("space", [" ", "  \t", "\u00a0", "\u3000", "\u200b", "\ufeff", "' "])
def test_white_space_does_not_hide_a_formula(space):
    texts = [f"{space}{start}1+1" for start in "=+-@"]

    content = b"".join(writing.csv_chunks(writing.Table("T", ["Title"], [texts, [" a-b"]], 2, [])))

    _, cells, plain = csv_rows(content)
    assert (cells, plain) == ([f"'{text}" for text in texts], [" a-b"])
    assert list(map(unguarded, cells)) == texts


def columns(workshop, name, extension="csv"):
    content = table(workshop, name, extension)
    rows = csv_rows(content) if extension == "csv" else workbook_of(content).active.values
    return {title: cells for title, *cells in zip(*rows, strict=True)}


@on_sqlite
def test_the_projects_of_a_draft_are_marked_as_one(workshop):
    def state():
        (only,) = set(columns(workshop, "projects")["The decision is [ignored]"])
        return only

    decide(workshop, ["A", "B", "C"], sign=False)
    assert state().startswith("a draft that cannot be carried out")
    assert "€200" in state()
    decide(workshop, sign=False)
    assert state() == "a draft, not signed off"
    decide(workshop)
    assert state() == "signed off"
    assert columns(workshop, "projects")["In the decision [ignored]"] == ["yes", "no", "yes", "no"]


@on_sqlite
def test_tables_name_what_the_screen_names_and_add_up(service, api, monkeypatch):
    model = parks(rules=[{"kind": "synergy", "projects": ["C", "A"], "costs": {"cost": -15}}])
    model["resources"][0]["fit"] = "middle"
    model["projects"][0] |= {"name": "Arboretum", "costs": {"cost": [80, 140]}}
    service.start_worker()
    workshop = Workshop.start(api, model)
    workshop.done(1)
    decide(workshop, ["A", "C"])

    taken, projects = "Taken from the budget for cost", columns(workshop, "projects")
    assert projects[f"{taken} [ignored]"] == ["110", "", "80", ""]
    assert projects[f"{taken} by its synergies [ignored]"] == ["", "", "-15", ""]
    assert previewed(table(workshop, "projects", "csv")).troubles == []

    listed = columns(workshop, "portfolios", "xlsx")
    assert listed["No."] == [index + 1 for index in listed["Portfolio"]]
    assert listed["cost (EUR)"] == [175, 200]
    assert listed["Together, C and Arboretum save €15"] == listed["C (C)"] == listed["C"] == [1, 0]
    assert listed["Arboretum (A)"] == listed["A"] == [1, 1]

    monkeypatch.setattr(writing, "MOST_WORKBOOK_CELLS", 3 * len(listed) - 1)
    book = workbook_of(table(workshop, "portfolios", "xlsx"))
    assert book.active.max_column == len(listed) - 4
    assert ("Arboretum (A)",) in book["About"].values


def test_indexes_follow_the_line_to_a_phase(workshop):
    workshop.solve(PEOPLE_FIRST, what_if=True)
    workshop.solve({"kind": "remove_project", "id": "B"})

    assert csv_rows(table(workshop, "indexes", "csv", 3)) == [
        ["Id", "Name", *(f"Phase {n} {what}" for what in ("core index", "status") for n in (1, 3))],
        ["A", "", "1", "1", "Fund", "Fund"],
        ["C", "", "0.5", "1", "Discuss", "Fund"],
        ["D", "", "0", "0", "Drop", "Drop"],
        ["B", "", "0.5", "", "Discuss", ""],
    ]


def test_portfolios_come_with_the_least_regret_first(workshop):
    header, *rows = workbook_of(table(workshop, "portfolios", "xlsx")).active.values
    first, second = (dict(zip(header, row, strict=True)) for row in rows)

    assert first["Recommended by"] == "maximin, minimax regret"
    assert [first[key] for key in ("Projects", "cost (EUR)", *"ABCD")] == [2, 180, 1, 0, 1, 0]
    assert [first["Greatest regret"], second["Greatest regret"]] == pytest.approx([0.4, 0.5])
    assert second["people, high total"] == 170
    assert workshop.read(f"/phases/1/portfolios/{second['Portfolio']}")["projects"] == ["A", "B"]


@on_sqlite
def test_every_table_of_an_estimate_says_so(service, api):
    service.start_worker()
    workshop = Workshop.start(api, ideas(width=1), method="estimate", time_limit=1)
    count = workshop.done(1)["result"]["portfolio_count"]

    for name in ("projects", "indexes", "portfolios"):
        header, *rows = csv_rows(table(workshop, name, "csv"))
        assert any("(estimate)" in title for title in header)
        assert len(rows) == (count if name == "portfolios" else 166)
    about = workbook_of(table(workshop, "indexes", "xlsx"))["About"]
    assert any("estimate" in note and "rests on" in note for (note,) in about.values)


@on_sqlite
def test_tables_of_an_estimate_that_is_too_early_give_only_proven_statuses(service, api):
    service.start_worker()
    workshop = Workshop.start(api, too_hard(), time_limit=0.001)
    unproven = sum(not each["proven"] for each in workshop.done(1)["result"]["projects"])

    for name in ("projects", "indexes"):
        header, *rows = csv_rows(table(workshop, name, "csv"))
        index = next(at for at, title in enumerate(header) if "core index" in title.lower())
        assert {row[index] for row in rows} == {""}
        assert sum("Too early to say" in row for row in rows) == unproven > 0


@on_sqlite
def test_a_table_too_large_for_a_workbook_is_refused_and_never_cut_short(workshop, monkeypatch):
    monkeypatch.setattr(writing, "MOST_WORKBOOK_CELLS", 20)

    problem = refused(workshop.get("/phases/1/tables/portfolios.xlsx"), 422, "limit")

    assert "as CSV" in problem["detail"]
    assert len(csv_rows(table(workshop, "portfolios", "csv"))) == 3


def test_csv_is_written_as_it_is_read():
    rows = iter([["a long enough cell"] * 100] * 1_000)

    first = next(writing.csv_chunks(writing.Table("Big", ["Title"], rows, 1_000, [])))

    assert first.startswith("\ufeffTitle\r\n".encode())
    assert len(list(rows)) > 500


@on_sqlite
def test_only_the_projects_and_the_model_come_before_a_result(unsolved):
    assert csv_rows(table(unsolved, "projects", "csv"))[1] == ["A", "", "", "100", "90", "90"]
    for name in ("indexes", "portfolios"):
        refused(unsolved.get(f"/phases/1/tables/{name}.csv"), 409, "wrong_state")


@on_sqlite
def test_a_model_file_is_tidy_and_gives_the_same_model(api):
    workshop = Workshop.start(api, parks(weights=[PEOPLE_FIRST["statement"]]))

    text = downloaded(workshop, "/phases/1/model").decode()

    assert text.startswith('{\n  "format": 1,\n  "name": "Parks",\n')
    assert (
        '    {"id": "B", "costs": {"cost": 90}, "scores": {"people": 80, "nature": 20}},\n' in text
    )
    assert parse_model(json.loads(text)) == parse_model(workshop.phase(1)["model"])


@on_sqlite
def test_any_name_makes_a_safe_file_name(unsolved):
    names = {
        '../"Ääni"; a=b\r\nX: 1': ("aani-a-b-x-1-", "ääni-a-b-x-1-"),
        "公園": ("", "公園-"),
        "???": ("session-", "session-"),
        "x" * 900: ("x" * 60 + "-",) * 2,
    }
    for name, (plain, full) in names.items():
        ok(unsolved.patch(name=name))
        header = unsolved.get("/phases/1/model").headers["content-disposition"]
        assert header.isascii()
        assert unquote(header) == (
            f'attachment; filename="{plain}phase-1-model.json"; '
            f"filename*=UTF-8''{full}phase-1-model.json"
        )
