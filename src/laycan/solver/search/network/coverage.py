"""What the methods for networks honour."""

from laycan.solver.model.features import Feature

GENETIC: frozenset[Feature] = frozenset({"network", "compartments", "berths", "max_drops"})
AUTO: frozenset[Feature] = GENETIC
