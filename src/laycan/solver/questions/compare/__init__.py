"""VMI against COA: the same fleet, cargoes and search effort under each kind of contract."""

from laycan.solver.questions.compare.arm_searches import compare

__all__ = ["compare"]
