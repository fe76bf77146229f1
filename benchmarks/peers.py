"""Laycan beside PyVRP, VROOM and OR-Tools on the cargo benchmark, every plan priced by Laycan's checker.

It needs the `benchmarks` extra. A full run takes about 11 minutes: 4 for Laycan and 7 for the peers.
"""

import argparse
import json
import sys
from importlib.util import find_spec
from pathlib import Path

from benchmarks.peer_models.report import plot, tables
from benchmarks.peer_models.runs import SOLVERS, US, Result, run_apart

INSTANCES = ("Call_35_Vehicle_7", "Call_80_Vehicle_20", "Call_130_Vehicle_40", "Call_300_Vehicle_90")
BUDGETS = (0.3, 1.0, 3.0, 10.0, 30.0)
_SHORT_SECONDS = 1.0
_GROUPS = {"all": list(SOLVERS), "peers": [name for name in SOLVERS if name != US], "none": []}


def main() -> None:
    arguments = _arguments()
    results = _saved(arguments.results)
    for instance in arguments.instances:
        for solver in arguments.solvers:
            print(f"{solver} on {instance}", file=sys.stderr)
            new = run_apart(solver, _file(arguments, instance), _jobs(solver, arguments))
            # Read again, in case another run has added its own meanwhile.
            results = _saved(arguments.results) or results
            results = [old for old in results if (old.solver, old.instance) != (solver, instance)] + new
            if arguments.results:
                arguments.results.write_text(json.dumps([result._asdict() for result in results], indent=1))
    if not results:
        sys.exit("Nothing to show: run a solver, or give --results from an earlier run.")
    print(tables(results))
    if arguments.plot:
        plot(results, arguments.plot)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, default=Path("../shared/data"), help="the folder that holds cargo/")
    add("--quick", action="store_true", help="one small instance for a second, and no plot unless named")
    add(
        "--run",
        choices=[*_GROUPS, *(name.lower() for name in SOLVERS)],
        default="all",
        help="none only redraws",
    )
    add("--results", type=Path, help="a JSON file that keeps each run's results, beside those it already has")
    add("--plot", type=Path, help="default: docs/images/peers.svg")
    add("--instances", nargs="+", help="files in cargo/, without .txt")
    add("--budgets", type=float, nargs="+", help="in seconds")
    add("--seeds", type=int, default=5, help="for Laycan's runs of up to a second")
    add("--long-seeds", type=int, default=1, help="for its longer runs, and for PyVRP")
    arguments = parser.parse_args()
    arguments.instances = arguments.instances or (["Call_18_Vehicle_5"] if arguments.quick else INSTANCES)
    arguments.budgets = arguments.budgets or ((0.1, 0.5) if arguments.quick else BUDGETS)
    arguments.plot = arguments.plot or (None if arguments.quick else Path("docs/images/peers.svg"))
    arguments.solvers = _GROUPS.get(
        arguments.run, [name for name in SOLVERS if name.lower() == arguments.run]
    )
    modules = [SOLVERS[name].package.replace("pyvroom", "vroom") for name in arguments.solvers]
    if not all(map(find_spec, modules + ["matplotlib"] * bool(arguments.plot))):
        parser.error("install the peers first: pip install -e '.[benchmarks]'")
    for instance in arguments.instances if arguments.solvers else ():
        if not _file(arguments, instance).is_file():
            parser.error(f"{_file(arguments, instance)} is missing; name the folder with --data")
    return arguments


def _file(arguments: argparse.Namespace, instance: str) -> Path:
    return arguments.data / "cargo" / f"{instance}.txt"


def _jobs(solver: str, arguments: argparse.Namespace) -> list[tuple[int, float]]:
    def seeds(budget: float) -> int:
        if solver == US and budget <= _SHORT_SECONDS:
            return arguments.seeds
        return arguments.long_seeds if SOLVERS[solver].seeded else 1

    return [(seed, budget) for budget in arguments.budgets for seed in range(1, seeds(budget) + 1)]


def _saved(path: Path | None) -> list[Result]:
    return [Result(**row) for row in json.loads(path.read_text())] if path and path.exists() else []


if __name__ == "__main__":
    main()
