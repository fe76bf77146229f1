"""How much later each vessel could be at each operation, at its planned speeds, with the others as planned.

A queue at a berth is not counted: the vessel that is on time would wait for the one that is late.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from itertools import islice

from laycan.solver.checking.replay import TIME_SLACK, Replay, Track, Work, quantity_slack
from laycan.solver.checking.stock import Stock, transfer_in
from laycan.solver.checking.stock_curve import Transfer, spell_at
from laycan.solver.model.movement import last_open
from laycan.solver.model.plan import Commitment

_TIGHTEST_LISTED = 10


def measure(replay: Replay, stocks: dict[str, Stock]) -> None:
    for track in replay.tracks:
        _look_back(replay, track, stocks)


def tightest(replay: Replay) -> list[Commitment]:
    """One for each cargo and storage."""
    least: dict[tuple[str | None, str | None], Work] = {}
    for work in sorted(
        (w for w in replay.works if w.slack_hours is not None), key=lambda w: (w.slack_hours, w.start)
    ):
        least.setdefault((work.operation.cargo, work.operation.storage), work)
    return [
        Commitment(
            vessel=work.vessel.id,
            port=work.port.id,
            action=work.operation.action,
            cargo=work.operation.cargo,
            storage=work.operation.storage,
            start=replay.timeline.clock.moment(work.start),
            slack_hours=work.slack_hours or 0.0,
        )
        for work in islice(least.values(), _TIGHTEST_LISTED)
    ]


def _look_back(replay: Replay, track: Track, stocks: dict[str, Stock]) -> None:
    latest, slot = math.inf, replay.scenario.slot_hours
    later_transfers: dict[str, list[Transfer]] = defaultdict(list)
    for stay in reversed(track.stays):
        readies = [stay.ready, *(work.freed for work in stay.works)]
        for work, ready in zip(reversed(stay.works), reversed(readies[:-1]), strict=True):
            if work.start < replay.as_of:
                return
            latest = min(latest - (work.freed - work.start), replay.timeline.horizon)
            if work.storage:
                later_transfers[work.storage.id].insert(0, transfer_in(work))
                begins = _latest_transfer(stocks[work.storage.id], later_transfers[work.storage.id])
                latest = min(latest, begins - work.setup_hours)
            elif cargo := work.cargo:
                period = cargo.load_window if work.loads else cargo.discharge_window
                latest = min(latest, replay.timeline.window(period, work.port.id).closes)
            latest = _last_on_hire(track, latest, work.freed - work.start)
            while (
                slot
                and math.isfinite(latest)
                and latest - (on_slot := (latest + TIME_SLACK) // slot * slot) > TIME_SLACK
            ):
                latest = _last_on_hire(track, on_slot, work.freed - work.start)
            work.slack_hours = round(max(0.0, latest - min(ready, work.start)), 6)
        if passage := stay.passage:
            latest = (
                last_open(replay.gates[stay.port.id], latest - (stay.port.call_hours or 0)) - passage.hours
            )
            latest = last_open(replay.gates[passage.from_port], latest)
            while (on_hire := _last_on_hire(track, latest, passage.hours)) < latest:
                latest = last_open(replay.gates[passage.from_port], on_hire)


def _last_on_hire(track: Track, moment: float, hours: float) -> float:
    for opens, closes in reversed(track.off_hire):
        if moment < closes - TIME_SLACK and moment + hours > opens + TIME_SLACK:
            moment = opens - hours
    return moment


def _latest_transfer(stock: Stock, transfers: list[Transfer]) -> float:
    """When the first of a vessel's transfers must begin to keep a hard limit, if all of them were late."""
    storage, points, own = stock.storage, stock.curve.points, transfers[0]
    sign, limit = (-1, storage.max) if storage.supplies else (1, storage.min)
    end_limit = storage.end_max if storage.supplies else storage.end_min
    quantity, hours = abs(own.change), own.ends - own.begins
    if not quantity:
        return math.inf
    latest, before, rounding = math.inf, None, quantity_slack(quantity)

    def moved_by(moment: float) -> float:
        begun = (t for t in transfers if t.begins <= moment)
        return sum(
            abs(t.change) * (1 if t.ends <= moment else (moment - t.begins) / (t.ends - t.begins))
            for t in begun
        )

    if end_limit is not None:
        lacking = moved_by(points[-1].at) - sign * (points[-1].level - end_limit)
        if lacking > rounding:
            latest = points[-1].at - hours * min(1.0, lacking / quantity)
    if spell_at(stock.spells, own.begins).loss_cost is not None:
        return latest
    # The level just before a jump stands at the same moment as the level after it.
    first = bisect_left(points, own.begins, key=lambda point: point.at)
    for index in range(first, len(points)):
        at, level = points[index]
        is_before_jump = index + 1 < len(points) and points[index + 1].at == at
        lacking = moved_by(at - 1e-9 * is_before_jump) - sign * (level - limit)
        if before and lacking > rounding:
            for needed in (0.0, quantity):
                if before[1] - rounding <= needed < lacking:
                    reached = before[0] + (at - before[0]) * max(0.0, needed - before[1]) / (
                        lacking - before[1]
                    )
                    latest = min(latest, reached - hours * needed / quantity)
        if rounding < lacking <= quantity:
            latest = min(latest, at - hours * lacking / quantity)
        if lacking > quantity or spell_at(stock.spells, at).loss_cost is not None:
            break
        before = at, lacking
    return latest
