"""The dashboard under a path prefix. The tab fails the test on any request outside it."""

from playwright.sync_api import expect

from laycan.app.access import create_key
from laycan.app.store.migrating import migrate
from tests.support.browser import watched_tab
from tests.support.proxies import apache
from tests.support.services import Service

PREFIX = "/tools/laycan"


def test_a_scenario_is_edited_planned_and_exported_behind_a_proxy(browser, tmp_path):
    with Service(tmp_path, path_prefix=PREFIX) as service:
        migrate(service.database)
        key = create_key(service.database, "desk", "write")
        service.serve()
        with apache(service, PREFIX, strips=True) as url, watched_tab(browser, url) as tab:
            tab.refusals = {401}
            tab.open()
            tab.field("API key").fill(key)
            tab.button("Sign in").click()
            tab.button("Load port-codes").click()
            tab.button("Edit Gannet").click()
            tab.field("Capacity").fill("7600")
            tab.button("Save").click()
            expect(tab.page.get_by_text("Version 2")).to_be_visible()
            tab.limit_iterations()
            tab.button("Start plan").click()
            tab.await_job("Plan")
            expect(tab.page.locator(".leaflet-land-pane path")).to_be_attached()
            assert tab.download("Export to Excel")[0].endswith(".xlsx")
            tab.page.get_by_role("link", name="API").click()
            expect(tab.page.locator('[data-path="/v1/status"]')).to_be_visible()
