"""The paper of a solution, written with no server."""

import re
import zipfile

import pytest

from coreband.errors import InvalidInputError
from coreband.model import parse_model, solve
from coreband.paper import save_paper
from tests.support.exports import Page, picture, word_text
from tests.support.programmes import depot_plan
from tests.support.sessions import parks

TERMS = r"portfolio|dominat|\bcore\b|borderline|exterior|regret|maximin|phase|feasible|statement"


@pytest.fixture
def paper(tmp_path):
    def write(model, extension="html", **options):
        save_paper(solve(parse_model(model)), path := tmp_path / f"paper.{extension}", **options)
        return Page(path.read_text("utf-8")) if extension == "html" else path

    return write


def wards():
    model = parks()
    model["criteria"][0]["unit"] = "visitors"
    for project, ward in zip(model["projects"], ["East", "East", "West", "West"], strict=True):
        project["tags"] = {"ward": ward}
    return model


def test_the_two_pages_answer_a_boards_questions(paper):
    page = paper(wards(), purpose="To pick parks.", listed=["A", "D"], cut_percent=25)

    for sentence in (
        "Purpose To pick parks. Recommendation Fund 2 of 4 projects, for €180 To be funded: A, C.",
        "Our list has 2 projects, for €170. The recommendation keeps 1 of them.",
        "Left out: 1 project, for €70. D. Added: 1 project, for €80. C.",
        "1 funded project (€100) is certain",
        "1 funded project (€80) is a matter of judgement",
        "could be better by at most 27.6 % of this one’s value",
        (
            "With €150, these are the least harmful savings. They would lose 37.9 % of the value. "
            "Removed: 1 project, for €80. C."
        ),
    ):
        assert sentence in page.text
    for row in (
        ["people", "100 visitors", "130 visitors", "59 %", ""],
        ["West", "1 of 2", "€150", "€80", "", "+€10"],
        ["Total", "2 of 4", "€340", "€180", "", "+€10"],
        ["B", "€90", "No", "Gains if people counts for more, loses if nature does."],
        ["C", "€80", "Yes", "Gains if nature counts for more, loses if people does."],
    ):
        assert row in page.rows


@pytest.mark.parametrize(("model", "listed"), [(wards(), ["A", "D"]), (depot_plan(), ["stops"])])
def test_without_its_appendices_it_has_no_term_of_the_method(paper, model, listed):
    text = paper(model, listed=listed, project_lists=False, record=False).text

    assert "If the budget were cut by 10 %" in text
    assert re.findall(f"{TERMS}|appendix", text, re.IGNORECASE) == []


def test_an_appendix_takes_the_letter_of_its_place(paper):
    text = paper(parks(), project_lists=False).text
    assert re.findall(r"Appendix \w: The \w+", text) == ["Appendix A: The full"]


def test_scores_that_do_not_start_from_nothing_are_averaged(paper):
    model = parks(resources=[{"id": "cost", "budget": 180}])
    model["criteria"][1] |= {"worst": 10}
    model["weights"] = [{"kind": "range", "criterion": "nature", "min": 0.9}]

    assert ["nature", "80 on average", "93 %", ""] in paper(model).rows


def test_a_model_with_no_budget_has_a_paper(paper):
    model = wards() | {"resources": [], "rules": [{"kind": "count", "max": 1}]}
    for project in model["projects"]:
        del project["costs"]

    page = paper(model, listed=["D"])

    assert "Fund 1 of 4 projects To be funded: A." in page.text
    assert ["West", "0 of 2", "", "−1"] in page.rows


def test_the_word_file_says_what_the_page_says_and_has_its_charts(paper, tmp_path):
    (logo := tmp_path / "logo.jpg").write_bytes(picture(file_format="JPEG"))
    options = {"listed": ["cyber", "stops"], "logo": logo, "purpose": "One\nand <two> & three"}
    page, file = paper(depot_plan(), **options), paper(depot_plan(), "docx", **options)

    shown = Page(re.sub(r'<th class="bar">.*?</th>|<text.*?</text>', "", page.html)).text
    assert re.sub("[ ·■]", "", word_text(file.read_bytes())) == re.sub("[ ·]", "", shown)
    with zipfile.ZipFile(file) as parts:
        pictures = parts.read("word/document.xml").count(b"<w:drawing>")
    assert (
        pictures == page.html.count('<svg width="100%" height="7"') + page.html.count("<figure") + 1
    )


def test_a_word_file_bears_characters_that_xml_does_not(paper):
    model = parks(name="Bell\x07" + "s" * 300)
    model["projects"][0]["name"] = "A\x0b\ufffe"

    assert "Bell sss" in word_text(paper(model, "docx").read_bytes())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"extension": "pdf"}, "path: must end in .html or .docx"),
        ({"tag": "ward"}, "tag: the projects do not differ in a tag 'ward'"),
        ({"cut_percent": 100}, "cut_percent: "),
        ({"purpose": "x" * 1001}, "purpose: "),
        ({"listed": ["Z"]}, "there is no project 'Z'"),
    ],
)
def test_a_bad_argument_is_named(paper, options, message):
    with pytest.raises(InvalidInputError, match=message):
        paper(parks(), **options)
