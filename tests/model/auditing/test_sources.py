"""Making a list from a tag, from names and from a ranking."""

from itertools import chain, repeat

import pytest

from coreband.errors import CancelledError, InvalidInputError
from coreband.model import parse_model
from coreband.model.auditing.plans import describe_substitutions, plan_in
from coreband.model.auditing.ranking import funded_down
from coreband.model.auditing.sources import ByRanking, matched, tagged
from coreband.model.effort import Effort
from coreband.model.formulation import formulate
from tests.support.models import roads
from tests.support.programmes import depot_plan
from tests.support.sessions import parks


def named(*names):
    model = parks()
    for project, key, name in zip(model["projects"], "1234", names, strict=False):
        project |= {"id": key, "name": name}
    return parse_model(model)


def down(model, **ranking):
    found = funded_down(formulate(parse_model(model)), ByRanking(kind="ranking", **ranking))
    return found.entries


@pytest.mark.parametrize(
    ("line", "key"),
    [
        ("3", "3"),
        ("  kings   ROAD - north ", "1"),
        ("King\u2019s Road \u2013 North", "1"),
        ("2. Bridge", "2"),
        ("• Bridge", "2"),
        ("1\tBridge\t90", "2"),
        ("4\tPark\t70", "4"),
    ],
)
def test_a_line_finds_its_project_however_it_was_pasted(line, key):
    model = named("King's Road - North", "Bridge", "Park", "Park")
    assert matched(model, [line]) == ({key: {}}, [], [])


def test_a_line_is_never_guessed():
    entries, unmatched, _ = matched(named("Road", "Bridge", "Park", "Park"), ["Park", "", "Brige"])
    assert entries == {}
    assert [(each.line, each.cause) for each in unmatched] == [
        (1, "fits several projects; use an id: 3 and 4"),
        (3, "is no project's name or id; is it “Bridge”?"),
    ]


def test_a_line_may_say_the_option_and_the_start():
    lines = ["Cyber (Gold)", "depot from 2028", "Buses from 2027", "cyber (bronze)"]
    entries, unmatched, _ = matched(parse_model(depot_plan()), lines)
    assert entries == {"cyber": {"option": "gold"}, "depot": {"start": "2028"}}
    assert [each.cause for each in unmatched] == [
        "has an option or a start that is not open to Buses; is it “Buses from 2028”?",
        "names a project again, with another option or start",
    ]


def test_a_tag_that_selects_nothing_is_refused_with_what_there_is():
    model = parse_model(roads())
    assert tagged(model, "region", "north") == ["A", "B"]
    with pytest.raises(InvalidInputError, match="the values are 'North' and 'South'"):
        tagged(model, "region", "East")
    with pytest.raises(InvalidInputError, match="the tags are 'region'"):
        tagged(model, "area", "North")


def test_funding_down_skips_what_does_not_fit_or_else_stops_there():
    model = parks(resources=[{"id": "cost", "budget": 175}])
    assert list(down(model, by="value")) == ["A", "D"]
    assert list(down(model, by="value", skip=False)) == ["A"]
    assert list(down(model, by="names", text="B\nA\nC")) == ["B", "C"]


def test_a_ranking_by_value_uses_the_official_weights():
    official = {"kind": "near", "weights": {"people": 80, "nature": 20}, "percent": 50}
    assert list(down(parks(), by="value_for_money")) == ["A", "C"]
    assert list(down(parks(weights=[official]), by="value_for_money")) == ["A", "B"]


def test_a_tag_ranks_by_number_and_leaves_out_projects_without_it():
    model = parks()
    for project, rank in zip(model["projects"], ("10", "9", "2"), strict=False):
        project["tags"] = {"rank": rank}
    assert list(down(model, by="tag", tag="rank")) == ["C", "B"]
    assert list(down(model, by="tag", tag="rank", highest_first=True)) == ["A", "B"]
    model["projects"][3]["tags"] = {"rank": "late"}
    with pytest.raises(InvalidInputError, match="D has rank 'late'"):
        down(model, by="tag", tag="rank")


def test_funding_down_takes_mandatory_work_first_and_keeps_to_pots_and_rules():
    assert down(depot_plan(), by="names", text="Buses\nDepot\nStops") == {
        "cyber": {"option": "bronze", "start": "2027"},
        "depot": {"start": "2027"},
        "stops": {"start": "2027"},
        "buses": {"start": "2029"},
    }


def test_a_list_outlives_its_projects_options_and_starts():
    plan = {"gone": {}, "buses": {"start": "2027"}, "cyber": {"option": "silver"}}
    assert plan_in(parse_model(depot_plan()), plan) == {
        "cyber": {"option": "bronze", "start": "2027"},
        "buses": {"start": "2028"},
    }


def test_what_stands_in_for_a_missing_project_option_or_start_is_named():
    model = parse_model(depot_plan())
    plan = {"gone": {}, "buses": {"start": "2027"}, "cyber": {"option": "silver"}, "stops": {}}
    assert describe_substitutions(model, plan) == (
        "The model has changed since the list was loaded, so gone is left out, Cyber counts as"
        " Bronze instead of silver and Buses starts in 2028 instead of 2027."
    )
    assert describe_substitutions(model, plan_in(model, plan)) is None


def test_matching_pasted_lines_can_be_stopped():
    answers = chain([False] * 100, repeat(True))
    with pytest.raises(CancelledError), Effort(cancelled=lambda: next(answers)).applied():
        matched(parse_model(parks()), ["No such project"] * 1_000)


def test_a_repeat_is_reported_and_a_slip_gets_a_line_that_would_be_accepted():
    model, lines = (
        parse_model(depot_plan()),
        ["Stops", "stops", "Cyber (Gould)", "Depoot from 2028"],
    )
    _, unmatched, repeated = matched(model, lines)
    suggestions = [each.suggestion for each in unmatched]
    assert (repeated, suggestions) == ([2], ["Cyber (Gold)", "Depot from 2028"])
    assert matched(model, suggestions).unmatched == []
