"""What the methods for networks honour, and the general search that is built on them."""

from typing import get_args

from laycan.solver.model.features import Feature

_VOYAGE_ECONOMICS: set[Feature] = {
    "passage_choice",
    "hire",
    "port_fuel",
    "idle_fuel",
    "end_value",
    "draft_by_load",
}

MIXED: frozenset[Feature] = frozenset(get_args(Feature))
AUTO: frozenset[Feature] = MIXED - {"cargoes", "pairs", "shared_source", "sole_cargo"}
GENETIC: frozenset[Feature] = frozenset(
    {"network", "compartments", "berths", "max_drops", "forecast", "end_limits", *_VOYAGE_ECONOMICS}
)
