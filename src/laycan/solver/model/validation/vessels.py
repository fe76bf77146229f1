"""Checks of vessels and what they have aboard."""

import math

from laycan.solver.errors import suggestion
from laycan.solver.model.opening_stowage import compartments_named, opening_compartments
from laycan.solver.model.resolving import size_of
from laycan.solver.model.scenario import Onboard, Vessel
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import readable

_FORMS = "write {cargo}, {pair, quantity} or {product, quantity, compartment}"


def check(audit: Audit) -> None:
    with readable:
        if not audit.scenario.vessels:
            audit.report("vessels", "is empty; add at least one vessel")
    everything_aboard = []
    for path, vessel in audit.vessels.items:
        audit.ports.check_fields(path, vessel, "open_port", "allowed_ports")
        with readable:
            if (vessel.capacity is None) == (not vessel.compartments):
                audit.report(f"{path}.capacity", "give either `capacity` or `compartments`")
        with readable:
            if vessel.under_way and vessel.open_at is None:
                audit.report(f"{path}.under_way", "needs `open_at`, when it gets to its open port; add it")
        audit.unique(audit.each(vessel, "compartments", path), lambda hold: hold.id, "give each its own id")
        for period_path, period in audit.each(vessel, "off_hire", path):
            with readable:
                audit.period(period_path, period)
        everything_aboard += _check_onboard(audit, path, vessel)
    audit.unique(everything_aboard, lambda item: item.cargo, "a cargo is aboard one vessel, once")
    audit.unique(
        everything_aboard, lambda item: item.parcel and (item.pair, item.parcel), "rename the parcel"
    )


def _check_onboard(audit: Audit, path: str, vessel: Vessel) -> list[tuple[str, Onboard]]:
    items = audit.each(vessel, "onboard", path)
    total, faults_before = 0.0, len(audit.errors)
    for item_path, item in items:
        with readable:
            total += _check_item(audit, item_path, vessel, item)
    audit.unique(
        items, lambda item: item.product and (item.compartment or ""), "a compartment holds one product"
    )
    with readable:
        if vessel.total_capacity and total > vessel.total_capacity * (1 + 1e-9):
            audit.report(
                f"{path}.onboard", f"holds {total:g}, more than the capacity of {vessel.total_capacity:g}"
            )
        elif vessel.total_capacity and len(audit.errors) == faults_before:
            _check_stowage(audit, path, vessel, items)
    return items


def _check_stowage(audit: Audit, path: str, vessel: Vessel, items: list[tuple[str, Onboard]]) -> None:
    laden = [(item_path, item) for item_path, item in items if item.cargo or item.quantity]
    free = {hold.id: hold.capacity for hold in vessel.holds}
    for item_path, item in sorted(laden, key=lambda entry: not entry[1].product):
        cargo = audit.cargoes.by_id.get(item.cargo or "")
        terms = cargo or audit.pairs.by_id.get(item.pair or "")
        if terms and terms.sole_cargo and len(laden) > 1:
            audit.report(item_path, f"{terms.id} is a `sole_cargo`, but more is aboard; correct one of them")
        names, several = compartments_named(item), len(vessel.holds) > 1
        if not set(names) <= free.keys():
            audit.report(
                item_path, f"needs compartments of its own; those free are {', '.join(free) or 'none'}"
            )
            return
        room = sum(free.pop(name) for name in set(names)) if several and names else math.inf
        if (item.quantity or (cargo.quantity if cargo else 0)) > room * (1 + 1e-9):
            audit.report(item_path, f"does not fit the {room:g} of the compartments that it names; add one")
    if (
        len(vessel.holds) > 1
        and all(not i.cargo or i.cargo in audit.cargoes.by_id for _, i in laden)
        and not all(holds for _, holds in opening_compartments(audit.scenario, vessel))
    ):
        audit.report(
            f"{path}.onboard", "no way was found to give each its own compartments; name their `compartments`"
        )


def _check_item(audit: Audit, path: str, vessel: Vessel, item: Onboard) -> float:
    """Returns the quantity."""
    kinds = [item.cargo, item.pair, item.product]
    if (
        kinds.count(None) != 2
        or (item.parcel and not item.pair)
        or (item.compartments and (item.product or item.compartment))
    ):
        audit.report(path, _FORMS)
    elif item.cargo:
        return _check_cargo(audit, path, vessel, item)
    elif item.quantity is None or (item.pair and not item.quantity):
        audit.report(f"{path}.quantity", "is required; add how much is aboard")
    elif pair := audit.pairs.find(f"{path}.pair", item.pair):
        if sink := audit.storages.by_id.get(pair.sink):
            _check_destination(audit, path, vessel, sink.port)
    elif item.product:
        _check_product(audit, path, vessel, item)
    return item.quantity or 0.0


def _check_cargo(audit: Audit, path: str, vessel: Vessel, item: Onboard) -> float:
    cargo = audit.cargoes.find(f"{path}.cargo", item.cargo)
    if cargo is None:
        return 0.0
    allowed = cargo.allowed_vessels is None or vessel.id in cargo.allowed_vessels
    if not allowed or cargo.pinned_vessel not in (None, vessel.id):
        audit.report(
            f"{path}.cargo", f"{cargo.id} may not be on this vessel; change its allowed or pinned vessel"
        )
    _check_destination(audit, path, vessel, cargo.discharge_port)
    size = size_of(cargo)
    least, most = (
        min(size.least, 2 * size.nominal - max(size.reserved, size.nominal)),
        max(size.most, size.reserved),
    )
    if item.quantity is not None and not least * (1 - 1e-9) <= item.quantity <= most * (1 + 1e-9):
        audit.report(f"{path}.quantity", f"must be {least:g} to {most:g}, as cargo {cargo.id} allows")
    return item.quantity or cargo.quantity


def _check_destination(audit: Audit, path: str, vessel: Vessel, port_id: str) -> None:
    if (port := audit.ports.by_id.get(port_id)) and not vessel.may_call(port):
        audit.report(
            path, f"is bound for {port_id}, where this vessel may not call; check its ports and draft"
        )


def _check_product(audit: Audit, path: str, vessel: Vessel, item: Onboard) -> None:
    products = {storage.product for storage in audit.scenario.network_storages}
    if item.product and item.product not in products:
        fix = suggestion(item.product, products) or "; for a pair's product write {pair, quantity}"
        audit.report(f"{path}.product", f"no storage of the network holds {item.product!r}{fix}")
    if not vessel.total_capacity:
        return
    holds = {hold.id: hold.capacity for hold in vessel.holds}
    name = item.compartment or (next(iter(holds)) if len(holds) == 1 else None)
    if name not in holds:
        audit.report(f"{path}.compartment", f"must be one of {', '.join(holds)}")
    elif len(holds) > 1 and (item.quantity or 0) > holds[name] * (1 + 1e-9):
        audit.report(
            f"{path}.quantity", f"must be at most {holds[name]:g}, the capacity of compartment {name}"
        )
