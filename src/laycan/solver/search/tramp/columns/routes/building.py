"""From a problem to the pricer's tables."""

from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Floats, Problem, Window
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.mip.rounding import SLACK_SHARE
from laycan.solver.search.tramp.columns.routes import market as rows
from laycan.solver.search.tramp.columns.routes.fleets import LikeVessels, fleets_among, sister_ships
from laycan.solver.search.tramp.columns.routes.market import NEVER, NONE, Market
from laycan.solver.search.tramp.columns.routes.terms import Rates, handling_of

_ALWAYS_OPEN = (Window(-NEVER, NEVER),)


class Costs(NamedTuple):
    """A plan earns `most_earned`, less its routes' costs and the cost of `leaving` each cargo that it does.

    Leaving a required cargo costs infinitely much.
    """

    market: Market
    leaving: Floats
    most_earned: float
    # More than any plan that leaves no required cargo can cost.
    dearest_plan: float


def costs_of(problem: Problem) -> Costs:
    rates = Rates(problem)
    stops, freights = handling_of(problem, rates)
    timed = bool(rates.hourly.any() or rates.idle.any()) or "passage_choice" in problem.features
    fleets = [
        fleet
        for sisters in sister_ships(problem)
        for fleet in fleets_among(problem, sisters, stops, timed=timed)
    ]
    windows: list[Window] = []
    ports = [(port.call_hours, *_added(windows, port.gate or _ALWAYS_OPEN)) for port in problem.ports]
    gated, firsts = any(port.gate for port in problem.ports), [fleet.members[0] for fleet in fleets]
    off_hire = [problem.vessels[v].off_hire for v in firsts]
    terms = [
        (rates.hourly[v], *_added(windows, spells), gated or bool(spells), timed)
        for v, spells in zip(firsts, off_hire, strict=True)
    ]
    market = Market(
        fleets=np.array(terms, rows.Fleet),
        vessels=_vessels(problem, fleets, rates),
        stops=np.stack([_stops(fleet) for fleet in fleets]),
        legs=np.concatenate([fleet.passages.legs for fleet in fleets]),
        ways=_padded([ways for fleet in fleets for ways in fleet.passages.ways or ()]),
        speeds=_evened([speeds for fleet in fleets for speeds in fleet.passages.speeds or ()]),
        quickest=np.stack([fleet.quickest for fleet in fleets]),
        ports=np.array(ports, rows.Port),
        stays=np.stack([_stays(problem, fleet, rates, gated=gated) for fleet in fleets]),
        windows=np.array([tuple(window) for window in windows], rows.Window),
        capacities=np.array([problem.vessels[v].capacity * (1 + SLACK_SHARE) for v in firsts]),
        keys=np.random.default_rng(0).integers(2**64, size=stops.shape[1] + len(fleets), dtype=np.uint64),
    )
    forfeits = [
        np.inf if cargo.required else cargo.relet_cost + problem.change_cost * (cargo.baseline_vessel != NONE)
        for cargo in problem.cargoes
    ]
    ends = sum(rates.best_end + max(-ship.cost_if_used, 0) for ship in problem.vessels)
    leaving = freights + forfeits
    dearest = leaving[np.isfinite(leaving)].sum() + _dearest_routes(market, problem.horizon)
    return Costs(market, leaving, float(freights.sum() + ends), float(dearest))


def _dearest_routes(market: Market, horizon: float) -> float:
    legs, stops, vessels = market.legs["cost"], market.stops, market.vessels
    each_stop = np.abs(legs[legs < NEVER]).max() + np.abs(stops["cost"]).max()
    each_vessel = 2 * horizon * market.fleets["hourly_cost"].max() + stops["end_cost"].max()
    fixed = np.abs(vessels["opening_cost"]).sum() + vessels["idle_cost"].sum()
    return float(2 * stops.shape[1] * each_stop + len(vessels) * each_vessel + fixed)


def _added(windows: list[Window], more: tuple[Window, ...]) -> tuple[int, int]:
    windows += more
    return len(windows) - len(more), len(windows)


def _vessels(problem: Problem, fleets: list[LikeVessels], rates: Rates) -> Table:
    vessels = np.zeros(len(problem.vessels), rows.Vessel)
    for number, fleet in enumerate(fleets):
        for v in fleet.members:
            ship = problem.vessels[v]
            off_hire = sum(max(0.0, min(ship.open_at, closes) - opens) for opens, closes in ship.off_hire)
            opening_cost = max(ship.cost_if_used, 0) - rates.hourly[v] * (ship.open_at - off_hire)
            idle_cost = max(-ship.cost_if_used, 0) + rates.end_costs[ship.open_port]
            vessels[v] = ship.open_at, opening_cost, idle_cost, ship.open_port, number
    return vessels


def _stops(fleet: LikeVessels) -> Table:
    stops = fleet.stops.copy()
    loads, discharges = stops[::2], stops[1::2]
    arrival = loads["opens"] + loads["hours"] + fleet.quickest[loads["port"], discharges["port"]]
    discharges["delivered"] = np.maximum(arrival, discharges["opens"]) + discharges["hours"]
    return stops


def _stays(problem: Problem, fleet: LikeVessels, rates: Rates, *, gated: bool) -> Table:
    ships, stays = [problem.vessels[v] for v in fleet.members], np.zeros(len(problem.ports), rows.Stay)
    stays["reached"] = np.min([ship.open_at + fleet.quickest[ship.open_port] for ship in ships], axis=0)
    # With a calendar it may wait in either port, or off hire, so only the cheapest rate is certain.
    if not gated and not ships[0].off_hire:
        stays["waiting_cost"] = rates.idle[fleet.members[0]]
    return stays


def _padded(ways: list[Table]) -> Table:
    most = max((own.shape[1] for own in ways), default=0)
    table = np.zeros((len(ways), len(ways[0]) if ways else 0, most), rows.Way)
    table["hours"] = NEVER
    for row, own in zip(table, ways, strict=True):
        row[:, : own.shape[1]] = own
    return table


def _evened(speeds: list[Table]) -> Table:
    """Each list is brought to one length by repeating its slowest."""
    most = max(map(len, speeds), default=0)
    evened = [own[np.minimum(np.arange(most), len(own) - 1)] for own in speeds]
    return np.stack(evened) if evened else np.zeros((0, 0), rows.Speed)
