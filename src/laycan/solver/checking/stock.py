"""Rule 7: every storage stays within its limits at every instant."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from laycan.solver.checking.replay import TIME_SLACK, Replay, quantity_slack
from laycan.solver.checking.stock_curve import Point, Transfer, readings_of, stock_curve, transfer_of
from laycan.solver.model.message_text import figure
from laycan.solver.model.plan import Inventory, Level
from laycan.solver.model.scenario import Storage


def check(replay: Replay) -> list[Inventory]:
    transfers: dict[str, list[Transfer]] = defaultdict(list)
    for work in replay.works:
        if work.storage:
            change = -work.quantity if work.loads else work.quantity
            transfers[work.storage.id].append(transfer_of(work.storage, work.start, work.end, change))
    return [_inventory(replay, storage, transfers[storage.id]) for storage in replay.scenario.storages]


def _inventory(replay: Replay, storage: Storage, transfers: list[Transfer]) -> Inventory:
    readings = readings_of(replay.scenario, replay.timeline, storage)
    curve = stock_curve(storage, transfers, readings, replay.timeline.horizon)
    slack = _slack(storage, transfers)
    for era in _split_at(curve.points, replay.as_of):
        _check_limit(replay, storage, era, slack, above=True)
        if storage.supplies or storage.shortage_cost_per_unit is None:
            _check_limit(replay, storage, era, slack, above=False)
    levels = [point.level for point in curve.points]
    margin = storage.max - max(levels) if storage.supplies else min(levels) - storage.min
    return Inventory(
        storage=storage.id,
        levels=[Level(at=replay.timeline.clock.moment(at), level=level) for at, level in curve.points],
        lowest=min(levels),
        highest=max(levels),
        days_of_cover=max(0.0, margin) / abs(storage.rate_per_day)
        if abs(storage.rate_per_day) > 1e-9
        else None,
        shortage=None if storage.shortage_cost_per_unit is None else max(0.0, curve.shortage),
    )


def _slack(storage: Storage, transfers: list[Transfer]) -> float:
    """What rounding moments to the second, and quantities to six figures, can do to a level."""
    largest = max((abs(transfer.change) for transfer in transfers), default=0.0)
    pumped = min((storage.handling_per_day or 0) / 24 * TIME_SLACK, 10 * quantity_slack(largest))
    return (
        abs(storage.rate_per_day) / 24 * TIME_SLACK + pumped + quantity_slack(largest) + 1e-13 * storage.max
    )


def _split_at(points: list[Point], moment: float) -> list[list[Point]]:
    """History and what is to come, each with the level at `moment`."""
    if moment <= 0 or moment > points[-1].at:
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
