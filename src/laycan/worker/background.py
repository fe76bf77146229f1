"""What `serve`, `worker` and `scheduler` each keep going on threads."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from laycan.app.broker import Broker
from laycan.app.settings import Settings
from laycan.app.store.database import Database
from laycan.worker.loops import in_background, repeat
from laycan.worker.scheduler import start_due_runs
from laycan.worker.supervisor import supervise
from laycan.worker.sweeper import Sweeper

_SWEEP_SECONDS = 0.4
_SCHEDULE_SECONDS = 1
_PURGE_SECONDS = 60
_STOP_SECONDS = 8


@contextmanager
def running_in_background(
    database: Database, settings: Settings, stopping: threading.Event, *, workers: int, schedules: bool
) -> Iterator[None]:
    """The sweeper always runs, so that recovery needs no one process to be alive."""
    supervisors = [in_background(supervise, database, settings, stopping) for _ in range(workers)]
    broker = Broker(settings)
    sweeper = Sweeper(database, settings, broker)
    tasks: list[tuple[Callable[[], object], float]] = [
        (sweeper.recover_lost_jobs, _SWEEP_SECONDS),
        (sweeper.purge_old_jobs, _PURGE_SECONDS),
    ]
    if settings.broker_url is not None:
        tasks.append((sweeper.announce_queued_jobs, _SWEEP_SECONDS))
    if schedules:
        tasks.append((lambda: start_due_runs(database, broker), _SCHEDULE_SECONDS))
    threads = [in_background(repeat, task, seconds, stopping) for task, seconds in tasks]
    try:
        yield
    finally:
        stopping.set()
        deadline = time.monotonic() + _STOP_SECONDS
        for thread in supervisors + threads:
            thread.join(max(0, deadline - time.monotonic()))
