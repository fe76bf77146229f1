"""Reads the kernels from the cache, or compiles them while the annealer compiles its own."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from laycan.cache_folder import cache_folder
from laycan.solver.run import Run
from laycan.solver.search.jit.cache import source_key
from laycan.solver.search.jit.decorators import is_loaded, load
from laycan.solver.search.tramp.columns.partition.cuts import NO_CUTS, Columns, find_broken
from laycan.solver.search.tramp.columns.partition.pivoting import dual, primal
from laycan.solver.search.tramp.columns.partition.programs import Program
from laycan.solver.search.tramp.columns.partition.simplex import invert
from laycan.solver.search.tramp.columns.pool import Pool
from laycan.solver.search.tramp.columns.routes import collecting
from laycan.solver.search.tramp.columns.routes import market as rows
from laycan.solver.search.tramp.columns.routes.found import Found
from laycan.solver.search.tramp.columns.routes.labelling import label
from laycan.solver.search.tramp.columns.routes.labels import Labels

_POLL_SECONDS = 0.05


@contextmanager
def loading_kernels(run: Run) -> Iterator[None]:
    """They are ready after the block, unless the run must stop.

    On a cold cache a child process compiles them meanwhile, so the block's plan is shown and a cancel heard.
    """
    child = None if is_loaded(collecting.collect) or not _is_cache_cold() else _compiler()
    try:
        yield
        if not is_loaded(collecting.collect) and not run.should_stop():
            with run.off_the_clock():
                while child and child.poll() is None and not run.cancelled():
                    with suppress(subprocess.TimeoutExpired):
                        child.wait(_POLL_SECONDS)
                _load(run.cancelled)
    finally:
        if child:
            child.kill()
            child.wait()


def _is_cache_cold() -> bool:
    folder = cache_folder()
    return folder is not None and not any(
        Path(folder, "kernels", source_key(Path(collecting.__file__))).glob("*.nbc")
    )


def _compiler() -> subprocess.Popen[bytes] | None:
    """Whatever it fails to do is done here afterwards."""
    with suppress(OSError):
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    return None


def _load(is_cancelled: Callable[[], bool]) -> None:
    one, none, pool, market = (
        np.ones(1),
        np.zeros(0, np.int64),
        Pool.of_single_rows(np.ones(1)),
        _empty_market(),
    )
    lp, labels = (
        Program(Columns(pool.starts, pool.rows, 1, NO_CUTS), none, one, one, 0.0).lp,
        Labels.of(market, 0),
    )
    for kernel, *arguments in (
        (invert, lp, none),
        (primal, lp, 0),
        (dual, lp, 0, 0.0),
        (find_broken, np.zeros((1, 1), np.bool_), one, np.zeros((1, 1)), NO_CUTS, one),
        (label, market, labels, 0, True, 0),
        (collecting.collect, market, labels, Found.of(market), 0, 0.0, 0, True, 0),
    ):
        if not is_cancelled():
            load(kernel, *arguments)


def _empty_market() -> rows.Market:
    return rows.Market(
        fleets=np.zeros(0, rows.Fleet),
        vessels=np.zeros(0, rows.Vessel),
        stops=np.zeros((0, 0), rows.Stop),
        legs=np.zeros((0, 0, 0), rows.Leg),
        ways=np.zeros((0, 0, 0), rows.Way),
        speeds=np.zeros((0, 0), rows.Speed),
        quickest=np.zeros((0, 0, 0)),
        ports=np.zeros(0, rows.Port),
        stays=np.zeros((0, 0), rows.Stay),
        windows=np.zeros(0, rows.Window),
        capacities=np.zeros(0),
        keys=np.zeros(0, np.uint64),
    )


if __name__ == "__main__":
    _load(lambda: False)
