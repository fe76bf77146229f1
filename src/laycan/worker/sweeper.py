"""Finds the jobs that a fault left behind. Any number of sweepers may run at once."""

import time
from datetime import datetime, timedelta

import structlog

from laycan.app.broker import Broker
from laycan.app.settings import Settings
from laycan.app.store.database import UNAVAILABLE, Database, now
from laycan.app.store.jobs import JobRecord, count_jobs, delete_jobs
from laycan.app.store.leases import recover_job, running_jobs
from laycan.app.store.sweeping import expired_jobs, mark_announced, unannounced_jobs

# A live worker ends a cancelled job well within this.
_CANCEL_PATIENCE = timedelta(seconds=1.4)
# Time for a message to be published and taken.
_MESSAGE_PATIENCE = timedelta(seconds=2)
# No lease can be renewed during an outage, so workers get this long afterwards.
_SECONDS_TO_RENEW = 2

log = structlog.get_logger()


def recover(database: Database, settings: Settings, job: JobRecord, cause: str) -> None:
    with database.write() as connection:
        status = recover_job(connection, job, cause, settings.max_attempts)
    if status is not None:
        log.warning("job_recovered", job_id=job.id, attempt=job.attempts, status=status, cause=cause)


class Sweeper:
    def __init__(self, database: Database, settings: Settings, broker: Broker) -> None:
        self._database = database
        self._settings = settings
        self._broker = broker
        self._patient_until = -float("inf")
        self._swept_at: datetime | None = None

    def recover_lost_jobs(self) -> None:
        """Those whose lease ran out, and cancelled ones whose worker does not answer."""
        try:
            with self._database.read() as connection:
                moment, running = now(connection), running_jobs(connection)
        except UNAVAILABLE:
            self._patient_until, self._swept_at = time.monotonic() + _SECONDS_TO_RENEW, None
            raise
        self._allow_for_sleep(moment)
        if time.monotonic() < self._patient_until:
            return
        for job in running:
            expired = job.lease_ends_at is not None and job.lease_ends_at < moment
            unheard = (
                job.cancel_requested_at is not None and job.cancel_requested_at < moment - _CANCEL_PATIENCE
            )
            if expired or unheard:
                recover(self._database, self._settings, job, "stopped answering")

    def _allow_for_sleep(self, moment: datetime) -> None:
        """If the clock has leapt since the last sweep, we slept, and so may the workers have."""
        lease_seconds = self._settings.lease_seconds
        if self._swept_at and (moment - self._swept_at).total_seconds() > max(1, lease_seconds / 2):
            self._patient_until = time.monotonic() + max(_SECONDS_TO_RENEW, lease_seconds)
        self._swept_at = moment

    def announce_queued_jobs(self) -> None:
        """Publish requeued jobs; and waiting ones too, if the broker has fewer messages than we have jobs.

        A long queue is thus not published over and over, and a flushed one is refilled in seconds.
        """
        with self._database.read() as connection:
            due = unannounced_jobs(connection)
            waiting = unannounced_jobs(connection, or_older_than=_MESSAGE_PATIENCE)
        if waiting and self._messages_are_missing():
            due = waiting
        for job_id in due:
            if not self._broker.publish(job_id):
                return
            with self._database.write() as connection:
                mark_announced(connection, job_id)
            log.info("job_announced", job_id=job_id)

    def _messages_are_missing(self) -> bool:
        messages = self._broker.waiting_messages()
        with self._database.read() as connection:
            return messages is not None and messages < count_jobs(connection, "queued")

    def purge_old_jobs(self) -> None:
        days = self._settings.retention_days
        after: str | None = ""
        while days is not None and after is not None:
            with self._database.read() as connection:
                expired, after = expired_jobs(connection, timedelta(days=days), after)
            if expired:
                with self._database.write() as connection:
                    log.info("jobs_purged", jobs=delete_jobs(connection, expired))
