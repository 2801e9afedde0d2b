"""An open page rides out a fault with no reload."""

import pytest
from playwright.sync_api import expect

from scripts.frontend import BUILT_PAGE
from tests.browser.chromium import PATIENCE_MS, Visitors, launched
from tests.browser.signing_in import sign_in_cookie
from tests.browser.workshop_screen import Workshop, stating, town
from tests.faults.deployments import on_a_cluster, on_a_laptop, stopped
from tests.support.programs import missing


@pytest.fixture(scope="module")
def browser(chromium_path):
    if not BUILT_PAGE.is_file():
        missing("The built app", "./run test")
    expect.set_options(timeout=PATIENCE_MS)
    with launched(chromium_path) as chromium:
        yield chromium


@pytest.fixture
def workshop(browser, deployment, api):
    visitors = Visitors(browser, deployment.server)
    workshop = Workshop(visitors.open(cookie=sign_in_cookie(deployment.server)), api, town())
    workshop.shows(1)
    yield workshop
    visitors.close()


def catches_up(workshop):
    workshop.meanwhile(stating(kind="floor", min=0.1))
    workshop.shows(2)
    expect(workshop.page.get_by_text("Reconnecting")).to_be_hidden()


@on_a_laptop
@pytest.mark.slow
def test_a_page_catches_up_after_its_server_is_killed(deployment, workshop):
    deployment.cut_power_to_server()
    expect(workshop.page.get_by_text("Reconnecting")).to_be_visible()
    deployment.server.start()
    catches_up(workshop)


@on_a_cluster
@pytest.mark.slow
def test_a_page_catches_up_after_postgresql_is_restarted(deployment, workshop):
    with stopped(deployment.postgres):
        expect(workshop.page.get_by_text("Reconnecting")).to_be_visible()
    catches_up(workshop)


@on_a_laptop
@pytest.mark.slow
def test_a_statement_whose_answer_is_lost_is_sent_again_and_counts_once(api, workshop):
    def lose_the_answer(route):
        request = route.request
        key = {"Idempotency-Key": request.headers["idempotency-key"]}
        api.post(f"{workshop.path}/phases", json=request.post_data_json, headers=key)
        route.abort()

    workshop.page.route("**/phases", lose_the_answer, times=1)
    workshop.compose("Bound one weight", {"At least": 30})
    with workshop.page.expect_response("**/phases") as retried:
        workshop.start(2)
    assert (retried.value.status, retried.value.json()["number"]) == (201, 2)
    assert api.get(workshop.path).json()["phase_count"] == 2
