"""What `exact` can prove."""

from laycan.solver.model.features import Feature

TRAMP: frozenset[Feature] = frozenset(
    {"cargoes", "pairs", "hire", "port_fuel", "end_value", "sole_cargo", "overflow"}
)
NETWORK: frozenset[Feature] = frozenset(
    {"network", "compartments", "berths", "max_drops", "port_fuel", "overflow", "delivery_price"}
)
# Cargoes alone, by column generation.
CARGOES: frozenset[Feature] = frozenset(
    {
        "cargoes",
        "passage_choice",
        "hire",
        "port_fuel",
        "idle_fuel",
        "end_value",
        "draft_by_load",
        "sole_cargo",
    }
)
