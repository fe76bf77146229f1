"""Remarks on a sound scenario: what was assumed, and figures that may not mean what their author thinks."""

from collections import Counter
from collections.abc import Iterator

from laycan.solver import geography
from laycan.solver.model.bunkers import DEFAULT_CO2_PER_TONNE
from laycan.solver.model.chart import ports_in_use
from laycan.solver.model.message_text import listed
from laycan.solver.model.scenario import Cargo, InventoryPair, Scenario
from laycan.solver.model.validation.passages import leg_notes

# A net cost of reletting this near the whole freight is more likely the gross price.
_SUSPECT_RELET_SHARE = 0.8


def notes_on(scenario: Scenario) -> list[str]:
    ports = [*_on_ports(scenario), *leg_notes(scenario)]
    return [
        *ports,
        *_on_relets(scenario),
        *_on_storages(scenario),
        *_on_fuels(scenario),
        *_on_idle_fields(scenario),
    ]


def _on_ports(scenario: Scenario) -> Iterator[str]:
    """Only where a distance or the price of emissions turns on what the port was taken to be."""
    in_use = ports_in_use(scenario)
    ends = {frozenset((leg.from_, leg.to)) for leg in scenario.legs if leg.from_ != leg.to}
    legs_at = Counter(port for both in ends if both <= in_use for port in both)
    for port in (port for port in scenario.ports if port.id in in_use):
        estimated = port.lat is None and legs_at[port.id] < len(in_use) - 1
        if (estimated or (scenario.fuels and port.ets is None)) and (note := geography.port_notes(port)):
            yield note


def _on_relets(scenario: Scenario) -> Iterator[str]:
    suspect = [
        cargo.id
        for cargo in scenario.cargoes
        if (freight := cargo.freight or (cargo.freight_per_unit or 0) * cargo.quantity)
        and (cargo.relet_cost or 0) >= _SUSPECT_RELET_SHARE * freight
    ]
    if suspect:
        yield (
            f"The relet_cost of {listed(suspect)} is near or above the freight. It is taken as net of the "
            "freight, which a relet cargo does not earn: if it is what the other owner is paid, subtract "
            "the freight from it."
        )


def _on_storages(scenario: Scenario) -> Iterator[str]:
    if idle := [s.id for s in scenario.storages if s.supplies and s.shortage_cost_per_unit is not None]:
        yield (
            f"The shortage_cost_per_unit of {listed(idle)} has no effect, since a supply storage has no "
            "demand to miss. To price production that finds it full, give overflow_cost_per_unit."
        )


def _on_idle_fields(scenario: Scenario) -> Iterator[str]:
    """Fields that are sound where they stand, but have nothing to act on."""
    vessels, ports = scenario.vessels, scenario.ports
    trades: list[Cargo | InventoryPair] = [*scenario.cargoes, *scenario.inventory_pairs]
    if not scenario.network_storages and (idle := [vessel.id for vessel in vessels if vessel.full_cargoes]):
        yield f"full_cargoes has no effect on {listed(idle)}: it is a rule for a network's products."
    if not any(v.draft_m for v in vessels) and (idle := [port.id for port in ports if port.max_draft_m]):
        yield f"The max_draft_m of {listed(idle)} has no effect, since no vessel has a draft_m."
    unpaid = [
        t.id for t in trades if t.commission_percent and not (t.freight_per_unit or getattr(t, "freight", 0))
    ]
    if unpaid:
        yield f"The commission_percent of {listed(unpaid)} has no effect, for want of a freight."


def _on_fuels(scenario: Scenario) -> Iterator[str]:
    if scenario.ets_price_per_tonne and (
        bare := [f.id for f in scenario.fuels or () if f.co2_per_tonne is None]
    ):
        yield (
            f"With no co2_per_tonne, a tonne of {listed(bare)} emits the vessel's co2_per_fuel, or "
            f"else {DEFAULT_CO2_PER_TONNE} tonnes."
        )
    priced = scenario.fuels or scenario.ets_price_per_tonne
    if priced and (unpriced := [vessel.id for vessel in scenario.vessels if not vessel.sea_fuel]):
        yield f"Fuel and emissions are not priced for {listed(unpriced)}, for want of a sea_fuel."
