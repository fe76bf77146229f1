"""How a caller follows and stops a search."""

from typing import Generic, TypeVar

Result = TypeVar("Result")


class Observer(Generic[Result]):
    """Override what you need. Every method is called on the thread that asked for the result."""

    def should_stop(self) -> bool:
        """Polled every few milliseconds. Return True to end the search with its best so far."""
        return False

    def on_compiling(self) -> None:
        """One-off compilation has begun, which the time limit does not cover."""

    def on_progress(self, share: float) -> None:
        """`share` of the search, from 0 to 1, is done."""

    def on_result(self, result: Result) -> None:
        """A checked result that is better than the last, or has a closer bound.

        Calls are spaced so as not to slow the search.
        """
