"""`auto` on the cargo benchmark: 0.3 s against the peers' 30 s, the gap to the best known, and two threads.

About 13 minutes. Every cost is the checker's.
"""

import argparse
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from laycan import Options, Scenario, solve
from laycan.solver.formats import read_scenario


class Known(NamedTuple):
    """From the data's README: the best cost known, and the cheapest of PyVRP, VROOM and OR-Tools in 30 s."""

    best: int
    best_peer: int


SMALL = {
    "Call_7_Vehicle_3": Known(1_134_176, 1_134_176),
    "Call_18_Vehicle_5": Known(2_374_420, 2_374_420),
    "Call_35_Vehicle_7": Known(4_893_734, 4_980_722),
}
LARGE = {
    "Call_80_Vehicle_20": Known(10_320_399, 10_624_185),
    "Call_130_Vehicle_40": Known(16_359_335, 16_714_824),
    "Call_300_Vehicle_90": Known(35_022_214, 37_364_172),
}
KNOWN = SMALL | LARGE
GLANCE_SECONDS = 0.3
# The small files get a tenth of the time, which only makes their target harder.
SHARE_FOR_SMALL = 0.1
SHARE_FOR_TWO_THREADS = 0.6


def costs(scenario: Scenario, seconds: float, seeds: range, threads: int = 1) -> list[float]:
    plans = [
        solve(scenario, Options(time_limit_seconds=seconds, seed=seed, threads=threads)) for seed in seeds
    ]
    if not all(plan.feasible for plan in plans):
        raise SystemExit("a plan failed the checker")
    return [-plan.profit for plan in plans]


def gap(name: str, cost: float) -> float:
    return round(100 * (cost / KNOWN[name].best - 1), 3) + 0.0


def print_glance(cases: dict[str, Scenario], seeds: range) -> None:
    print(f"| Instance | Mean cost, {GLANCE_SECONDS} s | Worst | Best peer, 30 s | Saving (target above 0) |")
    print("|---" * 5 + "|")
    for name, scenario in cases.items():
        found, peer = costs(scenario, GLANCE_SECONDS, seeds), KNOWN[name].best_peer
        saving = 100 * (1 - mean(found) / peer)
        print(f"| {name} | {mean(found):,.0f} | {max(found):,.0f} | {peer:,} | {saving:.2f}% |", flush=True)


def print_gaps(cases: dict[str, Scenario], seconds: float, seeds: range) -> dict[str, float]:
    """Returns the mean gap on each large instance."""
    print("\n| Instance | Seconds | Best known | Mean cost | Best cost | Mean gap | Target |")
    print("|---" * 7 + "|")
    gaps, bettered = {}, []
    for name, scenario in cases.items():
        limit = seconds if name in LARGE else SHARE_FOR_SMALL * seconds
        found = costs(scenario, limit, seeds)
        gaps[name] = gap(name, mean(found))
        bettered += [name] * (min(found) < KNOWN[name].best - 0.5)
        print(
            f"| {name} | {limit:g} | {KNOWN[name].best:,} | {mean(found):,.0f} | {min(found):,.0f} "
            f"| {gaps[name]:.3f}% | {'' if name in LARGE else '0'} |",
            flush=True,
        )
    large = {name: gaps[name] for name in cases if name in LARGE}
    print(f"| Mean of the large ones | | | | | {mean(large.values()):.3f}% | at most 0.15% |")
    print(f"\nBest known bettered on (target: at least one): {', '.join(bettered) or 'none'}.")
    return large


def print_threads(
    cases: dict[str, Scenario], one_thread: dict[str, float], seconds: float, seeds: range
) -> None:
    limit = SHARE_FOR_TWO_THREADS * seconds
    print(
        f"\n| Instance | Gap, one thread, {seconds:g} s | Gap, two threads, {limit:g} s (target: no more) |"
    )
    print("|---" * 3 + "|")
    two_threads = []
    for name, single in one_thread.items():
        two_threads.append(gap(name, mean(costs(cases[name], limit, seeds, threads=2))))
        print(f"| {name} | {single:.3f}% | {two_threads[-1]:.3f}% |", flush=True)
    print(f"| Mean | {mean(one_thread.values()):.3f}% | {mean(two_threads):.3f}% |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    arguments = parser.parse_args()
    names = list(KNOWN)[2:4] if arguments.quick else list(KNOWN)
    seconds, seeds = (0.5, range(1, 2)) if arguments.quick else (30.0, range(1, 6))
    if not (arguments.data / "cargo").is_dir():
        parser.error(f"there is no folder cargo in {arguments.data}; name the data's folder with --data")
    cases = {name: read_scenario(arguments.data / "cargo" / f"{name}.txt") for name in names}
    print(f"Mean of {len(seeds)} seeds, on one thread unless said.\n")
    print_glance({name: cases[name] for name in names if KNOWN[name].best_peer > KNOWN[name].best}, seeds)
    print_threads(cases, print_gaps(cases, seconds, seeds), seconds, seeds)


if __name__ == "__main__":
    main()
