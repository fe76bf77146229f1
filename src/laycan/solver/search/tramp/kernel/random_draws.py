"""Random numbers from a stream that belongs to the state, so threads do not disturb each other."""

import numpy as np

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.kernel.state import State

# Knuth's 64-bit linear congruential generator. Only its high bits are used.
_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)
_LOW_BITS = np.uint64(11)


@subroutine
def uniform(state: State) -> float:
    """In [0, 1)."""
    state.totals.random = state.totals.random * _MULTIPLIER + _INCREMENT
    return float(np.int64(state.totals.random >> _LOW_BITS)) * 2.0**-53


@subroutine
def below(state: State, count: int) -> int:
    return int(uniform(state) * count)


@subroutine
def chance(state: State, probability: float) -> bool:
    return uniform(state) < probability


@subroutine
def between(state: State, low: float, high: float) -> float:
    return low + uniform(state) * (high - low)
