"""`auto` for networks and any mix of work: annealing over voyages, with a linear program for quantities."""

from laycan.solver.search.network.auto.restarts import load_kernels, search

__all__ = ["load_kernels", "search"]
