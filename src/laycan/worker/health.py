"""Health checks for the processes that answer no HTTP. Each returns what is wrong, or None."""

import socket
from datetime import timedelta

from sqlalchemy import Connection

from laycan.app.broker import Broker
from laycan.app.settings import Settings
from laycan.app.store.database import now
from laycan.app.store.jobs import unfinished_run
from laycan.app.store.schedules import due_schedules
from laycan.app.store.workers import live_workers

_LATE = timedelta(minutes=1)


def worker_fault(connection: Connection, settings: Settings) -> str | None:
    if fault := Broker(settings).fault():
        return f"No job can reach a worker: {fault}."
    if any(worker.host == socket.gethostname() for worker in live_workers(connection)):
        return None
    return "No worker is alive on this host."


def scheduler_fault(connection: Connection) -> str | None:
    for schedule in due_schedules(connection, now(connection) - _LATE):
        if not unfinished_run(connection, schedule.id):
            return f"Schedule {schedule.id} is overdue."
    return None
