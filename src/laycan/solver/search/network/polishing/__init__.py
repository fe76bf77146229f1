"""The best quantities, times and speeds for a schedule's operations, by linear programming.

The order of operations on each vessel, storage and berth stays as it is. So do the ways, and the port hours,
spells on hire and forecast spells that each passage and operation falls in. What is left is linear.
"""

from laycan.solver.search.network.polishing.program import polish

__all__ = ["polish"]
