"""Rules 1, 2 and 9: where a vessel may go, how long that takes, and when ports let it in and out."""

import math

from laycan.solver.checking.replay import TIME_SLACK, Replay, Stay, Voyage
from laycan.solver.model.message_text import figure
from laycan.solver.model.plan import Passage
from laycan.solver.model.problem import Window
from laycan.solver.model.scenario import Port, Vessel


def check(replay: Replay, voyage: Voyage) -> None:
    vessel = voyage.vessel
    origin, departure = replay.ports[vessel.open_port], replay.timeline.open_at(vessel)
    for index, stay in enumerate(voyage.stays):
        if stay.port is not origin:
            stay.passage = _sail(replay, voyage, origin, departure, stay, chooses_departure=index == 0)
        elif stay.arrival < departure - TIME_SLACK:
            _report_early(replay, vessel, stay, departure)
        # It is in its open port already, and may leave one that it could not enter.
        if stay.passage or stay.works:
            _check_access(replay, vessel, stay)
        origin, departure = stay.port, stay.departure


def _sail(
    replay: Replay, voyage: Voyage, origin: Port, departure: float, stay: Stay, *, chooses_departure: bool
) -> Passage:
    vessel, sailing = voyage.vessel, replay.sailing
    leg = voyage.index, replay.port_index[origin.id], replay.port_index[stay.port.id]
    hours, cost = float(sailing.hours[leg]), float(sailing.cost[leg])
    if math.isinf(hours):
        message = f"{vessel.id} has no leg from {origin.id} to {stay.port.id}"
        replay.report(1, "no_leg", message, 1, "count", vessel=vessel.id, port=stay.port.id, at=stay.arrival)
        hours = cost = 0.0
    if chooses_departure:
        departure = _first_departure(replay, vessel, origin, departure, hours)
    _check_gate(replay, vessel, origin, departure, "leaves")
    _check_gate(replay, vessel, stay.port, stay.arrival, "enters")
    _check_duration(replay, vessel, departure, hours, stay)
    own = bool(sailing.own_leg[leg])
    distance = sailing.own_distance_nm.get(leg, math.nan) if own else float(sailing.distance_nm[leg[1:]])
    return Passage(
        from_port=origin.id,
        departure=replay.timeline.clock.moment(departure),
        hours=hours,
        distance_nm=None if math.isnan(distance) else distance,
        cost=cost,
        laden=False,
        estimated=bool(sailing.estimated[leg[1:]]) and not own,
    )


def _first_departure(replay: Replay, vessel: Vessel, origin: Port, ready: float, hours: float) -> float:
    """A plan with no call at the open port says nothing of leaving it: take the first lawful moment."""
    off_hire = replay.timeline.off_hire(vessel)
    moments = [
        ready,
        *(window.opens for window in replay.gates[origin.id] or ()),
        *(w.closes for w in off_hire),
    ]
    return next(
        moment
        for moment in sorted(moments)
        if moment >= ready
        and _distance_to_gate(replay, origin, moment) == 0
        and overlap(off_hire, moment, moment + hours) <= TIME_SLACK
    )


def overlap(windows: tuple[Window, ...], begins: float, ends: float) -> float:
    return sum(max(0.0, min(ends, window.closes) - max(begins, window.opens)) for window in windows)


def _distance_to_gate(replay: Replay, port: Port, moment: float) -> float:
    """Hours to the nearest moment at which the port is open."""
    gate = replay.gates[port.id]
    return min(max(opens - moment, moment - closes, 0.0) for opens, closes in gate) if gate else 0.0


def _check_gate(replay: Replay, vessel: Vessel, port: Port, moment: float, verb: str) -> None:
    if (outside := _distance_to_gate(replay, port, moment)) > TIME_SLACK:
        message = (
            f"{vessel.id} {verb} {port.id} at {replay.when(moment)}, {figure(outside)} h outside its hours"
        )
        replay.report(9, "port_closed", message, outside, "hours", vessel=vessel.id, port=port.id, at=moment)


def _check_duration(replay: Replay, vessel: Vessel, departure: float, hours: float, stay: Stay) -> None:
    stoppages = replay.timeline.delays(vessel)
    off_hire = replay.timeline.off_hire(vessel)
    if departure < replay.as_of:
        # A passage that has begun cannot be put off, only interrupted.
        stoppages += off_hire
    elif (lost := overlap(off_hire, departure, departure + hours)) > TIME_SLACK:
        message = f"{vessel.id} sails to {stay.port.id} for {figure(lost)} h while off hire"
        replay.report(
            1, "off_hire", message, lost, "hours", vessel=vessel.id, port=stay.port.id, at=departure
        )
    earliest, under_way_from = departure + hours, departure
    for stoppage in sorted(stoppages):
        if stoppage.opens < earliest - TIME_SLACK and stoppage.closes > under_way_from:
            earliest += stoppage.closes - max(stoppage.opens, under_way_from)
            under_way_from = stoppage.closes
    if stay.arrival < earliest - TIME_SLACK and not _is_reported(replay, vessel, departure, stay):
        _report_early(replay, vessel, stay, earliest)


def _is_reported(replay: Replay, vessel: Vessel, departure: float, stay: Stay) -> bool:
    """A reported arrival is a fact, even where the vessel was faster than its leg."""
    reports = replay.scenario.actuals.positions if replay.scenario.actuals else []
    return any(
        (report.vessel, report.port) == (vessel.id, stay.port.id)
        and departure <= replay.timeline.hours(report.at, report.port) <= stay.arrival + TIME_SLACK
        for report in reports
    )


def _report_early(replay: Replay, vessel: Vessel, stay: Stay, earliest: float) -> None:
    early = earliest - stay.arrival
    message = (
        f"{vessel.id} is at {stay.port.id} {figure(early)} h sooner than it can be ({replay.when(earliest)})"
    )
    replay.report(
        1, "arrives_too_early", message, early, "hours", vessel=vessel.id, port=stay.port.id, at=stay.arrival
    )


def _check_access(replay: Replay, vessel: Vessel, stay: Stay) -> None:
    port = stay.port
    # A vessel under way keeps its destination, so the call was decided when it left.
    decided = (
        replay.timeline.hours(stay.passage.departure) if stay.passage and not stay.works else stay.arrival
    )
    decided = max([decided, *(work.start for work in stay.works)])
    if vessel.allowed_ports is not None and port.id not in vessel.allowed_ports:
        message = f"{vessel.id} calls at {port.id}, which is not among its allowed ports"
        replay.report(1, "port_not_allowed", message, 1, "count", vessel=vessel.id, port=port.id, at=decided)
    if vessel.draft_m and port.max_draft_m and vessel.draft_m > port.max_draft_m:
        excess = vessel.draft_m - port.max_draft_m
        message = f"{vessel.id} draws {figure(excess)} m more than {port.id} allows"
        replay.report(1, "draft_exceeded", message, excess, "m", vessel=vessel.id, port=port.id, at=decided)
