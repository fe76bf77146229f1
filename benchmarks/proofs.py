"""`auto` on the public benchmark, whose optima are known: does it prove each, and how soon?

About two minutes on one thread. Every cost is the checker's.
"""

import argparse
import csv
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from laycan import Options, solve
from laycan.solver.formats import read_scenario

LIMIT_SECONDS = 30
SIZES = (25, 50, 80, 100, 130)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--files", default="*", help="a pattern, such as '*MUN_C130*'")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--cpu", action="store_true", help="count CPU seconds, and set no time limit")
    parser.add_argument(
        "--against", type=Path, help="a script that prints each file's seconds last on a line"
    )
    arguments = parser.parse_args()
    if not (arguments.data / "hemmati").is_dir():
        parser.error(f"there is no folder hemmati in {arguments.data}; name the data's folder with --data")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    folder = arguments.data / "hemmati"
    optima = {row["name"]: int(row["optimum"]) for row in csv.DictReader((folder / "optima.csv").open())}
    files = sorted(folder.glob("*_C18_*.txt" if arguments.quick else f"{arguments.files}.txt"))
    options = Options(time_limit_seconds=None if arguments.cpu else LIMIT_SECONDS, threads=arguments.threads)
    solve(read_scenario(next(folder.glob("*_C7_*.txt"))))
    results = defaultdict(list)
    for file in files:
        scenario, began = read_scenario(file), time.process_time()
        plan = solve(scenario, options)
        seconds = time.process_time() - began if arguments.cpu else plan.solver.seconds
        is_optimum = plan.feasible and round(-plan.profit) == optima[file.stem]
        if not (is_optimum and plan.solver.optimal):
            print(
                f"{file.stem}: {-plan.profit:,.0f} against {optima[file.stem]:,}; {plan.solver}", flush=True
            )
        size = next((size for size in SIZES if len(scenario.cargoes) <= size), len(scenario.cargoes))
        results[size].append((is_optimum, plan.solver.optimal, seconds))
    print("| Cargoes, up to | Files | Optimum found | Proven | Seconds, median | Worst | In all |")
    print("|---" * 7 + "|")
    every = [row for own in results.values() for row in own]
    for size, rows in [*sorted(results.items()), ("All", every)]:
        found, proven, times = zip(*rows, strict=True)
        figures = f"{median(times):.2f} | {max(times):.2f} | {sum(times):.1f}"
        print(f"| {size} | {len(rows)} | {sum(found)} | {sum(proven)} | {figures} |")
    if arguments.against:
        lines = subprocess.check_output([sys.executable, arguments.against, *files], text=True).splitlines()
        theirs = sum(float(line.split()[-1]) for line in lines)
        print(f"\nAgainst {theirs:.1f} s in all: {sum(times) / theirs:.2f} times (target: at most 2).")


if __name__ == "__main__":
    main()
