"""`auto` on the Call files: 0.3 s against the peers' 30 s, and the one file that is too large to prove.

About five minutes. Every cost is the checker's. `benchmarks.proofs` has the files that it proves.
"""

import argparse
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from laycan import Options, Plan, Scenario, solve
from laycan.solver.formats import read_scenario


class Known(NamedTuple):
    """The lowest cost known, and the cheapest of PyVRP, VROOM and OR-Tools in 30 s."""

    best: int
    best_peer: int


# All but the last are proven optima.
KNOWN = {
    "Call_35_Vehicle_7": Known(4_893_734, 4_980_722),
    "Call_80_Vehicle_20": Known(10_289_573, 10_624_185),
    "Call_130_Vehicle_40": Known(16_316_051, 16_714_824),
    "Call_300_Vehicle_90": Known(34_739_937, 37_364_172),
}
GLANCE_SECONDS = 0.3


def solved(scenario: Scenario, seconds: float, seeds: range, threads: int = 1) -> list[Plan]:
    plans = [
        solve(scenario, Options(time_limit_seconds=seconds, seed=seed, threads=threads)) for seed in seeds
    ]
    if not all(plan.feasible for plan in plans):
        raise SystemExit("a plan failed the checker")
    return plans


def print_glance(cases: dict[str, Scenario], seeds: range) -> None:
    print(f"| Instance | Mean cost, {GLANCE_SECONDS} s | Worst | Over the best | Best peer, 30 s | Saving |")
    print("|---" * 6 + "|")
    for name, scenario in cases.items():
        costs, (best, peer) = [-plan.profit for plan in solved(scenario, GLANCE_SECONDS, seeds)], KNOWN[name]
        over, saving = mean(costs) / best - 1, 1 - mean(costs) / peer
        print(
            f"| {name} | {mean(costs):,.0f} | {max(costs):,.0f} | {over:.2%} | {peer:,} | {saving:.2%} |",
            flush=True,
        )


def print_runs(name: str, scenario: Scenario, runs: list[tuple[float, int, range]]) -> None:
    print(f"\n| {name}: seconds | Threads | Seeds | Mean cost | Over the best known | Gap to the bound |")
    print("|---" * 6 + "|")
    for seconds, threads, seeds in runs:
        plans = solved(scenario, seconds, seeds, threads)
        cost, gaps = -mean(plan.profit for plan in plans), [plan.solver.gap_percent for plan in plans]
        gap = "no bound" if None in gaps else f"{mean(gaps):.2f}%"
        over = cost / KNOWN[name].best - 1
        print(f"| {seconds:g} | {threads} | {len(seeds)} | {cost:,.0f} | {over:+.2%} | {gap} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--only", choices=["glance", "plan", "threads", "bound"], help="one part")
    parser.add_argument("--seeds", type=int, default=3, help="for the runs of 30 s")
    arguments = parser.parse_args()
    if not (arguments.data / "cargo").is_dir():
        parser.error(f"there is no folder cargo in {arguments.data}; name the data's folder with --data")
    names = list(KNOWN)[: 2 if arguments.quick else None]
    cases = {name: read_scenario(arguments.data / "cargo" / f"{name}.txt") for name in names}
    if arguments.only in (None, "glance"):
        print_glance(cases, range(1, 2 if arguments.quick else 6))
    seeds = range(1, 1 + arguments.seeds)
    parts = {"plan": (30.0, 1, seeds), "threads": (30.0, 2, seeds), "bound": (120.0, 1, range(1, 2))}
    runs = [run for part, run in parts.items() if arguments.only in (None, part)]
    if runs:
        print_runs(names[-1], cases[names[-1]], [(0.5, 1, range(1, 2))] if arguments.quick else runs)


if __name__ == "__main__":
    main()
