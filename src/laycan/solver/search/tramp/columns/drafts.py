"""From chosen routes to a draft."""

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.columns.pool import Pool


def draft_of(problem: Problem, pool: Pool, columns: Table) -> Draft:
    """Only the order of its operations counts: the annealer's kernel sets their times, and prices them."""
    draft: Draft = [[] for _ in problem.vessels]
    for column in columns.tolist():
        for stop in pool.stops_of(column).tolist():
            cargo, loads = problem.cargoes[stop >> 1], not stop & 1
            if not loads or cargo.aboard == NONE:
                opens = (cargo.load if loads else cargo.discharge).window.opens
                step = Step(loads, cargo.size.least, opens, stop >> 1, reserved_quantity=cargo.size.reserved)
                draft[int(pool.rows_of(column)[-1]) - len(problem.cargoes)].append(step)
    return draft
