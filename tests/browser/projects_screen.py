"""The Projects screen as a facilitator uses it. Nothing here calls the API."""

from playwright.sync_api import Locator, Page, expect

from tests.browser.forms import fill_in, press

# A real key press would read the system's clipboard, which all tests share.
CLIPBOARD_EVENT = """([type, text]) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const options = { clipboardData, bubbles: true, cancelable: true };
    document.activeElement.dispatchEvent(new ClipboardEvent(type, options));
    return clipboardData.getData("text/plain");
}"""


class Projects:
    """A page that is on the Projects screen, or on its way there."""

    def __init__(self, page: Page):
        self.page = page
        self.grid = page.get_by_role("grid", name="Projects")
        self.names = self.grid.get_by_role("rowheader")
        self.draft = self.card("Draft")
        self.dialog = page.get_by_role("dialog")
        expect(self.grid).to_be_visible()

    @classmethod
    def by_tab(cls, page: Page):
        page.get_by_role("link", name="Projects", exact=True).click()
        return cls(page)

    def card(self, title: str) -> Locator:
        return self.page.get_by_role("region", name=title, exact=True)

    def press(self, name: str):
        press(self.page, name)

    def heading(self, column: str) -> Locator:
        return self.grid.get_by_title(f"Sort by {column}", exact=True)

    def cell(self, project: str, column: str) -> Locator:
        """The row must be in sight: in a long list, search for it first."""
        place = self.heading(column).evaluate(
            "({ parentNode: cell }) => [...cell.parentNode.children].indexOf(cell)"
        )
        name = self.page.get_by_role("rowheader", name=project, exact=True)
        return self.grid.get_by_role("row").filter(has=name).locator("> *").nth(place)

    def type(self, project: str, column: str, text: str):
        self.cell(project, column).click()
        self.page.keyboard.press("Enter")
        self.grid.get_by_role("textbox").fill(text)
        self.page.keyboard.press("Enter")

    def type_row(self, *texts: str):
        """From the cursor on, with Tab between the cells and Enter after the last."""
        for place, text in enumerate(texts, start=1):
            self.page.keyboard.type(text)
            self.page.keyboard.press("Tab" if place < len(texts) else "Enter")

    def paste(self, rows: list[list]):
        """Pastes at the cursor, as from a spreadsheet."""
        text = "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
        self.page.evaluate(CLIPBOARD_EVENT, ["paste", text])

    def copy(self) -> str:
        return self.page.evaluate(CLIPBOARD_EVENT, ["copy", ""])

    def add_projects(self, rows: list[list]):
        """Each row is a name, then costs, scores, tags and a description, as in the grid."""
        self.press("Add a project")
        self.paste(rows)

    def add(self, noun: str, fields: dict):
        """Adds a criterion, budget, rule or tag, filling in its dialog by the controls' labels."""
        self.press(f"Add a {noun}")
        self.save(fields)

    def edit(self, title: str, fields: dict):
        self.press(f"Edit {title}")
        self.save(fields)

    def save(self, fields: dict | None = None):
        fill_in(self.dialog, fields or {})
        press(self.dialog, "Save")
        expect(self.dialog).to_be_hidden()

    def remove(self, title: str):
        self.press(f"Remove {title}")
        press(self.dialog, "Remove")

    def choose(self, command: str):
        """From the Options menu, for the marked rows."""
        self.press("Options")
        self.page.get_by_role("menuitem", name=command).click()
        expect(self.page.get_by_role("menu")).to_be_hidden()

    def search(self, words: str):
        self.page.get_by_label("Search the projects").fill(words)

    def wait_until_saved(self):
        expect(self.draft.get_by_text("saved", exact=True)).to_be_visible()

    def start(self, number: int, label: str | None = None):
        """Makes a phase of the draft, which leads to the Workshop screen."""
        if label:
            self.draft.get_by_label("Name of the phase").fill(label)
        self.press(f"Start phase {number}")
        expect(
            self.page.get_by_role("listitem", name=f"Phase {number}", exact=True)
        ).to_be_visible()
