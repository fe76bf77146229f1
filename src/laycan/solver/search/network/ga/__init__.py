"""`ga`: the genetic algorithm of Rizkiani, Yu and Siswanto, "A Genetic Algorithm Based Approach for the
Maritime Inventory Routing Problem". Section numbers in this package are the paper's."""

from laycan.solver.search.network.ga.population import search

__all__ = ["search"]
