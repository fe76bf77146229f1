"""`auto` on MIRPLib's group 2, with every plan priced by the library's own rules. About 40 minutes.

`--price` runs no search: it prices the routes that are kept in mirplib_records.json.
"""

import argparse
import csv
import json
import resource
import time
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks import mirplib_library as library
from laycan import Options, parse_scenario, solve

RECORDS = Path(__file__).with_name("mirplib_records.json")
# The published figures are to the cent, or to the unit.
ROUNDING = 1.0
QUICK = ("V6a", "V10b", "V17a", "V70a")


class Case(NamedTuple):
    name: str
    periods: int
    best_known: float
    beam_search: float

    @property
    def key(self) -> str:
        return f"{self.name}.{self.periods}"

    def gap(self, cost: float) -> float:
        return round(100 * (cost / self.best_known - 1), 2) + 0.0


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help="parts of names, such as V70a.360 or .120")
    parser.add_argument("--quick", action="store_true", help="five instances, for 2 s each")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--iterations", type=int, help="in place of --seconds")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", action="store_true", help="keep routes that beat the best known, and ours")
    parser.add_argument("--price", action="store_true")
    arguments = parser.parse_args()
    if not (arguments.data / "mirplib").is_dir():
        parser.error(f"there is no folder mirplib in {arguments.data}; name the data's folder with --data")
    if arguments.quick:
        arguments.cases, arguments.seconds = [f"{name}.120" for name in QUICK], 2
    return arguments


def read_cases(folder: Path) -> list[Case]:
    with (folder / "best.csv").open() as file:
        return [
            Case(
                row["instance"], int(row["periods"]), float(row["best_known"]), float(row["beam_search_mean"])
            )
            for row in csv.DictReader(file)
        ]


def keep(case: Case, cost: float, routes: library.Routes) -> None:
    records = json.loads(RECORDS.read_text())
    if cost < records.get(case.key, {"cost": case.best_known - ROUNDING})["cost"]:
        records[case.key] = {"cost": round(cost, 2), "routes": routes}
        lines = [f'"{key}": {json.dumps(records[key], separators=(",", ":"))}' for key in sorted(records)]
        RECORDS.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def searched(case: Case, instance: library.Instance, arguments: argparse.Namespace) -> float:
    """The library's cost of our plan; infinite where the checker or the library does not allow it."""
    limit = (
        {"iterations": arguments.iterations}
        if arguments.iterations
        else {"time_limit_seconds": arguments.seconds}
    )
    options = Options(seed=arguments.seed, threads=arguments.threads, **limit)
    plan = solve(parse_scenario(library.scenario_of(instance)), options)
    routes = library.routes_of(plan)
    try:
        cost = library.price(instance, routes) if plan.feasible else float("inf")
    except library.BrokenRuleError as error:
        print(f"{case.key}: {error}")
        return float("inf")
    if arguments.keep:
        keep(case, cost, routes)
    return cost


def print_summary(costs: dict[Case, float]) -> None:
    print("\n| Periods | Cases | Mean gap | Worst | Target |\n|---|---|---|---|---|")
    for periods, target in ((120, "1%, 3%"), (180, "2%, 5%"), (360, "2%, 5%")):
        if gaps := [case.gap(cost) for case, cost in costs.items() if case.periods == periods]:
            print(f"| {periods} | {len(gaps)} | {mean(gaps):.2f}% | {max(gaps):.2f}% | {target} |")
    beaten = sum(cost < case.beam_search - ROUNDING for case, cost in costs.items())
    records = sum(cost < case.best_known - ROUNDING for case, cost in costs.items())
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"\nOf {len(costs)}: under the beam search on {beaten}, under the best known on {records}.")
    print(f"At most {memory:.0f} MB.")


def main() -> None:
    arguments = parse_arguments()
    folder, records, costs = arguments.data / "mirplib", json.loads(RECORDS.read_text()), {}
    print("| Instance | Periods | Best known | Beam search | Ours | Gap | CPU seconds |\n" + "|---" * 7 + "|")
    for case in read_cases(folder):
        wanted = any(part in case.key for part in arguments.cases or [""])
        if not wanted or (arguments.price and case.key not in records):
            continue
        instance, began = library.read(folder / f"{case.name}.txt", case.periods), time.process_time()
        if arguments.price:
            cost = library.price(instance, [list(map(tuple, route)) for route in records[case.key]["routes"]])
        else:
            cost = searched(case, instance, arguments)
        costs[case] = cost
        print(
            f"| {case.name} | {case.periods} | {case.best_known:,.0f} | {case.beam_search:,.0f} "
            f"| {cost:,.0f} | {case.gap(cost):.2f}% | {time.process_time() - began:.0f} |",
            flush=True,
        )
    print_summary(costs)


if __name__ == "__main__":
    main()
