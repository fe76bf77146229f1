"""The cheapest order met for each vessel and set of jobs."""

from dataclasses import dataclass

import numpy as np

from laycan.solver.compiled import subroutine
from laycan.solver.tramp.kernel.state import State, row_type
from laycan.solver.tramp.kernel.tables import Row, Table, Tables

# Its stops are `stops[first : first + length]`.
ENTRY = row_type(floats="cost", bits="key", indices="vessel first length")
FILLED = row_type(indices="entries stops")
_STOPS_PER_ENTRY = 12
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)


@dataclass(frozen=True, eq=False)
class Pool(Tables):
    """`slots` is a hash table of entry numbers, counted from 1. A full pool takes no more."""

    entries: Table
    stops: Table
    slots: Table
    filled: Row


def empty_pool(capacity: int) -> Pool:
    slots = np.zeros(1 << (2 * capacity).bit_length(), np.int32)
    stops = np.zeros(_STOPS_PER_ENTRY * capacity, np.int32)
    return Pool(np.zeros(capacity, ENTRY), stops, slots, np.zeros((), FILLED))


@subroutine
def _scrambled(number: int) -> np.uint64:
    bits = np.uint64(number + 1) * _MIXER
    bits = (bits ^ (bits >> _HALF)) * _MIXER
    return bits ^ (bits >> _HALF)


@subroutine
def remember(pool: Pool, state: State, vessel: int) -> None:
    """A route with a job whose size or windows may change says nothing about any other solution."""
    route, filled = state.routes[vessel], pool.filled
    if filled.entries == len(pool.entries) or filled.stops + route.length > len(pool.stops):
        return
    key = _scrambled(-2 - vessel)
    for position in range(1, route.length + 1):
        stop = state.visits[vessel, position].stop
        if not state.jobs[stop >> 1].fixed:
            return
        key += _scrambled(stop)
    mask = len(pool.slots) - 1
    slot = np.int64(key >> _HALF) & mask
    while pool.slots[slot] and pool.entries[pool.slots[slot] - 1].key != key:
        slot = (slot + 1) & mask
    if pool.slots[slot] == 0:
        entry = pool.entries[filled.entries]
        entry.key, entry.vessel, entry.first, entry.length, entry.cost = (
            key,
            vessel,
            filled.stops,
            route.length,
            np.inf,
        )
        filled.entries += 1
        filled.stops += route.length
        pool.slots[slot] = filled.entries
    entry = pool.entries[pool.slots[slot] - 1]
    if route.cost < entry.cost:
        entry.cost = route.cost
        for position in range(route.length):
            pool.stops[entry.first + position] = state.visits[vessel, position + 1].stop
