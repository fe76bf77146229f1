"""What the code relies on in PostgreSQL, SQLite and Celery, where a default or a habit would mislead."""

import pytest
from sqlalchemy import delete, exc

from laycan.app.broker import QUEUE_NAME, Broker
from laycan.app.settings import Settings
from laycan.app.store import database as database_module
from laycan.app.store.database import UNAVAILABLE, lock
from laycan.app.store.jobs import cancel_job
from laycan.app.store.tables import scenario_versions
from tests.support.servers import private_redis
from tests.support.stored import queue_job, reread


def test_a_reader_neither_waits_for_a_write_nor_sees_it_early(database):
    job = queue_job(database)
    with database.write() as connection:
        cancel_job(connection, job.id)
        assert reread(database, job.id).status == "queued"
    assert reread(database, job.id).status == "cancelled"


def test_foreign_keys_are_enforced(database):
    queue_job(database)
    with pytest.raises(exc.IntegrityError), database.write() as connection:
        connection.execute(delete(scenario_versions))


def test_a_failed_change_of_schema_is_rolled_back(empty_database):
    def create_table(then):
        with empty_database.write() as connection:
            connection.exec_driver_sql("CREATE TABLE half_done (id INTEGER)")
            return connection.exec_driver_sql(then).scalar()

    with pytest.raises(exc.DBAPIError):
        create_table(then="NOT SQL")
    assert create_table(then="SELECT count(*) FROM half_done") == 0


@pytest.mark.parametrize("settings", ["postgresql"], indirect=True)
def test_a_client_frozen_in_a_write_loses_its_locks_and_may_try_again(database, monkeypatch):
    def freeze_holding_a_lock():
        with monkeypatch.context() as patch:
            statement = database_module._END_FROZEN_TRANSACTION.replace("10s", "300ms")
            patch.setattr(database_module, "_END_FROZEN_TRANSACTION", statement)
            with database.write() as frozen:
                patch.undo()
                lock(frozen, "row")
                with database.write() as other:
                    lock(other, "row")

    with pytest.raises(UNAVAILABLE):
        freeze_holding_a_lock()
    assert queue_job(database).status == "queued"


def test_another_programs_celery_settings_do_not_divert_our_messages(redis, monkeypatch):
    with private_redis() as theirs:
        monkeypatch.setenv("CELERY_BROKER_URL", theirs.url)
        assert Broker(Settings(broker_url=redis.url)).publish("job")
        assert (redis.client.llen(QUEUE_NAME), theirs.client.dbsize()) == (1, 0)
