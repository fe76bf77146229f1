"""Seeded, generated scenarios for trials and benchmarks."""

from laycan.solver.generating.desk import generate_desk
from laycan.solver.generating.mixed import generate_mixed
from laycan.solver.generating.network import generate_network
from laycan.solver.generating.tramp import generate_tramp

__all__ = ["generate_desk", "generate_mixed", "generate_network", "generate_tramp"]
