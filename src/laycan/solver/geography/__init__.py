"""Where ports are, and how far apart by sea. All of it works offline."""

from laycan.solver.geography.canals import CANALS
from laycan.solver.geography.distances import SeaWay, sea_distances_nm, sea_path, sea_ways
from laycan.solver.geography.ports import in_eea, locate, port_notes
from laycan.solver.geography.positions import position_fault, why_unlocated
from laycan.solver.geography.search import PortMatch, search_ports
from laycan.solver.geography.sphere import Position

__all__ = [
    "CANALS",
    "PortMatch",
    "Position",
    "SeaWay",
    "in_eea",
    "locate",
    "port_notes",
    "position_fault",
    "sea_distances_nm",
    "sea_path",
    "sea_ways",
    "search_ports",
    "why_unlocated",
]
