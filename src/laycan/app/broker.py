"""Tells Celery workers that a job waits. The message is only its id, and losing one loses nothing."""

import time
from typing import Any

import structlog

from laycan.app.settings import Settings

TASK_NAME = "laycan.run_job"
QUEUE_NAME = "laycan"
_TIMEOUT_SECONDS = 0.5
_REST_AFTER_FAILURE_SECONDS = 2

log = structlog.get_logger()


def celery_app(broker_url: str, socket_seconds: float) -> Any:
    """No result backend: results are in the database."""
    from celery import Celery

    app = Celery("laycan", set_as_current=False)
    app.conf.update(
        broker_url=broker_url,
        broker_transport_options={
            "socket_timeout": socket_seconds,
            "socket_connect_timeout": socket_seconds,
            "socket_keepalive": True,
        },
        task_default_queue=QUEUE_NAME,
        task_ignore_result=True,
        accept_content=["json"],
    )
    return app


class Broker:
    """Never raises, and gives up within a second. With no broker set, there is nothing to tell."""

    def __init__(self, settings: Settings) -> None:
        url = settings.broker_url
        self._url = url.get_secret_value() if url else None
        self._app = celery_app(self._url, _TIMEOUT_SECONDS) if self._url else None
        self._rests_until = 0.0

    def publish(self, job_id: str) -> bool:
        """Call after the commit. False if the message may be lost; the sweeper then sends another."""
        if self._app is None:
            return True
        if time.monotonic() < self._rests_until:
            return False
        try:
            with self._connection() as connection:
                self._app.send_task(
                    TASK_NAME, [job_id], connection=connection, retry=False, ignore_result=True
                )
        except Exception as error:
            self._rests_until = time.monotonic() + _REST_AFTER_FAILURE_SECONDS
            log.warning("broker_unavailable", job_id=job_id, error=type(error).__name__)
            return False
        return True

    def waiting_messages(self) -> int | None:
        """None if the broker does not answer."""
        if self._app is None:
            return 0
        try:
            with self._connection() as connection:
                return int(connection.default_channel.queue_declare(QUEUE_NAME).message_count)
        except Exception:
            return None

    def is_reachable(self) -> bool:
        return self.waiting_messages() is not None

    def _connection(self) -> Any:
        assert self._app is not None
        # Named here, or a CELERY_BROKER_URL meant for another program would win.
        return self._app.connection_for_write(self._url, transport_options={"max_retries": 0})
