"""One attempt at a claimed job: keeps its lease, stores its best so far, and ends it."""

import threading
import time

import structlog

from laycan.app.documents.plans import to_stored
from laycan.app.settings import Settings
from laycan.app.store.database import UNAVAILABLE, Database
from laycan.app.store.jobs import JobRecord, get_job
from laycan.app.store.leases import StoredResult, finish_attempt, hand_back, renew_lease
from laycan.app.store.writability import why_unwritable
from laycan.worker.search import Search
from laycan.worker.solving import Result

_TICK_SECONDS = 0.1
_RESULT_SPACING_SECONDS = 0.3
# A search that is compiling cannot hear that it should stop. After this long the job ends without it.
_GRACE_SECONDS = 0.7

log = structlog.get_logger()


class Attempt:
    def __init__(
        self,
        database: Database,
        settings: Settings,
        job: JobRecord,
        search: Search[Result],
        stopping: threading.Event,
    ) -> None:
        self._database = database
        self._lease_seconds = settings.lease_seconds
        self._job = job
        self._search = search
        self._stopping = stopping
        self._stored: Result | None = None
        self._renewed_at = time.monotonic() - _RESULT_SPACING_SECONDS
        self._cut_short_at: float | None = None
        self._over = False

    def see_through(self) -> None:
        """Return when the job has ended, been handed back or passed to another. An outage is waited out."""
        while not self._over:
            self._search.finished.wait(_TICK_SECONDS)
            try:
                self._step()
            except UNAVAILABLE as error:
                log.warning("database_unavailable", error=why_unwritable(error) or type(error).__name__)
                self._over = self._stopping.wait(0.5)

    def _step(self) -> None:
        if self._search.finished.is_set() or self._grace_is_over():
            self._end()
        elif self._cut_short_at is None and (self._stopping.is_set() or self._is_unwanted()):
            self._cut_short_at = time.monotonic()
            self._search.stop()
        elif self._renewal_is_due():
            self._renew()

    def _grace_is_over(self) -> bool:
        return self._cut_short_at is not None and time.monotonic() - self._cut_short_at > _GRACE_SECONDS

    def _is_unwanted(self) -> bool:
        with self._database.read() as connection:
            job = get_job(connection, self._job.id)
        if job is None or job.cancel_requested:
            return True
        return job.status != "running" or job.attempts != self._job.attempts

    def _renewal_is_due(self) -> bool:
        has_news = self._search.best is not self._stored
        spacing = _RESULT_SPACING_SECONDS if has_news else min(1, self._lease_seconds / 5)
        return time.monotonic() - self._renewed_at >= spacing

    def _renew(self) -> None:
        best = self._search.best
        news = self._unless_stored(best)
        with self._database.write() as connection:
            renew_lease(connection, self._job, self._lease_seconds, self._search.progress, news)
        self._stored, self._renewed_at = best, time.monotonic()

    def _end(self) -> None:
        news = self._unless_stored(self._search.best)
        with self._database.write() as connection:
            job = renew_lease(connection, self._job, self._lease_seconds, self._search.progress, news)
            if job is None:
                status = None
            elif self._cut_short_at is not None:
                status = hand_back(connection, job)
            else:
                status = finish_attempt(connection, job, self._search.error)
        self._over = True
        if status is None:
            log.warning("job_lease_lost")
        elif status == "queued":
            log.info("job_handed_back")
        else:
            log.info("job_finished", status=status, error=self._search.error)

    def _unless_stored(self, best: Result | None) -> StoredResult | None:
        return None if best is None or best is self._stored else to_stored(best)
