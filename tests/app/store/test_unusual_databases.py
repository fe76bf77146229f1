"""PostgreSQL as companies have it: in their own locale, behind a pool, or one of several."""

from contextlib import closing, contextmanager

import pytest
from sqlalchemy import update

from laycan.app.access import create_key
from laycan.app.settings import Settings
from laycan.app.store.database import UNAVAILABLE, Database
from laycan.app.store.jobs import get_job, latest_plan_job, list_jobs, unfinished_run
from laycan.app.store.keys import list_keys
from laycan.app.store.migrating import migrate
from laycan.app.store.scenarios import get_document, get_scenario
from laycan.app.store.tables import jobs
from laycan.app.store.writability import why_unwritable
from tests.support.proxies import pgbouncer
from tests.support.servers import free_port
from tests.support.stored import ONE_CARGO, at_once, complete, queue_job, reread, restore, store_scenario

NORWEGIAN = "LOCALE_PROVIDER icu ICU_LOCALE 'nb-NO'"


@contextmanager
def opened(url):
    with closing(Database(Settings(database_url=url).database_address)) as database:
        migrate(database)
        yield database


@pytest.mark.parametrize("from_first_release", [False, True])
def test_ids_are_ordered_by_age_where_aa_is_the_last_letter(postgres, monkeypatch, from_first_release):
    url = postgres.new_database(NORWEGIAN)
    if from_first_release:
        restore("0001", Settings(database_url=url))
    ids = ["ffaa" + "0" * 28, "ffab" + "0" * 28, "ffac" + "0" * 28]
    monkeypatch.setattr("laycan.app.store.jobs.new_id", iter(ids).__next__)
    with opened(url) as database:
        scenario = store_scenario(database)
        runs = [queue_job(database, scenario, schedule_id="nightly") for _ in ids]
        for job in runs[:2]:
            complete(database, job)
        with database.read() as connection:
            assert connection.exec_driver_sql("SELECT 'aa' > 'ab'").scalar()
            assert latest_plan_job(connection, scenario.id).id == ids[1]
            assert unfinished_run(connection, "nightly").id == ids[2]
            assert [job.id for job in list_jobs(connection, limit=1, cursor=ids[1]).items] == ids[:1]


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_text_in_any_script_survives_a_database_that_is_not_utf8(postgres, encoding):
    name = "Gdańsk → 青島 🚢 Ø \\u0041"
    with opened(postgres.new_database(f"ENCODING '{encoding}'")) as database:
        scenario = store_scenario(database, ONE_CARGO | {"name": name})
        job = queue_job(database, scenario, what_if=[{"cargo": name}])
        create_key(database, name, "read")
        with database.write() as connection:
            connection.execute(update(jobs).values(error={"message": name}))
            assert get_scenario(connection, scenario.id).name == list_keys(connection)[0].name == name
            assert "青島" in get_document(connection, scenario.id, 1)
            assert get_job(connection, job.id).error == {"message": name}
            assert get_job(connection, name) is None


def test_what_the_first_release_stored_in_latin1_is_read_as_it_was(postgres):
    url = postgres.new_database("ENCODING 'LATIN1'")
    restore("0001", Settings(database_url=url + "?client_encoding=utf8"))
    with opened(url) as database, database.read() as connection:
        job = list_jobs(connection, limit=1).items[0]
        assert get_scenario(connection, job.scenario_id).name == "Skagerrak Ø"


def test_a_pool_in_transaction_mode_and_a_german_date_style_change_nothing(postgres):
    direct = postgres.new_database(DateStyle="German, DMY", TimeZone="Asia/Kolkata")
    with pgbouncer(postgres, direct) as pooled, opened(pooled) as through_pool, opened(direct) as database:

        def work():
            return [complete(through_pool, queue_job(through_pool)) for _ in range(8)]

        finished = [job for each in at_once(work) for job in each]
        assert [job.status for job in finished] == ["succeeded"] * 48
        assert reread(database, finished[0].id) == finished[0]


def test_of_a_list_of_hosts_the_one_that_answers_is_used(postgres):
    url = postgres.new_database().replace("@", f"@127.0.0.1:{free_port()},")
    with opened(url) as database:
        assert queue_job(database).status == "queued"


def test_a_database_that_only_reads_is_told_from_one_that_is_away(postgres):
    url = postgres.new_database(default_transaction_read_only="on")
    with pytest.raises(UNAVAILABLE) as raised, opened(url):
        pass
    assert "read-only" in why_unwritable(raised.value)
