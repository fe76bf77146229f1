"""A service that asks for keys, and that has no worker."""

import io
import time

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from laycan.app.access import KEYS_FRESH_SECONDS, create_key, revoke_key
from laycan.app.store.migrating import migrate
from tests.support.browser import watched_tab
from tests.support.services import Service


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("locked"), concurrency=0) as locked:
        migrate(locked.database)
        locked.keys = {
            name: create_key(locked.database, name, scope)
            for name, scope in (("desk", "write"), ("viewer", "read"), ("leaver", "read"))
        }
        locked.serve()
        yield locked


@pytest.fixture
def tab(browser, service):
    with watched_tab(browser, service.url) as signed_out:
        yield signed_out


def sign_in(tab, key, route=""):
    tab.refusals = {401}
    tab.open(route)
    tab.field("API key").fill(key)
    tab.field("API key").press("Enter")


def test_a_key_opens_a_deep_link_and_goes_with_downloads_but_into_no_address(tab, service):
    addresses = []
    tab.page.on("request", lambda request: addresses.append(request.url))
    sign_in(tab, "wrong", "schedules")
    expect(tab.page.get_by_role("alert")).to_contain_text("unknown or revoked")
    sign_in(tab, service.keys["desk"], "schedules")
    expect(tab.page.get_by_text("No schedules yet")).to_be_visible()

    tab.open()
    tab.page.reload()
    template = CalamineWorkbook.from_filelike(io.BytesIO(tab.download("Excel template")[1]))
    assert "vessels" in template.sheet_names
    assert not any(service.keys["desk"] in address for address in addresses)
    assert tab.page.evaluate("localStorage.length") == 0
    tab.button("Sign out").click()
    expect(tab.field("API key")).to_be_visible()
    assert tab.page.evaluate("sessionStorage.length") == 0


def test_with_no_worker_a_job_waits_and_the_page_says_why(tab, service):
    sign_in(tab, service.keys["desk"])
    tab.button("Load port-codes").click()
    tab.button("Start plan").click()
    expect(tab.card("Progress")).to_contain_text("Waiting for a worker")
    expect(tab.page.get_by_text("No worker is alive")).to_be_visible()
    tab.button("Stop").click()
    expect(tab.page.get_by_text("It had found nothing yet")).to_be_visible()


def test_a_read_only_key_is_offered_no_change(tab, service):
    sign_in(tab, service.keys["viewer"])
    expect(tab.page.get_by_text("Read-only key")).to_be_visible()
    expect(tab.button("Load atlantic")).to_be_disabled()
    expect(tab.button("Excel template")).to_be_enabled()


def test_a_revoked_key_leads_back_to_the_sign_in_form(tab, service):
    tab.page.clock.install()
    sign_in(tab, service.keys["leaver"])
    expect(tab.button("Sign out")).to_be_visible()
    revoke_key(service.database, "leaver")
    time.sleep(KEYS_FRESH_SECONDS)
    # To the page's next look at the service's status.
    tab.page.clock.fast_forward("05")
    expect(tab.field("API key")).to_be_visible()
