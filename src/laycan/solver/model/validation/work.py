"""Where a scenario's work lies, as far as its fields can be read."""

from laycan.solver.model.resolving import size_of
from laycan.solver.model.scenario import Cargo, Vessel
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import UnreadableError, readable

Ends = tuple[str, str]


def work_of(audit: Audit, vessel: Vessel, in_use: list[str]) -> tuple[set[str], set[str], set[Ends]]:
    """Where the vessel may load and discharge, and the ends of its cargoes and pairs."""
    loads, discharges, hauls = set(), set(), set()
    callable_ports = {port for port in in_use if vessel.may_call(audit.ports.by_id[port])}
    aboard = {item.cargo for item in vessel.onboard or ()}
    for _, cargo in audit.cargoes.items:
        with readable:
            ends = cargo.load_port, cargo.discharge_port
            if cargo.id in aboard:
                discharges.add(cargo.discharge_port)
            elif callable_ports.issuperset(ends) and (ends in hauls or _may_carry(vessel, cargo)):
                loads.add(cargo.load_port)
                discharges.add(cargo.discharge_port)
                hauls.add(ends)
    for _, storage in audit.storages.items:
        with readable:
            (loads if storage.supplies else discharges).add(storage.port)
    for _, pair in audit.pairs.items:
        with readable:
            if {pair.source, pair.sink} <= audit.storages.by_id.keys():
                hauls.add((audit.storages.by_id[pair.source].port, audit.storages.by_id[pair.sink].port))
    hauls = {(a, b) for a, b in hauls if a != b and callable_ports.issuperset((a, b))}
    return loads & callable_ports, discharges & callable_ports, hauls


def ports_named(audit: Audit) -> set[str]:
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


def _may_carry(vessel: Vessel, cargo: Cargo) -> bool:
    if cargo.allowed_vessels is not None and vessel.id not in cargo.allowed_vessels:
        return False
    try:
        return size_of(cargo).least <= vessel.total_capacity * (1 + 1e-12)
    except UnreadableError:
        return True
