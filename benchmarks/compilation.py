"""What each use of Numba's private parts earns: `auto`'s inner loop is compiled and run without it.

About 3 minutes. Figures are CPU seconds.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from dataclasses import fields
from types import SimpleNamespace
from typing import Any

TRICKS = ("nothing", "linking", "widening", "indexing", "borrowing", "no reference counts")


def turn_off(trick: str) -> None:
    """Before any kernel is imported."""
    import numba
    from numba.core import compiler, types

    from laycan.solver.search.jit import borrowing, decorators

    module: Any = decorators
    if trick == "linking":
        module.ForLinkingOnly = compiler.Compiler
    elif trick == "widening":
        module.widening = lambda dispatcher: dispatcher
    elif trick == "indexing":
        vars(borrowing)["RowsType"] = type(
            "Arrays", (), {"__new__": lambda _, row, dimensions: types.Array(row, dimensions, "C")}
        )
    elif trick == "no reference counts":
        counting = SimpleNamespace(njit=lambda **options: numba.njit(**options | {"_nrt": True}))
        module.numba = counting


def measure(trick: str, iterations: int) -> None:
    turn_off(trick)
    from laycan import parse_scenario
    from laycan.solver.generating import generate_tramp
    from laycan.solver.run import Run
    from laycan.solver.search.tramp.auto.annealing import anneal
    from laycan.solver.search.tramp.auto.incumbent import Incumbent
    from laycan.solver.situation import Situation

    problem = Situation(parse_scenario(generate_tramp(cargoes=60, vessels=15, pairs=2, seed=1))).problem
    states: list[Any] = [Incumbent(problem, Run()).state.copy() for _ in range(3)]
    if trick == "borrowing":
        names = [field.name for field in fields(states[0])]
        plain: Any = namedtuple("Plain", names)  # type: ignore[misc]
        globals()["Plain"] = plain
        states = [plain(*(getattr(state, name)[()] for name in names)) for state in states]
    seconds = []
    for count in (0, iterations):
        began = time.process_time()
        anneal(*states, states[2], 1e4, count, 2**60)  # type: ignore[call-arg]
        seconds.append(time.process_time() - began)
    print(f"| {trick} | {seconds[0]:.1f} | {iterations / seconds[1]:,.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--without", choices=TRICKS, help="measure only this, in this process")
    arguments = parser.parse_args()
    if arguments.without:
        measure(arguments.without, 200_000)
        return
    print("| Without | Compilation | Iterations a second |\n|---|---|---|", flush=True)
    for trick in TRICKS[: 1 if arguments.quick else None]:
        with tempfile.TemporaryDirectory() as cache:
            command = [sys.executable, "-m", "benchmarks.compilation", "--without", trick]
            subprocess.run(command, env=os.environ | {"LAYCAN_CACHE_DIR": cache}, check=True)


if __name__ == "__main__":
    main()
