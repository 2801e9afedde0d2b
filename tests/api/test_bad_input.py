"""Odd values in every place that takes one. Each is refused with its cause, on both databases."""

import json

import pytest

from coreband.api.routing import LARGEST_STRANGERS_BODY
from coreband.sheets.template import template_xlsx
from tests.support.furnished import SCORES_ROUND, WEIGHTS_ROUND, Furnished
from tests.support.room import PEOPLE_TWICE
from tests.support.service import PASSWORD
from tests.support.sessions import PEOPLE_FIRST, fields, force, parks, refused, set_score

JSON = {"Content-Type": "application/json"}
SESSION = "/sessions/{session}"
CHANGES = {"changes": [set_score("A", "people", 5), PEOPLE_FIRST], "parent": 1}
SHEET = {"sheet": {"rows": [["Id", "Cost", "Score"], ["A", "1", "2"]]}}
SIGN_IN = {"username": "kim", "password": PASSWORD}

# A sound body for each route. Every text and number in it is replaced in turn.
BODIES = [
    ("POST", "/sessions", {"name": "a", "model": parks(projects=parks()["projects"][:1])}),
    ("POST", "/sessions", {"example": "pavement", "label": "a", "time_limit": 1}),
    ("PATCH", SESSION, {"name": "a"}),
    ("POST", f"{SESSION}/copy", {"name": "a", "phase": 1}),
    ("POST", f"{SESSION}/phases", CHANGES | {"label": "a", "time_limit": 1, "revision": 1}),
    ("POST", f"{SESSION}/phases", {"changes": [{"kind": "apply_round", "round": 1}]}),
    ("POST", f"{SESSION}/preview", CHANGES),
    ("PUT", f"{SESSION}/current", {"number": 1, "revision": 1}),
    ("POST", f"{SESSION}/phases/1/assessment", {"projects": ["A"]}),
    ("POST", f"{SESSION}/phases/1/advice", {"kind": "explanation", "project": "B"}),
    ("POST", f"{SESSION}/draft/commit", {"revision": 0, "label": "a"}),
    ("PUT", f"{SESSION}/decision", {"revision": 0, "rule": "maximin", "phase": 1, "note": "a"}),
    ("POST", f"{SESSION}/decision/reopen", {"revision": 0, "reason": "a"}),
    ("POST", f"{SESSION}/rounds", {"kind": "scores", "title": "a", "share_size": 1}),
    ("POST", f"{SESSION}/participants", {"name": "a"}),
    ("POST", f"{SESSION}/facilitators", {"username": "kim"}),
    ("POST", f"{SESSION}/projectors", {"name": "a"}),
    ("PUT", f"{SESSION}/rounds/{WEIGHTS_ROUND}/answer", {"weights": [PEOPLE_TWICE], "sequence": 1}),
    (
        "PUT",
        f"{SESSION}/rounds/{SCORES_ROUND}/answer",
        {"scores": {"A": {"people": 5}}, "comments": {"A": "a"}},
    ),
    ("POST", "/join", {"code": "BCD-FGH", "name": "a"}),
    ("POST", "/join", {"invitation": "a"}),
    ("POST", "/sign-in", SIGN_IN),
    ("POST", "/sign-in/link", {"token": "a"}),
    ("POST", "/sign-in/invitation", SIGN_IN | {"token": "a"}),
    ("PATCH", "/account", {"username": "a"}),
    ("PUT", "/account/password", {"password": PASSWORD}),
    ("POST", "/account/keys", {"name": "a"}),
]
NESTED = "[" * 150 + "]" * 150
ODD_TEXTS = ['"a long enough\\u0000"', '"a long enough\\ud800"', NESTED]
ODD_NUMBERS = ["NaN", "-Infinity", "1e999", str(10**30), "9" * 5000]
ODD_IN_URLS = ["%00", "%ED%A0%80", "nan", "inf", str(2**31), str(2**63), f"-{10**30}", "9" * 5000]
MARK = "the odd value"


@pytest.fixture
def furnished(service, api):
    service.start_worker()
    return Furnished(service, api)


def variants(value):
    """Copies with MARK in one place, each with what may go there."""
    if isinstance(value, dict):
        yield value | {MARK: 1}, ['"unheard_of"', *ODD_TEXTS[:2]]
        for key, inner in value.items():
            yield from ((value | {key: marked}, odd) for marked, odd in variants(inner))
    elif isinstance(value, list):
        for place, inner in enumerate(value):
            for marked, odd in variants(inner):
                yield [*value[:place], marked, *value[place + 1 :]], odd
    else:
        yield MARK, ODD_TEXTS if isinstance(value, str) else ODD_NUMBERS


def names_a_cause(response):
    if not response.is_client_error:
        return False
    problem = response.json()
    return bool(problem["errors"] if problem["code"] == "invalid" else problem["detail"])


def test_an_odd_value_or_unknown_field_anywhere_in_a_body_is_refused(furnished):
    missed = []
    for method, path, body in BODIES:
        client = furnished.phone.client if path.endswith("/answer") else furnished.api
        for marked, odd_values in variants(body):
            for odd in odd_values:
                content = json.dumps(marked).replace(json.dumps(MARK), odd)
                url = furnished.path(path)
                response = client.request(method, url, content=content, headers=JSON)
                if not names_a_cause(response):
                    missed.append((response.status_code, path, content[:200]))
    assert missed == []


def parameters_of(app):
    for path, operations in app.openapi()["paths"].items():
        for method, operation in operations.items():
            places = operation.get("parameters", [])
            yield method, path, operation, [each for each in places if each["in"] != "header"]


def test_an_odd_value_anywhere_in_a_url_is_refused(app, furnished):
    sound, missed = {"project": "A", "before": 1, "after": 1, "revision": 0}, []
    for method, path, operation, parameters in parameters_of(app):
        if operation["operationId"] == "read_sheet":
            continue  # Its parameters depend on the file; see the next test.
        client = furnished.client_for(operation["operationId"])
        required = {each["name"]: sound[each["name"]] for each in parameters if is_needed(each)}
        for parameter in parameters:
            name = parameter["name"]
            # Any other text is only an unknown id, and cancelling unknown advice is no error.
            is_text = name in {"session", "job"}
            for odd in ODD_IN_URLS[:1] if is_text else ODD_IN_URLS:
                query = required | ({name: odd} if parameter["in"] == "query" else {})
                url = furnished.path(path, **({name: odd} if parameter["in"] == "path" else {}))
                url += "?" + "&".join(f"{key}={value}" for key, value in query.items())
                response = client.request(method, url, json={})
                if not names_a_cause(response):
                    missed.append(f"{response.status_code} {method} {url[:150]}")
    assert not missed, "\n".join(missed)


def is_needed(parameter):
    return parameter["in"] == "query" and parameter["required"]


def test_an_odd_sheet_name_or_encoding_is_refused(api):
    for name, content in (("sheet", template_xlsx()), ("encoding", b"Id\nA")):
        for odd in ODD_IN_URLS:
            response = api.post(f"/imports/sheet?{name}={odd}", content=content)
            assert fields(refused(response, 422, "invalid")) == [name]


def test_a_bound_on_portfolios_must_be_a_finite_number(workshop):
    for number in ("nan", "inf", "1e999", "\0"):
        response = workshop.get("/phases/1/portfolios", at_most=f"regret:{number}")
        assert fields(refused(response, 422, "invalid"))[0].startswith("at_most")


def test_a_repeated_or_unknown_id_is_named(furnished):
    workshop, twins = furnished.workshop, parks(projects=parks()["projects"][:1] * 2)
    decision = {"revision": 0, "rule": "maximin"}
    ranking = {"kind": "add_weight", "statement": {"kind": "rank", "order": ["people"] * 2}}
    answer = f"/rounds/{SCORES_ROUND}/answer"
    for culprit, response in [
        ("A", furnished.api.post("/sessions", json={"model": twins})),
        ("people", workshop.post("/phases", changes=[ranking])),
        ("Z", workshop.post("/phases", changes=[force("Z")])),
        ("A", workshop.post("/phases/1/assessment", projects=["A", "A"])),
        ("Z", workshop.post("/phases/1/assessment", projects=["Z"])),
        ("A", workshop.put("/decision", **decision, projects=["A", "A"])),
        ("Z", workshop.put("/decision", **decision, reasons={"Z": "Because"})),
        ("A", workshop.post("/rounds", kind="scores", projects=["A", "A"])),
        ("Z", workshop.post("/rounds", kind="scores", criteria=["Z"])),
        ("Z", workshop.get("/phases/1/portfolios", including="Z")),
        ("Z", furnished.phone.put(answer, scores={"Z": {"people": 1}})),
    ]:
        assert culprit in refused(response, 422, "invalid")["detail"], response.url


def test_a_sheet_with_odd_cells_is_never_a_server_error(api):
    for odd in ODD_TEXTS + ODD_NUMBERS:
        for cell in ('"Score"', '"A"', '"2"'):
            content = json.dumps(SHEET).replace(cell, odd)
            response = api.post("/imports/preview", content=content, headers=JSON)
            assert names_a_cause(response) or response.json()["model"] is None, content[:200]


def test_a_strangers_large_body_is_not_parsed(service, api):
    body = b"[" + b" " * LARGEST_STRANGERS_BODY
    refused(service.client().post("/sessions", content=body, headers=JSON), 401, "not_signed_in")
    refused(api.post("/sessions", content=body, headers=JSON), 422, "invalid")
