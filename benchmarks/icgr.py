"""`auto` against `icgr` at equal time, and `icgr`'s time with the paper's settings. About 3.5 minutes."""

import argparse
from pathlib import Path
from statistics import mean

from laycan import Options, Plan, Scenario, parse_scenario, solve
from laycan.solver.formats import read_scenario
from laycan.solver.generating import generate_tramp
from laycan.solver.model.options import Method

PAPER_SIZE = "15-tasks-3-pairs-4-visits"
TARGET_SECONDS = 10
# Profits nearer than this are the same plan.
TIE = 0.5


def scenarios(data: Path) -> dict[str, Scenario]:
    """The benchmark files, smallest first; without them, one generated scenario of the paper's size."""
    files = sorted(data.glob("vmi/*.json"), key=lambda path: (len(path.stem), path.stem))
    generated = {f"generated-{PAPER_SIZE}": parse_scenario(generate_tramp(cargoes=12, pairs=3))}
    return {path.stem: read_scenario(path) for path in files} or generated


def runs(scenario: Scenario, method: Method, seconds: float | None, seeds: range) -> list[Plan]:
    return [solve(scenario, Options(method=method, time_limit_seconds=seconds, seed=seed)) for seed in seeds]


def print_equal_time(cases: dict[str, Scenario], seconds: float, seeds: range) -> None:
    print(f"Mean profit of {len(seeds)} seeds, {seconds:g} s each, one thread.\n")
    print(
        "| Scenario | `auto` | `icgr` | Margin (target 0 or more) "
        "| Seeds where `auto` is worse | Infeasible, `auto` / `icgr` |"
    )
    print("|---" * 6 + "|")
    for name, scenario in cases.items():
        both = auto, icgr = runs(scenario, "auto", seconds, seeds), runs(scenario, "icgr", seconds, seeds)
        ours, theirs = (mean(plan.profit for plan in plans) for plans in both)
        worse = sum(mine.profit < other.profit - TIE for mine, other in zip(auto, icgr, strict=True))
        infeasible = " / ".join(str(sum(not plan.feasible for plan in plans)) for plans in both)
        margin = round(100 * (ours - theirs) / abs(theirs), 2) + 0.0
        print(
            f"| {name} | {ours:,.0f} | {theirs:,.0f} | {margin:+.2f}% | {worse} | {infeasible} |", flush=True
        )


def print_paper_settings(name: str, scenario: Scenario, seeds: range, iterations: int | None) -> None:
    plans = [solve(scenario, Options(method="icgr", iterations=iterations, seed=seed)) for seed in seeds]
    reports = [plan.solver for plan in plans if plan.solver]
    settings = "the paper's settings" if iterations is None else "a smoke run's iterations"
    print(f"\n| `icgr` with {settings} | ALNS iterations | Mean profit | Seconds, mean | Slowest | Target |")
    print("|---" * 6 + "|")
    print(
        f"| {name} | {mean(report.iterations or 0 for report in reports):,.0f} "
        f"| {mean(plan.profit for plan in plans):,.0f} | {mean(report.seconds for report in reports):.2f} "
        f"| {max(report.seconds for report in reports):.2f} | under {TARGET_SECONDS} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="holds vmi/*.json")
    parser.add_argument("--seconds", type=float, default=2.0, help="for each method and seed")
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    arguments = parser.parse_args()
    cases = scenarios(arguments.data)
    paper = next((name for name in cases if PAPER_SIZE in name), None)
    if paper is None:
        parser.error(f"{arguments.data / 'vmi'} has no scenario with {PAPER_SIZE} in its name")
    if arguments.quick:
        print_equal_time({paper: cases[paper]}, 0.3, range(1, 2))
        print_paper_settings(paper, cases[paper], range(1, 2), 2000)
    else:
        print_equal_time(cases, arguments.seconds, range(1, 6))
        print_paper_settings(paper, cases[paper], range(1, 6), None)


if __name__ == "__main__":
    main()
