from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from laycan.app.store.migrating import migrate
from laycan.app.store.tables import metadata
from tests.support.services import Service
from tests.support.stored import queue_job


def test_the_migrations_build_the_schema_that_the_code_uses(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_migrating_again_keeps_the_data(database):
    job = queue_job(database)
    migrate(database)
    with database.read() as connection:
        assert connection.exec_driver_sql("SELECT id FROM jobs").scalars().all() == [job.id]


def service_on(settings):
    url = {"database_url": settings.database_url.get_secret_value()} if settings.database_url else {}
    return Service(settings.data_dir, data_dir=settings.data_dir, **url)


def test_processes_that_migrate_at_once_all_succeed(settings):
    with service_on(settings) as service:
        commands = [service.start("migrate") for _ in range(3)]
        assert [command.wait(120) for command in commands] == [0, 0, 0], service.log
        assert queue_job(service.database).status == "queued"


def test_a_database_from_a_later_release_is_refused_and_left_alone(database, settings):
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with service_on(settings) as service:
        assert service.start("migrate").wait(120) == 2
        assert "revision 9999" in service.log
        assert "Traceback" not in service.log
