"""Seeded, generated scenarios for trials and benchmarks."""

from laycan.solver.generating.network import generate_network
from laycan.solver.generating.tramp import generate_tramp

__all__ = ["generate_network", "generate_tramp"]
