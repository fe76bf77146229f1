"""Where a scenario's work lies, as far as its fields can be read."""

import math
from typing import NamedTuple

from laycan.solver.model.resolving import size_of
from laycan.solver.model.scenario import Vessel
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import readable

Ends = tuple[str, str]


class _Cargo(NamedTuple):
    id: str
    ends: Ends
    least: float
    allowed_vessels: frozenset[str] | None


class Work:
    def __init__(self, audit: Audit) -> None:
        self._ports = audit.ports.by_id
        self.ports_in_use = sorted(_ports_named(audit) & self._ports.keys())
        self._cargoes: list[_Cargo] = []
        self._supply: set[str] = set()
        self._demand: set[str] = set()
        self._pairs: set[Ends] = set()
        for _, cargo in audit.cargoes.items:
            least = 0.0
            with readable:
                least = size_of(cargo).least
            with readable:
                allowed = None if cargo.allowed_vessels is None else frozenset(cargo.allowed_vessels)
                self._cargoes.append(
                    _Cargo(cargo.id, (cargo.load_port, cargo.discharge_port), least, allowed)
                )
        for _, storage in audit.storages.items:
            with readable:
                (self._supply if storage.supplies else self._demand).add(storage.port)
        storages = audit.storages.by_id
        for _, pair in audit.pairs.items:
            with readable:
                if pair.source in storages and pair.sink in storages:
                    self._pairs.add((storages[pair.source].port, storages[pair.sink].port))

    def of(self, vessel: Vessel) -> tuple[set[str], set[str], set[Ends]]:
        """Where the vessel may load and discharge, and the ends of the cargoes and pairs it may carry."""
        may_call = {port for port in self.ports_in_use if vessel.may_call(self._ports[port])}
        aboard, name, room = {item.cargo for item in vessel.onboard or ()}, vessel.id, math.inf
        with readable:
            room = vessel.total_capacity * (1 + 1e-12)
        hauls = self._pairs | {
            ends
            for cargo, ends, least, allowed in self._cargoes
            if least <= room and cargo not in aboard and (allowed is None or name in allowed)
        }
        hauls = set(filter(may_call.issuperset, hauls))
        loads, discharges = self._supply | {a for a, _ in hauls}, self._demand | {b for _, b in hauls}
        bound_for = {cargo.ends[1] for cargo in self._cargoes if cargo.id in aboard} & may_call
        if vessel.open_port in self._ports:
            hauls |= {(vessel.open_port, port) for port in bound_for}
        return loads & may_call, discharges & may_call | bound_for, {(a, b) for a, b in hauls if a != b}


def _ports_named(audit: Audit) -> set[str]:
    reports = audit.each(audit.scenario.actuals, "positions") if audit.scenario.actuals else []
    ports = set()
    for items, field in (
        (audit.vessels.items, "open_port"),
        (audit.cargoes.items, "load_port"),
        (audit.cargoes.items, "discharge_port"),
        (audit.storages.items, "port"),
        (reports, "port"),
    ):
        for _, item in items:
            with readable:
                ports.add(getattr(item, field))
    return ports
