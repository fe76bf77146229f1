"""The two ways a worker learns of a job: by asking the database, or from Celery."""

import os

from laycan.app.broker import QUEUE_NAME, TASK_NAME, celery_app
from laycan.app.store.database import Database
from laycan.app.store.leases import oldest_queued_job
from laycan.worker.loops import repeat, surviving
from laycan.worker.runner import Runner

_POLL_SECONDS = 0.04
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


def consume_from_broker(broker_url: str, runner: Runner, worker_id: str) -> None:
    """The solo pool runs a task in the loop that fetches messages, so none is parked behind a long job."""
    # Celery lets these outrank its configuration, and they can only be meant for another program.
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[name]
    app = celery_app(broker_url, _BROKER_TIMEOUT_SECONDS)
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
