"""What the services work with. The event loop only waits: queries run in threads, documents in processes."""

import math
import time
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakValueDictionary

import anyio
import anyio.to_thread
import structlog
from sqlalchemy import Connection

from laycan.app.broker import Broker
from laycan.app.documents.pool import DocumentPool
from laycan.app.errors import ApiError, ErrorCode
from laycan.app.settings import Settings
from laycan.app.store.database import UNAVAILABLE, Database
from laycan.app.store.writability import DISK_FULL, disk_is_full, try_writing, why_unwritable

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
Query = Callable[Concatenate[Connection, Arguments], Answer]

_READ_SECONDS = 8
_WRITE_SECONDS = 30
# A job is safe once it is committed, so its caller need not wait long for the broker.
_PUBLISH_SECONDS = 0.8
# For so long after a write has worked, the readiness check makes none of its own.
_WRITE_FRESH_SECONDS = 1

log = structlog.get_logger(__name__)


class Backend:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(settings.database_address)
        self.broker = Broker(settings)
        self.documents = DocumentPool(settings.max_document_seconds)
        # Apart, so that writers who wait for a lock cannot take every connection from the polls.
        self._readers = anyio.CapacityLimiter(8)
        self._writers = anyio.CapacityLimiter(1 if self.database.is_sqlite else 6)
        self._edit_locks: WeakValueDictionary[str, anyio.Lock] = WeakValueDictionary()
        self._written_at = -math.inf
        self._was_unwritable = False

    async def read(
        self, query: Query[Arguments, Answer], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Answer:
        def run() -> Answer:
            with self.database.read() as connection:
                return query(connection, *args, **kwargs)

        with anyio.move_on_after(_READ_SECONDS):
            return await anyio.to_thread.run_sync(run, abandon_on_cancel=True, limiter=self._readers)
        raise _too_slow()

    async def write(
        self, change: Query[Arguments, Answer], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Answer:
        """One transaction. Only the wait for a turn is cut short, so a refusal means that nothing changed."""

        def run() -> Answer:
            try:
                with self.database.write() as connection:
                    answer = change(connection, *args, **kwargs)
            except UNAVAILABLE as error:
                self._was_unwritable |= why_unwritable(error) is not None
                raise
            self._written_at = time.monotonic()
            return answer

        with anyio.move_on_after(_WRITE_SECONDS):
            return await anyio.to_thread.run_sync(run, limiter=self._writers)
        raise _too_slow()

    async def require_writable(self) -> None:
        """Raises what storing a job would."""
        if await self.read(disk_is_full):
            raise ApiError(ErrorCode.UNAVAILABLE, DISK_FULL)
        if self._was_unwritable or time.monotonic() - self._written_at > _WRITE_FRESH_SECONDS:
            await self.write(try_writing, needing_room=self._was_unwritable)
            self._was_unwritable = False

    async def publish(self, job_id: str) -> None:
        log.info("job_queued", job_id=job_id)
        with anyio.move_on_after(_PUBLISH_SECONDS):
            await anyio.to_thread.run_sync(self.broker.publish, job_id, abandon_on_cancel=True)

    def edit_lock(self, scenario_id: str) -> anyio.Lock:
        return self._edit_locks.setdefault(scenario_id, anyio.Lock())


def _too_slow() -> ApiError:
    return ApiError(ErrorCode.UNAVAILABLE, "the database is not answering in time; try again shortly")
