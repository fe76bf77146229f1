"""A storage's level at every instant, from its rate, its transfers and its readings."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from laycan.solver.model.scenario import Scenario, Storage
from laycan.solver.model.timeline import Timeline

# Moments are stored to the microsecond, so anything shorter than this is a jump.
_INSTANT = 1e-7


class Transfer(NamedTuple):
    """`change` flows evenly from `begins` to `ends`; it is negative for a loading."""

    begins: float
    ends: float
    change: float


class Point(NamedTuple):
    at: float
    level: float


@dataclass
class StockCurve:
    """Straight between `points`. `shortage` is the demand that was lost."""

    points: list[Point]
    shortage: float = 0.0


def transfer_of(storage: Storage, start: float, end: float, change: float) -> Transfer:
    """Product flows once the set-up is over."""
    begins = min(start + (storage.setup_hours or 0), max(start, end))
    return Transfer(begins, max(begins, end) if storage.handling_per_day else begins, change)


def readings_of(scenario: Scenario, timeline: Timeline, storage: Storage) -> dict[float, float]:
    readings = scenario.actuals.readings if scenario.actuals else []
    return {timeline.hours(r.at, storage.port): r.level for r in readings if r.storage == storage.id}


def stock_curve(
    storage: Storage, transfers: Iterable[Transfer], readings: dict[float, float], until: float
) -> StockCurve:
    """A reading replaces the level, after any jump at the same moment."""
    jumps: dict[float, float] = defaultdict(float)
    flows = []
    for transfer in transfers:
        if transfer.ends - transfer.begins > _INSTANT:
            flows.append(transfer)
        elif transfer.begins <= until + _INSTANT:
            jumps[min(max(0.0, transfer.begins), until)] += transfer.change
    moments = {0.0, until, *jumps, *readings, *(at for flow in flows for at in (flow.begins, flow.ends))}

    curve = StockCurve([Point(0.0, storage.initial)])
    for moment in sorted(at for at in moments if 0 <= at <= until):
        now = curve.points[-1].at
        if moment > now:
            inflow = sum(f.change / (f.ends - f.begins) for f in flows if f.begins <= now < f.ends)
            _advance(curve, storage, inflow, moment)
        if jumps.get(moment):
            curve.points.append(Point(moment, curve.points[-1].level + jumps[moment]))
        if moment in readings:
            curve.points.append(Point(moment, readings[moment]))
    return curve


def _advance(curve: StockCurve, storage: Storage, inflow: float, until: float) -> None:
    now, level = curve.points[-1]
    demand = -storage.rate_per_day / 24
    if storage.shortage_cost_per_unit is None or demand <= 0:
        curve.points.append(Point(until, level + (inflow - demand) * (until - now)))
        return
    # Demand is met only from stock above the minimum, or from what is flowing in.
    slope = inflow if level < storage.min else inflow - demand
    if level == storage.min:
        slope = max(slope, min(inflow, 0.0))
    to_minimum = (storage.min - level) / slope if slope else 0.0
    crosses = 0 < to_minimum < until - now
    reached = Point(now + to_minimum, storage.min) if crosses else Point(until, level + slope * (until - now))
    curve.shortage += (slope - inflow + demand) * (reached.at - now)
    curve.points.append(reached)
    if crosses:
        _advance(curve, storage, inflow, until)
