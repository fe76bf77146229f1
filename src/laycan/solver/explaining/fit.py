"""Why no vessel may carry a cargo."""

from collections import defaultdict

from laycan.solver.model import scenario as given
from laycan.solver.model.message_text import figure, listed
from laycan.solver.model.resolving import size_of


def why_none_fits(scenario: given.Scenario, cargo: given.Cargo) -> str:
    """Each vessel is named under the first thing that rules it out."""
    size = size_of(cargo)
    room = max(size.least, size.reserved)
    ports = [port for port in scenario.ports if port.id in (cargo.load_port, cargo.discharge_port)]
    ruled_out = defaultdict(list)
    too_small = []
    for vessel in scenario.vessels:
        if bar := _bar(vessel, cargo, ports, size.least):
            ruled_out[bar].append(vessel.id)
        else:
            too_small.append(vessel)
    findings = [f"{bar} rules out {listed(vessels)}" for bar, vessels in ruled_out.items()]
    if too_small:
        largest = max(too_small, key=lambda vessel: vessel.total_capacity)
        findings.append(
            f"it needs room for {figure(room)}, and the largest {'other ' * bool(findings)}vessel, "
            f"{largest.id}, holds {figure(largest.total_capacity)}"
        )
    return f"No vessel fits: {'; '.join(findings) or 'the fleet is empty'}."


def _bar(vessel: given.Vessel, cargo: given.Cargo, ports: list[given.Port], least: float) -> str | None:
    if cargo.pinned_vessel not in (None, vessel.id):
        return f"its pin to {cargo.pinned_vessel}"
    if cargo.allowed_vessels is not None and vessel.id not in cargo.allowed_vessels:
        return "its allowed_vessels list"
    for port in ports:
        if vessel.allowed_ports is not None and port.id not in vessel.allowed_ports:
            return f"an allowed_ports list without {port.id}"
        if port.max_draft_m is not None and not vessel.may_call(port):
            return f"the {figure(port.max_draft_m)} m draft limit at {port.id}"
        if port.max_draft_m is not None and (most := vessel.most_aboard(port.max_draft_m)) < least:
            limit = f"the {figure(port.max_draft_m)} m draft limit at {port.id}"
            return f"{limit}, which lets it lift {figure(most)} of the {figure(least)},"
    return None
