"""Real servers as an operator runs them: behind a proxy, with metrics and a collected log."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress

import psutil
import pytest
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import select

from coreband.errors import InvalidInputError
from coreband.settings import read_settings
from coreband.store.columns import Row
from coreband.store.database import Database
from coreband.workshop.auth.rate_limits import PASSWORDS_FOR_ACCOUNT_FROM_ADDRESS
from coreband.workshop.auth.tokens import TokenKind
from coreband.workshop.installation.service import new_sign_in_link
from tests.support import ROOT
from tests.support.coreband import Server, Worker, client_of, environment
from tests.support.processes import wait_until
from tests.support.service import PASSWORD
from tests.support.sessions import Workshop, ok, parks, refused

METRICS_KEY = "a-key-for-prometheus"


@pytest.fixture(scope="module")
def settings(postgres, redis_server):
    urls = {"database_url": postgres.new_database(), "redis_url": redis_server.new_database()}
    return urls | {"log_format": "json", "log_level": "info"}


@pytest.fixture(scope="module")
def proxied(settings):
    with Server(**settings, trusted_proxies="10.0.0.0/8, 127.0.0.1", metrics_key=METRICS_KEY) as it:
        yield it


@pytest.fixture(scope="module")
def direct(settings):
    """A second API process of the same service, which trusts no proxy."""
    with Server(**settings) as server:
        yield server


@pytest.fixture(scope="module")
def worker(settings):
    with Worker(**settings) as worker:
        yield worker


@pytest.fixture
def database(settings, proxied):
    with closing(Database(settings["database_url"])) as database:
        yield database


def post(server, path, headers=None, **body):
    with client_of(f"{server.url}/api/v1", headers) as client:
        return client.post(path, json=body)


def link_token(database):
    return new_sign_in_link(database, None).partition("#")[2]


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


def test_processes_share_limits_and_only_a_named_proxy_may_give_an_address(proxied, direct):
    def guess(server, forwarded=None):
        headers = {"X-Forwarded-For": forwarded} if forwarded else {}
        return post(server, "/sign-in", headers, username="lee", password="wrong").status_code

    statuses = (guess(direct, f"192.0.2.{number}") for number in range(40))
    allowed = next(place for place, status in enumerate(statuses) if status == 429)
    assert allowed >= PASSWORDS_FOR_ACCOUNT_FROM_ADDRESS.burst
    assert 429 in (guess(proxied), guess(proxied))  # One may have been forgiven meanwhile.
    assert guess(proxied, "192.0.2.1") == 401


def test_the_cookie_is_secure_exactly_when_the_browser_uses_https(proxied, direct, database):
    def flags(server, headers):
        response = post(server, "/sign-in/link", headers, token=link_token(database))
        return set(response.headers["set-cookie"].lower().split("; "))

    assert {"secure", "httponly", "samesite=strict"} <= flags(
        proxied, {"X-Forwarded-Proto": "https"}
    )
    assert "secure" in flags(direct, {"Origin": "https://coreband.example"})
    assert "secure" not in flags(direct, {"X-Forwarded-Proto": "https"})


def test_no_secret_is_stored_or_logged_and_every_line_is_json(proxied, worker, database):
    with proxied.client() as api, ExitStack() as stack:
        workshop = Workshop.start(api, parks())
        workshop.done(1)
        ok(api.put("/account/password", json={"password": PASSWORD}))
        by_link = post(proxied, "/sign-in/link", token=link_token(database))
        by_password = post(proxied, "/sign-in", username="facilitator", password=PASSWORD)
        post(proxied, "/sign-in", username=PASSWORD, password="in the wrong field")
        personal = ok(workshop.post("/participants", name="Bo"))["invitation"]
        tokens = {
            TokenKind.SIGN_IN_LINK: link_token(database),
            TokenKind.BROWSER: by_password.cookies["coreband"],
            TokenKind.BROWSER_BY_LINK: by_link.cookies["coreband"],
            TokenKind.API_KEY: ok(api.post("/account/keys", json={}))["token"],
            TokenKind.INVITATION: ok(workshop.post("/invitations"))["token"],
            TokenKind.PROJECTOR: ok(workshop.post("/projectors"))["token"],
            TokenKind.PERSONAL_LINK: personal,
            TokenKind.PARTICIPANT: ok(post(proxied, "/join", invitation=personal))["token"],
        }
        assert set(tokens) == set(TokenKind)
        secrets = [*tokens.values(), PASSWORD, proxied.admin_key, METRICS_KEY]
        browser = stack.enter_context(client_of(proxied.url))
        for secret in secrets:
            for path in (f"/{secret}", f"/api/v1/sessions/{secret}?key={secret}"):
                browser.get(path, headers=bearer(secret) | {"Cookie": f"coreband={secret}"})

    wait_until(lambda: workshop.id in worker.log, "the job's line")
    with database.reading() as db:
        stored = str([db.execute(select(table)).all() for table in Row.metadata.sorted_tables])
    log = proxied.log + worker.log
    assert [secret for secret in secrets if secret in stored + log] == []
    assert "sign-in#" not in log
    assert [line for line in log.splitlines() if not line.startswith("{")] == []
    lines = [json.loads(line) for line in log.splitlines()]
    seen = {(line["message"], line.get("route"), line.get("session")) for line in lines}
    assert {("request", "get_phase", workshop.id), ("job", None, workshop.id)} <= seen


def samples(client):
    text = client.get("/metrics", headers=bearer(METRICS_KEY)).raise_for_status().text
    return {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_metrics_need_their_own_key(proxied, direct):
    for server, key in ((proxied, None), (proxied, proxied.admin_key), (direct, METRICS_KEY)):
        with client_of(server.url, bearer(key) if key else None) as client:
            refused(client.get("/metrics"), 401, "not_signed_in")
    with client_of(proxied.url, bearer(METRICS_KEY)) as client:
        refused(client.get("/api/v1/sessions"), 401, "not_signed_in")


def test_metrics_count_by_route_and_no_request_can_invent_a_label(proxied):
    with client_of(proxied.url) as client, proxied.client() as api:

        def wander(word):
            api.get(f"/sessions/{word}")
            api.get(f"/{word}")
            Workshop.start(api, name=word)
            return samples(client)

        samples(client)
        before, after = wander("one"), wander("two")
    assert set(after) == set(before)
    for name in (("coreband_requests_total", "get_session", "404"), ("coreband_sessions",)):
        assert after[name] == before[name] + 1


def test_a_stream_tells_a_proxy_not_to_buffer_it(proxied):
    with proxied.client() as api:
        url = Workshop.start(api, name="Live").url
        with api.stream("GET", f"{url}/events", headers={"Accept-Encoding": "gzip"}) as stream:
            assert stream.headers["x-accel-buffering"] == "no"
            assert "content-encoding" not in stream.headers
            assert next(stream.iter_lines()) == "event: revision"


def test_pages_and_answers_have_a_policy_and_no_other_site_may_call(direct):
    with client_of(direct.url) as client:
        for path in ("/", "/join", "/docs", "/api/v1/sessions"):
            headers = client.get(path).headers
            assert "frame-ancestors 'none'" in headers["content-security-policy"]
            assert headers["x-content-type-options"] == "nosniff"
        assert headers["cache-control"] == "no-store"
        assert "default-src 'self';" in client.get("/").headers["content-security-policy"]
        preflight = {"Origin": "http://other.example", "Access-Control-Request-Method": "POST"}
        answer = client.options("/api/v1/sessions", headers=preflight)
        assert not any(name.startswith("access-control") for name in answer.headers)


def test_the_example_program_runs_a_workshop(proxied, worker):
    finished = subprocess.run(
        [sys.executable, ROOT / "examples" / "integration.py", proxied.url],
        env=environment(key=proxied.admin_key) | {"NO_PROXY": "*"},
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    assert finished.returncode == 0, finished.stderr
    first, second, *_ = (line for line in finished.stdout.splitlines() if "portfolios" in line)
    assert int(first.split()[2]) > int(second.split()[2]) > 0
    assert "Least regret: " in finished.stdout


def test_a_server_without_its_database_is_alive_but_not_ready(postgres, settings, proxied):
    name = settings["database_url"].rpartition("/")[2]
    elsewhere = postgres.new_database()
    with client_of(proxied.url) as client, closing(Database(elsewhere)) as other:

        def allow_connections(allowed):
            with other.engine.begin() as connection:
                connection.exec_driver_sql(f"ALTER DATABASE {name} ALLOW_CONNECTIONS {allowed}")
            with other.engine.begin() as connection:
                ended = "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
                connection.exec_driver_sql(f"{ended} WHERE datname = '{name}'")

        ok(client.get("/readyz"))
        assert [client.head(path).status_code for path in ("/healthz", "/readyz")] == [200, 200]
        allow_connections(False)
        try:
            refused(client.get("/readyz"), 503, "unavailable")
            assert client.head("/readyz").status_code == 503
            ok(client.get("/healthz"))
            assert samples(client)["coreband_database_up",] == 0
        finally:
            allow_connections(True)
        wait_until(lambda: client.get("/readyz").is_success, "readiness")


def test_a_frozen_database_is_reported_and_not_waited_for(postgres, proxied):
    postmaster = psutil.Process(postgres.popen.pid)
    with client_of(proxied.url) as client, ThreadPoolExecutor() as pool:
        ok(client.get("/readyz"))
        with ExitStack() as thaw:
            for process in (postmaster, *postmaster.children()):  # Each has a group of its own.
                with suppress(psutil.NoSuchProcess):
                    process.suspend()
                    thaw.callback(process.resume)
            scraped = pool.submit(samples, client)
            refused(client.get("/readyz"), 503, "unavailable")
            assert scraped.result()["coreband_database_up",] == 0
        wait_until(lambda: client.get("/readyz").is_success, "readiness")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("COREBAND_TRUSTED_PROXIES", "*"),
        ("COREBAND_PUBLIC_URL", "coreband.example.org"),
        ("COREBAND_LOG_FORMAT", "xml"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(InvalidInputError, match=name):
        read_settings()
