"""Whether any vessel could make a cargo's windows with nothing else to do."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from laycan.solver.explaining.calendar import Calendar
from laycan.solver.explaining.left_cargoes import Offers
from laycan.solver.model.message_text import figure
from laycan.solver.model.problem import Cargo, Floats, Problem

_ROUNDING_HOURS = 1e-6


@dataclass(frozen=True)
class Miss:
    """No vessel makes it. `vessel` comes nearest; it and `late_hours` are None where no legs lead there."""

    detail: str
    vessel: str | None = None
    late_hours: float | None = None


@dataclass(frozen=True)
class Reach:
    """The vessels that could make both windows, soonest first; where there is none, the nearest miss."""

    vessels: list[int]
    miss: Miss | None


def reach(problem: Problem, cargoes: Sequence[Cargo], calendar: Calendar | None = None) -> list[Reach]:
    """Sail each vessel that may carry a cargo straight from its open position, to load the least allowed."""
    if not cargoes:
        return []
    calendar = calendar or Calendar(problem)
    offers = Offers(cargoes, [[cargo.size.least] for cargo in cargoes])
    offer, vessel = np.nonzero(offers.vessels)
    open_port = np.array([each.open_port for each in problem.vessels], dtype=np.intp)[vessel]
    port, free_at = open_port, np.array([each.open_at for each in problem.vessels])[vessel]
    starts = np.full((2, *offers.vessels.shape), np.inf)
    for row, stops in zip(starts, (offers.load, offers.discharge), strict=True):
        hours = stops.hours[offer, vessel]
        start = calendar.earliest_start(vessel, port, free_at, stops.port[offer], stops.opens[offer], hours)
        row[offer, vessel] = start
        port, free_at = stops.port[offer], start + hours
    return [_reach(problem, cargo, *starts[:, position]) for position, cargo in enumerate(cargoes)]


def _reach(problem: Problem, cargo: Cargo, loads: Floats, discharges: Floats) -> Reach:
    loaded = loads <= cargo.load.window.closes + _ROUNDING_HOURS
    able = np.flatnonzero(loaded & (discharges <= cargo.discharge.window.closes + _ROUNDING_HOURS))
    if len(able):
        return Reach(able[np.argsort(loads[able], kind="stable")].tolist(), None)
    if loaded.any():
        return Reach([], _miss(problem, cargo, np.where(loaded, discharges, np.inf), loading=False))
    return Reach([], _miss(problem, cargo, loads, loading=True))


def _miss(problem: Problem, cargo: Cargo, starts: Floats, *, loading: bool) -> Miss:
    stop = cargo.load if loading else cargo.discharge
    port = problem.ports[stop.port].id
    if not np.isfinite(starts).any():
        origin = "the open port of a vessel that fits" if loading else problem.ports[cargo.load.port].id
        return Miss(f"No leg leads from {origin} to {port}.")
    nearest = int(starts.argmin())
    vessel, late = problem.vessels[nearest].id, float(starts[nearest]) - stop.window.closes
    if stop.window.closes >= problem.horizon:
        deadline = "the scenario ends"
    else:
        deadline = "the laycan closes" if loading else "the discharge window closes"
    work = "loading" if loading else "discharging"
    closes = problem.clock.text(stop.window.closes)
    detail = (
        f"Sailing direct, with no other work, no vessel can start {work} at {port} before {deadline} on "
        f"{closes}. The nearest, {vessel}, would be {figure(late)} hours late."
    )
    return Miss(detail, vessel, late)
