"""Why a plan leaves each of its unserved cargoes. Nothing here is compiled."""

from laycan.solver.explaining.reasons import explain

__all__ = ["explain"]
