"""The paper of a solution, written with no server."""

import re
import zipfile
from dataclasses import replace

import pytest

from coreband.errors import InvalidInputError
from coreband.model import assess, parse_model, solve
from coreband.model.advice.close_calls import close_calls
from coreband.model.replanning.work import Begun
from coreband.paper import save_paper
from coreband.rpm import api as rpm
from coreband.workshop.sessions.service import example_model
from tests.support.exports import Page, picture, word_text
from tests.support.programmes import depot_plan
from tests.support.sessions import parks

TERMS = r"portfolio|dominat|\bcore\b|borderline|exterior|regret|maximin|phase|feasible|statement"
CLOSE = "Stronger if {} counts for more, weaker if {} does."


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


def test_a_name_with_a_full_stop_ends_its_sentence(paper):
    model = parks()
    model["projects"][2]["name"] = "Main St."

    for text in (paper(model).text, word_text(paper(model, "docx").read_bytes())):
        assert "To be funded: A, Main St." in text
        assert "St.." not in text


def test_the_two_pages_answer_a_boards_questions(paper):
    page = paper(wards(), purpose="To pick parks.", listed=["A", "D"], cut_percent=25)

    for sentence in (
        "Purpose To pick parks. Recommendation Fund 2 of 4 projects, for €180 To be funded: A, C.",
        "Our list has 2 projects, for €170. The recommendation keeps 1 of them.",
        "Left out: 1 project, for €70. D. Added: 1 project, for €80. C.",
        "It has 1 pick that no good choice has.",
        "1 recommended project (€100) is certain",
        "1 recommended project (€80) is a matter of judgement",
        "could be better by at most 28 % of this one’s value",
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
        ["B", "€90", "3rd", "No", CLOSE.format("people", "nature")],
        ["C", "€80", "2nd", "Yes", CLOSE.format("nature", "people")],
    ):
        assert row in page.rows


@pytest.mark.parametrize(("model", "listed"), [(wards(), ["A", "D"]), (depot_plan(), ["stops"])])
def test_without_its_appendices_it_has_no_term_of_the_method(paper, model, listed):
    text = paper(model, listed=listed, project_lists=False, record=False).text

    assert "If the budget were cut by 10 %" in text
    assert re.findall(f"{TERMS}|appendix", text, re.IGNORECASE) == []


def test_a_list_that_is_kept_is_not_compared_with_itself(paper):
    page = paper(wards(), listed=["A", "C"])

    assert "The recommendation changes nothing in it." in page.text
    assert ["West", "1 of 2", "€150", "€80", ""] in page.rows


def test_an_estimate_that_is_too_early_shows_no_split(tmp_path):
    solution = solve(parse_model(wards()))
    early = solution.result.model_copy(update={"exact": False, "too_early": True})
    save_paper(replace(solution, result=early), path := tmp_path / "early.html", listed=["A", "D"])

    page = Page(path.read_text("utf-8"))

    assert "based on an early estimate" in page.text
    assert "It is too early to rely on this." in page.text
    assert ["A", "€100"] in page.rows
    assert not [tag for tag, fields in page.tags if tag == "figure" or "swatch" in fields.values()]
    assert re.findall("Discuss|Drop|Stronger|good choice|so far", page.text) == []


def test_what_a_rule_or_the_room_fixed_is_not_called_certain(paper):
    rules = [
        {"kind": "settled", "fund": ["A"], "drop": ["D"], "loss_at_most": 0.02},
        {"kind": "include", "project": "B", "decided": True, "reason": "It is overdue"},
    ]

    page = paper(parks(rules=rules), record=False)

    assert "2 recommended projects (€190) are fixed by a rule or by the room’s choice" in page.text
    assert "As things stood when they were settled, that was at most 2 %" in page.text
    assert "certain" not in page.text
    assert ["B", "€90", "", "Yes", "Decided by the room. “It is overdue”"] in page.rows


def test_a_floor_is_stated_with_the_recommendation_and_qualifies_what_is_certain(paper):
    floor = {"kind": "spend", "resource": "cost", "tags": {"ward": "West"}, "min": 150}

    text = paper(wards() | {"rules": [floor]}, record=False).text

    rule = "Rules that shape this answer: Spend at least €150 on projects with ward West."
    assert f"To be funded: C, D. {rule} What it costs" in text
    assert "(€150) are certain under the rules" in text
    assert "a project may owe its place to a rule" in text


def test_a_weight_is_never_said_to_help_a_project_that_has_nothing_of_it():
    water = solve(example_model("utility"))
    (call,) = close_calls(water, ["wetland"])
    assert call.helped_by in {"environment", None}
    assert call.hurt_by == "savings"


def test_a_plan_that_can_be_beaten_says_so_with_its_recommendation(tmp_path):
    solution = solve(parse_model(parks()))
    worse = solution.result.minimax_regret.model_copy(update={"plan": {"A": {}, "D": {}}})
    result = solution.result.model_copy(update={"minimax_regret": worse})
    save_paper(replace(solution, result=result), path := tmp_path / "paper.html")

    lead = Page(path.read_text("utf-8")).text.partition("What it costs")[0]

    (added,) = set(assess(solution, ["A", "D"]).dominated_by) - {"A"}
    assert "There is a better choice" in lead
    assert re.search(
        rf"Left out: 1 project, for €70. D. Added: 1 project, for €\d0. {added}.", lead
    )


def test_the_recommendation_has_one_ceiling_wherever_it_is_shown(monkeypatch):
    solution = solve(example_model("utility"))
    best = solution.result.minimax_regret
    assert assess(solution, best.projects, best.plan).regret_share == pytest.approx(best.share)

    appraise = rpm.appraise
    loose = {"regret": 2 * best.regret, "regret_proven": False}
    monkeypatch.setattr(
        rpm, "appraise", lambda *given, **named: appraise(*given, **named)._replace(**loose)
    )
    assert assess(solution, best.projects, best.plan).regret_share == pytest.approx(best.share)


def test_what_follows_from_settling_says_so_and_a_partial_ceiling_is_not_given(paper):
    rules = [
        {"kind": "settled", "drop": ["D"], "loss_at_most": 0.02},
        {"kind": "settled", "drop": ["B"]},
    ]

    text = paper(parks(rules=rules), record=False).text

    assert "the truth lies, given what the room settled." in text
    assert "without discussion comes on top." in text
    assert "at most 2 %" not in text


def test_what_was_settled_is_not_held_against_the_list_and_does_not_bar_a_cut(paper):
    rules = [{"kind": "settled", "fund": ["A", "C"], "drop": ["B", "D"]}]

    text = paper(parks(rules=rules), listed=["A", "B"], cut_percent=25).text

    assert "departs from what the room settled, on 2 projects." in text
    assert "good choice has" not in text
    assert "Removed: 1 project, for €80. C." in text


def test_the_official_margin_is_claimed_only_if_no_other_statement_narrows_it(paper):
    official = {"kind": "near", "weights": {"people": 50, "nature": 50}, "percent": 20}
    narrowing = {"kind": "range", "criterion": "people", "min": 0.55}
    claim = "allows for a range of ±20 % around each official weight"

    assert claim in paper(parks(weights=[official])).text
    assert claim not in paper(parks(weights=[official, narrowing])).text


def test_what_it_buys_names_each_objective_once(paper):
    rows = [row[:2] for row in paper(depot_plan()).rows if row]

    assert rows[:3] == [["Service", "Speed"], ["", "Comfort"], ["Other", "Safety"]]


def test_a_list_that_can_be_improved_may_still_have_only_good_picks(paper):
    assert "Still, each of its picks is in some good choice." in paper(parks(), listed=["A"]).text
    assert "Still," not in paper(parks(), listed=["A", "D"]).text


def test_finished_work_is_not_what_the_money_buys(paper):
    model = wards()
    finished = Begun(parse_model(model).projects[0], "finished", None, None, {})
    model["rules"] = [finished.rule().model_dump()]
    model["projects"][0] |= {"costs": {"cost": 0}, "tags": {"ward": "North"}}
    model["resources"][0]["budget"] = 100

    page = paper(model, cut_percent=25)

    assert "Fund 1 of 3 projects, for €80" in page.text
    assert ["people", "40 visitors", "31 %", ""] in page.rows
    assert "They would lose 100 % of the value." in page.text
    assert "North" not in page.text


def test_the_appendix_has_what_the_two_pages_abridge_and_groups_a_long_list(paper):
    model = parks(resources=[{"id": "cost", "unit": "EUR", "budget": 42_000_000}])
    model["projects"] = [
        {
            "id": f"A park with a name of some length, number {number}",
            "tags": {"ward": "East" if number % 2 else "West"},
            "costs": {"cost": 1_000_000},
            "scores": {"people": 90 - number, "nature": 90 - number},
        }
        for number in range(44)
    ]
    ids = [each["id"] for each in model["projects"]]

    page = paper(model, listed=ids[:30])

    assert "Added: 12 projects, for €12,000,000." in page.text
    assert "and 8 more." in page.text
    assert [row for row in page.rows if "Added" in row] == [
        [key, "Added", "+€1,000,000"] for key in ids[30:42]
    ]
    east = page.rows.index(["Ward: East · 21 projects"])
    assert [row[0] for row in page.rows[east + 1 : east + 22]] == ids[1:42:2]


def test_long_texts_take_smaller_type(paper):
    assert 'crowded"' not in paper(wards()).html
    assert 'crowded"' in paper(wards(), purpose="A line\n" * 70).html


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
