"""A real browser on a real server. Every page is watched for errors and for requests to other hosts."""

import re
import shutil

import pytest

PASSWORD = "correct horse battery"
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


def launch(playwright):
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)


def welcome_link(server):
    return re.search(r"http\S+/welcome#\S+", server.banner).group()


@pytest.fixture(scope="package")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    if not shutil.which("chromium"):
        pytest.skip("Debian's chromium is not installed")
    api.expect.set_options(timeout=20_000)
    with api.sync_playwright() as playwright, launch(playwright) as running:
        yield running


@pytest.fixture
def open_page(browser):
    """A test that provokes a refusal lists a part of the browser's complaint in `page.expected_errors`."""
    pages = []

    def open_on(server, **options):
        options = {"viewport": {"width": 1280, "height": 800}, "locale": "en-GB"} | options
        page = browser.new_context(base_url=server.url, **options).new_page()
        page.faults, page.expected_errors, own = [], [], (server.url + "/", "data:", "blob:")
        page.on("console", lambda entry: entry.type == "error" and page.faults.append(entry.text))
        page.on("pageerror", lambda error: page.faults.append(str(error)))
        page.on("request", lambda sent: sent.url.startswith(own) or page.faults.append(f"asked {sent.url}"))
        pages.append(page)
        return page

    yield open_on
    faults = [
        text for page in pages for text in page.faults if not any(map(text.count, page.expected_errors))
    ]
    for page in pages:
        page.context.close()
    assert faults == []


@pytest.fixture
def sign_in(open_page):
    """A page that is signed in as the administrator of a server which has just started for the first time."""

    def signed_in_to(server, **options):
        page, code = open_page(server, **options), welcome_link(server).partition("#")[2]
        assert page.request.post("/api/v1/password", data={"code": code, "password": PASSWORD}).ok
        return page

    return signed_in_to


@pytest.fixture
def page(server, sign_in):
    """`server` comes first, so that it outlives the page."""
    return sign_in(server)
