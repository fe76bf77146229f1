"""Answers status polls in batches, so that the busier it gets, the less each one costs."""

import asyncio

from sqlalchemy import Connection

from laycan.app.errors import found
from laycan.app.services.backend import Backend
from laycan.app.services.jobs import describe_job
from laycan.app.store.jobs import get_job


class Polls:
    """Polls that come during a read share the next one. None is answered by a read older than itself."""

    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._turn = asyncio.Lock()
        self._wanted: set[str] = set()
        self._next_read: asyncio.Task[dict[str, str]] | None = None

    async def job_text(self, job_id: str) -> str:
        self._wanted.add(job_id)
        self._next_read = self._next_read or asyncio.create_task(self._read_in_turn())
        texts = await asyncio.shield(self._next_read)
        return found(texts.get(job_id), "job", job_id)

    async def _read_in_turn(self) -> dict[str, str]:
        async with self._turn:
            job_ids, self._wanted, self._next_read = self._wanted, set(), None
            return await self._backend.read(_job_texts, job_ids)


def _job_texts(connection: Connection, job_ids: set[str]) -> dict[str, str]:
    jobs = (get_job(connection, job_id) for job_id in job_ids)
    return {job.id: describe_job(connection, job).model_dump_json() for job in jobs if job}
