"""Tells Celery workers that a job waits. The message is only its id, and losing one loses nothing."""

import time
from typing import Any

import structlog

from laycan.app.addresses import BrokerAddress
from laycan.app.settings import Settings

TASK_NAME = "laycan.run_job"
QUEUE_NAME = "laycan"
_TIMEOUT_SECONDS = 0.5
_REST_AFTER_FAILURE_SECONDS = 2

log = structlog.get_logger()


def celery_app(address: BrokerAddress, socket_seconds: float) -> Any:
    """No result backend: results are in the database. The address may lengthen `socket_seconds`."""
    from celery import Celery

    options: dict[str, Any] = {"socket_keepalive": True} | address.transport_options
    for timeout in ("socket_timeout", "socket_connect_timeout"):
        options[timeout] = max(options.get(timeout, 0), socket_seconds)
    app = Celery("laycan", set_as_current=False)
    app.conf.update(
        broker_url=address.url,
        broker_transport_options=options,
        task_default_queue=QUEUE_NAME,
        task_ignore_result=True,
        accept_content=["json"],
    )
    return app


class Broker:
    """Never raises, and soon gives up. With no broker set, there is nothing to tell."""

    def __init__(self, settings: Settings) -> None:
        address = settings.broker_address
        self._url = address.url if address else None
        self._app = celery_app(address, _TIMEOUT_SECONDS) if address else None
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
            log.warning("broker_unavailable", job_id=job_id, cause=_cause(error))
            return False
        return True

    def waiting_messages(self) -> int | None:
        """None if the broker does not answer."""
        try:
            return self._count_messages()
        except Exception:
            return None

    def fault(self) -> str | None:
        """Why the broker cannot be used, in words that hold no secret."""
        try:
            self._count_messages()
        except Exception as error:
            return _cause(error)
        return None

    def _count_messages(self) -> int:
        if self._app is None:
            return 0
        with self._connection() as connection:
            return int(connection.default_channel.queue_declare(QUEUE_NAME).message_count)

    def _connection(self) -> Any:
        assert self._app is not None
        # Named here, or a CELERY_BROKER_URL meant for another program would win.
        return self._app.connection_for_write(self._url, transport_options={"max_retries": 0})


def _cause(error: Exception) -> str:
    """kombu wraps every error of Redis's in one class of its own, so only the text tells them apart."""
    text = str(error).lower()
    if "certificate" in text:
        return "the broker's certificate is not trusted; name its authority in ssl_ca_certs"
    if "password" in text or "authenticat" in text:
        return "the broker refuses the password in LAYCAN_BROKER_URL"
    return "the broker is not answering"
