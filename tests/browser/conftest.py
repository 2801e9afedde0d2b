"""Every test here also fails on a console error or a serious accessibility violation."""

import pytest
from playwright.sync_api import expect

from scripts.frontend import BUILT_PAGE
from tests.browser.chromium import AXE, PATIENCE_MS, ReusedProfile, Visitors, launched
from tests.browser.signing_in import sign_in_cookie
from tests.support.coreband import delete_sessions
from tests.support.programs import missing


# Playwright holds this thread's event loop, so it must end before other folders' tests start.
@pytest.fixture(scope="package")
def browser(chromium_path):
    if not (BUILT_PAGE.is_file() and AXE.is_file()):
        missing("The built app", "./run test")
    expect.set_options(timeout=PATIENCE_MS)
    with launched(chromium_path) as chromium:
        yield chromium


@pytest.fixture(scope="package")
def cookie(local_server):
    return sign_in_cookie(local_server)


@pytest.fixture
def visitors(browser, local_server):
    """`visitors.open()` is one more person's browser; with `cookie=`, a facilitator's."""
    visitors = Visitors(browser, local_server)
    yield visitors
    visitors.close()
    delete_sessions(local_server)


@pytest.fixture(scope="package")
def laptop_profile(browser, local_server):
    return ReusedProfile(browser, local_server)


@pytest.fixture
def page(visitors, laptop_profile, cookie):
    """A facilitator's laptop, signed in and on no page yet."""
    return visitors.open_in(laptop_profile, cookie)


@pytest.fixture
def api(local_server):
    """The same facilitator's API client, for setting a scene."""
    with local_server.client() as client:
        yield client


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Checks as part of the test, so that it is the test that fails and not its clean-up."""
    outcome = yield
    if visitors := item.funcargs.get("visitors"):
        visitors.check()
    return outcome
