"""Rules 7 and 18 turned into time windows: when each of a storage's operations may start.

A source gives stock and overflows; a sink gives room and runs dry. The sums are the same for both. Limits are
kept even where breaking them has a price.
"""

import math
from collections.abc import Sequence

from laycan.solver.model.problem import Storage, Window

ROUNDING = 1e-9


def least_total(source: Storage, sink: Storage, horizon: float, on_its_way: float) -> float:
    """The least that must still be loaded to keep both storages within their limits to the horizon."""
    total = max(excess(source, horizon), excess(sink, horizon) - on_its_way)
    # Rounding grows with the flow, not with `max`, which may be vast to mean no limit.
    return total if total > ROUNDING * max(source.flow_until(horizon), sink.flow_until(horizon)) else 0.0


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
        head_start = storage.setup_hours + _pumping_hours(storage, least, most) if pumping else 0.0
        opens = max(storage.known_at, _available_at(storage, most_moved) - head_start)
        closes = min(latest_start(storage, horizon, least_moved, size) for size in {least, most})
        windows.append(Window(opens, closes))
        least_moved += least
    return windows


def latest_start(storage: Storage, horizon: float, moved: float, quantity: float) -> float:
    """Of an operation that follows transfers of `moved`, if it is to keep up with the storage's own flow."""
    pace = transfer_time(storage, quantity) / quantity if quantity else 0.0
    covered = _headroom(storage) + moved
    # The transfer may fall behind at its start, at its end, or where the rate changes.
    moments = [_flowed_at(storage, covered + each, last=True) for each in (0.0, quantity)]
    moments += [spell.begins for spell in storage.forecast if moments[0] < spell.begins < moments[1]]
    dues = [(moment, storage.flow_until(moment) - covered) for moment in moments if moment < horizon]
    if (due := excess(storage, horizon) - moved) > ROUNDING * storage.flow_until(horizon):
        dues.append((horizon, min(due, quantity)))
    return min((moment - due * pace - storage.setup_hours for moment, due in dues), default=horizon)


def transfer_time(storage: Storage, quantity: float) -> float:
    return storage.transfer_hours + quantity * storage.hours_per_unit


def is_empty(window: Window) -> bool:
    return window.opens > window.closes + ROUNDING


def excess(storage: Storage, horizon: float) -> float:
    """What must be taken (or brought) by the horizon, its limits at the end included."""
    at_end = storage.end_max - storage.initial if storage.supplies else storage.initial - storage.end_min
    return storage.flow_until(horizon) - min(_headroom(storage), at_end)


def most_moved_by(storage: Storage, horizon: float) -> float:
    """The most that can be taken (or brought) by the horizon, its limits at the end included."""
    at_end = storage.initial - storage.end_min if storage.supplies else storage.end_max - storage.initial
    return storage.flow_until(horizon) + min(_spare(storage), at_end)


def _headroom(storage: Storage) -> float:
    return storage.max - storage.initial if storage.supplies else storage.initial - storage.min


def _spare(storage: Storage) -> float:
    return storage.initial - storage.min if storage.supplies else storage.max - storage.initial


def _available_at(storage: Storage, quantity: float) -> float:
    lacking = quantity - _spare(storage)
    return storage.known_at if lacking <= ROUNDING * quantity else _flowed_at(storage, lacking, last=False)


def _flowed_at(storage: Storage, quantity: float, *, last: bool) -> float:
    """The first or `last` moment by which so much has been produced or consumed. They differ in a pause."""
    ends = [*(spell.begins for spell in storage.forecast), math.inf]
    for spell, end in zip(storage.spells, ends, strict=True):
        if rate := abs(spell.rate_per_hour):
            flow = rate * (end - spell.begins)
            if quantity < flow * (1 + (-ROUNDING if last else ROUNDING)):
                return spell.begins + quantity / rate
            quantity = max(0.0, quantity - flow)
    return math.inf


def _pumping_hours(storage: Storage, least: float, most: float) -> float:
    """How long before the last of the stock (or room) is there a transfer can begin, and never outrun it."""
    peak = max(abs(spell.rate_per_hour) for spell in storage.spells)
    return least * min(transfer_time(storage, most) / most, 1 / peak) if peak and most else 0.0
