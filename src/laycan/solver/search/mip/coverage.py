"""What `exact` can prove."""

from laycan.solver.model.features import Feature

TRAMP: frozenset[Feature] = frozenset({"cargoes", "pairs"})
NETWORK: frozenset[Feature] = frozenset({"network", "compartments", "berths", "max_drops"})
