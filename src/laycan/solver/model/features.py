"""The optional parts of the model that a scenario uses. A method honours each, or refuses it by name."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal

from laycan.solver.model.scenario import Scenario

# Queues, commission, the sea margin and the fuel of a vessel with one speed
# are not here: they are resolved into hours and costs that every method reads.
Feature = Literal[
    "cargoes",
    "pairs",
    "network",
    "shared_source",
    # These three are named only where they can bind.
    "compartments",
    "berths",
    "max_drops",
    # A passage's time or cost depends on its speed, its way, or what is aboard.
    "passage_choice",
    "hire",
    "port_fuel",
    "idle_fuel",
    "end_value",
    "draft_by_load",
    "sole_cargo",
    "buffer",
    "forecast",
    "overflow",
    "end_limits",
    "transfer_hours",
    "delivery_price",
    "slots",
    "full_cargoes",
]

# The three kinds of work.
PARTS: frozenset[Feature] = frozenset({"cargoes", "pairs", "network"})

_BY_FIELD: dict[str, dict[str, Feature]] = {
    "ports": {"end_value": "end_value"},
    "vessels": {"speeds": "passage_choice", "hire_per_day": "hire", "full_cargoes": "full_cargoes"},
    "cargoes": {"sole_cargo": "sole_cargo"},
    "inventory_pairs": {"sole_cargo": "sole_cargo"},
    "storages": {
        "forecast": "forecast",
        "transfer_hours": "transfer_hours",
        "price_per_unit": "delivery_price",
    },
}


def features_of(scenario: Scenario) -> dict[Feature, str]:
    """Each with the path of the first field that brings it in."""
    features: dict[Feature, str] = {}
    for uses in (_parts, _limits, _fields, _voyage_terms, _stock_terms):
        for feature, path in uses(scenario):
            features.setdefault(feature, path)
    return features


def _parts(scenario: Scenario) -> Iterator[tuple[Feature, str]]:
    if scenario.cargoes:
        yield "cargoes", "cargoes"
    if scenario.inventory_pairs:
        yield "pairs", "inventory_pairs"
    if scenario.network_storages:
        yield "network", "storages"
    fed = Counter(pair.source for pair in scenario.inventory_pairs)
    for index, pair in enumerate(scenario.inventory_pairs):
        if fed[pair.source] > 1:
            yield "shared_source", f"inventory_pairs[{index}].source"


def _limits(scenario: Scenario) -> Iterator[tuple[Feature, str]]:
    worked = {port for cargo in scenario.cargoes for port in (cargo.load_port, cargo.discharge_port)}
    worked |= {storage.port for storage in scenario.storages}
    for index, port in enumerate(scenario.ports):
        if port.berths and port.berths < len(scenario.vessels) and port.id in worked:
            yield "berths", f"ports[{index}].berths"
    for index, vessel in enumerate(scenario.vessels):
        if len(vessel.holds) > 1 and worked:
            yield "compartments", f"vessels[{index}].compartments"
    most_drops = len(scenario.cargoes) + sum(pair.max_visits for pair in scenario.inventory_pairs)
    if (limit := scenario.max_discharge_ports_per_voyage) and (
        limit < most_drops or scenario.network_storages
    ):
        yield "max_drops", "max_discharge_ports_per_voyage"
    if scenario.slot_hours:
        yield "slots", "slot_hours"
    if scenario.buffer_hours:
        yield "buffer", "buffer_hours"


def _fields(scenario: Scenario) -> Iterator[tuple[Feature, str]]:
    for part, fields in _BY_FIELD.items():
        for index, item in enumerate(getattr(scenario, part)):
            for name, feature in fields.items():
                if getattr(item, name):
                    yield feature, f"{part}[{index}].{name}"


def _voyage_terms(scenario: Scenario) -> Iterator[tuple[Feature, str]]:
    if scenario.canals:
        yield "passage_choice", "canals"
    shallowest = min((port.max_draft_m for port in scenario.ports if port.max_draft_m), default=None)
    for index, vessel in enumerate(scenario.vessels):
        for name in ("fuel_per_port_day", "fuel_per_discharge_day", "fuel_per_idle_day"):
            if vessel.sea_fuel and getattr(vessel, name):
                yield "idle_fuel" if "idle" in name else "port_fuel", f"vessels[{index}].{name}"
        if vessel.tonnes_per_cm and vessel.most_aboard(shallowest) < vessel.total_capacity:
            yield "draft_by_load", f"vessels[{index}].tonnes_per_cm"


def _stock_terms(scenario: Scenario) -> Iterator[tuple[Feature, str]]:
    for index, storage in enumerate(scenario.storages):
        forecast = (entry.overflow_cost_per_unit for entry in storage.forecast or ())
        if any(cost is not None for cost in (storage.overflow_cost_per_unit, *forecast)):
            yield "overflow", f"storages[{index}].overflow_cost_per_unit"
        for name in ("end_min", "end_max"):
            if getattr(storage, name) is not None:
                yield "end_limits", f"storages[{index}].{name}"
