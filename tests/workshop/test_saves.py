"""A save that is sent again under its key is applied once."""

from tests.support.room import rank
from tests.support.sessions import ok, parks, refused


def sender(target, path, key="one", **body):
    headers = {"Idempotency-Key": key}
    return lambda: target.client.put(target.url + path, json=body, headers=headers)


def test_a_draft_sent_again_leaves_a_later_one_alone(unsolved):
    send = sender(unsolved, "/draft", model=parks(name="Mine"), base=1, revision=0)
    ok(send())
    ok(unsolved.put("/draft", model=parks(name="Theirs"), base=1, revision=1))
    revision = unsolved.read()["revision"]

    assert ok(send())["revision"] == 1
    assert unsolved.read("/draft")["model"]["name"] == "Theirs"
    assert unsolved.read()["revision"] == revision
    other = sender(unsolved, "/draft", model=parks(name="Other"), base=1, revision=0)
    refused(other(), 409, "stale")


def test_a_refused_save_is_refused_again(unsolved):
    send = sender(unsolved, "/draft", model=parks(), base=1, revision=5)
    for _ in range(2):
        refused(send(), 409, "stale")


def test_a_decision_sent_again_succeeds_even_after_sign_off(workshop):
    send = sender(workshop, "/decision", rule="maximin", revision=0)
    ok(send())
    ok(workshop.put("/decision", rule="minimax_regret", revision=1))
    ok(workshop.post("/decision/sign-off", revision=2))
    again = ok(send())
    assert (again["revision"], again["choice"]["rule"]) == (3, "minimax_regret")


def test_an_entered_answer_sent_again_does_not_beat_a_later_one(room):
    phone, asked = room.join(), room.open("weights", anonymous=False)
    send = sender(asked, f"/answers/{phone.participant}", weights=[rank("people", "nature")])
    ok(send())
    ok(asked.answer(phone, weights=[rank("nature", "people")]))

    ok(send())
    asked.then("close")
    ok(send())
    assert asked.answer_of(phone)["weights"][0]["order"] == ["nature", "people"]


def test_a_key_that_comes_again_with_another_body_is_another_save(workshop, room):
    phone, asked = room.join(), room.open("weights", anonymous=False)
    saves = [("maximin", ["people", "nature"]), ("minimax_regret", ["nature", "people"])]
    for revision, (rule, order) in enumerate(saves):
        ok(sender(workshop, "/draft", model=parks(name=rule), base=1, revision=revision)())
        assert workshop.read("/draft")["model"]["name"] == rule
        ok(sender(workshop, "/decision", rule=rule, revision=revision)())
        assert workshop.read("/decision")["choice"]["rule"] == rule
        ok(sender(asked, f"/answers/{phone.participant}", weights=[rank(*order)])())
        assert asked.answer_of(phone)["weights"][0]["order"] == order


def test_the_same_key_and_body_for_another_person_is_another_save(room):
    phones, asked = [room.join(), room.join()], room.open("weights", anonymous=False)
    for phone in phones:
        ok(sender(asked, f"/answers/{phone.participant}", weights=[rank("people", "nature")])())
        assert asked.answer_of(phone)["weights"][0]["order"] == ["people", "nature"]
