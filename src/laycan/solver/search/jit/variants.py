"""Two versions of a subroutine, chosen when its caller is compiled."""

from collections.abc import Callable
from typing import Any

from laycan.solver.search.jit.decorators import Function
from laycan.solver.search.jit.tables import Tables


def replaced_for(kind: type[Tables], special: Function) -> Callable[[Function], Function]:
    """Where the decorated subroutine's first argument is of this class, `special` is called in its place.

    A test at run time would have every problem wait for both to be compiled.
    """

    def decorate(usual: Any) -> Any:
        for name in ("get_call_template", "get_overload"):
            setattr(usual, name, choosing(getattr(usual, name), getattr(special, name)))
        return usual

    def choosing(usual: Any, other: Any) -> Any:
        return lambda types, *more: (other if types[0].name == kind.__name__ else usual)(types, *more)

    return decorate
