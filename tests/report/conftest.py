import pytest
from playwright.sync_api import sync_playwright

from lsndp.report.html import write_html
from lsndp.results.explain import Worth


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser):
    """Opens a file with no network. It must ask for nothing else, and raise no error."""
    pages, noted, files = [], [], []

    def visit(file, **options):
        page = browser.new_page(offline=True, **options)
        page.on("request", lambda request: noted.append(request.url))
        page.on("pageerror", lambda error: noted.append(error))
        page.on("console", lambda message: noted.append(message.text))
        page.goto(file.as_uri())
        pages.append(page)
        files.append(file.as_uri())
        return page

    yield visit
    for page in pages:
        page.close()
    assert noted == files


@pytest.fixture
def show(visit, tmp_path):
    """Opens the report of an evaluation, in which every service is worth nothing."""

    def show(found, *more, **options):
        file = tmp_path / "report.html"
        worth = [Worth(0, 0)] * (len(found.services) + len(found.partners))
        write_html(file, found, "Design 2", [], worth, *more)
        assert file.stat().st_size < 4e6
        return visit(file, **options)

    return show
