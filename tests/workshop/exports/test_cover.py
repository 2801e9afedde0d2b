"""The facilitator's words and logo, and the list, in a session's paper."""

from base64 import b64encode, encodebytes

import pytest

from coreband.workshop.exports.report import service as reports
from tests.support.exports import (
    Report,
    archive_lines,
    archive_of,
    decide,
    downloaded,
    on_sqlite,
    picture,
    word_text,
)
from tests.support.sessions import Workshop, fields, ok, refused

LOGO = encodebytes(picture(file_format="JPEG")).decode()


def save(workshop, key, **cover):
    headers = {"Idempotency-Key": key}
    return workshop.client.put(f"{workshop.url}/report/cover", json=cover, headers=headers)


def test_a_resent_save_acts_once_and_a_stale_one_is_refused(unsolved):
    first = {"revision": 0, "purpose": "First", "logo": LOGO}
    assert ok(save(unsolved, "a", **first))["revision"] == 1
    refused(save(unsolved, "b", revision=0, purpose="Unseen"), 409, "stale")
    ok(save(unsolved, "c", revision=1, purpose="Second"))

    resent = ok(save(unsolved, "a", **first))

    assert (resent["revision"], resent["purpose"], resent["logo"]) == (2, "Second", None)


@on_sqlite
@pytest.mark.parametrize("logo", ["<svg/>", "ä", b64encode(b"<svg/>").decode()])
def test_a_bad_logo_saves_nothing(unsolved, logo):
    problem = refused(save(unsolved, "a", revision=0, purpose="Why", logo=logo), 422, "invalid")

    assert fields(problem) == ["logo"]
    assert unsolved.read("/report/cover")["purpose"] == ""


@on_sqlite
def test_the_cover_is_written_after_sign_off_and_travels_in_an_archive(workshop, api):
    decide(workshop, note="The note")
    words = {"purpose": "Our aim", "recommendation": "Our advice"}
    saved = ok(save(workshop, "a", revision=0, cut_percent=50, logo=LOGO, **words))
    lines = archive_lines(downloaded(workshop, "/archive"))

    moved = Workshop(api, ok(api.post("/archives", content=archive_of(lines)))["id"])

    assert moved.read("/report/cover") == saved
    page = Report(moved)
    assert f'src="data:image/png;base64,{saved["logo"]}"' in page.html
    for text in (page.text, word_text(downloaded(moved, "/report.docx"))):
        assert "Purpose Our aim Recommendation Fund 2 of 4 projects, for €180 Our advice" in text
        assert "If the budget were cut by 50 %" in text
        assert "The decision’s note: “The note”" in text
    assert "Appendix" not in Report(moved, project_lists=False, record=False).text
    lines[-1]["cover"]["logo"] = b64encode(b"<svg/>").decode()
    assert (
        "is not a PNG"
        in refused(api.post("/archives", content=archive_of(lines)), 422, "invalid")["detail"]
    )


@on_sqlite
def test_a_decision_saved_meanwhile_is_not_given_anothers_findings(workshop, monkeypatch):
    ask, asked = reports.ask_findings, []

    def decide_then_ask(access, subject):
        if not asked:
            decide(workshop, ["A", "D"], sign=False)
        asked.append(list(subject.request.plan))
        return ask(access, subject)

    monkeypatch.setattr(reports, "ask_findings", decide_then_ask)

    assert "another choice that is never worth less" in Report(workshop).text
    Report(workshop)
    assert asked == [["A", "C"], ["A", "D"]]
