"""Checks that the fleet can sail where its work lies, by legs or by estimates.

A passage with neither is never sailed. That is a fault only where it puts work out of every vessel's reach.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from laycan.solver import geography
from laycan.solver.model.message_text import listed
from laycan.solver.model.problem import Flags
from laycan.solver.model.scenario import Leg, Scenario, Vessel
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import readable
from laycan.solver.model.validation.work import Ends, Work

_MOST_MISSING_LEGS_LISTED = 20


def check(audit: Audit) -> None:
    _Passages(audit).report()


def leg_notes(scenario: Scenario) -> list[str]:
    """Tells of the passages that a plan might have used, had they a leg."""
    missing = [f"{a} to {b}" for a, b in _Passages(Audit(scenario)).missing()]
    fix = "to open them, add legs, or give the ports' positions and the vessels' speeds"
    return [f"passages with no leg are not sailed: {listed(missing)}; {fix}"] if missing else []


@dataclass(frozen=True)
class _Trade:
    """One vessel's work, and between which ports in use it might sail, has a leg, and can sail."""

    origins: set[str]
    hauls: set[Ends]
    ports: set[str]
    wanted: Flags
    has_leg: Flags
    can_sail: Flags


class _Passages:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        self._work = Work(audit)
        self._ports = self._work.ports_in_use
        self._index = {port: index for index, port in enumerate(self._ports)}
        self._legs: dict[str | None, list[Leg]] = {}
        for leg in audit.scenario.legs:
            if leg.from_ in self._index and leg.to in self._index:
                self._legs.setdefault(leg.vessel, []).append(leg)
        self._general = self._leg_flags(None)
        self._located: dict[int, bool] = {}
        self._trades = []
        for path, vessel in audit.vessels.items:
            with readable:
                self._trades.append(self._trade(path, vessel))

    def missing(self) -> list[Ends]:
        lacking = np.zeros_like(self._general[0])
        for trade in self._trades:
            lacking |= trade.wanted & ~trade.can_sail
        return [(self._ports[a], self._ports[b]) for a, b in np.argwhere(np.triu(lacking))]

    def report(self) -> None:
        faulty = {self._ports[port] for port in sorted(self._located) if self._report_port(port)}
        # A vessel that cannot be read, or that opens nowhere, may be the one that does the work.
        whole = len([trade for trade in self._trades if trade.origins]) == len(self._audit.vessels.items)
        if not whole or not self.missing():
            return
        blocked = sorted(ends for ends in set(self._blocked()) if faulty.isdisjoint(ends))
        for a, b in blocked[:_MOST_MISSING_LEGS_LISTED]:
            unlocated = [port for port in (a, b) if not self._located.get(self._index[port])]
            fix = (
                f"give {' and '.join(unlocated)} `lat` and `lon` or a UN/LOCODE"
                if unlocated
                else "give speeds"
            )
            self._audit.report("legs", f"no leg between {a} and {b}, which the work needs; add one, or {fix}")
        if len(blocked) > _MOST_MISSING_LEGS_LISTED:
            self._audit.report("legs", f"{len(blocked) - _MOST_MISSING_LEGS_LISTED} more legs are missing")

    def _report_port(self, index: int) -> bool:
        """A port that needs a position has one message, however many passages lack it."""
        port = self._audit.ports.by_id[self._ports[index]]
        with readable:
            fault = geography.position_fault(port)
            if (
                not fault
                and not self._located[index]
                and not any(t.has_leg[index].any() for t in self._trades)
            ):
                fault = f"{port.id} has no leg and no position: {geography.why_unlocated(port)}"
            if not fault:
                return False
            self._audit.report(self._audit.ports.paths[port.id], fault)
        return True

    def _blocked(self) -> Iterator[Ends]:
        """A missing leg for each haul that no vessel can sail, and for each port that none can get to."""
        sailed = {
            ends
            for t in self._trades
            for ends in t.hauls
            if t.can_sail[self._index[ends[0]], self._index[ends[1]]]
        }
        unsailed = {ends for trade in self._trades for ends in trade.hauls} - sailed
        yield from ((min(ends), max(ends)) for ends in unsailed)
        served = set(
            chain(*unsailed, *(trade.ports & self._reached(trade, trade.origins) for trade in self._trades))
        )
        for trade in self._trades:
            for port in sorted(trade.ports - served):
                if port not in served:
                    served |= self._reached(trade, {port})
                    yield min(port, *trade.origins), max(port, min(trade.origins))

    def _reached(self, trade: _Trade, origins: set[str]) -> set[str]:
        reached, count = self._flags(origins), 0
        while count < (count := reached.sum()):
            reached |= (trade.wanted & trade.can_sail)[reached].any(axis=0)
        return {self._ports[port] for port in np.flatnonzero(reached)}

    def _trade(self, path: str, vessel: Vessel) -> _Trade:
        scenario = self._audit.scenario
        loads, discharges, hauls = self._work.of(vessel)
        reports = scenario.actuals.positions if scenario.actuals else []
        origins = {vessel.open_port, *(report.port for report in reports if report.vessel == vessel.id)}
        origins &= self._index.keys()
        supply, demand, start = self._flags(loads), self._flags(discharges), self._flags(origins)
        if scenario.max_discharge_ports_per_voyage == 1 and not (
            scenario.cargoes or scenario.inventory_pairs
        ):
            # Direct voyages shuttle between supply and demand.
            first_calls = supply | demand if vessel.onboard and not origins & discharges else supply
            wanted = np.outer(supply, demand) | np.outer(start & ~supply, first_calls)
        else:
            wanted = np.outer(supply | demand | start, supply | demand)
        wanted |= wanted.T
        np.fill_diagonal(wanted, False)
        own, own_miles = self._leg_flags(vessel.id)
        has_leg, in_miles = own | self._general[0], np.where(own, own_miles, self._general[1])
        located = self._are_located((wanted & ~has_leg).any(axis=0))
        estimated = wanted & ~has_leg & np.outer(located, located)
        if vessel.speed_knots is None and not vessel.speeds:
            # A vessel that has legs in hours makes do with them.
            needing_speed = wanted & in_miles if (wanted & has_leg).any() else estimated
            for a, b in np.argwhere(needing_speed)[:1]:
                ends = f"{self._ports[a]} and {self._ports[b]}"
                self._audit.report(
                    f"{path}.speed_knots",
                    f"is needed to sail between {ends}; add it, or give legs in `hours`",
                )
            estimated &= needing_speed.any()
        return _Trade(origins, hauls, loads | discharges, wanted, has_leg, has_leg | estimated)

    def _are_located(self, asked: Flags) -> Flags:
        """Only those `asked` about are looked up."""
        located = np.zeros_like(asked)
        for port in np.flatnonzero(asked).tolist():
            if port not in self._located:
                self._located[port] = geography.locate(self._audit.ports.by_id[self._ports[port]]) is not None
            located[port] = self._located[port]
        return located

    def _flags(self, ports: set[str]) -> Flags:
        return np.array([port in ports for port in self._ports], dtype=bool)

    def _leg_flags(self, vessel: str | None) -> Flags:
        """Where there is a leg, and where there is one in miles."""
        flags = np.zeros((2, len(self._ports), len(self._ports)), dtype=bool)
        legs = self._legs.get(vessel, [])
        for kind, chosen in enumerate((legs, [leg for leg in legs if leg.hours is None])):
            flags[
                kind, [self._index[leg.from_] for leg in chosen], [self._index[leg.to] for leg in chosen]
            ] = True
        return flags | flags.swapaxes(1, 2)
