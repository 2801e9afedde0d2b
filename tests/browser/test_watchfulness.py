"""The checks that every browser test gets can fail."""

import pytest


def test_a_console_error_and_an_unnamed_button_are_both_noticed(visitors):
    page = visitors.open()
    page.goto("/nowhere")
    page.get_by_role("link").wait_for()

    with page.expect_console_message():
        page.evaluate("console.error('Out of order')")
    with pytest.raises(AssertionError, match="Out of order"):
        visitors.check()
    visitors.errors.clear()

    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    with pytest.raises(AssertionError, match="<button></button>"):
        visitors.check()
    page.close()
