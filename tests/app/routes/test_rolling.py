"""Rolling a scenario forward, by route and by schedule."""

from datetime import UTC, datetime, timedelta

import pytest

from laycan.app.broker import Broker
from laycan.app.scheduling import create_schedule
from laycan.app.schemas.samples import ROLL, SCENARIO
from laycan.app.store.documents import get_job_document
from laycan.app.store.scenarios import get_document
from laycan.app.store.schedules import NewSchedule
from laycan.worker.scheduler import start_due_runs
from tests.support.api import answer, id_in, refusal
from tests.support.stored import at_once, reread, run_here

BRIEF = {"iterations": 30}


def test_a_roll_makes_a_version_and_a_plan_to_go_on_from_and_keeps_the_earlier_ones(api):
    url = api.store()
    before = api.planned(url)
    # Fulmar is at sea with a parcel, and C1's laycan has passed.
    request = {"start": "2027-03-12", "end": "2027-04-03"}
    rolled, again = (answer(api.post(f"{url}/roll", json=request), 200).json() for _ in range(2))

    assert rolled == again
    scenario = api.read(url)["scenario"]
    assert (rolled["version"], scenario["start"][:10], scenario["cargoes"]) == (2, "2027-03-12", [])
    assert scenario["end"] == "2027-04-03T00:00:00Z"
    assert scenario["vessels"][0]["onboard"][0]["quantity"] == 9000
    assert [storage["initial"] for storage in scenario["storages"]] == pytest.approx([6500, 4500])
    assert api.read(url, version=1)["scenario"] == api.read(f"{before}/scenario") == SCENARIO
    assert api.get(f"{url}/plan").headers["Laycan-Job-Id"] == rolled["job_id"]
    replan = api.submit(baseline_job_id=rolled["job_id"], as_of="2027-03-13", options=BRIEF)
    assert run_here(api.database, reread(api.database, replan["id"])).feasible


def test_a_roll_needs_a_plan_that_stands_and_a_start_within_the_horizon(api):
    url = api.store()

    def roll(headers=None, **request):
        return api.post(f"{url}/roll", json=ROLL | request, headers=headers)

    refusal(roll(), 404, "no_plan")
    api.planned(url)
    for field, moment in (("start", "2027-02-01"), ("start", "2027-05-01"), ("end", "2027-03-20")):
        assert list(refusal(roll(**{field: moment}), 422, "invalid_input")) == [field]
    refusal(roll(end="2047-01-01"), 422, "limit_exceeded")
    refusal(roll({"If-Match": '"2"'}), 412, "version_mismatch")
    api.submit(scenario_id=id_in(url))
    refusal(roll(), 409, "run_in_progress")
    assert api.read(url)["version"] == 1


def test_a_schedule_with_history_days_stays_the_same_size(api):
    url, first = api.store(), datetime(2027, 3, 1, tzinfo=UTC)
    new = NewSchedule(
        scenario_id=id_in(url), cron="0 0 * * 1", options=BRIEF, horizon_days=40, history_days=10
    )
    with api.database.write() as connection:
        create_schedule(connection, new, first - timedelta(1))
    sizes = []
    for week in range(14):
        slot = first + timedelta(weeks=week)
        started = at_once(lambda slot=slot: start_due_runs(api.database, Broker(api.settings), slot), times=2)
        (job,) = (job for each in started for job in each)
        assert run_here(api.database, job).feasible
        with api.database.read() as connection:
            scenario = get_document(connection, job.scenario_id, job.scenario_version)
            sizes.append(len(scenario) + len(get_job_document(connection, job.id, "result")))
    assert datetime.fromisoformat(api.read(url)["scenario"]["start"]) == slot - timedelta(10)
    assert api.read(url)["version"] == 15
    assert max(sizes[-5:]) < 1.2 * max(sizes[2:7])
