"""No answer is lost, doubled, misread or overtaken by an older one."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from coreband.workshop.room import answers
from tests.support.models import too_hard
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE, Room, rank, ratio
from tests.support.sessions import Workshop, fields, ok, refused


@pytest.mark.parametrize("replaced", [False, True])
def test_an_answer_to_a_round_that_is_deleted_meanwhile_goes_nowhere(room, monkeypatch, replaced):
    ada, asked, check = room.join(), room.open("scores"), answers.Checker.check

    def check_and_delete(checker, answer):
        check(checker, answer)
        ok(asked.delete())
        if replaced:
            room.open("weights")

    monkeypatch.setattr(answers.Checker, "check", check_and_delete)

    refused(asked.answer(ada, scores={"A": {"people": 20}}), 404, "not_found")
    assert [each["answered"] for each in room.workshop.read("/room")["turnout"]] == [0] * replaced


def test_a_late_older_request_loses_its_own_cell_and_no_other(room):
    ada, asked = room.join(), room.open("scores")
    ok(asked.answer(ada, sequence=2, scores={"A": {"people": 20}}, comments={"A": "Later"}))
    older = {"A": {"people": 10, "nature": [5, 15]}, "B": {"people": None}}
    receipt = ok(asked.answer(ada, sequence=1, scores=older, comments={"A": "Earlier"}))
    assert receipt == {"sequence": 2, "ignored": 2}
    saved = asked.answer_of(ada)
    assert saved["scores"] == {"A": {"people": 20, "nature": [5, 15]}, "B": {"people": None}}
    assert (saved["comments"], saved["sequence"]) == ({"A": "Later"}, 2)


def test_weights_replace_unless_older_and_an_answer_taken_back_stays_back(room):
    ada, asked = room.join(), room.open("weights")
    for sequence, statement in [(1, PEOPLE_TWICE), (3, NATURE_TWICE), (2, PEOPLE_TWICE)]:
        ok(asked.answer(ada, sequence=sequence, weights=[statement]))
    assert [each["criterion"] for each in asked.answer_of(ada)["weights"]] == ["nature"]
    ok(asked.answer(ada, sequence=4, weights=[]))
    ok(asked.answer(ada, sequence=3, weights=[NATURE_TWICE]))
    assert asked.read("/coverage")["answered"] == 0


def test_a_score_that_is_taken_back_is_no_answer_and_stays_back(room):
    ada, asked = room.join(), room.open("scores")
    ok(asked.answer(ada, sequence=1, scores={"A": {"people": 2, "nature": 3}, "B": {"people": 4}}))
    ok(asked.answer(ada, sequence=3, scores={"A": {"people": ""}, "B": {"people": ""}}))
    ok(asked.answer(ada, sequence=2, scores={"A": {"people": 25}}))
    assert asked.answer_of(ada)["scores"] == {"A": {"nature": 3}}
    assert asked.read("/coverage")["cells"] == 1


def test_requests_in_any_order_and_sent_twice_leave_the_latest_of_each_cell(room):
    phones, asked = [room.join() for _ in range(5)], room.open("scores")
    requests = [(phone, sequence) for phone in phones for sequence in range(12)] * 2
    random.Random(1).shuffle(requests)

    def send(request):
        phone, sequence = request
        scores = {"ABCD"[sequence % 4]: {"people": sequence}}
        ok(asked.answer(phone, sequence=sequence, scores=scores))

    with ThreadPoolExecutor(16) as pool:
        list(pool.map(send, requests))
    latest = {project: {"people": 8 + place} for place, project in enumerate("ABCD")}
    assert [asked.answer_of(phone)["scores"] for phone in phones] == [latest] * 5
    coverage = asked.read("/coverage")
    assert (coverage["answered"], coverage["cells"]) == (5, 20)


def test_an_answer_that_races_the_close_is_either_counted_or_refused(room):
    phones, asked = [room.join() for _ in range(12)], room.open("weights")
    with ThreadPoolExecutor(4) as pool:
        sent = [pool.submit(asked.answer, phone, weights=[PEOPLE_TWICE]) for phone in phones]
        sent[0].result()
        asked.then("reveal")
    statuses = Counter(each.result().status_code for each in sent)
    assert statuses.keys() <= {200, 409}
    assert asked.read("/disagreement")["answers"] == statuses[200]


def test_a_closed_round_refuses_answers_until_it_is_reopened(room):
    ada, asked = room.join(), room.open("scores")
    ok(asked.answer(ada, scores={"A": {"people": 1}}))
    asked.then("close", "close")
    late = {"scores": {"B": {"people": 2}}}
    assert "has closed" in refused(asked.answer(ada, **late), 409, "wrong_state")["detail"]
    refused(asked.enter(ada, **late), 409, "wrong_state")
    ok(asked.then("reveal", "reopen").answer(ada, **late))
    assert asked.answer_of(ada)["scores"].keys() == {"A", "B"}


def test_a_flawed_answer_is_refused_whole_and_names_each_place(room):
    ada, scores, weights = room.join(), room.open("scores", projects=["A"]), room.open("weights")
    cells = {"A": {"people": [9, 1], "nature": 5, "fun": 1}, "B": {"people": 1}}
    problem = refused(scores.answer(ada, scores=cells, weights=[PEOPLE_TWICE]), 422, "invalid")
    assert fields(problem) == ["weights", "scores.B", "scores.A.people", "scores.A.fun"]
    assert scores.answer_of(ada)["scores"] == {}
    problem = refused(weights.answer(ada, weights=[rank("people", "fun")]), 422, "invalid")
    assert fields(problem) == ["weights[0].order[1]"]
    refused(ada.put(f"/rounds/{10**30}/answer"), 404, "not_found")


def test_a_contradiction_is_explained_to_its_author_and_the_earlier_answer_stays(room):
    ada, asked = room.join(), room.open("weights")
    ok(asked.answer(ada, weights=[PEOPLE_TWICE]))
    torn = [rank("nature", "people"), ratio("people", "nature", max=9), PEOPLE_TWICE]
    problem = refused(asked.answer(ada, weights=torn), 422, "conflict")
    assert [each["text"] for each in problem["culprits"]] == [
        "nature matters most",
        "people is worth at least 2 times nature",
    ]
    assert len(asked.answer_of(ada)["weights"]) == 1


def test_in_a_named_round_the_later_of_a_person_and_the_facilitator_counts(room):
    ada, asked = room.join(), room.open("scores", anonymous=False)
    first = {"sequence": 1, "scores": {"A": {"people": 1, "nature": 1}}}
    ok(asked.answer(ada, **first))
    ok(asked.enter(ada, scores={"A": {"people": 2}, "B": {"people": 2}}))
    ok(asked.answer(ada, **first))
    ok(asked.answer(ada, sequence=2, scores={"B": {"people": 3}}))
    assert asked.read("/coverage")["people"][0] == {
        "participant": ada.participant,
        "name": "Ada",
        "begun": True,
        "done": 1,
        "due": 4,
    }
    given = asked.then("reveal").read("/answers")["scores"]
    assert {(each["project"], each["score"], each["entered"]) for each in given} == {
        ("A", 1, False),
        ("A", 2, True),
        ("B", 3, False),
    }


def test_someone_with_no_phone_is_answered_for(room):
    seat, asked = room.invite("Bo"), room.open("weights")
    ok(asked.put(f"/answers/{seat['id']}", weights=[PEOPLE_TWICE]))
    assert asked.then("reveal").read("/disagreement")["answers"] == 1


def test_shares_stay_balanced_as_latecomers_join(service, api):
    room = Room(service, Workshop.start(api, too_hard()))
    phones = [room.join() for _ in range(9)]
    asked = room.open("scores", share_size=25, anonymous=False)
    first_share = phones[0].share()
    phones += [room.join() for _ in range(3)]
    assert room.join(observer=True).share() is None
    assert phones[0].share() == first_share
    assert {len(set(phone.share())) for phone in phones} == {25}
    dealt = Counter(project for phone in phones for project in phone.share())
    assert (len(dealt), set(dealt.values())) == (120, {2, 3})
    ok(asked.answer(phones[0], scores={first_share[0]: {"u": 5}, first_share[1]: {"u": None}}))
    coverage = asked.read("/coverage")["projects"]
    assert {each["project"]: each["dealt"] for each in coverage} == dealt
    assert [each["project"] for each in coverage if each["answered"]] == first_share[:1]


def test_a_facilitator_answers_for_a_share_but_never_learns_an_anonymous_one(service, api):
    room = Room(service, Workshop.start(api, too_hard()))
    ada, phoneless = room.join(), room.invite("Bo")["id"]
    named = room.open("scores", share_size=20, anonymous=False)
    assert named.read(f"/answers/{ada.participant}")["share"] == ada.share()
    assert len(named.read(f"/answers/{phoneless}")["share"]) == 20
    anonymous = room.open("scores", share_size=20)
    drawn = anonymous.read(f"/answers/{ada.participant}")["share"]
    assert len(drawn) == 20
    assert set(drawn) != set(ada.share())
    ok(anonymous.enter(ada, scores={drawn[3]: {"u": 5}}))
    assert anonymous.read(f"/answers/{ada.participant}")["share"] == drawn
    assert room.open("scores").read(f"/answers/{ada.participant}")["share"] is None


def test_a_round_can_ask_about_the_borderline_projects_alone(room, workshop):
    question = room.open("scores", projects="borderline", criteria=["nature"]).read()["question"]
    assert [each["id"] for each in question["projects"]] == ["B", "C"]
    assert [each["id"] for each in question["criteria"]] == ["nature"]
    unknown = workshop.post("/rounds", kind="scores", projects=["A", "Z"])
    assert fields(refused(unknown, 422, "invalid")) == ["projects[1]"]
