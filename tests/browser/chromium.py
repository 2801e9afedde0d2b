"""A Chromium that visits the app as a room would, and notices what goes wrong."""

import re
from contextlib import contextmanager

from playwright.sync_api import Page, sync_playwright

from tests.browser.old_browsers import ageing_script
from tests.support import ROOT

# Browsers treat localhost as secure, which would hide what plain http lacks.
HOST = "room.test"
AXE = ROOT / "frontend" / "node_modules" / "axe-core" / "axe.min.js"
LAPTOP = {"width": 1366, "height": 768}
PROJECTOR = {"width": 1920, "height": 1080}
PATIENCE_MS = 90_000

FLAGS = [
    f"--host-resolver-rules=MAP {HOST} 127.0.0.1, MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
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


class Visitors:
    """Opens pages, each in a browser profile of its own, and collects their console errors."""

    def __init__(self, browser, server):
        self.browser = browser
        self.server = server
        self.pages = []
        self.errors = []
        self._allowed = []

    def open(self, *, cookie=None, server=None, **options) -> Page:
        """`options` go to Playwright's `new_context`. Paths are relative to the server."""
        address = f"http://{HOST}:{(server or self.server).port}"
        usual = {"base_url": address, "viewport": LAPTOP, "reduced_motion": "reduce"}
        context = self.browser.new_context(**usual | options)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(ageing_script())
        if cookie:
            context.add_cookies([{"name": "coreband", "value": cookie, "url": address}])
        context.on("page", self.pages.append)
        context.on("weberror", lambda thrown: self.errors.append(str(thrown.error)))
        context.on("console", self._hear)
        return context.new_page()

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
        for context in {page.context for page in self.pages}:
            context.close()

    def _hear(self, message):
        if message.type == "error":
            self.errors.append(f"{message.text} at {message.location['url']}")
