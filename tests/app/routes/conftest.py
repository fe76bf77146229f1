from contextlib import ExitStack

import pytest
from anyio.from_thread import start_blocking_portal

from laycan.app.store.tables import metadata
from tests.support.api import open_api


@pytest.fixture(scope="package")
def portal():
    with start_blocking_portal() as portal:
        yield portal


@pytest.fixture
def api_with(portal, tmp_path):
    """Opens the service with some settings. Those opened by one test share a database."""
    with ExitStack() as stack:
        yield lambda **settings: stack.enter_context(open_api(portal, tmp_path, **settings))


@pytest.fixture(scope="package")
def shared_api(portal, tmp_path_factory):
    with open_api(portal, tmp_path_factory.mktemp("api")) as api:
        yield api


@pytest.fixture
def api(shared_api):
    """With an empty database. A test that makes keys or counts requests opens its own, with `api_with`."""
    with shared_api.database.write() as connection:
        for table in reversed(metadata.sorted_tables):
            connection.execute(table.delete())
    return shared_api
