import pytest

from tests.support.browser import chromium, watched_tab
from tests.support.services import live_service


# Not for the session: while Playwright runs, no other test in the process can start an event loop.
@pytest.fixture(scope="package")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def service():
    with live_service() as running:
        yield running


@pytest.fixture(scope="package")
def shared_tab(browser, service):
    """Loading the libraries afresh would take most of each test's time."""
    with watched_tab(browser, service.url) as opened:
        yield opened


@pytest.fixture
def tab(shared_tab):
    shared_tab.open("nowhere")
    shared_tab.page.get_by_text("There is no such page").wait_for()
    yield shared_tab
    shared_tab.page.unroute_all()
    faults, shared_tab.faults, shared_tab.refusals = shared_tab.faults, [], set()
    assert faults == []


@pytest.fixture
def solved(service):
    """The id of a finished job."""

    def solve(scenario, kind="plan", **options):
        job = service.wait_for(service.submit(scenario, kind, iterations=300, **options))
        assert job["status"] == "succeeded", job
        return job["id"]

    return solve
