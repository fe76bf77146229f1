"""The ways between the ports in use: a scenario's legs, or else estimates from the ports' positions."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver import geography
from laycan.solver.model.scenario import Leg, Scenario

Floats = NDArray[np.float64]
Via = tuple[str, ...]
# The first axis of a table of legs. A figure that is not given is NaN.
DISTANCE, HOURS, COST, ECA, ESTIMATED = range(5)


class Way(NamedTuple):
    """Either `distance_nm` or `hours` is given."""

    via: Via
    distance_nm: float | None
    hours: float | None
    cost: float | None
    eca_nm: float | None
    estimated: bool


class Chart:
    """`ports` are the scenario's that are in use or named in `also`. `vias` are the sets of canals met."""

    def __init__(self, scenario: Scenario, also: Iterable[str] = ()) -> None:
        in_use = {*ports_in_use(scenario), *also}
        self.ports = [port for port in scenario.ports if port.id in in_use]
        self.index = {port.id: index for index, port in enumerate(self.ports)}
        legs_of: dict[str | None, list[Leg]] = {None: []}
        for leg in scenario.legs:
            if leg.from_ in in_use and leg.to in in_use:
                legs_of.setdefault(leg.vessel, []).append(leg)
        estimates = list(self._estimates(scenario, legs_of))
        given = {_via(leg.via) for leg in scenario.legs if leg.via} if scenario.canals else set()
        self.vias: list[Via] = sorted({(), *given, *(_via(way.via) for _, _, way in estimates)})
        self._tables = {vessel: self._table(legs) for vessel, legs in legs_of.items()}
        general = self._tables[None]
        for a, b, way in estimates:
            figures = way.distance_nm, np.nan, np.nan, way.eca_nm, 1.0
            for origin, destination in ((a, b), (b, a)):
                general[:, origin, destination, self.vias.index(_via(way.via))] = figures
        for vessel in legs_of.keys() - {None}:
            own = self._tables[vessel]
            has_own = ~np.isnan(own[ESTIMATED])
            wins = has_own | (has_own.any(axis=-1, keepdims=True) & (general[ESTIMATED] == 1))
            self._tables[vessel] = np.where(wins, own, general)

    def has_own_legs(self, vessel: str) -> bool:
        return vessel in self._tables

    def table(self, vessel: str) -> Floats:
        """By `[figure, from, to, via]`. A vessel's own leg wins over the general one by the same canals."""
        return self._tables.get(vessel, self._tables[None])

    def ways(self, vessel: str, origin: str, destination: str) -> list[Way]:
        rows = self.table(vessel)[:, self.index[origin], self.index[destination]].T.tolist()
        stated = ([figure if figure == figure else None for figure in row] for row in rows)
        return [
            Way(via, row[DISTANCE], row[HOURS], row[COST], row[ECA], bool(row[ESTIMATED]))
            for via, row in zip(self.vias, stated, strict=True)
            if row[ESTIMATED] is not None
        ]

    def _ends(self, legs: list[Leg]) -> tuple[list[int], list[int]]:
        return [self.index[leg.from_] for leg in legs], [self.index[leg.to] for leg in legs]

    def _table(self, legs: list[Leg]) -> Floats:
        table = np.full((5, len(self.ports), len(self.ports), len(self.vias)), np.nan)
        if legs:
            origins, destinations = self._ends(legs)
            vias = [self.vias.index(_via(leg.via)) if leg.via else 0 for leg in legs]
            figures = np.array([(leg.distance_nm, leg.hours, leg.cost, leg.eca_nm, 0) for leg in legs], float)
            # The reverse goes in first, so that a leg given in that direction replaces it.
            for a, b in ((destinations, origins), (origins, destinations)):
                table[:, a, b, vias] = figures.T
        return table

    def _estimates(
        self, scenario: Scenario, legs_of: dict[str | None, list[Leg]]
    ) -> Iterator[tuple[int, int, geography.SeaWay]]:
        """Where some vessel lacks a leg, and both ports have a sound position."""

        def covered(legs: list[Leg]) -> NDArray[np.bool_]:
            given = np.eye(len(self.ports), dtype=bool)
            given[self._ends(legs)] = True
            return given | given.T

        lacking = ~covered(legs_of[None])
        if all(vessel.id in legs_of for vessel in scenario.vessels):
            lacking &= ~np.logical_and.reduce([covered(legs_of[vessel.id]) for vessel in scenario.vessels])
        positions = {}
        for index in np.flatnonzero(lacking.any(axis=0)).tolist():
            port = self.ports[index]
            if (position := geography.locate(port)) and not geography.position_fault(port):
                positions[index] = position
        pairs = [(a, b) for a, b in np.argwhere(np.triu(lacking)).tolist() if {a, b} <= positions.keys()]
        if pairs:
            listed = tuple(dict.fromkeys(canal.id for canal in scenario.canals or ()))
            ends = [(positions[a], positions[b]) for a, b in pairs]
            found = geography.sea_ways(ends, listed, tuple(scenario.avoid_canals or ()))
            yield from ((a, b, way) for (a, b), ways in zip(pairs, found, strict=True) for way in ways)


def _via(canals: Iterable[str] | None) -> Via:
    """The same whichever way they are passed."""
    return tuple(sorted(canals or ()))


def ports_in_use(scenario: Scenario) -> set[str]:
    reported = scenario.actuals.positions if scenario.actuals else []
    return {
        *(vessel.open_port for vessel in scenario.vessels),
        *(port for cargo in scenario.cargoes for port in (cargo.load_port, cargo.discharge_port)),
        *(storage.port for storage in scenario.storages),
        *(report.port for report in reported),
    }
