"""A Chromium that visits the app as a room would, and notices what goes wrong."""

import re
from contextlib import ExitStack, contextmanager

from playwright.sync_api import BrowserContext, Page, sync_playwright

from tests.browser.old_browsers import ageing_script
from tests.support import ROOT

# Browsers treat localhost as secure, which would hide what plain http lacks.
HOST = "room.test"
AXE = ROOT / "frontend" / "node_modules" / "axe-core" / "axe.min.js"
LAPTOP = {"width": 1366, "height": 768}
PROJECTOR = {"width": 1920, "height": 1080}
PATIENCE_MS = 90_000

# A test's page lives too briefly for optimising its scripts or shrinking its heap to pay.
_V8_FLAGS = "--no-turbofan --no-maglev --no-flush-bytecode --no-memory-reducer"
FLAGS = [
    f"--host-resolver-rules=MAP {HOST} 127.0.0.1, MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    f"--js-flags={_V8_FLAGS} --min-semi-space-size=32",
]
SERIOUS_VIOLATIONS = """async () => {
    const lesser = axe._audit.rules.filter(({ impact }) => ["minor", "moderate"].includes(impact));
    const rules = Object.fromEntries(lesser.map(({ id }) => [id, { enabled: false }]));
    const { violations } = await axe.run({ rules, resultTypes: ["violations"] });
    return violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ nodes }) => nodes.map((node) => `${node.html} ${node.failureSummary}`));
}"""


@contextmanager
def launched(executable):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=FLAGS)
        yield browser
        browser.close()


def check_accessibility(page: Page):
    """Every page gets this when its test ends. Call it too on a passing state, like a dialog."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8"))
    violations = page.evaluate(SERIOUS_VIOLATIONS)
    assert not violations, "\n".join(violations)


def new_profile(browser, server, **options) -> BrowserContext:
    """`options` go to Playwright's `new_context`. Paths are relative to the server."""
    usual = {"base_url": _address_of(server), "viewport": LAPTOP, "reduced_motion": "reduce"}
    context = browser.new_context(**usual | options)
    context.set_default_timeout(PATIENCE_MS)
    context.add_init_script(ageing_script())
    return context


def _address_of(server):
    return f"http://{HOST}:{server.port}"


class ReusedProfile:
    """Gives test after test a new tab in one process, which keeps the app's compiled scripts."""

    def __init__(self, browser, server):
        self.context = new_profile(browser, server)
        self._opener = self.context.new_page()
        self._opener.goto("/healthz")

    def new_tab(self) -> Page:
        with self._opener.expect_popup() as tab:
            self._opener.evaluate("() => { window.open().opener = null; }")
        return tab.value

    def reset(self):
        for page in self.context.pages:
            if page is not self._opener:
                page.close()
        self.context.clear_cookies()
        self.context.clear_permissions()
        self.context.unroute_all()
        self.context.set_offline(False)
        had_clock = self._opener.evaluate("localStorage.clear(), '__pwClock' in window")
        assert not had_clock, "a clock outlasts its test, so use `visitors.open(cookie=cookie)`"


class Visitors:
    """Opens pages, each in a browser profile of its own, and collects their console errors."""

    def __init__(self, browser, server):
        self.browser = browser
        self.server = server
        self.pages = []
        self.errors = []
        self._allowed = []
        self._closing = ExitStack()

    def open(self, *, cookie=None, server=None, **options) -> Page:
        server = server or self.server
        context = new_profile(self.browser, server, **options)
        self._closing.callback(context.close)
        self._admit(context, server, cookie)
        return context.new_page()

    def open_in(self, profile: ReusedProfile, cookie) -> Page:
        self._closing.callback(profile.reset)
        self._admit(profile.context, self.server, cookie)
        return profile.new_tab()

    def allow(self, *failures):
        """Chromium logs each failed request. Name those that the test provokes: 422, "net::ERR"."""
        self._allowed += [rf"^Failed to load resource: .*\b{failure}" for failure in failures]

    def check(self):
        for page in self.pages:
            if not page.is_closed() and page.url.startswith(f"http://{HOST}"):
                check_accessibility(page)
        unexpected = [
            error
            for error in self.errors
            if not any(re.search(allowed, error) for allowed in self._allowed)
        ]
        assert not unexpected, "\n".join(unexpected)

    def close(self):
        self._closing.close()

    def _admit(self, context, server, cookie):
        if cookie:
            context.add_cookies([{"name": "coreband", "value": cookie, "url": _address_of(server)}])
        for event, listener in (
            ("page", self._watch),
            ("weberror", lambda thrown: self.errors.append(str(thrown.error))),
            ("console", self._hear),
        ):
            context.on(event, listener)
            self._closing.callback(context.remove_listener, event, listener)

    def _watch(self, page):
        self.pages.append(page)

    def _hear(self, message):
        if message.type == "error":
            self.errors.append(f"{message.text} at {message.location['url']}")
