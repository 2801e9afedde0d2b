"""Every browser test runs without the newer classes and methods. These check what that cannot."""

import re
from importlib.resources import files

from coreband import paper
from scripts.frontend import BUILT_PAGE
from tests.browser.old_browsers import too_new_in

# Without one of these, a page is a little plainer and works the same.
DISPENSABLE = {
    ":has",
    "@page",
    "align-content: start",
    "dvh",
    "field-sizing",
    "grid-template-rows: subgrid",
    "print-color-adjust: exact",
}


def built(ending):
    files = list(BUILT_PAGE.parent.glob(f"assets/*.{ending}"))
    assert files
    return "\n".join(file.read_text() for file in files)


def test_the_pages_of_these_tests_are_old(visitors):
    newer = "[[].toSorted, AbortSignal.timeout, Object.groupBy, document.body.checkVisibility]"
    assert visitors.open().evaluate(f"{newer}.filter(Boolean).length") == 0


def test_no_script_has_a_lookbehind_which_safari_15_cannot_read(browser):
    assert re.findall(r".{0,30}\(\?<[=!].{0,30}", built("js")) == []


def test_no_page_depends_on_a_newer_style(browser):
    modern = "@container (width>9em){a{color:color-mix(in srgb,red,tan);translate:1cqw}}"
    assert too_new_in(modern) == {"@container", "color-mix()", "translate", "cq units"}
    printed = files(paper).joinpath("templates", "paper.css").read_text()
    assert too_new_in(built("css") + printed) - DISPENSABLE == set()
