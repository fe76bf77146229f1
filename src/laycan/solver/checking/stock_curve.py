"""A storage's level at every instant, from its rate, its transfers and its readings."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from laycan.solver.model.problem import Spell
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
    """Straight between `points`. `lost` is the demand unmet or the production that found no room."""

    points: list[Point]
    lost: float = 0.0
    lost_cost: float = 0.0


def transfer_of(
    storage: Storage, start: float, end: float, change: float, queue_hours: float = 0.0
) -> Transfer:
    """Product flows once the set-up is over."""
    begins = min(start + (storage.setup_hours or 0) + queue_hours, max(start, end))
    takes_time = storage.handling_per_day or storage.transfer_hours
    return Transfer(begins, max(begins, end) if takes_time else begins, change)


def readings_of(scenario: Scenario, timeline: Timeline, storage: Storage) -> dict[float, float]:
    readings = scenario.actuals.readings if scenario.actuals else []
    return {timeline.hours(r.at, storage.port): r.level for r in readings if r.storage == storage.id}


def stock_curve(
    storage: Storage,
    transfers: Iterable[Transfer],
    readings: dict[float, float],
    until: float,
    spells: list[Spell],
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

    moments |= {spell.begins for spell in spells}
    curve = StockCurve([Point(0.0, storage.initial)])
    waiting, running = sorted(flows, reverse=True), []
    for moment in sorted(at for at in moments if 0 <= at <= until):
        now = curve.points[-1].at
        if moment > now:
            while waiting and waiting[-1].begins <= now:
                running.append(waiting.pop())
            running = [flow for flow in running if now < flow.ends]
            inflow = sum(flow.change / (flow.ends - flow.begins) for flow in running)
            _advance(curve, storage, spell_at(spells, now), inflow, moment)
        if jumps.get(moment):
            curve.points.append(Point(moment, curve.points[-1].level + jumps[moment]))
        if moment in readings:
            curve.points.append(Point(moment, readings[moment]))
    return curve


def spell_at(spells: list[Spell], moment: float) -> Spell:
    return spells[max(0, bisect_right(spells, moment, key=lambda spell: spell.begins) - 1)]


def _advance(curve: StockCurve, storage: Storage, spell: Spell, inflow: float, until: float) -> None:
    now, level = curve.points[-1]
    if spell.loss_cost is None or not spell.rate_per_hour:
        curve.points.append(Point(until, level + (inflow + spell.rate_per_hour) * (until - now)))
        return
    # The margin is the stock above the minimum, or the room below the maximum. The rate runs only on a
    # margin, or on what vessels are adding to it.
    sign, limit = (-1, storage.max) if storage.supplies else (1, storage.min)
    margin, relief, wear = sign * (level - limit), sign * inflow, abs(spell.rate_per_hour)
    slope = relief if margin < 0 else relief - wear
    if margin == 0:
        slope = max(slope, min(relief, 0.0))
    to_limit = -margin / slope if slope else 0.0
    crosses = 0 < to_limit < until - now
    reached = Point(now + to_limit, limit) if crosses else Point(until, level + sign * slope * (until - now))
    lost = 0.0 if margin > 0 else (slope - relief + wear) * (reached.at - now)
    curve.lost += lost
    curve.lost_cost += lost * spell.loss_cost
    curve.points.append(reached)
    if crosses:
        _advance(curve, storage, spell, inflow, until)
