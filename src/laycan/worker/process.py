"""A worker process, as the supervisor starts it: `python -m laycan.worker.process WORKER_ID`."""

import os
import socket
import sys
import threading
import time
from typing import NoReturn

import structlog

from laycan.app.logs import configure_logging
from laycan.app.settings import Settings, load_settings
from laycan.app.store.database import Database
from laycan.app.store.workers import WorkerRecord, report_alive
from laycan.worker.intake import consume_from_broker, poll_database, poll_for_pieces, poll_for_trials
from laycan.worker.loops import (
    in_background,
    repeat,
    stop_on_signals,
    surviving,
    wait_for,
    when_parent_lets_go,
)
from laycan.worker.runner import Runner
from laycan.worker.warming import warm_up

_HAND_BACK_SECONDS = 3

log = structlog.get_logger()


def work(settings: Settings, worker_id: str) -> NoReturn:
    database = Database(settings.database_address)
    runner = Runner(database, settings, worker_id)
    trial_runner = Runner(database, settings, worker_id, runner.stopping)
    warm = threading.Event()

    def take_jobs() -> None:
        try:
            with surviving():
                if settings.broker_address is None:
                    poll_database(database, runner)
                else:
                    consume_from_broker(settings.broker_address, runner, worker_id)
        finally:
            runner.stopping.set()

    def report() -> None:
        record = WorkerRecord(worker_id, socket.gethostname(), os.getpid(), warm.is_set())
        with database.write() as connection:
            report_alive(connection, record, settings.lease_seconds)

    stop_on_signals(runner.stopping)
    when_parent_lets_go(runner.stopping.set)
    in_background(take_jobs)
    in_background(poll_for_pieces, runner)
    in_background(poll_for_trials, database, runner, trial_runner)
    in_background(repeat, report, settings.lease_seconds / 5, runner.stopping)
    if settings.warm_up:
        in_background(warm_up, runner.solver, warm)
    log.info("worker_started", worker_id=worker_id)

    wait_for(runner.stopping)
    deadline = time.monotonic() + _HAND_BACK_SECONDS
    for each in (runner, trial_runner):
        each.lease.acquire(timeout=max(0, deadline - time.monotonic()))
    log.info("worker_stopped", worker_id=worker_id)
    # Compilation cannot be interrupted, and the interpreter is not safely torn down around it.
    os._exit(0)


if __name__ == "__main__":
    configured = load_settings()
    configure_logging(configured)
    work(configured, sys.argv[1])
