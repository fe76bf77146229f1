"""Checks of legs, and that every passage a vessel may need has a leg or can be estimated."""

from collections.abc import Iterator
from itertools import combinations, product

from laycan.solver import geography
from laycan.solver.model.resolving import size_of
from laycan.solver.model.scenario import Cargo, Leg, Vessel
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import UnreadableError, readable

_MOST_MISSING_LEGS_LISTED = 20

Ends = tuple[str, str]
# For each vessel id, and None for the whole fleet: the legs by their ends in sorted order.
LegBook = dict[str | None, dict[Ends, list[Leg]]]


def check(audit: Audit) -> None:
    legs = audit.each(audit.scenario, "legs")
    for path, leg in legs:
        audit.ports.check_fields(path, leg, "from_", "to")
        audit.vessels.check_fields(path, leg, "vessel")
        with readable:
            _check_figures(audit, path, leg)
    audit.unique(legs, lambda leg: (leg.from_, leg.to, leg.vessel), "keep one of them")
    with readable:
        book: LegBook = {}
        for leg in audit.scenario.legs:
            book.setdefault(leg.vessel, {}).setdefault(_ends(leg.from_, leg.to), []).append(leg)
        _check_coverage(audit, book)


def _ends(a: str, b: str) -> Ends:
    return (a, b) if a <= b else (b, a)


def _check_figures(audit: Audit, path: str, leg: Leg) -> None:
    if leg.distance_nm is None and leg.hours is None:
        audit.report(path, "needs `distance_nm` or `hours`")
    elif leg.distance_nm is not None and leg.hours is not None:
        audit.report(path, "has both `distance_nm` and `hours`; keep one")
    elif leg.from_ == leg.to and (leg.distance_nm or leg.hours or leg.cost):
        audit.report(path, "leads from a port to itself, which takes no time and costs nothing; remove it")


def _check_coverage(audit: Audit, book: LegBook) -> None:
    general = book.get(None, {})
    needed_by: dict[Ends, str] = {}
    for path, vessel in audit.vessels.items:
        with readable:
            own = book.get(vessel.id, {})
            passages = {ends: own.get(ends) or general.get(ends) for ends in _passages(audit, vessel)}
            needed_by |= {ends: vessel.id for ends, legs in passages.items() if not legs}
            if vessel.speed_knots is None:
                _check_speed(audit, path, passages)
    _check_positions(audit, needed_by)


def _check_speed(audit: Audit, path: str, passages: dict[Ends, list[Leg] | None]) -> None:
    for (a, b), legs in passages.items():
        by_distance = (
            any(leg.hours is None for leg in legs) if legs else _located(audit, a) and _located(audit, b)
        )
        if by_distance:
            audit.report(
                f"{path}.speed_knots",
                f"is needed to sail between {a} and {b}; add it, or give legs in `hours`",
            )
            return


def _located(audit: Audit, port_id: str) -> bool:
    return geography.locate(audit.ports.by_id[port_id]) is not None


def _check_positions(audit: Audit, needed_by: dict[Ends, str]) -> None:
    unlocated = set()
    for port_id in sorted({port_id for ends in needed_by for port_id in ends}):
        with readable:
            if fault := geography.position_fault(audit.ports.by_id[port_id]):
                audit.report(audit.ports.paths[port_id], fault)
            elif not _located(audit, port_id):
                unlocated.add(port_id)
    missing = sorted(ends for ends in needed_by if unlocated.intersection(ends))
    for ends in missing[:_MOST_MISSING_LEGS_LISTED]:
        audit.report(
            "legs",
            f"no leg between {ends[0]} and {ends[1]}, which vessel {needed_by[ends]} may sail; add one, or "
            f"give {' and '.join(sorted(unlocated.intersection(ends)))} `lat` and `lon` or a UN/LOCODE",
        )
    if len(missing) > _MOST_MISSING_LEGS_LISTED:
        audit.report("legs", f"{len(missing) - _MOST_MISSING_LEGS_LISTED} more legs are missing")


def _passages(audit: Audit, vessel: Vessel) -> Iterator[Ends]:
    """Between the ports where it can work, and to them from where it is."""
    callable_ports = {port.id for port in audit.ports.by_id.values() if vessel.may_call(port)}
    supply, demand = _working_ports(audit, vessel, callable_ports)
    origins = {vessel.open_port}
    if audit.scenario.actuals:
        origins |= {report.port for report in audit.scenario.actuals.positions if report.vessel == vessel.id}
    origins &= audit.ports.by_id.keys()
    if audit.scenario.max_discharge_ports_per_voyage == 1 and not audit.cargoes.items:
        # Direct voyages shuttle between supply and demand, so nothing else needs a leg.
        first_calls = supply | demand if vessel.onboard and not origins & demand else supply
        passages = [*product(supply, demand), *product(origins - supply, first_calls)]
    else:
        passages = [*combinations(supply | demand, 2), *product(origins, supply | demand)]
    return iter(sorted({_ends(a, b) for a, b in passages if a != b}))


def _working_ports(audit: Audit, vessel: Vessel, callable_ports: set[str]) -> tuple[set[str], set[str]]:
    """Where the vessel may load, and where it may discharge."""
    loads, discharges = set(), set()
    aboard = {item.cargo for item in vessel.onboard or ()}
    for _, cargo in audit.cargoes.items:
        with readable:
            if cargo.id in aboard:
                discharges.add(cargo.discharge_port)
            elif {cargo.load_port, cargo.discharge_port} <= callable_ports and _may_carry(vessel, cargo):
                loads.add(cargo.load_port)
                discharges.add(cargo.discharge_port)
    for _, storage in audit.storages.items:
        with readable:
            (loads if storage.supplies else discharges).add(storage.port)
    return loads & callable_ports, discharges & callable_ports


def _may_carry(vessel: Vessel, cargo: Cargo) -> bool:
    if cargo.allowed_vessels is not None and vessel.id not in cargo.allowed_vessels:
        return False
    try:
        return size_of(cargo).least <= vessel.total_capacity * (1 + 1e-12)
    except UnreadableError:
        return True
