"""Rules 2 and 3: operations follow one another, take their time, and start in their windows."""

import math

from laycan.solver.checking.actuals import is_reported
from laycan.solver.checking.replay import TIME_SLACK, Replay, Track, Work, overlap
from laycan.solver.model.message_text import figure


def measure(replay: Replay, track: Track) -> None:
    """Gives each work its set-up, its cost, and the moment at which it frees the vessel."""
    for work in track.works:
        _check_duration(replay, work)


def check(replay: Replay, track: Track) -> None:
    vessel = track.vessel
    for stay in track.stays:
        ready = stay.ready
        for work in stay.works:
            if (early := ready - work.start) > TIME_SLACK:
                message = f"{work.subject} starts {figure(early)} h before the vessel is ready"
                replay.report(2, "vessel_not_ready", message, early, "hours", **work.place)
            _check_place(replay, work)
            _check_slot(replay, work)
            _check_window(replay, work)
            _check_on_hire(replay, track, work)
            ready = work.freed
        if (early := (ready if stay.works else stay.arrival) - stay.departure) > TIME_SLACK:
            message = f"{vessel.id} leaves {stay.port.id} {figure(early)} h before it is done there"
            place = {"vessel": vessel.id, "port": stay.port.id}
            replay.report(
                2, "leaves_too_early", message, early, "hours", at=stay.departure, lasting=False, **place
            )


def _check_place(replay: Replay, work: Work) -> None:
    if work.cargo:
        port = work.cargo.load_port if work.loads else work.cargo.discharge_port
    else:
        assert work.storage
        port = work.storage.port
        if work.loads != work.storage.supplies:
            role = "supplies" if work.storage.supplies else "consumes"
            message = f"{work.subject} runs the wrong way: that storage {role}"
            replay.report(7, "wrong_direction", message, work.quantity, "quantity", **work.place)
    if port != work.port.id:
        message = f"{work.subject} is at {work.port.id}, but belongs at {port}"
        replay.report(4, "wrong_port", message, 1, "count", **work.place)


def _check_duration(replay: Replay, work: Work) -> None:
    setup_hours, per_day, work.cost = _terms(work)
    work.setup_hours = setup_hours + (work.port.waiting_hours or 0)
    if is_reported(replay, work):
        return
    fixed_hours = work.setup_hours + ((work.storage.transfer_hours or 0) if work.storage else 0)
    needed, reserved = (
        fixed_hours + (24 * held / per_day if per_day else 0) for held in (work.quantity, work.room)
    )
    work.freed = max(work.freed, work.start + reserved) if reserved > needed else work.freed
    taken = work.end - work.start
    if (wrong_by := max(needed - taken, taken - reserved)) > TIME_SLACK:
        message = f"{work.subject} takes {figure(taken)} h in the plan, but needs {figure(needed)} h"
        replay.report(3, "wrong_duration", message, wrong_by, "hours", **work.place)


def _terms(work: Work) -> tuple[float, float | None, float]:
    """Set-up hours, handling rate per day, and cost."""
    if storage := work.storage:
        cost = (storage.setup_cost or 0) + (storage.cost_per_unit or 0) * work.quantity
        return storage.setup_hours or 0, storage.handling_per_day, cost
    assert work.cargo
    per_day = work.cargo.load_per_day if work.loads else work.cargo.discharge_per_day
    for row in work.cargo.handling or ():
        if row.vessel == work.vessel.id and work.loads:
            return row.load_hours or 0, per_day, row.load_cost or 0
        if row.vessel == work.vessel.id:
            return row.discharge_hours or 0, per_day, row.discharge_cost or 0
    return 0, per_day, 0


def _check_slot(replay: Replay, work: Work) -> None:
    slot = replay.scenario.slot_hours
    if slot and (off := abs(math.remainder(work.start, slot))) > TIME_SLACK and not is_reported(replay, work):
        message = f"{work.subject} starts {figure(off)} h off a slot; slots are {figure(slot)} h apart"
        replay.report(19, "off_slot", message, off, "hours", **work.place)


def _check_window(replay: Replay, work: Work) -> None:
    if cargo := work.cargo:
        period, port = (
            (cargo.load_window, cargo.load_port)
            if work.loads
            else (cargo.discharge_window, cargo.discharge_port)
        )
        opens, closes = replay.timeline.window(period, port)
        if (early := opens - work.start) > TIME_SLACK:
            message = (
                f"{work.subject} starts {figure(early)} h before its window opens ({replay.when(opens)})"
            )
            replay.report(3, "before_window", message, early, "hours", **work.place)
        if (late := work.start - closes) > TIME_SLACK:
            message = (
                f"{work.subject} starts {figure(late)} h after its window closes ({replay.when(closes)})"
            )
            replay.report(3, "after_window", message, late, "hours", **work.place)
    if (late := work.start - replay.timeline.horizon) > TIME_SLACK:
        message = f"{work.subject} starts {figure(late)} h after the scenario's end"
        replay.report(3, "after_end", message, late, "hours", **work.place)


def _check_on_hire(replay: Replay, track: Track, work: Work) -> None:
    off_hire = track.off_hire
    lost = max(overlap(off_hire, work.start, work.freed), _hours_left_of(off_hire, work.start))
    if lost > TIME_SLACK:
        replay.report(
            3, "off_hire", f"{work.subject} falls in a period off hire", lost, "hours", **work.place
        )
    held = _hours_left_of(track.delays, work.start)
    if held > TIME_SLACK and not is_reported(replay, work):
        message = f"{work.subject} starts {figure(held)} h before a reported delay is over"
        replay.report(3, "delayed", message, held, "hours", **work.place)


def _hours_left_of(spells: tuple[tuple[float, float], ...], moment: float) -> float:
    return max((ends - moment for begins, ends in spells if begins + TIME_SLACK < moment < ends), default=0.0)
