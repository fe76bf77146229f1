"""Branch and cut against HiGHS, on pools whose linear programs are far from whole."""

import numpy as np
import pytest

from laycan.solver.run import Run
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.mip.linear import total
from laycan.solver.search.mip.milp import Model, solve
from laycan.solver.search.tramp.columns.effort import Effort
from laycan.solver.search.tramp.columns.partition.branching import Brancher
from laycan.solver.search.tramp.columns.partition.cuts import NO_CUTS, Columns
from laycan.solver.search.tramp.columns.partition.relaxation import Relaxation
from laycan.solver.search.tramp.columns.partition.tree import Tree
from laycan.solver.search.tramp.columns.pool import Pool

CARGOES, VESSELS = 15, 4


def pool_of(columns, costs):
    stops = [stop for rows in columns for row in rows for stop in (2 * row, 2 * row + 1)]
    return Pool.of(
        np.array(costs, float), 2 * np.cumsum([len(rows) for rows in columns]), np.array(stops, np.uint16)
    )


def cheapest_by_highs(pool):
    model = Model()
    chosen = [model.binary() for _ in range(len(pool))]
    model.pay(total(x * cost for x, cost in zip(chosen, pool.costs, strict=True)))
    for row in range(CARGOES + VESSELS):
        model.add(total(x for j, x in enumerate(chosen) if row in pool.rows_of(j)).equals(1))
    return -solve(model.program()).objective


@pytest.mark.parametrize("at_once", [1, 2, 4])
@pytest.mark.parametrize("seed", range(3))
def test_the_cheapest_partition_is_found(seed, at_once):
    rng, height = np.random.default_rng(seed), CARGOES + VESSELS
    routes = [
        [*rng.choice(CARGOES, rng.integers(2, 6), replace=False), CARGOES + n % VESSELS] for n in range(120)
    ]
    pool = Pool.joined(
        [Pool.of_single_rows(np.full(height, 150.0)), pool_of(routes, rng.uniform(100, 200, 120))]
    )
    with Threads(run := Run(threads=at_once)) as threads:
        relaxation = Relaxation(pool, pool.costs, height, 1e-4, Effort(run, threads, 10))
        tree = Tree(relaxation, Brancher(relaxation, np.arange(VESSELS) // 2, seed), NO_CUTS, 1e4)
        costs = [pool.costs[columns].sum() for columns in tree.partitions(at_once=at_once)]
    assert tree.nodes > 1
    assert costs == sorted(costs, reverse=True)
    assert [costs[-1], tree.bound] == pytest.approx([cheapest_by_highs(pool)] * 2)


def test_a_column_takes_part_in_a_cut_once_if_it_has_two_or_three_of_its_rows():
    pool = pool_of([[0, 1, 2], [0, 3], [1, 2], [3]], [0] * 4)
    ends, rows = Columns(pool.starts, pool.rows, 4, np.array([[0, 1, 2]])).gathered(np.arange(4))
    assert [sorted(own) for own in np.split(rows, ends[:-1])] == [[0, 1, 2, 4], [0, 3], [1, 2, 4], [3]]
