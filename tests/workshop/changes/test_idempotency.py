"""A request for a phase that is sent again with its Idempotency-Key."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.exports import decide, on_sqlite
from tests.support.sessions import NATURE_FIRST, PEOPLE_FIRST, Workshop, fields, ok, parks, refused


def test_a_repeat_gets_the_same_phase_and_changes_nothing(unsolved):
    revision = unsolved.read()["revision"]
    first = ok(unsolved.post_keyed("one", PEOPLE_FIRST, revision=revision))
    ok(unsolved.put("/current", number=1))
    before = unsolved.read()
    again = unsolved.post_keyed("one", PEOPLE_FIRST, revision=revision)
    assert (again.status_code, again.json(), unsolved.read()) == (201, first, before)


def test_repeats_at_the_same_instant_make_one_phase(unsolved):
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda _: unsolved.post_keyed("one", PEOPLE_FIRST), range(8)))
    assert [ok(answer)["number"] for answer in answers] == [2] * 8
    assert unsolved.read()["phase_count"] == 2


def test_a_key_is_refused_with_another_body(unsolved):
    ok(unsolved.post_keyed("one", PEOPLE_FIRST))
    problem = refused(unsolved.post_keyed("one", NATURE_FIRST, parent=1), 422, "invalid")
    assert fields(problem) == ["Idempotency-Key"]
    assert "made phase 2 from another body" in problem["detail"]
    assert unsolved.read()["phase_count"] == 2


def test_a_key_is_spent_only_by_a_phase_of_its_own_session(api, unsolved):
    refused(unsolved.post_keyed("one", PEOPLE_FIRST, NATURE_FIRST), 422, "conflict")
    assert ok(Workshop.start(api, parks()).post_keyed("one", NATURE_FIRST))["number"] == 2
    assert ok(unsolved.post_keyed("one", PEOPLE_FIRST))["number"] == 2
    assert ok(unsolved.post_keyed("two", PEOPLE_FIRST))["number"] == 3


@on_sqlite
def test_sign_off_refuses_a_new_key_but_answers_a_repeat(workshop):
    workshop.done(ok(workshop.post_keyed("one", PEOPLE_FIRST))["number"])
    decide(workshop)
    assert ok(workshop.post_keyed("one", PEOPLE_FIRST))["state"] == "done"
    refused(workshop.post_keyed("two", PEOPLE_FIRST), 409, "signed_off")


@on_sqlite
@pytest.mark.parametrize("key", ["", "k" * 256, "clé".encode()], ids=["empty", "long", "accent"])
def test_a_key_is_a_short_ascii_text(unsolved, key):
    assert "Idempotency-Key" in refused(unsolved.post_keyed(key), 422, "invalid")["detail"]
