"""A job's search, on a thread of its own so that nothing it does can hold up the lease or a cancel."""

import contextvars
import math
import threading
import time
from collections.abc import Callable
from typing import TypeVar

import structlog

from laycan.solver.errors import InvalidInputError, UnsupportedError
from laycan.solver.questions.observer import Observer

Result = TypeVar("Result")

log = structlog.get_logger()


class Search(Observer[Result]):
    """Starts at once. `best`, `progress` and, once `finished` is set, `error` may be read from any thread."""

    def __init__(
        self, solve: Callable[[Observer[Result]], Result], longest_seconds: float, resumed_at: float = 0
    ) -> None:
        self.best: Result | None = None
        self.progress = resumed_at
        self.has_compiled = False
        self.error: dict[str, str] | None = None
        self.finished = threading.Event()
        self._resumed_at = resumed_at
        self._longest_seconds = longest_seconds
        self._deadline = time.monotonic() + longest_seconds
        self._searching = False
        self._told_to_stop = False
        with_log_context = contextvars.copy_context().run
        threading.Thread(target=with_log_context, args=(self._run, solve), name="search", daemon=True).start()

    def stop(self) -> None:
        self._told_to_stop = True

    def should_stop(self) -> bool:
        return self._told_to_stop or time.monotonic() > self._deadline

    def on_compiling(self) -> None:
        self.has_compiled = True
        if not self._searching:
            self._deadline = math.inf
        log.info("job_compiling")

    def on_progress(self, share: float) -> None:
        if not self._searching:
            self._searching = True
            self._deadline = time.monotonic() + self._longest_seconds
            log.info("job_searching")
        if not self._told_to_stop:
            resumed_at = self._resumed_at
            self.progress = max(self.progress, resumed_at + (1 - resumed_at) * min(share, 1))

    def on_result(self, result: Result) -> None:
        self.best = result

    def _run(self, solve: Callable[[Observer[Result]], Result]) -> None:
        try:
            self.best = solve(self)
        except InvalidInputError as error:
            code = "unsupported" if isinstance(error, UnsupportedError) else "invalid_input"
            self.error = {"code": code, "message": str(error)}
        except Exception as error:
            log.exception("job_raised")
            message = f"the solver raised {type(error).__name__}; the worker's log has the details"
            self.error = {"code": "internal_error", "message": message}
        finally:
            self.finished.set()
