"""VMI against COA: the same fleet, cargoes and search effort under each kind of contract."""

from laycan.solver.questions.compare.pieces import assemble, compare, compare_arms, piece_count, run_piece

__all__ = ["assemble", "compare", "compare_arms", "piece_count", "run_piece"]
