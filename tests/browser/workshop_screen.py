"""The Workshop screen as a facilitator uses it, and a small decision to use it on."""

import random

from playwright.sync_api import Locator, Page, expect

from tests.support.processes import wait_until

ESTIMATE = {"method": "estimate", "time_limit": 600}
TOWN_PROJECTS = [
    "Library roof",
    "Harbour lights",
    "Cycle bridge",
    "School kitchen",
    "Flood wall",
    "Market square",
    "Bus shelters",
    "Swimming hall",
    "Clinic annex",
    "Solar roofs",
    "Youth centre",
    "Water mains",
]


def town(**replaced) -> dict:
    """Twelve synthetic projects on three criteria, with money for about half."""
    draw = random.Random(4).randint
    return {
        "name": "Town investments",
        "criteria": [
            {"id": "reach", "name": "Reach", "unit": "people", "worst": 0, "best": 5_000},
            {"id": "safety", "name": "Safety", "worst": 0, "best": 10},
            {"id": "wait", "name": "Waiting", "unit": "months", "worst": 24, "best": 0},
        ],
        "resources": [{"id": "cost", "unit": "EUR", "budget": 2_400_000}],
        "projects": [
            {
                "id": f"T{number}",
                "name": name,
                "costs": {"cost": draw(20, 60) * 10_000},
                "scores": {
                    "reach": [low := draw(2, 40) * 100, low + 300],
                    "safety": [low := draw(0, 9), low + 0.5],
                    "wait": draw(2, 22),
                },
            }
            for number, name in enumerate(TOWN_PROJECTS, start=1)
        ],
        **replaced,
    }


class Workshop:
    """A new session, open in a page. The API sets the scene and says what is true."""

    def __init__(self, page: Page, api, model: dict, **options):
        self.page = page
        self.api = api
        created = api.post("/sessions", json={"model": model, **options}).raise_for_status()
        self.path = f"/sessions/{created.json()['id']}"
        self.composer = self.card("Add a statement")
        self.preview = self.composer.get_by_role("status", name="Preview")
        page.goto(self.path)

    @classmethod
    def estimated(cls, page: Page, api, model: dict) -> "Workshop":
        workshop = cls(page, api, model, **ESTIMATE)
        workshop.stop(1)
        return workshop

    def stop(self, number: int):
        """Ends a search once it is no longer too early, however slow the machine."""
        path = f"{self.path}/phases/{number}"

        def has_split():
            outline = self.api.get(path).raise_for_status().json()["outline"]
            return outline and not outline["too_early"]

        wait_until(has_split, f"an estimate of phase {number}")
        self.api.post(f"{path}/stop").raise_for_status()

    def card(self, title: str) -> Locator:
        return self.page.get_by_role("region", name=title)

    def band(self, number: int) -> Locator:
        return self.page.get_by_role("listitem", name=f"Phase {number}", exact=True)

    def compose(self, kind: str, fields: dict | None = None):
        """Opens a kind of statement, and fills in its controls by their labels."""
        self.composer.get_by_label("Kind of statement").select_option(label=kind)
        for label, value in (fields or {}).items():
            control = self.composer.get_by_label(label, exact=True)
            if control.evaluate("control => control.tagName") == "SELECT":
                control.select_option(label=value)
            else:
                control.fill(str(value))

    def press(self, name: str):
        self.page.get_by_role("button", name=name, exact=True).click()

    def choose(self, menu: str, item: str):
        self.press(menu)
        self.page.get_by_role("menuitem", name=item).click()

    def start(self, number: int) -> dict:
        """Commits the statement, and returns its phase once the screen shows it."""
        self.press(f"Start phase {number}")
        return self.shows(number)

    def shows(self, number: int) -> dict:
        """Waits for a phase to end, and checks its band and the totals against the API."""
        expect(self.band(number)).to_be_visible()
        phase = self.ended(number)
        sizes, count = phase["result"]["sizes"], phase["result"]["portfolio_count"]
        expect(self.band(number)).to_contain_text(f"{count:,} portfolio")
        counts = [f"Fund {sizes['core']}", f"Discuss {sizes['borderline']}"]
        for total in [*counts, f"Drop {sizes['exterior']}"]:
            expect(self.card("Totals").get_by_text(total, exact=True)).to_be_visible()
        return phase

    def ended(self, number: int) -> dict:
        def phase_if_ended():
            phase = self.api.get(f"{self.path}/phases/{number}").raise_for_status().json()
            return phase["state"] not in {"queued", "running"} and phase

        return wait_until(phase_if_ended, f"phase {number} to end")

    def meanwhile(self, *changes, **options):
        """Another facilitator adds a phase."""
        body = {"changes": changes, **options}
        self.api.post(f"{self.path}/phases", json=body).raise_for_status()


def names_with(phase: dict, status: str) -> list[str]:
    names = {project["id"]: project["name"] for project in phase["model"]["projects"]}
    return [names[each["id"]] for each in phase["result"]["projects"] if each["status"] == status]


def stating(**statement) -> dict:
    return {"kind": "add_weight", "statement": statement}
