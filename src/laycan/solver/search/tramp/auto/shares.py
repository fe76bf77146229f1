"""A run for one of several searches that follow each other."""

import math

from laycan.solver.run import Run


def share_of(run: Run, share: float, *, of_the_time_left: float | None = None) -> Run:
    """It ends with the whole run, and reports nothing. Given iterations, only those decide its length."""
    iterations = run.iterations and math.ceil(share * run.iterations)
    seconds = None if run.time_limit is None or iterations else (of_the_time_left or share) * run.remaining
    return Run(
        seconds,
        iterations,
        run.seed,
        run.threads,
        lambda: run.cancelled() or bool(iterations and not run.remaining),
    )
