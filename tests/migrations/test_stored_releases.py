"""A database as each release left it must open, read and go on working. `stored/make.py` makes them."""

import pytest
from alembic.script import ScriptDirectory
from fastapi.testclient import TestClient

from laycan.app.access import create_key
from laycan.app.main import create_app
from laycan.app.store.keys import list_keys
from laycan.app.store.migrating import alembic_config, migrate
from tests.support.stored import reread, restore, run_here

REVISIONS = [script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()]


@pytest.mark.parametrize("revision", REVISIONS)
def test_a_stored_database_opens_and_its_work_goes_on(revision, settings, empty_database):
    database = empty_database
    restore(revision, settings)
    migrate(database)
    with database.read() as connection:
        assert [(key.name, key.scope) for key in list_keys(connection)] == [("desk", "write")]
    key = {"Authorization": f"Bearer {create_key(database, 'test', 'write')}"}

    with TestClient(create_app(settings), base_url="http://127.0.0.1", headers=key) as http:

        def get(path):
            return http.get(f"/v1/{path}").raise_for_status().json()

        *desks, scenario = get("scenarios")["items"]
        assert (scenario["name"], scenario["version"]) == ("Skagerrak Ø", 2)
        assert get(f"scenarios/{scenario['id']}?version=1")["scenario"]["name"] == "first"
        assert get(f"scenarios/{scenario['id']}/plan")["profit"] == 4000

        queued, comparison, assessment, replan, _ = (
            job["id"] for job in get("jobs")["items"] if job["scenario_name"] != "Desk"
        )
        assert len(get(f"jobs/{comparison}/result")["coa"]) == 4
        assert get(f"jobs/{assessment}/result")["profit_change"] == 5000
        assert get(f"jobs/{replan}")["as_of"].startswith("2027-03-06T00:00:00")
        for job_id in (comparison, assessment, replan):
            assert http.get(f"/v1/jobs/{job_id}/export").status_code == 200
        assert run_here(database, reread(database, queued)).best_profit == 4000

        *_, schedule = get("schedules")["items"]
        run = http.post(f"/v1/schedules/{schedule['id']}/run").raise_for_status().json()
        assert run_here(database, reread(database, run["id"])).status == "succeeded"

        assert len(desks) == (revision != "0001")
        for desk in desks:
            comparison, trial, rolled, kept, _ = get(f"jobs?scenario_id={desk['id']}")["items"]
            assert (trial["trial"], kept["trial"], kept["what_if"][0]["vessel"]) == (True, False, "V")
            assert get(f"scenarios/{desk['id']}/plan")["profit"] == rolled["best_profit"]
            assert get(f"jobs/{comparison['id']}/result")["coa"][0]["spread"]["samples"] == 2
            assert get(f"schedules?scenario_id={desk['id']}")["items"][0]["history_days"] == 7
            assert http.post(f"/v1/jobs/{trial['id']}/keep").json()["scenario_version"] == 4
            for job in (comparison, trial, rolled):
                assert http.get(f"/v1/jobs/{job['id']}/export").status_code == 200
