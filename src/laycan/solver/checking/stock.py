"""Rule 7: every storage stays within its limits at every instant."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from laycan.solver.checking.replay import TIME_SLACK, Replay, Work, quantity_slack
from laycan.solver.checking.stock_curve import (
    Point,
    StockCurve,
    Transfer,
    readings_of,
    spell_at,
    stock_curve,
    transfer_of,
)
from laycan.solver.model.message_text import figure
from laycan.solver.model.plan import Inventory, Level, StockRate
from laycan.solver.model.problem import Spell
from laycan.solver.model.scenario import Storage
from laycan.solver.model.timeline import Timeline


@dataclass
class Stock:
    storage: Storage
    spells: list[Spell]
    curve: StockCurve
    inventory: Inventory


def check(replay: Replay) -> dict[str, Stock]:
    transfers: dict[str, list[Transfer]] = defaultdict(list)
    for work in replay.works:
        if work.storage:
            transfers[work.storage.id].append(transfer_in(work))
    planned = {inventory.storage: inventory.rates for inventory in replay.plan.inventory}
    return {
        storage.id: _stock(replay, storage, transfers[storage.id], planned.get(storage.id))
        for storage in replay.scenario.storages
    }


def transfer_in(work: Work) -> Transfer:
    assert work.storage
    change = -work.quantity if work.loads else work.quantity
    return transfer_of(work.storage, work.start, work.end, change, work.port.waiting_hours or 0)


def spells_of(
    timeline: Timeline, storage: Storage, planned: list[StockRate] | None, as_of: float
) -> list[Spell]:
    """The rates that were `planned` with hold until `as_of`, and the scenario's from then on."""
    spells = timeline.spells(storage)
    past = [
        Spell(max(0.0, timeline.hours(r.at)), r.rate_per_day / 24, r.loss_cost_per_unit)
        for r in planned or ()
    ]
    if past := sorted((spell for spell in past if spell.begins < as_of), key=lambda spell: spell.begins):
        now = spell_at(spells, as_of)._replace(begins=as_of)
        spells = [*past, now, *(spell for spell in spells if spell.begins > as_of)]
    changes = (b for a, b in pairwise(spells) if not _is_same(a, b) and b.begins < timeline.horizon)
    return [spells[0], *changes]


def _is_same(spell: Spell, other: Spell) -> bool:
    return spell.loss_cost == other.loss_cost and math.isclose(spell.rate_per_hour, other.rate_per_hour)


def _stock(
    replay: Replay, storage: Storage, transfers: list[Transfer], planned: list[StockRate] | None
) -> Stock:
    timeline, moment = replay.timeline, replay.timeline.clock.moment
    spells = spells_of(timeline, storage, planned, replay.as_of)
    readings = readings_of(replay.scenario, timeline, storage)
    curve = stock_curve(storage, transfers, readings, timeline.horizon, spells)
    slack = _slack(storage, spells, transfers)
    turns = [b.begins for a, b in pairwise(spells) if (a.loss_cost is None) != (b.loss_cost is None)]
    eras = [curve.points]
    for turn in sorted({replay.as_of, *turns}):
        eras[-1:] = _split_at(eras[-1], turn)
    for era in eras:
        # A price on what is lost takes the place of the limit that the rate runs towards.
        is_priced = spell_at(spells, era[0].at).loss_cost is not None
        for above in (True, False):
            if not (is_priced and above == storage.supplies):
                _check_limit(replay, storage, era, slack, above=above)
    _check_end(replay, storage, curve.points[-1].level, slack)
    levels = [point.level for point in curve.points]
    lost = max(0.0, curve.lost) if any(spell.loss_cost is not None for spell in spells) else None
    inventory = Inventory(
        storage=storage.id,
        levels=[Level(at=moment(at), level=level) for at, level in curve.points],
        lowest=min(levels),
        highest=max(levels),
        days_of_cover=_days_of_cover(storage, spells, curve.points),
        shortage=None if storage.supplies else lost,
        overflow=lost if storage.supplies else None,
        rates=[
            StockRate(at=moment(at), rate_per_day=float(f"{24 * rate:.15g}"), loss_cost_per_unit=cost)
            for at, rate, cost in spells
        ],
    )
    return Stock(storage, spells, curve, inventory)


def _days_of_cover(storage: Storage, spells: list[Spell], points: list[Point]) -> float | None:
    """At the rate of the moment."""
    covers = (
        max(0.0, storage.max - level if storage.supplies else level - storage.min) / rate
        for at, level in points
        if (rate := 24 * abs(spell_at(spells, at).rate_per_hour)) > 1e-9
    )
    return min(covers, default=None)


def _slack(storage: Storage, spells: list[Spell], transfers: list[Transfer]) -> float:
    """What rounding moments to the second, and quantities to six figures, can do to a level."""
    largest = max((abs(transfer.change) for transfer in transfers), default=0.0)
    per_hour = (
        largest / storage.transfer_hours if storage.transfer_hours else (storage.handling_per_day or 0) / 24
    )
    pumped = min(per_hour * TIME_SLACK, 10 * quantity_slack(largest))
    fastest = max(abs(spell.rate_per_hour) for spell in spells)
    return fastest * TIME_SLACK + pumped + quantity_slack(largest) + 1e-13 * storage.max


def _check_end(replay: Replay, storage: Storage, level: float, slack: float) -> None:
    for kind, name, limit, sign in (
        ("end_below_min", "end_min", storage.end_min, -1),
        ("end_above_max", "end_max", storage.end_max, 1),
    ):
        if limit is not None and (outside := sign * (level - limit)) > slack:
            message = f"{storage.id} ends at {figure(level)}, against an {name} of {figure(limit)}"
            at = replay.timeline.horizon
            replay.report(
                18, kind, message, outside, "quantity", storage=storage.id, port=storage.port, at=at
            )


def _split_at(points: list[Point], moment: float) -> list[list[Point]]:
    """What comes before `moment` and after, each with the level then."""
    if moment <= points[0].at or moment > points[-1].at:
        return [points]
    before = [point for point in points if point.at < moment]
    after = [point for point in points if point.at >= moment]
    (t0, level0), (t1, level1) = before[-1], after[0]
    # A jump at that very moment, such as a reading, is where the future starts from.
    settled = [point for point in after if point.at == moment][-1:]
    joint = Point(moment, level0 + (level1 - level0) * (moment - t0) / (t1 - t0))
    return [[*before, joint], [*(settled or [joint]), *(point for point in after if point.at > moment)]]


def _check_limit(replay: Replay, storage: Storage, points: list[Point], slack: float, *, above: bool) -> None:
    excesses = [Point(at, level - storage.max if above else storage.min - level) for at, level in points]
    for begins, worst in _excursions(excesses, slack):
        side = (
            f"above its maximum of {figure(storage.max)}"
            if above
            else f"below its minimum of {figure(storage.min)}"
        )
        replay.report(
            7,
            "stock_above_max" if above else "stock_below_min",
            f"{storage.id} goes {side} at {replay.when(begins)}, "
            f"by {figure(worst.level)} at {replay.when(worst.at)}",
            worst.level,
            "quantity",
            storage=storage.id,
            port=storage.port,
            at=begins,
        )


def _excursions(excesses: list[Point], slack: float) -> Iterator[tuple[float, Point]]:
    """When each spell outside the limit begins, and its worst point."""
    for outside, group in groupby(pairwise([excesses[0], *excesses]), key=lambda ends: ends[1].level > slack):
        if outside:
            segments = list(group)
            (t0, excess0), (t1, excess1) = segments[0]
            begins = t0 if excess0 >= 0 else t0 + (t1 - t0) * -excess0 / (excess1 - excess0)
            yield begins, max((end for _, end in segments), key=lambda point: point.level)
