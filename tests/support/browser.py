"""Real Chromium, in tabs that fail a test on any console error or any request that leaves the service."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

import pytest
from playwright.sync_api import Browser, Error, Locator, Page, expect, sync_playwright

from tests.support.servers import wait_until

_QUIET = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
)
MARKUP = "<img src=x onerror=alert(1)>{a|b}&amp;"
# Long only so that a loaded machine passes.
_PATIENCE_MS = 90_000
_JOB_PATIENCE_MS = 600_000


@contextmanager
def chromium() -> Iterator[Browser]:
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_QUIET)


class Tab:
    """`refusals` are the statuses that the test provokes; Chromium logs each as an error."""

    def __init__(self, page: Page, url: str) -> None:
        self.page, self.url = page, url
        self.refusals: set[int] = set()
        self.faults: list[str] = []
        page.set_default_timeout(_PATIENCE_MS)
        page.on("console", self._hear)
        page.on("pageerror", lambda error: self.faults.append(error.stack or error.message))
        page.on("request", self._watch)

    def _hear(self, message) -> None:
        if message.type == "error" and not any(f"status of {code}" in message.text for code in self.refusals):
            self.faults.append(f"{message.text} at {message.location['url']}")

    def _watch(self, request) -> None:
        if not request.url.removeprefix("blob:").startswith((f"{self.url}/", "data:")):
            self.faults.append(f"a request left the service: {request.url}")

    def open(self, route: str = "") -> None:
        self.page.goto(f"{self.url}/#/{route}")

    def open_stored(self, service, scenario: dict, part: str = "") -> str:
        stored = service.http.post("/v1/scenarios", json=scenario).raise_for_status().json()
        self.open(f"scenarios/{stored['id']}/{part}")
        return stored["id"]

    def fill(self, texts: dict[str, str]) -> None:
        for label, text in texts.items():
            self.field(label).fill(text)

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name, exact=True)

    def field(self, label: str) -> Locator:
        return self.page.get_by_label(label, exact=True)

    def card(self, title: str) -> Locator:
        return self.page.get_by_role("region", name=title, exact=True)

    def figure(self, title: str) -> Locator:
        return self.page.locator(f'.figures > div:has(dt:text-is("{title}")) data')

    def show(self, view: str) -> None:
        views = self.page.get_by_role("navigation", name="Views")
        link = views.get_by_role("link", name=re.compile(f"^{view}"))
        link.click()
        expect(link).to_have_attribute("aria-current", "page")

    def upload(self, name: str, content: bytes) -> None:
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.field("Scenario file").set_input_files(file)
        self.button("Upload").click()

    def download(self, button: str) -> tuple[str, bytes]:
        with self.page.expect_download() as saved:
            self.button(button).click()
        return saved.value.suggested_filename, saved.value.path().read_bytes()

    def limit_iterations(self, *, in_dialog: bool = False) -> None:
        """Unlike a time limit, this gives one result however loaded the machine is."""
        form = self.page.locator("dialog" if in_dialog else "main")
        form.get_by_text("Search settings").click()
        form.get_by_label("Iterations").fill("300")

    def await_job(self, title: str, status: str = "Succeeded") -> str:
        """The id of the job on show, once it has that status. It may have to compile first."""
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)
        badges = self.page.locator(".page-title .badges")
        passing = "Queued" if status == "Running" else "Queued|Running"
        expect(badges).not_to_have_text(re.compile(passing), timeout=_JOB_PATIENCE_MS)
        assert badges.inner_text() == status
        return self.page.url.partition("#/jobs/")[2][:32]

    def point_at(self, target: Locator) -> None:
        """Moves the mouse there, whatever a chart has drawn on top."""
        box = wait_until(lambda: _box_in_view(target))
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=2)

    def drag(self, source: Locator, target: Locator) -> None:
        self.point_at(source)
        self.page.mouse.down()
        self.point_at(target)
        self.page.mouse.up()


def _box_in_view(target: Locator) -> dict | None:
    """None where a chart replaced the element in the meantime, as it does on each redraw."""
    try:
        target.scroll_into_view_if_needed()
    except Error as error:
        if "not attached" not in error.message:
            raise
        return None
    return target.bounding_box()


@contextmanager
def watched_tab(browser: Browser, url: str) -> Iterator[Tab]:
    # Far from UTC, so that a moment shown in the browser's own zone is caught.
    with browser.new_context(viewport={"width": 1280, "height": 720}, timezone_id="Asia/Tokyo") as context:
        tab = Tab(context.new_page(), url)
        yield tab
    assert tab.faults == []


def as_shown(amount: float) -> str:
    return f"{amount:,.0f}".replace("-", "\N{MINUS SIGN}")
