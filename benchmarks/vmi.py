"""`auto` against the floors of the VMI files, for VMI and for MOLCO 10. About 4 minutes.

One comparison of 5 s gives both figures, so each has 2.5 s.
"""

import argparse
import csv
from pathlib import Path
from statistics import mean

from laycan import Options
from laycan.solver.formats import read_scenario
from laycan.solver.model.options import ArmTerms
from laycan.solver.questions.compare import compare

# The floors are given to the nearest unit.
ROUNDING = 0.5


def cells(profits: list[float | None], floor: float) -> str:
    """A profit of None is an infeasible plan."""
    feasible = [profit for profit in profits if profit is not None]
    reached = f"{sum(profit >= floor - ROUNDING for profit in feasible)} of {len(profits)}"
    if len(feasible) < len(profits):
        return f"{floor:,.0f} | infeasible | | {reached}"
    margin = round(100 * (mean(feasible) - floor) / abs(floor), 2) + 0.0
    return f"{floor:,.0f} | {mean(feasible):,.0f} | {margin:+.2f}% | {reached}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    arguments = parser.parse_args()
    folder = arguments.data / "vmi"
    if not folder.is_dir():
        parser.error(f"there is no folder vmi in {arguments.data}; name the data's folder with --data")
    floors = list(csv.DictReader((folder / "floors.csv").read_text().splitlines()))
    seconds, seeds, floors = (0.4, range(1, 2), floors[:2]) if arguments.quick else (5.0, range(1, 6), floors)
    arms = [ArmTerms(option="molco", tolerance_percent=10.0)]
    print(
        f"Mean profit of {len(seeds)} seeds, {seconds:g} s for both, one thread. Target: the floor or more.\n"
    )
    columns = "floor | Profit | Above floor | Seeds at or above"
    print(f"| Scenario | VMI {columns} | MOLCO 10 {columns} |")
    print("|---" * 9 + "|")
    for row in floors:
        scenario = read_scenario(folder / row["file"])
        results = [
            compare(scenario, Options(time_limit_seconds=seconds, seed=seed, arms=arms)) for seed in seeds
        ]
        vmi = [result.vmi.profit if result.vmi.feasible else None for result in results]
        molco = [result.coa[0].profit if result.coa[0].feasible else None for result in results]
        print(
            f"| {Path(row['file']).stem} | {cells(vmi, float(row['vmi_profit']))} "
            f"| {cells(molco, float(row['molco_10_profit']))} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
