"""An archive is anyone's file. A flawed one is refused with its place, and leaves nothing."""

import gzip
from base64 import urlsafe_b64encode
from copy import deepcopy

import numpy as np
import pytest
from sqlalchemy import func, select

from coreband.store.tables import SessionRow
from coreband.workshop.archive import jsonl
from tests.support.exports import archive_lines, archive_of, decide, downloaded, on_sqlite
from tests.support.room import PEOPLE_TWICE, Room
from tests.support.sessions import refused


def packed(*numbers, kind=np.uint8) -> str:
    return urlsafe_b64encode(np.array(numbers, kind).tobytes()).decode()


# The line, the place in it, the value put there, and what the refusal says.
FLAWS = [
    (1, "format", 2, "Upgrade Coreband"),
    (1, "format", "1", "line 1, format: must be a whole number"),
    (1, "name", "a\0b", "line 1, name: contains a null"),
    (1, "created_at", "0001-01-01T00:00:00+05:00", "line 1, created_at"),
    (2, "number", 2, "line 2, number: must be 1"),
    (2, "parent", 1, "line 2, parent"),
    (2, "label", "\ud800", "line 2"),
    (2, "time_limit", 1e9, "line 2, time_limit"),
    (2, "token", "x", "line 2, token: is not a known field"),
    (2, "model.projects.0.scores", {}, "line 2, model.projects[0].scores"),
    (2, "model.resources.0.budget", 185, "line 3, bits: a portfolio breaks “Budget of €185”"),
    (2, "model.weights", [PEOPLE_TWICE], "line 2, model: needs an id"),
    (2, "method", "estimate", "line 2, method"),
    (2, "state", "failed", "line 2, failure"),
    (2, "result", None, "line 2, result: is missing"),
    (2, "result.weights", [], "line 2, result.weights"),
    (2, "result.projects.0.id", "Z", "line 2, result.projects"),
    (2, "result.projects.0.proven", False, "line 2, result.exact"),
    (2, "result.projects.1.status", "core", "status stated for 'B'"),
    (2, "result.projects.1.core_index", 0.9, "core index or status stated for 'B'"),
    (2, "result.maximin.projects", list("ABC"), "line 2, result.maximin.plan: must have each"),
    (
        2,
        "result.maximin",
        {"projects": list("ABC"), "value": 1, "gap": 0},
        "line 2, result.maximin: is not feasible",
    ),
    (2, "result.sizes.core", 3, "line 3, bits: does not give the sizes"),
    (2, "result.portfolio_count", 1, "line 3, bits: has more portfolios"),
    (2, "result.portfolio_count", 3, "line 3, bits: has fewer portfolios"),
    (2, "result.portfolio_count", 10**12, "limit of 256 MiB"),
    (3, "bits", "!", "line 3, bits"),
    (3, "bits", packed(0b11000000, 0b11000000), "the same portfolio twice"),
    (3, "bits", packed(0b11000001, 0b10100000), "a project that the model does not have"),
    (3, "measures", {}, "line 3, measures"),
    (3, "measures.regret", packed(0, np.nan, kind="<f8"), "line 3, measures.regret"),
    (4, "kind", "round", "line 4, kind: must be 'people'"),
    (5, "phase", 9, "line 5, phase: the archive has no phase 9"),
    (5, "state", "open", "line 5, findings"),
    (5, "question.criteria", [], "line 5, question.criteria"),
    (5, "findings.answers.0.name", "Ada", "only `own` in an anonymous round"),
    (5, "findings.answers.0.own.weights.0.to", "cost", "line 5, findings.answers[0].own.weights"),
    (6, "current", 2, "line 6, current"),
    (6, "choice", None, "line 6, choice: is missing"),
    (6, "choice.note", "Added later", "must be the one signed off"),
    (6, "choice.projects", ["Z"], "line 6, choice.projects"),
    (6, "choice.projects", ["A"], "line 6, choice.overrides"),
    (6, "record.0.action", "reopened", "line 6, record[0].action"),
    (6, "record.0.assessment", None, "line 6, record[0].assessment"),
]


@pytest.fixture
def archive(service, workshop) -> bytes:
    Room(service, workshop).ask("weights", [PEOPLE_TWICE], anonymous=True).then("reveal")
    decide(workshop)
    return downloaded(workshop, "/archive")


def refusal(api, content) -> str:
    response = api.post("/archives", content=content)
    assert response.status_code == 422, response.text
    return response.json()["detail"]


def edited(lines, number, place, value) -> bytes:
    lines = deepcopy(lines)
    *steps, last = (int(step) if step.isdigit() else step for step in place.split("."))
    part = lines[number - 1]
    for step in steps:
        part = part[step]
    part[last] = value
    return archive_of(lines)


def test_each_flaw_is_named_and_leaves_nothing_behind(service, api, archive):
    lines = archive_lines(archive)

    for number, place, value, said in FLAWS:
        assert said in refusal(api, edited(lines, number, place, value)), (place, value)

    with service.database.reading() as db:
        assert db.scalar(select(func.count(SessionRow.id))) == 1


@on_sqlite
def test_a_file_that_is_cut_damaged_or_something_else_is_refused(api, archive):
    lines, text = archive_lines(archive), gzip.decompress(archive)
    header = text.splitlines(keepends=True)[0]
    cases = [
        (b"", "not a session archive"),
        (b"PK\x03\x04\xff", "not a session archive"),
        (b'{"format": 1, "criteria": []}', "not a session archive"),
        (archive[: len(archive) // 2], "damaged or cut short"),
        (archive[:-8] + bytes(8), "damaged or cut short"),
        (archive_of(lines[:-1]), "breaks off"),
        (archive_of([*lines, lines[-1]]), "line 7: there is more"),
        (header + b"[]", "line 2: must be an object"),
        (header + b"[" * 100_000, "nested too deeply"),
        (text.replace(b'"time_limit":60.0', b'"time_limit":1e999'), "line 2: holds a number"),
        (text.replace(b'"what_if":false', b'"what_if":false,"what_if":true'), "appears twice"),
    ]
    for content, said in cases:
        assert said in refusal(api, content), content[:80]


@on_sqlite
def test_what_is_over_a_limit_is_neither_opened_nor_saved(api, workshop, archive, monkeypatch):
    for limit in ("LONGEST_LINE", "MOST_UNPACKED_BYTES", "MOST_LINES"):
        with monkeypatch.context() as patch:
            patch.setattr(jsonl, limit, 3 if limit == "MOST_LINES" else 1_000)
            refused(api.post("/archives", content=archive), 422, "limit")
            refused(workshop.get("/archive"), 422, "limit")
    monkeypatch.setattr(jsonl, "MOST_BYTES", 100)
    refused(api.post("/archives", content=archive), 413, "bad_request")
    refused(api.post("/archives", content=iter([archive])), 413, "bad_request")


@on_sqlite
def test_only_a_facilitator_opens_an_archive(service):
    refused(service.client().post("/archives", content=b"x"), 401, "not_signed_in")
