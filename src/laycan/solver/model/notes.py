"""Remarks on a sound scenario: what was assumed, and figures that may not mean what their author thinks."""

from collections.abc import Iterator

from laycan.solver.model.bunkers import DEFAULT_CO2_PER_TONNE
from laycan.solver.model.message_text import listed
from laycan.solver.model.scenario import Scenario

# A net cost of reletting this near the whole freight is more likely the gross price.
_SUSPECT_RELET_SHARE = 0.8


def notes_on(scenario: Scenario) -> list[str]:
    return [*_on_relets(scenario), *_on_storages(scenario), *_on_fuels(scenario)]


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
    if idle := [
        vessel.id for vessel in scenario.vessels if vessel.full_cargoes and not scenario.network_storages
    ]:
        yield f"full_cargoes has no effect on {listed(idle)}: it is a rule for a network's products."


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
