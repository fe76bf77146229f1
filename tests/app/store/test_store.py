from datetime import UTC, datetime, timedelta, timezone

import pytest
from sqlalchemy import event, func, select

from laycan.app.store import tables
from laycan.app.store.documents import get_job_document
from laycan.app.store.jobs import MissingBaselineError, cancel_job, delete_job, latest_plan_job, list_jobs
from laycan.app.store.scenarios import (
    add_version,
    delete_scenario,
    get_document,
    get_scenario,
    list_scenarios,
)
from tests.support.stored import (
    ONE_CARGO,
    at_once,
    claim,
    complete,
    content_of,
    endings,
    queue_job,
    reread,
    store_scenario,
)


def rows_in(database, table):
    with database.read() as connection:
        return connection.execute(select(func.count()).select_from(table)).scalar_one()


def test_of_concurrent_changes_to_one_version_only_one_is_kept(database):
    scenario = store_scenario(database)

    def change():
        with database.write() as connection:
            return add_version(connection, scenario.id, content_of(ONE_CARGO), after=1)

    assert [record.version for record in at_once(change) if record] == [2]


def test_a_write_that_raises_leaves_nothing(database):
    with pytest.raises(MissingBaselineError):
        queue_job(database, baseline_job_id="no-such-job")
    assert rows_in(database, tables.jobs) == 0


def test_a_job_keeps_its_version_of_a_deleted_scenario_until_it_goes_too(database):
    scenario = store_scenario(database)
    job = queue_job(database, scenario)
    with database.write() as connection:
        add_version(connection, scenario.id, content_of(ONE_CARGO | {"name": "later"}))
        assert delete_scenario(connection, scenario.id)
        assert get_scenario(connection, scenario.id) is None
        assert get_document(connection, scenario.id, 1) == content_of(ONE_CARGO).document
        assert get_document(connection, scenario.id, 2) is None
        assert delete_job(connection, job.id)
    assert rows_in(database, tables.scenarios) == rows_in(database, tables.scenario_versions) == 0


def test_an_inline_scenario_is_unlisted_and_goes_with_its_last_job(database):
    scenario = store_scenario(database, inline=True)
    first, second = queue_job(database, scenario), queue_job(database, scenario)
    with database.write() as connection:
        assert list_scenarios(connection, limit=5).items == []
        delete_job(connection, first.id)
        assert get_scenario(connection, scenario.id) is not None
        delete_job(connection, second.id)
        assert get_scenario(connection, scenario.id) is None


def test_a_replan_survives_the_deletion_of_its_baseline(database):
    baseline = complete(database, queue_job(database))
    replan = queue_job(database, baseline_job_id=baseline.id)
    with database.write() as connection:
        plan = get_job_document(connection, baseline.id, "result")
        delete_job(connection, baseline.id)
        assert plan is not None
        assert get_job_document(connection, replan.id, "baseline") == plan
        assert get_job_document(connection, baseline.id, "result") is None


def test_pages_hold_each_matching_job_once_newest_first(database):
    scenario = store_scenario(database)
    made = [queue_job(database, scenario, kind).id for kind in ["plan", "comparison"] * 4]
    queue_job(database)
    seen, cursor = [], None
    with database.read() as connection:
        for _ in range(2):
            page = list_jobs(connection, limit=2, cursor=cursor, kind="plan", scenario_id=scenario.id)
            seen, cursor = seen + [job.id for job in page.items], page.next_cursor
    assert (seen, cursor) == (made[::2][::-1], None)


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    ("filters", "index"),
    [
        ({"status": "failed"}, "ix_jobs_by_status "),
        ({"kind": "assessment"}, "ix_jobs_by_kind"),
        ({"status": "failed", "kind": "plan"}, "ix_jobs_by_status_and_kind"),
        ({"status": "succeeded", "kind": "plan", "scenario_id": "s"}, "ix_jobs_by_scenario"),
        ({"status": "succeeded", "schedule_id": "s"}, "ix_jobs_by_schedule"),
    ],
)
def test_a_filtered_list_walks_the_narrowest_index_and_sorts_nothing(database, filters, index):
    sent = []
    with database.read() as connection:
        event.listen(connection, "before_cursor_execute", lambda *call: sent.append(call[2:4]))
        list_jobs(connection, limit=50, cursor="f", **filters)
        statement, parameters = sent[0]
        (step,) = connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {statement}", parameters)
    assert index in step.detail


def test_the_latest_plan_is_never_an_unfinished_job_or_one_of_another_kind(database):
    scenario = store_scenario(database)
    complete(database, queue_job(database, scenario))
    feasible = complete(database, queue_job(database, scenario))
    latest = complete(database, queue_job(database, scenario), feasible=False)
    complete(database, queue_job(database, scenario, "comparison"))
    complete(database, queue_job(database))
    queue_job(database, scenario)
    with database.read() as connection:
        assert latest_plan_job(connection, scenario.id).id == feasible.id
        assert latest_plan_job(connection, scenario.id, only_feasible=False).id == latest.id


def test_a_queued_job_is_cancelled_once_and_never_claimed(database):
    job = queue_job(database)

    def cancel():
        with database.write() as connection:
            return cancel_job(connection, job.id).status

    assert set(at_once(cancel)) == {"cancelled"}
    assert endings(database) == 1
    assert claim(database, job) is None


def test_a_moment_with_an_offset_comes_back_as_the_same_instant(database):
    job = queue_job(database, as_of=datetime(2027, 3, 5, 9, tzinfo=timezone(timedelta(hours=9))))
    assert reread(database, job.id).as_of == datetime(2027, 3, 5, tzinfo=UTC)
