"""The one job function, which the built-in worker and Celery both call."""

import threading

import structlog

from laycan.app.settings import Settings
from laycan.app.store.database import Database
from laycan.app.store.jobs import JobRecord
from laycan.app.store.leases import claim_job
from laycan.worker.attempt import Attempt
from laycan.worker.search import Search
from laycan.worker.solving import Inputs, read_inputs

_STOPPING_SECONDS = 20
_COMPILING_SECONDS = 600

log = structlog.get_logger()


class Runner:
    """Runs one job at a time. Set `stopping` to have the job in hand given back."""

    def __init__(self, database: Database, settings: Settings, worker_id: str) -> None:
        self.stopping = threading.Event()
        # Held while the solver is in use, by a job or by a warm-up.
        self.solver = threading.Lock()
        # Held while a job is claimed.
        self.lease = threading.Lock()
        self._database = database
        self._settings = settings
        self._worker_id = worker_id

    def run_job(self, job_id: str) -> None:
        """Does nothing unless the job is queued, so a message delivered twice is harmless."""
        with self.solver, structlog.contextvars.bound_contextvars(job_id=job_id, worker_id=self._worker_id):
            with self.lease:
                claimed = None if self.stopping.is_set() else self._claim(job_id)
                if claimed is None:
                    return
                job, inputs = claimed
                log.info("job_started", kind=job.kind, attempt=job.attempts, resumed=job.has_result)
                search = Search(job, inputs, self._settings.max_time_limit_seconds)
                try:
                    Attempt(self._database, self._settings, job, search, self.stopping).see_through()
                finally:
                    search.stop()
            # A search that was left compiling may finish that first: the next job will want the kernels.
            if not search.finished.wait(_COMPILING_SECONDS if search.has_compiled else _STOPPING_SECONDS):
                log.error("search_stuck")
                # A thread cannot be killed, so this process makes way for a new one.
                self.stopping.set()

    def _claim(self, job_id: str) -> tuple[JobRecord, Inputs] | None:
        with self._database.write() as connection:
            job = claim_job(connection, job_id, self._worker_id, self._settings.lease_seconds)
            return (job, read_inputs(connection, job)) if job else None
