"""Large changes to the best schedule, from which a cooling may find its way to another."""

import numpy as np

from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.search_threads import Worker


def shaken(worker: Worker, operations: Table, rival: Table) -> Table:
    """Without some vessels' later work, or with a stretch of time left out or taken from the rival."""
    random, problem = worker.random, worker.problem
    kind, middle = random.randrange(3), random.uniform(0, problem.horizon)
    if kind == 0:
        vessels = random.sample(range(len(problem.vessels)), min(len(problem.vessels), random.randint(2, 3)))
        since = middle * random.random()
        return np.compress(
            ~np.isin(operations["vessel"], vessels) | (operations["start"] < since), operations
        )
    reach = random.uniform(0.05, 0.35) * problem.horizon
    kept: Table = operations[abs(operations["start"] - middle) > reach]
    if kind == 1:
        return kept
    spliced = np.concatenate([kept, rival[abs(rival["start"] - middle) <= reach]])
    return spliced[np.argsort(spliced["start"], kind="stable")]
