"""Shows a search's progress, and lets Ctrl-C end it with the best so far."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from laycan.cli.terminal import console, plain
from laycan.solver.model.comparison import Comparison
from laycan.solver.model.plan import Plan
from laycan.solver.questions.observer import Observer


class Watcher(Observer[Any]):
    def __init__(self, bar: Progress) -> None:
        self.interrupted = False
        self._bar = bar
        self._task = bar.add_task("Searching", total=1, best="")
        self._told_of_compiling = False

    def should_stop(self) -> bool:
        return self.interrupted

    def on_compiling(self) -> None:
        if not self._told_of_compiling:
            self._told_of_compiling = True
            self.say(
                "Compiling the search for this machine. This happens once, and is not part of the time limit."
            )

    def on_progress(self, share: float) -> None:
        self._bar.update(self._task, completed=share)

    def on_result(self, result: object) -> None:
        plan = result.vmi.plan if isinstance(result, Comparison) else result
        if isinstance(plan, Plan):
            best = f"best profit {plan.profit:,.0f}" if plan.feasible else "no feasible plan yet"
            self._bar.update(self._task, best=best)

    def say(self, text: str) -> None:
        self._bar.console.print(plain(text), soft_wrap=True)


@contextmanager
def watching() -> Iterator[Watcher]:
    """The bar is drawn only on a terminal. A second Ctrl-C quits at once."""
    stderr = console(stderr=True)
    columns = (BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), TextColumn("{task.fields[best]}"))
    bar = Progress(
        "{task.description}",
        *columns,
        console=stderr,
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
    )
    watcher = Watcher(bar)

    def interrupt(*_: object) -> None:
        watcher.interrupted = True
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    on_main_thread = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, interrupt) if on_main_thread else None
    if stderr.is_interactive:
        bar.start()
        # A process that a second Ctrl-C kills could not show the cursor again.
        stderr.show_cursor(True)
    try:
        yield watcher
    finally:
        if stderr.is_interactive:
            bar.stop()
        if on_main_thread:
            signal.signal(signal.SIGINT, previous)
    if watcher.interrupted:
        watcher.say("Stopped early: this is the best found so far.")
