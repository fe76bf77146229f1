"""What the methods for cargoes and pairs honour. Where `auto` lacks a feature, the general search plans."""

from laycan.solver.model.features import Feature

AUTO: frozenset[Feature] = frozenset(
    {
        "cargoes",
        "pairs",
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
    }
)
ICGR: frozenset[Feature] = AUTO
