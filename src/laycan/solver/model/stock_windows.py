"""Rule 7 turned into time windows: when each of a storage's operations may start.

A source gives stock and overflows; a sink gives room and runs dry. The sums are the same for both.
"""

import math
from collections.abc import Sequence

from laycan.solver.model.problem import Storage, Window

ROUNDING = 1e-9


def least_total(source: Storage, sink: Storage, horizon: float, on_its_way: float) -> float:
    """The least that must still be loaded to keep both storages within their limits to the horizon."""
    total = max(excess(source, horizon), excess(sink, horizon) - on_its_way)
    # Rounding grows with the flow, not with `max`, which may be vast to mean no limit.
    flow = max(abs(source.rate_per_hour), abs(sink.rate_per_hour)) * horizon
    return total if total > ROUNDING * flow else 0.0


def operation_windows(
    storage: Storage,
    horizon: float,
    sizes: Sequence[tuple[float, float]],
    *,
    moved_before: float = 0.0,
    pumping: bool = False,
) -> list[Window]:
    """Windows that keep the stock within limits for any quantities in `sizes`, each a (least, most).

    Window m opens once there is stock (or room) for the first m at their most. It closes so that the transfer
    starts before the storage would overflow (or run dry) after the first m - 1 at their least. With `pumping`
    the stock (or room) need only be there when the transfer ends. An empty window closes before it opens.
    """
    windows = []
    least_moved = most_moved = moved_before
    for least, most in sizes:
        most_moved += most
        head_start = storage.setup_hours + least * _pumping_hours_per_unit(storage) if pumping else 0.0
        opens = max(storage.known_at, _available_at(storage, most_moved) - head_start)
        windows.append(Window(opens, _latest_start(storage, horizon, least_moved, most)))
        least_moved += least
    return windows


def limit_reached_at(storage: Storage, moved: float) -> float:
    """When the storage overflows (or runs dry) if only `moved` is ever taken (or brought)."""
    rate = abs(storage.rate_per_hour)
    return storage.known_at + (_headroom(storage) + moved) / rate if rate else math.inf


def is_empty(window: Window) -> bool:
    return window.opens > window.closes + ROUNDING


def _headroom(storage: Storage) -> float:
    return storage.max - storage.initial if storage.supplies else storage.initial - storage.min


def excess(storage: Storage, horizon: float) -> float:
    """What it would overflow (or lack) by the horizon if no vessel came."""
    return abs(storage.rate_per_hour) * max(0.0, horizon - storage.known_at) - _headroom(storage)


def _available_at(storage: Storage, quantity: float) -> float:
    lacking = quantity - (storage.max - storage.min - _headroom(storage))
    if lacking <= ROUNDING * quantity:
        return storage.known_at
    return storage.known_at + lacking / abs(storage.rate_per_hour) if storage.rate_per_hour else math.inf


def _pumping_hours_per_unit(storage: Storage) -> float:
    rate = abs(storage.rate_per_hour)
    return min(storage.hours_per_unit, 1 / rate) if rate else 0.0


def _latest_start(storage: Storage, horizon: float, moved: float, quantity: float) -> float:
    limit = limit_reached_at(storage, moved)
    if limit >= horizon:
        return horizon
    # A pump slower than the storage's own rate falls behind, so it needs a lead.
    rate = abs(storage.rate_per_hour)
    lead = min(quantity / rate, horizon - limit) * max(0.0, rate * storage.hours_per_unit - 1)
    return limit - lead - storage.setup_hours
