from contextlib import ExitStack

import pytest
from anyio.from_thread import start_blocking_portal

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


@pytest.fixture
def api(api_with):
    return api_with()
