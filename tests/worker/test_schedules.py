"""The scheduler, on a clock that the test turns."""

import json
from datetime import UTC, datetime, timedelta

import pytest

from laycan.app.broker import Broker
from laycan.app.scheduling import RunInProgressError, create_schedule, run_now, set_paused
from laycan.app.settings import Settings
from laycan.app.store.documents import get_job_document
from laycan.app.store.jobs import cancel_job
from laycan.app.store.scenarios import add_version, delete_scenario, get_document
from laycan.app.store.schedules import NewSchedule
from laycan.worker.health import scheduler_fault
from laycan.worker.scheduler import start_due_runs
from tests.support.faults import start_all
from tests.support.services import wait_until
from tests.support.stored import ONE_CARGO, at_once, complete, content_of, queue_job, run_here, store_scenario


def march(day, hour=2):
    return datetime(2027, 3, day, hour, tzinfo=UTC)


def nightly(database, created=None, document=ONE_CARGO, **terms):
    scenario = store_scenario(database, document)
    new = NewSchedule(scenario_id=scenario.id, **{"cron": "0 2 * * *"} | terms)
    with database.write() as connection:
        return scenario, create_schedule(connection, new, created or march(1, hour=12))


def tick(database, moment):
    return start_due_runs(database, Broker(Settings(broker_url=None)), moment)


def plan_of(database, job):
    with database.read() as connection:
        return json.loads(get_job_document(connection, job.id, "result"))


def test_a_slot_fires_once_however_many_schedulers_see_it(database):
    nightly(database)
    assert tick(database, march(2) - timedelta(seconds=1)) == []
    (job,) = [job for jobs in at_once(lambda: tick(database, march(2))) for job in jobs]
    complete(database, job)
    assert tick(database, march(2, hour=23)) == []


@pytest.mark.parametrize("first_night", ["2027-03-26T22:00Z", "2027-10-29T22:00Z"])
def test_each_night_fires_once_across_a_change_of_the_clocks(database, first_night):
    begins = datetime.fromisoformat(first_night)
    nightly(database, begins, cron="30 2 * * *", timezone="Europe/Oslo")
    nights = []
    for step in range(3 * 48):
        for job in tick(database, begins + timedelta(minutes=30 * step)):
            complete(database, job)
            nights.append(step // 48)
    assert nights == [0, 1, 2]


def test_after_downtime_one_run_catches_up_as_of_the_latest_slot(database):
    scenario, _ = nightly(database)
    complete(database, queue_job(database, scenario))
    (job,) = tick(database, march(9, hour=15))
    assert job.as_of == march(9)
    complete(database, job)
    assert tick(database, march(9, hour=16)) == []


def test_a_slot_waits_for_the_run_before_it(database):
    _, schedule = nightly(database)
    (first,) = tick(database, march(2))
    assert tick(database, march(3)) == tick(database, march(4)) == []
    with pytest.raises(RunInProgressError), database.write() as connection:
        run_now(connection, schedule.id, march(4))
    complete(database, first)
    (second,) = tick(database, march(4, hour=5))
    assert (second.baseline_job_id, second.as_of) == (first.id, march(4))


def test_a_pause_skips_slots_but_allows_a_run_by_hand(database):
    _, schedule = nightly(database)
    with database.write() as connection:
        assert set_paused(connection, schedule.id, True, march(1, hour=13)).next_run_at is None
        by_hand = run_now(connection, schedule.id, march(3))
    complete(database, by_hand)
    assert tick(database, march(5)) == []
    with database.write() as connection:
        assert set_paused(connection, schedule.id, False, march(5, hour=9)).next_run_at == march(6)


def test_a_run_takes_the_latest_version_and_the_last_good_plan(database):
    scenario, _ = nightly(database, options={"freeze_days": 2, "seed": 7})
    (first,) = tick(database, march(2))
    assert (first.baseline_job_id, first.as_of, first.options) == (None, None, {"seed": 7})
    complete(database, first)
    (second,) = tick(database, march(3))
    with database.write() as connection:
        cancel_job(connection, second.id)
        add_version(connection, scenario.id, content_of(ONE_CARGO))
    (third,) = tick(database, march(4))
    assert (third.scenario_version, third.baseline_job_id) == (2, first.id)
    assert third.options == {"freeze_days": 2, "seed": 7}


def test_a_deleted_scenario_takes_its_schedules_along(database):
    scenario, _ = nightly(database)
    with database.write() as connection:
        delete_scenario(connection, scenario.id)
    assert tick(database, march(2)) == []


def test_an_overdue_schedule_shows_that_no_scheduler_runs(database):
    _, schedule = nightly(database, datetime(2001, 1, 1, tzinfo=UTC))
    with database.read() as connection:
        assert schedule.id in scheduler_fault(connection)
        tick(database, None)
        assert scheduler_fault(connection) is None


def test_slots_before_within_and_after_the_horizon_all_keep_the_plan(database):
    nightly(database, march(1) - timedelta(days=60), options={"iterations": 20})
    as_ofs = []
    for moment in (march(1) - timedelta(days=50), march(1) - timedelta(days=40), march(6), march(31, hour=3)):
        (job,) = tick(database, moment)
        job = run_here(database, job)
        assert (job.status, job.feasible, job.best_profit) == ("succeeded", True, 4000)
        as_ofs.append(job.as_of)
    assert as_ofs == [None, march(1, hour=0), march(6), march(31, hour=0)]


def test_a_rolling_horizon_brings_a_later_cargo_into_the_plan(database):
    (cargo,) = ONE_CARGO["cargoes"]
    later = cargo | {"id": "D", "load_window": {"from": "2027-04-05", "to": "2027-04-08"}}
    scenario, _ = nightly(database, horizon_days=20, options={"iterations": 20})
    (first,) = tick(database, march(2))
    assert run_here(database, first).scenario_version == 1

    (second,) = tick(database, march(25))
    with database.write() as connection:
        rolled = json.loads(get_document(connection, scenario.id, second.scenario_version))
        assert rolled == ONE_CARGO | {"end": "2027-04-14T02:00:00Z"}
        add_version(connection, scenario.id, content_of(rolled | {"cargoes": [cargo, later]}))
    run_here(database, second)

    (third,) = tick(database, march(26))
    assert run_here(database, third).best_profit == 2 * 5000 - 3 * 1000
    loadings = [plan_of(database, job)["routes"][0]["calls"][0]["operations"] for job in (first, third)]
    assert loadings[0] == loadings[1]


def test_a_running_service_fires_a_due_slot_once_beside_an_extra_scheduler(service):
    service.start("scheduler")
    start_all(service)
    _, schedule = nightly(
        service.database,
        datetime.now(UTC) - timedelta(days=800),
        cron="0 0 1 1 *",
        options={"iterations": 20},
    )

    def runs():
        return service.http.get("/v1/jobs", params={"schedule_id": schedule.id}).json()["items"]

    service.wait_for(wait_until(runs)[0]["id"], status="succeeded")
    assert len(runs()) == 1
    assert service.http.get(f"/v1/scenarios/{schedule.scenario_id}/plan").json()["profit"] == 4000
