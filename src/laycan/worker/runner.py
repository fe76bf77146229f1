"""The one job function, which the built-in worker and Celery both call."""

import threading
from functools import partial
from typing import Any

import structlog

from laycan.app.settings import Settings
from laycan.app.store.database import Database
from laycan.app.store.jobs import JobRecord, get_job
from laycan.app.store.leases import claim_job
from laycan.app.store.pieces import claim_free_piece, has_free_piece
from laycan.worker.attempt import Attempt
from laycan.worker.helping import see_piece_through
from laycan.worker.loops import surviving
from laycan.worker.search import Search
from laycan.worker.solving import Inputs, read_inputs, solve_job, solve_piece

_STOPPING_SECONDS = 20
_COMPILING_SECONDS = 600

log = structlog.get_logger()


class Runner:
    """Runs one job at a time. Set `stopping` to have the job in hand given back."""

    def __init__(
        self, database: Database, settings: Settings, worker_id: str, stopping: threading.Event | None = None
    ) -> None:
        self.stopping = stopping or threading.Event()
        # Held while the solver is in use, by a job or by a warm-up.
        self.solver = threading.Lock()
        # Held while a job, or a piece of one, is claimed.
        self.lease = threading.Lock()
        self._job_waits = threading.Event()
        self._database = database
        self._settings = settings
        self._worker_id = worker_id

    def run_job(self, job_id: str) -> None:
        """Does nothing unless the job is queued, so a message delivered twice is harmless."""
        self._job_waits.set()
        with self.solver, structlog.contextvars.bound_contextvars(job_id=job_id, worker_id=self._worker_id):
            self._job_waits.clear()
            with self.lease:
                claimed = None if self.stopping.is_set() else self._claim(job_id)
                if claimed is None:
                    return
                job, inputs = claimed
                log.info("job_started", kind=job.kind, attempt=job.attempts, resumed=job.has_result)
                solve = partial(solve_job, self._database, job, inputs)
                search = Search(solve, self._settings.max_time_limit_seconds, job.progress)
                try:
                    Attempt(self._database, self._settings, job, search, self.stopping).see_through()
                finally:
                    search.stop()
            self._wait_out(search)

    def help_with_a_piece(self) -> bool:
        """False if there was none, or this worker is busy. The piece is given up for any job that comes."""
        if self.solver.locked() or self._must_leave():
            return False
        with self._database.read() as connection:
            if not has_free_piece(connection) or not self.solver.acquire(blocking=False):
                return False
        try:
            return self._help()
        finally:
            self.solver.release()

    def _help(self) -> bool:
        lease_seconds = self._settings.lease_seconds
        with self.lease:
            with self._database.write() as connection:
                piece = claim_free_piece(connection, self._worker_id, lease_seconds)
                job = get_job(connection, piece.job_id) if piece else None
                if piece is None or job is None:
                    return False
                solve = partial(solve_piece, job, read_inputs(connection, job), piece.number)
            with structlog.contextvars.bound_contextvars(
                job_id=job.id, piece=piece.number, worker_id=self._worker_id
            ):
                log.info("piece_started")
                search = Search(solve, self._settings.max_time_limit_seconds)
                with surviving():
                    see_piece_through(self._database, piece, search, lease_seconds, self._must_leave)
                search.stop()
        self._wait_out(search)
        return True

    def _must_leave(self) -> bool:
        return self._job_waits.is_set() or self.stopping.is_set()

    def _wait_out(self, search: Search[Any]) -> None:
        # A search that was left compiling may finish that first: the next job will want the kernels.
        if not search.finished.wait(_COMPILING_SECONDS if search.has_compiled else _STOPPING_SECONDS):
            log.error("search_stuck")
            # A thread cannot be killed, so this process makes way for a new one.
            self.stopping.set()

    def _claim(self, job_id: str) -> tuple[JobRecord, Inputs] | None:
        with self._database.write() as connection:
            job = claim_job(connection, job_id, self._worker_id, self._settings.lease_seconds)
            return (job, read_inputs(connection, job)) if job else None
