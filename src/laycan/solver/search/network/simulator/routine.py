"""The decorators for the simulator's inner functions, and the random draws they share."""

import random
from typing import Any, cast

from laycan.solver.search.jit.decorators import Function, subroutine


def routine(function: Function) -> Function:
    """A subroutine that allocates nothing, and so need not count references to the arrays it is handed."""
    dispatcher: Any = subroutine(function)
    dispatcher.targetoptions.update(_nrt=False, forceinline=False)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A routine on the hottest path, where handing over the tables would cost more than the work."""
    dispatcher: Any = routine(function)
    dispatcher.targetoptions["forceinline"] = True
    return cast(Function, dispatcher)


# In compiled code `random` is Numba's generator, of which each thread has its own. Kernels seed it on entry.


@routine
def chance(probability: float) -> bool:
    return random.random() < probability


@routine
def below(count: int) -> int:
    return int(random.random() * count)


@routine
def between(low: float, high: float) -> float:
    return low + (high - low) * random.random()
