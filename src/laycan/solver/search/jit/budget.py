"""How much of a search is done, and when it is over."""

from collections.abc import Callable

from laycan.solver.run import Run


class Budget:
    """Counts iterations against the run's limits.

    With no limit, the search has converged once `patience` iterations have brought no notable gain.
    A budget that another thread uses needs `Threads.should_stop`.
    """

    def __init__(self, run: Run, patience: float, should_stop: Callable[[], bool] | None = None) -> None:
        self._run, self._patience, self._should_stop = run, patience, should_stop or run.should_stop
        self.unlimited = run.time_limit is None and run.iterations is None
        self.iterations = 0
        self._last_gain = 0
        self._began = run.elapsed
        self._kept_back = 0.0
        self.progress = 0.0

    def keep_back(self, seconds: float, most_share: float = 0.1) -> None:
        """Leave time for one more step after the search, up to a share of the limit."""
        self._kept_back += min(seconds, most_share * (self._run.time_limit or 0.0))

    @property
    def share(self) -> float:
        """From 0 to 1. Without a limit it stays at 0."""
        limit, iterations = self._run.time_limit, self._run.iterations
        by_clock = 0.0
        if limit is not None:
            allowed = limit - self._kept_back - self._began
            by_clock = (self._run.elapsed - self._began) / allowed if allowed > 0 else 1.0
        if iterations is not None:
            # The clock steers only once time is running out. Until then the result repeats.
            return min(1.0, max(self.iterations / iterations if iterations else 1.0, 5 * by_clock - 4))
        return min(1.0, by_clock)

    @property
    def iterations_left(self) -> int:
        return (self._run.iterations or 2**62) - self.iterations

    @property
    def is_spent(self) -> bool:
        return self.share >= 1 or self._should_stop()

    @property
    def has_converged(self) -> bool:
        return self.unlimited and self.iterations - self._last_gain >= self._patience

    def note_gain(self) -> None:
        self._last_gain = self.iterations

    def spend(self, iterations: int) -> None:
        self.iterations += iterations
        guess = self.iterations / (self._last_gain + 2 * self._patience)
        self.progress = max(self.progress, min(guess, 0.95) if self.unlimited else self.share)
