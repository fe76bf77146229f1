import os

import pytest

from laycan.app.settings import Settings
from laycan.app.store.database import Database
from laycan.app.store.migrating import migrate
from tests.support.services import Service, private_postgres, private_redis


def pytest_configure():
    # OpenBLAS's threads spin for a while in each of the hundreds of processes that the tests start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def postgres():
    with private_postgres() as server:
        yield server


@pytest.fixture
def redis():
    with private_redis() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def settings(request, tmp_path):
    """For an empty database of each kind."""
    url = request.getfixturevalue("postgres").emptied_database() if request.param == "postgresql" else None
    return Settings(data_dir=tmp_path, database_url=url, broker_url=None)


@pytest.fixture
def empty_database(settings):
    database = Database(settings.database_address)
    yield database
    database.close()


@pytest.fixture
def database(empty_database):
    migrate(empty_database)
    return empty_database


@pytest.fixture
def built_in(tmp_path):
    """On SQLite, with nothing started yet."""
    with Service(tmp_path) as service:
        yield service


@pytest.fixture
def celery(tmp_path, postgres, redis):
    """On PostgreSQL and Redis, with nothing started yet."""
    with Service(tmp_path, database_url=postgres.emptied_database(), broker_url=redis.url) as service:
        yield service


@pytest.fixture(params=["built_in", "celery"])
def service(request):
    return request.getfixturevalue(request.param)
