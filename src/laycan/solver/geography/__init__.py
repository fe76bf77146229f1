"""Where ports are, and how far apart by sea. All of it works offline, on searoute's ports and lanes."""

from laycan.solver.geography.distances import sea_distances_nm, sea_path
from laycan.solver.geography.ports import Position, locate
from laycan.solver.geography.positions import position_fault

__all__ = ["Position", "locate", "position_fault", "sea_distances_nm", "sea_path"]
