"""`auto` for networks: annealing over voyages, with a linear program for the quantities."""

from laycan.solver.search.network.auto.searching import search

__all__ = ["search"]
