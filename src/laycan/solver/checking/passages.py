"""Rules 1, 2 and 9: where a vessel may go, how long that takes, and when ports let it in and out."""

import math

from laycan.solver.checking.replay import TIME_SLACK, Replay, Stay, Track, overlap
from laycan.solver.checking.steaming import Options, Steaming, excess_draft
from laycan.solver.model.message_text import figure
from laycan.solver.model.plan import UNSTATED, Passage
from laycan.solver.model.scenario import Port, Vessel

# What a passage that has begun keeps of the plan's figures; and one that is over.
_PRICES = ("cost", "canal_cost", "emissions_cost", "fuel_tonnes", "eca_fuel_tonnes")
_SETTLED = {False: _PRICES, True: (*_PRICES, "hours", "distance_nm", "estimated", "speed_knots", "eca_nm")}


def check(replay: Replay, track: Track) -> None:
    """Gives each stay its passage, and the times that the plan leaves out."""
    vessel, before = track.vessel, None
    origin, ready = replay.ports[vessel.open_port], track.opens
    for stay in track.stays:
        departure = math.nan if before is None or before.call.departure == UNSTATED else before.departure
        if stay.entered:
            stay.passage = _sail(replay, track, origin, ready, departure, stay)
            if before and math.isnan(departure):
                before.departure = replay.timeline.hours(stay.passage.departure)
        elif math.isnan(stay.arrival):
            stay.arrival = ready
        elif stay.arrival < (earliest := ready if math.isnan(departure) else departure) - TIME_SLACK:
            _report_early(replay, vessel, stay, earliest)
        # It is in its open port already, and may leave one that it could not enter.
        if stay.entered or stay.works:
            _check_access(replay, track, stay)
        origin, ready, before = stay.port, stay.works[-1].freed if stay.works else stay.ready, stay
        if math.isnan(stay.departure):
            stay.departure = ready


def _sail(replay: Replay, track: Track, origin: Port, ready: float, departure: float, stay: Stay) -> Passage:
    """`departure` is NaN where the plan says nothing of leaving, and the vessel goes as soon as it may."""
    vessel, options = track.vessel, Options(replay, track, origin, stay)
    leaves_at_once, given = math.isnan(departure), options.given
    if leaves_at_once:
        hours = options.least_hours if options.ways else 0.0
        departure = _first_departure(replay, track, origin, ready, hours)
    if not options.ways:
        stay.arrival = departure if math.isnan(stay.arrival) else stay.arrival
        message = f"{vessel.id} has no leg from {origin.id} to {stay.port.id}"
        replay.report(1, "no_leg", message, 1, "count", vessel=vessel.id, port=stay.port.id, at=stay.arrival)
        passage = Passage()
    else:
        grade = track.grades.port
        idle_cost = (
            (vessel.fuel_per_idle_day or 0)
            / 24
            * (grade.price + replay.ets_shares[stay.port.id] * grade.emissions_cost)
        )
        chosen = options.cheapest_within(_hours_in_hand(replay, track, departure, stay), idle_cost)
        if not replay.is_settled(stay.arrival):
            options.report_faults(chosen, departure)
        passage = _written(track, chosen)
    if math.isnan(stay.arrival):
        stay.arrival = _first_open(replay, stay.port, _passage_end(replay, track, departure, passage.hours))
    _check_duration(replay, track, departure, passage.hours, stay)
    if given.is_priced and replay.is_settled(departure):
        finished = replay.is_settled(stay.arrival)
        passage = passage.model_copy(update={name: getattr(given, name) for name in _SETTLED[finished]})
    _check_gate(replay, vessel, origin, departure, "leaves")
    _check_gate(replay, vessel, stay.port, stay.arrival, "enters")
    moment = replay.timeline.clock.moment(departure)
    return passage.model_copy(update={"from_port": origin.id, "departure": moment, "laden": stay.aboard > 0})


def _written(track: Track, chosen: Steaming) -> Passage:
    way, vessel = chosen.way, track.vessel
    burns = bool(vessel.speeds) or vessel.fuel_per_sailing_day is not None
    return Passage(
        hours=chosen.hours,
        distance_nm=way.distance_nm,
        cost=chosen.cost,
        estimated=way.estimated,
        speed_knots=chosen.knots,
        via=list(way.via),
        eca_nm=way.eca_nm,
        canal_cost=chosen.canal_cost or None,
        emissions_cost=chosen.emissions_cost or None,
        fuel_tonnes=chosen.fuel_tonnes if burns else None,
        eca_fuel_tonnes=chosen.eca_fuel_tonnes or None,
    )


def _hours_in_hand(replay: Replay, track: Track, departure: float, stay: Stay) -> float:
    """How long the passage may take: until the plan's arrival or else its first start, and never off hire."""
    due = stay.arrival
    if math.isnan(due):
        due = stay.works[0].start - (stay.port.call_hours or 0) if stay.works else math.inf
        gate = replay.gates[stay.port.id] or ()
        due = max((min(due, closes) for opens, closes in gate if opens <= due + TIME_SLACK), default=due)
    if replay.is_settled(departure):
        return due - departure - overlap(track.off_hire + track.delays, departure, due)
    due = min([due, *(opens for opens, closes in track.off_hire if closes > departure + TIME_SLACK)])
    return due - departure - overlap(track.delays, departure, due)


def _first_departure(replay: Replay, track: Track, origin: Port, ready: float, hours: float) -> float:
    moments = (
        _first_open(replay, origin, max(ready, at)) for at in (ready, *(w.closes for w in track.off_hire))
    )
    return next(at for at in moments if overlap(track.off_hire, at, at + hours) <= TIME_SLACK)


def _first_open(replay: Replay, port: Port, moment: float) -> float:
    gate = replay.gates[port.id] or ()
    return next((max(moment, opens) for opens, closes in gate if closes >= moment - TIME_SLACK), moment)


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


def _check_duration(replay: Replay, track: Track, departure: float, hours: float, stay: Stay) -> None:
    vessel = track.vessel
    if (
        departure >= replay.as_of
        and (lost := overlap(track.off_hire, departure, departure + hours)) > TIME_SLACK
    ):
        message = f"{vessel.id} sails to {stay.port.id} for {figure(lost)} h while off hire"
        replay.report(
            1, "off_hire", message, lost, "hours", vessel=vessel.id, port=stay.port.id, at=departure
        )
    earliest = _passage_end(replay, track, departure, hours)
    if stay.arrival < earliest - TIME_SLACK and not _is_reported(replay, vessel, departure, stay):
        _report_early(replay, vessel, stay, earliest)


def _passage_end(replay: Replay, track: Track, departure: float, hours: float) -> float:
    # A passage that has begun cannot be put off, only interrupted.
    stoppages = track.delays + (track.off_hire if departure < replay.as_of else ())
    end, under_way_from = departure + hours, departure
    for stoppage in sorted(stoppages):
        if stoppage.opens < end - TIME_SLACK and stoppage.closes > under_way_from:
            end += stoppage.closes - max(stoppage.opens, under_way_from)
            under_way_from = stoppage.closes
    return end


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


def _check_access(replay: Replay, track: Track, stay: Stay) -> None:
    vessel, port = track.vessel, stay.port
    # A vessel under way keeps its destination, so the call was decided when it left.
    decided = (
        replay.timeline.hours(stay.passage.departure) if stay.passage and not stay.works else stay.arrival
    )
    decided = max([decided, *(work.start for work in stay.works)])
    if vessel.allowed_ports is not None and port.id not in vessel.allowed_ports:
        message = f"{vessel.id} calls at {port.id}, which is not among its allowed ports"
        replay.report(1, "port_not_allowed", message, 1, "count", vessel=vessel.id, port=port.id, at=decided)
    on_leaving = stay.works[-1].aboard if stay.works else stay.aboard
    if excess := excess_draft(track, max(stay.aboard if stay.entered else 0.0, on_leaving), port.max_draft_m):
        message = f"{vessel.id} draws {figure(excess)} m more than {port.id} allows"
        replay.report(1, "draft_exceeded", message, excess, "m", vessel=vessel.id, port=port.id, at=decided)
