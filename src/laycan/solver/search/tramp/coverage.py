"""What the methods for cargoes and pairs honour. Where `auto` lacks a feature, the general search plans."""

from laycan.solver.model.features import Feature

AUTO: frozenset[Feature] = frozenset({"cargoes", "pairs"})
ICGR: frozenset[Feature] = AUTO
