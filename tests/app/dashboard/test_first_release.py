"""Results that the first release stored have no voyages, slack or like-for-like figures."""

import re

from playwright.sync_api import expect

from laycan.app.access import create_key
from laycan.app.settings import Settings
from laycan.app.store.migrating import migrate
from tests.support.browser import watched_tab
from tests.support.services import Service
from tests.support.stored import restore


def test_every_view_of_every_stored_result_is_drawn(browser, tmp_path):
    with Service(tmp_path, concurrency=0) as service, watched_tab(browser, service.url) as tab:
        restore("0001", Settings(data_dir=tmp_path / "data"))
        migrate(service.database)
        key = create_key(service.database, "viewer", "read")
        service.serve()
        jobs = service.http.get("/v1/jobs", headers={"Authorization": f"Bearer {key}"}).json()["items"]
        finished = [job for job in jobs if job["has_result"]]
        assert {job["kind"] for job in finished} == {"plan", "comparison", "assessment"}
        tab.page.add_init_script(f"sessionStorage.setItem('laycan.key', '{key}')")
        views = tab.page.get_by_role("navigation", name="Views").get_by_role("link")
        for job in finished:
            tab.open(f"jobs/{job['id']}")
            expect(views.first).to_have_attribute("href", re.compile(job["id"]))
            for view in views.all_inner_texts():
                tab.show(view.strip())
                expect(tab.page.locator("main")).not_to_contain_text(re.compile("NaN|undefined|null"))
