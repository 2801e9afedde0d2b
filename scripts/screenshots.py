"""Retakes the pictures in docs/images: `.venv/bin/python -m scripts.screenshots`.

Most are moments of the facilitator's day in the browser tests, so their numbers are checked.
It needs the built app and Chromium, as those tests do.
"""

import io

from PIL import Image
from playwright.sync_api import Page, expect

from coreband.model.demo import demo_model
from tests.browser.chromium import LAPTOP, PATIENCE_MS, Visitors, launched
from tests.browser.day import Day
from tests.browser.room_screens import GroupScreen, Phone
from tests.browser.signing_in import sign_in_cookie
from tests.browser.test_facilitator_day import live_through
from tests.support import ROOT
from tests.support.coreband import Server
from tests.support.programs import find_chromium
from tests.support.sessions import Workshop

IMAGES = ROOT / "docs" / "images"
MOMENTS = {"projects", "ranking", "projector", "what-if", "portfolios", "decision", "signed"}
README_SIZE = {"width": 1420, "height": 968}
TALL = {"width": 1366, "height": 1220}
AT_REST = """async () => {
    document.activeElement.blur();
    scrollTo(0, 0);
    await document.fonts.ready;
    for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
}"""


def photograph(name: str, page: Page) -> None:
    page.mouse.move(0, 0)
    page.evaluate(AT_REST)
    picture = Image.open(io.BytesIO(page.screenshot(animations="disabled"))).convert("RGB")
    # The screens have few colours, so a palette makes the file much smaller.
    small = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    small.save(IMAGES / f"{name}.png", optimize=True)
    print(f"docs/images/{name}.png")


def photograph_moment(name: str, page: Page) -> None:
    if name in MOMENTS:
        page.set_viewport_size(LAPTOP)
        photograph(name, page)


def photograph_demo(page: Page) -> None:
    page.goto("/")
    page.get_by_role("link", name="Pavement programme").click()
    expect(page.get_by_role("region", name="What phase 4 settled")).to_be_visible()
    expect(page.get_by_role("listitem", name="Phase 4")).to_contain_text("portfolios")
    photograph("workshop", page)


def photograph_round(server: Server, page: Page, visitors: Visitors) -> None:
    model = demo_model()
    damage, driving, durability, urgency = (criterion.label for criterion in model.criteria)
    rankings = [(damage, durability), (damage, urgency, driving), (damage, driving)]
    with server.client() as client:
        workshop = Workshop.start(client, model.model_dump(mode="json"))
        workshop.done(1)
    group = GroupScreen(page, workshop.url)
    phones = [Phone(visitors).join(group.link()) for _ in rankings]
    group.open_round("weights")
    for phone, ranking in zip(phones, rankings, strict=True):
        phone.rank(*ranking)
        phone.is_saved()
    photograph("phone-ranking", phones[0].page)
    group.reveal()
    expect(page.get_by_role("status", name="Preview")).to_contain_text(["to discuss"] * 3)
    photograph("group", page)
    expect(phones[0].main).to_contain_text("funded in every view")
    photograph("phone-result", phones[0].page)
    for phone in phones:
        phone.page.close()


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    expect.set_options(timeout=PATIENCE_MS)
    with Server("--demo") as server, launched(find_chromium()) as browser:
        visitors, cookie = Visitors(browser, server), sign_in_cookie(server)
        photograph_demo(visitors.open(cookie=cookie, viewport=README_SIZE))
        photograph_round(server, visitors.open(cookie=cookie, viewport=TALL), visitors)
        live_through(Day(visitors.open(cookie=cookie), visitors, pause=photograph_moment))


if __name__ == "__main__":
    main()
