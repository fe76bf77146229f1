"""Background work that outlives any one failure, and stops when its process is told to."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import structlog

from laycan.app.store.database import UNAVAILABLE
from laycan.app.store.writability import why_unwritable

_PAUSE_AFTER_FAILURE_SECONDS = 1
_SIGNAL_SECONDS = 0.2

log = structlog.get_logger()


@dataclass
class Outcome:
    failed: bool = True


@contextmanager
def surviving() -> Iterator[Outcome]:
    """Log what the block raises, and go on."""
    outcome = Outcome()
    try:
        yield outcome
        outcome.failed = False
    except UNAVAILABLE as error:
        log.warning("database_unavailable", error=why_unwritable(error) or type(error).__name__)
    except Exception:
        log.exception("background_task_failed")


def repeat(task: Callable[[], object], seconds: float, stopping: threading.Event) -> None:
    while not stopping.is_set():
        with surviving() as outcome:
            task()
        stopping.wait(max(seconds, _PAUSE_AFTER_FAILURE_SECONDS) if outcome.failed else seconds)


def in_background(task: Callable[..., object], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=task, args=arguments, daemon=True)
    thread.start()
    return thread


def stop_on_signals(stopping: threading.Event) -> None:
    # Ctrl-Break is how one Windows program asks another to stop.
    for number in (signal.SIGINT, getattr(signal, "SIGBREAK", signal.SIGTERM), signal.SIGTERM):
        # From another thread: the one that a handler interrupts may be holding the event's lock.
        signal.signal(number, lambda *_: in_background(stopping.set))


def wait_for(stopping: threading.Event) -> None:
    """For the main thread. On Windows a wait with no end would keep it from ever handling Ctrl-C."""
    while not stopping.wait(_SIGNAL_SECONDS):
        pass


def when_parent_lets_go(act: Callable[[], object]) -> None:
    """Our standard input is a pipe from the parent, which closes however the parent ends."""
    # On Windows, loading OpenBLAS looks at standard input, and would hang while a thread is reading it.
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        while os.read(pipe, 1):
            pass
        act()

    in_background(watch)
