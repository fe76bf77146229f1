"""Child processes for the work on documents, so that a large upload never stalls a status poll."""

import gc
import importlib
import os
import signal
import traceback
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from functools import cache, partial
from typing import ParamSpec, TypeVar

import anyio
import anyio.to_process
import structlog

from laycan.app.errors import ApiError, ErrorCode
from laycan.solver.errors import InvalidInputError

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_PROCESSES = 4
_PATIENCE_SECONDS = 0.25
# Below the API's own priority, which must go on answering polls.
_NICENESS = 5

log = structlog.get_logger(__name__)


class DocumentPool:
    """Processes start when they are needed, and end when the API does, however it ends."""

    def __init__(self, timeout_seconds: float) -> None:
        # anyio starts its children with `python -m`, which would run a signal.py in the working folder.
        os.environ["PYTHONSAFEPATH"] = "1"
        self._timeout_seconds = timeout_seconds
        self._first, self._spares = anyio.Semaphore(1), anyio.Semaphore(_PROCESSES - 1)
        # anyio's default is one process a core, which would let one upload hold up all others.
        self._limiter = anyio.CapacityLimiter(_PROCESSES)

    async def run(
        self, work: Callable[Arguments, Answer], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Answer:
        call = partial(_in_child, partial(work, *args, **kwargs))
        try:
            async with self._turn():
                with anyio.move_on_after(self._timeout_seconds):
                    return await anyio.to_process.run_sync(call, cancellable=True, limiter=self._limiter)
        except anyio.BrokenWorkerProcess as error:
            log.warning("document_process_lost", cause=repr(error.__cause__))
            detail = "the process that was reading the document ended; try again"
            raise ApiError(ErrorCode.UNAVAILABLE, detail) from error
        raise ApiError(
            ErrorCode.LIMIT_EXCEEDED,
            f"the document took more than {self._timeout_seconds:g} s to process; "
            "send a smaller one, or raise LAYCAN_MAX_DOCUMENT_SECONDS",
        )

    async def warm_up(self) -> None:
        """Start one process ahead of the first request."""
        await self.run(_load_validators)

    @asynccontextmanager
    async def _turn(self) -> AsyncIterator[None]:
        """Most work takes milliseconds and a new process a second, so a short wait beats starting one."""
        with anyio.move_on_after(_PATIENCE_SECONDS) as patience:
            await self._first.acquire()
        lane = self._spares if patience.cancelled_caught else self._first
        if patience.cancelled_caught:
            await self._spares.acquire()
        try:
            yield
        finally:
            lane.release()


def _load_validators() -> None:
    importlib.import_module("laycan.app.documents.submissions").build_validators()


def _in_child(work: Callable[[], Answer]) -> Answer:
    _yield_to_the_api()
    # A large scenario is a million objects without a cycle; collecting among them doubles the time.
    gc.disable()
    try:
        return work()
    except (ApiError, InvalidInputError):
        raise
    except Exception:
        # A traceback does not survive pickling, and some exceptions do not either.
        raise RuntimeError(traceback.format_exc()) from None
    finally:
        gc.enable()


@cache
def _yield_to_the_api() -> None:
    """Ctrl-C reaches the whole process group, but it is the API that decides when its children end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
