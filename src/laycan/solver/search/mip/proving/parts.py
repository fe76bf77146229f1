"""A part of a run, for a heuristic that works before or after a proof."""

from collections.abc import Iterator
from contextlib import contextmanager

from laycan.solver.run import Run


class PartOf(Run):
    """It has limits of its own, and is cancelled with the whole run. Compilation stops both clocks."""

    def __init__(self, whole: Run, time_limit: float | None = None, iterations: int | None = None) -> None:
        super().__init__(time_limit, iterations, whole.seed, whole.threads, whole.cancelled)
        self._whole, self.improved, self.bounded = whole, whole.improved, whole.bounded

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        with self._whole.off_the_clock(), super().off_the_clock():
            yield
