"""Keeps worker processes running, and takes back the job of one that dies."""

import subprocess
import threading
import time

import structlog

from laycan.app.settings import Settings
from laycan.app.store.columns import new_id
from laycan.app.store.database import Database
from laycan.app.store.leases import running_jobs
from laycan.app.store.pieces import leave_pieces_to_their_jobs
from laycan.app.store.workers import forget_worker, live_workers
from laycan.worker.children import cause_of_death, let_go, start_child
from laycan.worker.loops import surviving
from laycan.worker.sweeper import recover

_TICK_SECONDS = 0.1
_STOP_SECONDS = 5
_SHORTEST_LIFE_SECONDS = 1
# A worker that has sent no heartbeat at this many checks, half a lease apart, is frozen.
_SILENT_CHECKS = 8
_CHECKS_TO_START = 60

log = structlog.get_logger()


def supervise(database: Database, settings: Settings, stopping: threading.Event) -> None:
    """Keep one worker alive until `stopping` is set."""
    while not stopping.is_set():
        worker_id, started = new_id(), time.monotonic()
        with surviving():
            child = start_child("laycan.worker.process", worker_id)
            _watch(child, worker_id, database, settings, stopping)
            _clear_up(worker_id, _stop(child), database, settings)
        stopping.wait(_SHORTEST_LIFE_SECONDS - (time.monotonic() - started))


def _watch(
    child: subprocess.Popen[bytes],
    worker_id: str,
    database: Database,
    settings: Settings,
    stopping: threading.Event,
) -> None:
    """Return when the child is dead or no longer wanted. One that is frozen is killed."""
    silent_checks, checked_at = -_CHECKS_TO_START, time.monotonic()
    while child.poll() is None and not stopping.wait(_TICK_SECONDS):
        if time.monotonic() - checked_at >= settings.lease_seconds / 2:
            silent_checks = silent_checks + 1 if _is_silent(worker_id, database) else 0
            checked_at = time.monotonic()
        if silent_checks >= _SILENT_CHECKS:
            log.error("worker_frozen", worker_id=worker_id)
            child.kill()


def _is_silent(worker_id: str, database: Database) -> bool:
    with surviving(), database.read() as connection:
        return worker_id not in {worker.id for worker in live_workers(connection)}
    # With the database away, no worker can be heard.
    return False


def _stop(child: subprocess.Popen[bytes]) -> int:
    let_go(child)
    try:
        return child.wait(_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        child.kill()
        return child.wait()


def _clear_up(worker_id: str, status: int, database: Database, settings: Settings) -> None:
    if status != 0:
        log.error("worker_died", worker_id=worker_id, cause=cause_of_death(status))
    with database.write() as connection:
        forget_worker(connection, worker_id)
        leave_pieces_to_their_jobs(connection, worker_id)
        orphans = [job for job in running_jobs(connection) if job.worker_id == worker_id]
    for job in orphans:
        recover(database, settings, job, cause_of_death(status))
