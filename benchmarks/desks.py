"""`auto` on the dry-bulk desks: against their references, and against the best single speed.

About 2 minutes, and 15 s more with `--large`. `--quick` leaves out the single speeds and the largest desk.
"""

import argparse
import copy
import csv
import json
import resource
import time
from pathlib import Path
from typing import Any

from laycan import Options, Plan, parse_scenario, solve
from laycan.solver.generating import generate_desk

SECONDS, SECONDS_FOR_THE_LARGEST, MANY_CARGOES = 3.0, 10.0, 100


def planned(data: dict[str, Any], seed: int = 1) -> Plan:
    seconds = SECONDS_FOR_THE_LARGEST if len(data["cargoes"]) > MANY_CARGOES else SECONDS
    return solve(parse_scenario(data), Options(time_limit_seconds=seconds, seed=seed, threads=1))


def at_one_speed(data: dict[str, Any], knots: float) -> dict[str, Any]:
    """Each vessel has only its listed speed that is nearest. Ways are still chosen."""
    data = copy.deepcopy(data)
    for vessel in data["vessels"]:
        vessel["speeds"] = [min(vessel["speeds"], key=lambda speed: abs(speed["knots"] - knots))]
    return data


def co2(plan: Plan) -> float:
    return sum(route.performance.co2_tonnes or 0.0 for route in plan.routes if route.performance)


def against_references(desks: list[tuple[dict[str, Any], float]], seeds: int) -> list[Plan]:
    print(f"Worst and mean of {seeds} seeds, one thread. Target: -0.1% or more.\n")
    print("| Vessels | Cargoes | Reference | Worst | Mean | Seconds |\n" + "|---" * 6 + "|")
    firsts = []
    for data, reference in desks:
        plans = [planned(data, seed) for seed in range(1, seeds + 1)]
        assert all(plan.feasible for plan in plans)
        gaps = [100 * (plan.profit / reference - 1) for plan in plans]
        seconds = max(plan.solver.seconds for plan in plans if plan.solver)
        size = f"{len(data['vessels'])} | {len(data['cargoes'])}"
        print(
            f"| {size} | {reference:,.0f} | {min(gaps):+.3f}% | {sum(gaps) / seeds:+.3f}% | {seconds:.1f} |"
        )
        firsts.append(plans[0])
    return firsts


def against_one_speed(desks: list[dict[str, Any]], plans: list[Plan]) -> None:
    columns = "CO2, t | At that speed | Cargoes carried | At that speed"
    print(f"\n| Cargoes | Best single speed | Gain | Share of profit | {columns} |")
    print("|---" * 8 + "|")
    for data, plan in zip(desks, plans, strict=True):
        speeds = sorted({speed["knots"] for vessel in data["vessels"] for speed in vessel["speeds"]})
        fixed = {knots: planned(at_one_speed(data, knots)) for knots in speeds}
        knots = max(fixed, key=lambda knots: (fixed[knots].feasible, fixed[knots].profit))
        best, offered = fixed[knots], len(data["cargoes"])
        money = f"{plan.profit - best.profit:,.0f} | {100 * (plan.profit / best.profit - 1):.1f}%"
        carried = f"{offered - len(plan.unserved)} | {offered - len(best.unserved)}"
        print(f"| {offered} | {knots:g} knots | {money} | {co2(plan):,.0f} | {co2(best):,.0f} | {carried} |")


def at_scale() -> None:
    scenario = parse_scenario(generate_desk(vessels=150, cargoes=1000))
    began = time.monotonic()
    plan = solve(scenario, Options(time_limit_seconds=8, threads=1))
    seconds, gigabytes = time.monotonic() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(
        f"\n1,000 cargoes, 150 vessels, limit 8 s: feasible {plan.feasible}, profit {plan.profit:,.0f}, ",
        end="",
    )
    print(f"{seconds:.1f} s in all, {gigabytes:.2f} GB. Target: feasible in 10 s, under 2 GB.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--large", action="store_true", help="also a generated desk of 1,000 cargoes")
    parser.add_argument("--no-single-speeds", action="store_true", help="only the references")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    arguments = parser.parse_args()
    folder = arguments.data / "desks"
    if not folder.is_dir():
        parser.error(f"there is no folder desks in {arguments.data}; name the data's folder with --data")
    rows = list(csv.DictReader((folder / "reference.csv").read_text().splitlines()))
    desks = [(json.loads((folder / row["file"]).read_text()), float(row["reference_profit"])) for row in rows]
    desks = [desk for desk in desks if not arguments.quick or len(desk[0]["cargoes"]) <= MANY_CARGOES]
    plans = against_references(desks, arguments.seeds)
    if arguments.large:
        at_scale()
    if not (arguments.quick or arguments.no_single_speeds):
        against_one_speed([data for data, _ in desks], plans)


if __name__ == "__main__":
    main()
