"""Random numbers from a stream that belongs to a set of tables, so threads do not disturb each other."""

from typing import Any, Protocol

import numpy as np

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.tables import Bits, Row, single

# Knuth's 64-bit linear congruential generator. Only its high bits are used.
_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)
_LOW_BITS = np.uint64(11)


class Stream(Row):
    bits: Bits


class Drawing(Protocol):
    """Any `Tables` with a member `random`, made by `stream`."""

    @property
    def random(self) -> Stream: ...


def stream(*entropy: int) -> Any:
    return single(Stream, bits=np.random.SeedSequence(entropy).generate_state(1, np.uint64)[0])


def reseed(tables: Drawing, *entropy: int) -> None:
    tables.random["bits"] = stream(*entropy)["bits"]


@subroutine
def uniform(tables: Drawing) -> float:
    """In [0, 1)."""
    tables.random.bits = tables.random.bits * _MULTIPLIER + _INCREMENT
    return float(np.int64(tables.random.bits >> _LOW_BITS)) * 2.0**-53


@subroutine
def below(tables: Drawing, count: int) -> int:
    return int(uniform(tables) * count)


@subroutine
def chance(tables: Drawing, probability: float) -> bool:
    return uniform(tables) < probability


@subroutine
def between(tables: Drawing, low: float, high: float) -> float:
    return low + uniform(tables) * (high - low)
