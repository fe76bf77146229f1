"""Sailing times and costs, from a scenario's legs or else from its ports' positions."""

from collections.abc import Iterable

import numpy as np

from laycan.solver import geography
from laycan.solver.model.problem import Flags, Floats, Sailing
from laycan.solver.model.scenario import Leg, Scenario

_DISTANCE, _HOURS, _COST = range(3)


def resolve_sailing(scenario: Scenario, also_between: Iterable[str] = ()) -> Sailing:
    """Distances are estimated only between ports that are in use or named in `also_between`."""
    port_index = {port.id: index for index, port in enumerate(scenario.ports)}
    legs_of: dict[str | None, list[Leg]] = {}
    for leg in scenario.legs:
        legs_of.setdefault(leg.vessel, []).append(leg)

    shape = (len(scenario.vessels), len(port_index), len(port_index))
    general, has_general = _leg_table(legs_of.get(None, []), port_index)
    own_leg = np.zeros(shape, dtype=bool)
    for v, vessel in enumerate(scenario.vessels):
        own_leg[v] = _leg_table(legs_of[vessel.id], port_index)[1] if vessel.id in legs_of else False
    in_use = np.isin(list(port_index), [*_ports_in_use(scenario), *also_between])
    lacking = ~has_general & ~own_leg.all(axis=0) & np.outer(in_use, in_use)
    estimated = _estimate(scenario, lacking, general[_DISTANCE])

    hours, cost = np.empty(shape), np.empty(shape)
    own_distance: dict[tuple[int, int, int], float] = {}
    for v, vessel in enumerate(scenario.vessels):
        table = general
        if vessel.id in legs_of:
            table = np.where(own_leg[v], _leg_table(legs_of[vessel.id], port_index)[0], general)
            for a, b in np.argwhere(own_leg[v] & ~np.isnan(table[_DISTANCE])).tolist():
                own_distance[v, a, b] = float(table[_DISTANCE, a, b])
        by_speed = table[_DISTANCE] / (vessel.speed_knots or np.nan)
        hours[v] = np.where(np.isnan(table[_HOURS]), by_speed, table[_HOURS])
        pro_rata = hours[v] / 24 * (vessel.cost_per_sailing_day or 0)
        cost[v] = np.where(np.isnan(table[_COST]), pro_rata, table[_COST])
    no_leg = np.isnan(hours)
    diagonal = np.arange(len(port_index))
    for matrix in (hours, cost):
        matrix[no_leg] = np.inf
        matrix[:, diagonal, diagonal] = 0
    return Sailing(hours, cost, general[_DISTANCE], estimated, own_leg, own_distance)


def _leg_table(legs: list[Leg], port_index: dict[str, int]) -> tuple[Floats, Flags]:
    """Distance, hours and cost by `[figure, from, to]` (NaN where not given), and where there is a leg."""
    table = np.full((3, len(port_index), len(port_index)), np.nan)
    given = np.eye(len(port_index), dtype=bool)
    if legs:
        origins = [port_index[leg.from_] for leg in legs]
        destinations = [port_index[leg.to] for leg in legs]
        figures = np.array([(leg.distance_nm, leg.hours, leg.cost) for leg in legs], dtype=float).T
        # The reverse goes in first, so that a leg given in that direction replaces it.
        for a, b in ((destinations, origins), (origins, destinations)):
            table[:, a, b] = figures
            given[a, b] = True
    return table, given


def _ports_in_use(scenario: Scenario) -> set[str]:
    reported = scenario.actuals.positions if scenario.actuals else []
    return {
        *(vessel.open_port for vessel in scenario.vessels),
        *(port for cargo in scenario.cargoes for port in (cargo.load_port, cargo.discharge_port)),
        *(storage.port for storage in scenario.storages),
        *(report.port for report in reported),
    }


def _estimate(scenario: Scenario, lacking: Flags, distance: Floats) -> Flags:
    """Fill `distance` where a leg is lacking and both ports have a sound position."""
    positions = {}
    for index in np.flatnonzero(lacking.any(axis=0)).tolist():
        port = scenario.ports[index]
        if (position := geography.locate(port)) and not geography.position_fault(port):
            positions[index] = position
    pairs = [(a, b) for a, b in np.argwhere(np.triu(lacking)).tolist() if a in positions and b in positions]
    estimated = np.zeros_like(lacking)
    if pairs:
        ends = [(positions[a], positions[b]) for a, b in pairs]
        miles = geography.sea_distances_nm(ends, tuple(scenario.avoid_canals or ()))
        origins, destinations = np.array(pairs).T
        for a, b in ((origins, destinations), (destinations, origins)):
            distance[a, b] = miles
            estimated[a, b] = True
    return estimated
