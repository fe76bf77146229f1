"""How the service is doing."""

from typing import Literal

from laycan.app.schemas.common import Answer
from laycan.app.store.keys import KeyScope


class Health(Answer):
    status: Literal["ok"] = "ok"


class Readiness(Health):
    """Jobs are accepted with no worker alive, but wait until there is one."""

    workers_alive: int


class Status(Answer):
    """`scope` is what the caller may do."""

    version: str
    keys_required: bool
    scope: KeyScope
    workers_alive: int
    jobs_queued: int
    jobs_running: int
