"""The option --quick, and the fixtures that several folders share."""

import importlib.util

import pytest
from chromium import CHROMIUM, FIRST_SCREEN, chromium, lacking, leave, new_page, serving
from firefox import FIREFOX, firefox
from hypothesis import settings

from pounding_kit import studies

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests marked slow or browser")


@pytest.hookimpl(tryfirst=True)  # so that `-m browser` sees the mark
def pytest_collection_modifyitems(config, items):
    for item in items:
        if {"chromium_browser", "tab"} & set(item.fixturenames):
            item.add_marker("browser")
    if config.getoption("quick"):
        left_out = {item for item in items if any(map(item.get_closest_marker, ("slow", "browser")))}
        config.hook.pytest_deselected(items=list(left_out))
        items[:] = [item for item in items if item not in left_out]


@pytest.fixture(scope="session")
def amplification():
    """The whole amplification study, without its variations."""
    return studies.amplification_study(sensitivity=False, progress=False)


@pytest.fixture(scope="session")
def chromium_browser():
    if CHROMIUM is None or importlib.util.find_spec("playwright") is None:
        lacking("Browser tests need Chromium on the PATH (Debian: apt-get install chromium).")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def paused_main_page(chromium_browser, voila):
    """The main dashboard, opened once for a whole file of tests."""
    page = new_page(chromium_browser)
    page.emulate_media(reduced_motion="reduce")
    page.goto(voila.url)
    page.wait_for_function(FIRST_SCREEN)
    yield page
    leave(page)
    assert page.errors == page.outside == []


@pytest.fixture
def page(chromium_browser):
    """A fresh page. An uncaught error in our scripts fails the test.

    Its animations start paused: without a graphics card, one that plays takes most of a core.
    """
    page = new_page(chromium_browser)
    page.emulate_media(reduced_motion="reduce")
    yield page
    leave(page)
    assert page.errors == []


@pytest.fixture
def tab():
    """A tab in a fresh Firefox. An uncaught error or a request to another host fails the test."""
    if FIREFOX is None:
        lacking("This test needs Firefox on the PATH (Debian: apt-get install firefox-esr).")
    with firefox() as tab:
        yield tab
        tab.goto("about:blank")  # which tells Voila to end the kernel
    assert (tab.errors, tab.outside) == ([], [])


@pytest.fixture(scope="session")
def voila(chromium_browser):
    """`pounding-kit dashboard`: the main page at voila.url, the others at /voila/render/NAME.ipynb."""
    with serving("dashboard") as server:
        yield server


@pytest.fixture(scope="session")
def lab(chromium_browser):
    """`pounding-kit lab`. Open a notebook with chromium.run_in_lab."""
    with serving("lab") as server:
        yield server
