"""`multi-heuristic-ga`: after Siswanto et al., "Maritime inventory routing problem with multiple time
windows" (2019). Genes do not describe voyages: they choose the strategies that plan each one."""

from laycan.solver.search.network.multi_heuristic_ga.population import search

__all__ = ["search"]
