"""What holds for every route: problems, the OpenAPI document, and the app's files."""

import json
import mimetypes
import re

import pytest

from coreband.api.app import create_app
from coreband.api.routing import LARGEST_BODY
from tests.support.coreband import client_of
from tests.support.service import serving
from tests.support.sessions import fields, parks, refused

JSON = {"Content-Type": "application/json"}


def test_a_flawed_model_names_the_field_and_the_cause(api):
    model = parks()
    model["projects"][1]["costs"]["cost"] = "dear"
    problem = refused(api.post("/sessions", json={"model": model}), 422, "invalid")
    assert fields(problem) == ["model.projects[1].costs.cost"]
    assert "must be a number" in problem["detail"]


def test_hostile_json_is_refused_with_its_cause(api, unsolved):
    draft = '{"base": 1, "revision": 0, "model": {"name": %s}}'
    causes = {
        '{"name": "a", "name": "b"}': "twice",
        '{"name": ': "line 1",
        '{"name": "\\u0000"}': "null character",
        '{"name": "\\ud800"}': "Unicode",
        '{"name": "a", "\\ud800": 1}': "Unicode",
        '{"name": "a", "modle": {}}': "spelling",
        '{"name": "a", "time_limit": NaN}': "finite",
        "[]": "object",
        "{}": "needs a model",
        json.dumps(parks()): "a model by itself",
        "[" * 100_000: "nested",
    }
    for body, cause in causes.items():
        problem = refused(api.post("/sessions", content=body, headers=JSON), 422, "invalid")
        assert cause in problem["detail"]
    for name in ("1e999", '"\\ud800"', "[" * 230 + "]" * 230):
        response = api.put(f"{unsolved.url}/draft", content=draft % name, headers=JSON)
        assert fields(refused(response, 422, "invalid")) == ["model"]


def test_odd_paths_are_problems_too(api, unsolved):
    refused(api.get("/sessions/%00"), 422, "invalid")
    refused(unsolved.get(f"/phases/{10**30}"), 404, "not_found")
    refused(unsolved.get("/phases/first"), 422, "invalid")
    refused(api.get("/no-such-route"), 404, "not_found")
    refused(api.get(api.base_url.join("/sessions")), 404, "not_found")
    refused(wrong_method := api.put("/sessions"), 405, "bad_request")
    assert wrong_method.headers["allow"] == "GET, POST"
    mistyped = unsolved.get("/phases/1/portfolios", include="A", limit=1)
    assert fields(refused(mistyped, 422, "invalid")) == ["include"]


def test_an_oversized_body_is_refused(api):
    response = api.post("/sessions", content=b" " * (LARGEST_BODY + 1), headers=JSON)
    refused(response, 413, "bad_request")


def test_every_route_and_group_of_routes_is_described(app):
    document = app.openapi()
    routes = [route for path in document["paths"].values() for route in path.values()]
    assert [route["operationId"] for route in routes if not route["summary"]] == []
    assert app.openapi()["paths"]["/api/v1/account"]["get"]["summary"] == "Returns your account."
    tags = {tag for route in routes for tag in route["tags"]}
    assert tags == {tag["name"] for tag in document["tags"]}


def test_the_openapi_document_is_fit_to_generate_a_client_from(app):
    document = app.openapi()
    operations = [each for path in document["paths"].values() for each in path.values()]
    assert len({each["operationId"] for each in operations}) == len(operations)
    assert not re.search("-Input|-Output|HTTPValidationError|coreband__", json.dumps(document))
    for name in ("Session", "Phase", "Bands", "Preview", "Decision", "Problem"):
        schema = document["components"]["schemas"][name]
        assert set(schema["required"]) == set(schema["properties"])
    for each in operations:
        assert list(each["responses"]["default"]["content"]) == ["application/problem+json"]


def test_the_docs_page_loads_nothing_from_outside(app_url):
    with client_of(app_url) as client:
        page = client.get("/docs").text
        assert "://" not in page
        files = re.findall(r'(?:src|href)="([^"]+)"', page)
        assert [client.get(file).status_code for file in files] == [200, 200, 200]


@pytest.fixture
def built(tmp_path):
    with serving(create_app(None, tmp_path / "static")) as url, client_of(url) as client:
        yield client


def test_an_app_that_is_not_built_says_how_to_build_it(built):
    response = built.get("/")
    assert (response.status_code, "./run" in response.text) == (503, True)
    assert built.get("/healthz").json() == {"status": "ok"}


def test_a_script_is_a_script_whatever_the_system_calls_it(tmp_path):
    (tmp_path / "app.js").write_text("run();")
    mimetypes.add_type("text/plain", ".js")
    with serving(create_app(None, tmp_path)) as url, client_of(url) as client:
        assert client.get("/app.js").headers["content-type"].startswith("text/javascript")


def test_every_app_url_gets_the_page_and_assets_are_compressed(built, tmp_path):
    (tmp_path / "static" / "assets").mkdir(parents=True)
    (tmp_path / "static" / "index.html").write_text("<p>The app")
    (tmp_path / "static" / "assets" / "app-1.js").write_text("run();" * 1000)
    (tmp_path / "secret.txt").write_text("secret")
    for url in ("/", "/sign-in", "/sessions/1/projects", "/apiary", "/%2e%2e/secret.txt", "/%00"):
        page = built.get(url)
        assert (page.text, page.headers["cache-control"]) == ("<p>The app", "no-cache")
    script = built.get("/assets/app-1.js")
    assert script.headers["content-encoding"] == "gzip"
    assert "immutable" in script.headers["cache-control"]
    for url in ("/assets/app-0.js", "/api", "/api/v2/sessions"):
        refused(built.get(url), 404, "not_found")
