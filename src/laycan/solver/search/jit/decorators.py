"""The three kinds of compiled function: `kernel`, `subroutine` and `inlined`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from laycan.solver.search.jit.cache import cache_on_disk
from laycan.solver.search.jit.linking import ForLinkingOnly, widening

Function = TypeVar("Function", bound=Callable[..., Any])

_FLAGS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk, releases the GIL, and may allocate."""
    dispatcher = numba.njit(_nrt=True, forceinline=False, **_FLAGS)(function)
    cache_on_disk(dispatcher)
    return cast(Function, dispatcher)


def subroutine(function: Function, *, inline: bool = False) -> Function:
    """Compile a function that only compiled code calls. It allocates nothing, so it counts no references."""
    options = {"_nrt": False, "forceinline": inline, "no_cpython_wrapper": True, **_FLAGS}
    return cast(Function, widening(numba.njit(pipeline_class=ForLinkingOnly, **options)(function)))


def inlined(function: Function) -> Function:
    """A subroutine on the hottest path, where the call would cost more than the work."""
    return subroutine(function, inline=True)


def load(function: Any, *arguments: object) -> None:
    """Compile a kernel for arguments like these, or read it from the cache, without running it."""
    function.compile(tuple(map(numba.typeof, arguments)))


def is_loaded(function: Any) -> bool:
    return bool(function.signatures)


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once if anything in the block has to be compiled, not just loaded."""

    class FirstCompilation(event.Listener):  # type: ignore[misc]
        announced = False

        def on_start(self, _: object) -> None:
            if not self.announced:
                self.announced = True
                announce()

        def on_end(self, _: object) -> None:
            return None

    with event.install_listener("numba:compile", FirstCompilation()):
        yield
