"""Where ports are, and how far apart by sea. All of it works offline."""

from laycan.solver.geography.canals import CANALS
from laycan.solver.geography.distances import SeaWay, sea_distances_nm, sea_path, sea_ways
from laycan.solver.geography.ports import in_eea, locate
from laycan.solver.geography.positions import position_fault
from laycan.solver.geography.sphere import Position

__all__ = [
    "CANALS",
    "Position",
    "SeaWay",
    "in_eea",
    "locate",
    "position_fault",
    "sea_distances_nm",
    "sea_path",
    "sea_ways",
]
