"""How a worker learns of work: of jobs from the database or from Celery, and of the rest by asking."""

import os
from datetime import timedelta

from laycan.app.addresses import BrokerAddress
from laycan.app.broker import QUEUE_NAME, TASK_NAME, celery_app
from laycan.app.store.database import Database
from laycan.app.store.leases import oldest_queued_job
from laycan.app.store.trials import waiting_trial
from laycan.worker.loops import repeat, surviving
from laycan.worker.runner import Runner

_POLL_SECONDS = 0.04
_SIDE_POLL_SECONDS = 0.1
# Time for a free worker to take a trial first.
_TRIAL_PATIENCE = timedelta(seconds=0.1)
# Longer than the second for which kombu's BRPOP blocks.
_BROKER_TIMEOUT_SECONDS = 5


def poll_database(database: Database, runner: Runner) -> None:
    def run_queued_jobs() -> None:
        while not runner.stopping.is_set():
            with database.read() as connection:
                job_id = oldest_queued_job(connection)
            if job_id is None:
                return
            runner.run_job(job_id)

    repeat(run_queued_jobs, _POLL_SECONDS, runner.stopping)


def poll_for_pieces(runner: Runner) -> None:
    """No message is sent for a piece, so none can be lost, or wait in front of a job."""

    def help_while_free() -> None:
        while runner.help_with_a_piece():
            pass

    repeat(help_while_free, _SIDE_POLL_SECONDS, runner.stopping)


def poll_for_trials(database: Database, main: Runner, beside: Runner) -> None:
    """Someone is waiting for a trial, so it runs beside a long job and not behind it."""

    def run_a_trial() -> None:
        if main.lease.locked():
            with database.read() as connection:
                job_id = waiting_trial(connection, _TRIAL_PATIENCE)
            if job_id is not None:
                beside.run_job(job_id)

    repeat(run_a_trial, _SIDE_POLL_SECONDS, main.stopping)


def consume_from_broker(address: BrokerAddress, runner: Runner, worker_id: str) -> None:
    """The solo pool runs a task in the loop that fetches messages, so none is parked behind a long job."""
    # Celery lets these outrank its configuration, and they can only be meant for another program.
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[name]
    app = celery_app(address, _BROKER_TIMEOUT_SECONDS)
    app.conf.update(
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        worker_enable_remote_control=False,
        worker_prefetch_multiplier=1,
    )

    def run_job(job_id: str) -> None:
        # A job that could not be claimed is still queued, and the sweeper announces it again.
        with surviving():
            runner.run_job(job_id)

    app.task(run_job, name=TASK_NAME, shared=False)
    app.set_default()
    app.WorkController(
        hostname=worker_id,
        pool_cls="solo",
        concurrency=1,
        queues=[QUEUE_NAME],
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()
