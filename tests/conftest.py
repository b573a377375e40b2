"""Settings for the process, and a real browser for the tests of pages."""

import gc
import os
import shutil

import pytest

from grader.process import tune

tune()

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
FLAGS = ["--disable-background-networking", "--disable-gpu", "--disable-software-rasterizer"]


def pytest_collection_finish():
    gc.freeze()  # thousands of collected tests would otherwise be searched for cycles again and again


@pytest.fixture(scope="module")
def browser():
    """For one module at a time: while Playwright is open, its event loop bars any other from the thread."""
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        reason = f"no browser: none of {', '.join(BROWSERS)} is on the PATH"
        if os.environ.get("VIBGRADE_REQUIRE_BROWSER"):
            pytest.fail(reason)
        pytest.skip(reason)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield launched
        launched.close()


@pytest.fixture
def page(browser):
    """With storage of its own. An error in the page's script fails the test."""
    context = browser.new_context()
    opened, errors = context.new_page(), []
    opened.on("pageerror", lambda error: errors.append(error))
    yield opened
    context.close()
    assert not errors
