"""The VMI study of Hemmati, Stålhane, Hvattum and Andersson (Table 3, Figures 2 to 4) on generated scenarios.

Iterations are fixed, so the figures do not depend on the machine or its load. About two minutes.
"""

import argparse
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from laycan import Options, compare, parse_scenario
from laycan.solver.generating import generate_tramp
from laycan.solver.model.comparison import CoaArm
from laycan.solver.model.options import DEFAULT_ARMS


class Size(NamedTuple):
    """As in the paper, `tasks` counts cargoes and pairs together."""

    tasks: int
    pairs: int
    vessels: int


class Loss(NamedTuple):
    """An arm's mean like-for-like gain, and its gains as a share of VMI's profits, where it is feasible."""

    gain: float
    percent: float
    scenarios: int


TASKS_BY_FLEET = {4: (10, 15, 20), 6: (15, 20, 25, 30), 8: (20, 25, 30)}
SIZES = [
    Size(tasks, pairs, vessels)
    for vessels, counts in TASKS_BY_FLEET.items()
    for tasks in counts
    for pairs in range(1, 3 if tasks == 10 else 5)
]
# The paper's figures and trends use this arm.
PLOTTED = DEFAULT_ARMS.index(("molco", 20.0))
# The size that varies, the paper's finding, and the direction in which it says the gain grows.
TRENDS = (("pairs", "More pairs", 1), ("tasks", "Fewer spot cargoes", -1), ("vessels", "Fewer vessels", -1))
FREIGHTS = (0, 15, 60)


def losses(size: Size, seeds: range, iterations: int) -> list[Loss | None]:
    """By arm. Sums are divided, since one scenario's percentage explodes where its profit is near 0."""
    results = [
        compare(
            parse_scenario(
                generate_tramp(
                    cargoes=size.tasks - size.pairs, pairs=size.pairs, vessels=size.vessels, seed=seed
                )
            ),
            Options(iterations=iterations),
        )
        for seed in seeds
    ]
    by_arm: list[Loss | None] = []
    for arm in range(len(DEFAULT_ARMS)):
        feasible = [
            (each.coa[arm].like_for_like_gain, each.like_for_like.profit)
            for each in results
            if each.coa[arm].feasible
        ]
        gain, profit = sum(gain for gain, _ in feasible), sum(profit for _, profit in feasible)
        by_arm.append(Loss(gain / len(feasible), 100 * gain / profit, len(feasible)) if profit > 0 else None)
    return by_arm


def print_table(sizes: list[Size], seeds: range, iterations: int) -> dict[Size, Loss]:
    print(
        f"Profit lost under a COA, like for like, in percent of VMI's: {len(seeds)} generated scenarios a "
        f"row, `auto` with {iterations:,} iterations an arm. In brackets: how many were feasible, if not "
        "all.\n"
    )
    arms = " | ".join(f"{option.upper()} {percent:g}%" for option, percent in DEFAULT_ARMS)
    print(f"| Tasks | Pairs | Vessels | {arms} |\n" + "|---" * (3 + len(DEFAULT_ARMS)) + "|")
    plotted = {}
    for size in sizes:
        row = losses(size, seeds, iterations)
        cells = [
            f"{loss.percent:.1f}" + (f" ({loss.scenarios})" if loss.scenarios < len(seeds) else "")
            if loss
            else "none"
            for loss in row
        ]
        print(f"| {' | '.join([*map(str, size), *cells])} |", flush=True)
        if loss := row[PLOTTED]:
            plotted[size] = loss
    return plotted


def steps(plotted: dict[Size, Loss], varied: str, direction: int) -> list[tuple[Loss, Loss]]:
    """Neighbouring rows that differ in one size alone, in the order in which the paper expects a rise."""
    series = defaultdict(list)
    for size in sorted(plotted, key=lambda size: direction * getattr(size, varied)):
        series[size._replace(**{varied: 0})].append(plotted[size])
    return [step for rows in series.values() for step in pairwise(rows)]


def print_trends(plotted: dict[Size, Loss]) -> None:
    print(
        "\nA trend holds where the MOLCO 20% loss rises on average, and in most steps "
        "between rows that differ in that alone.\n"
    )
    print(
        "| VMI gains more with | Steps where the percentage rises | Mean step, points | Holds "
        "| Steps where the money rises | Mean step, USD |"
    )
    print("|---" * 6 + "|")
    for varied, finding, direction in TRENDS:
        if found := steps(plotted, varied, direction):
            points = [after.percent - before.percent for before, after in found]
            money = [after.gain - before.gain for before, after in found]
            rises, money_rises = (sum(change > 0 for change in changes) for changes in (points, money))
            holds = "yes" if mean(points) > 0 and 2 * rises > len(found) else "no"
            print(
                f"| {finding} | {rises} of {len(found)} | {mean(points):+.1f} | {holds} "
                f"| {money_rises} of {len(found)} | {mean(money):+,.0f} |"
            )


def print_freight_effect(seeds: range, iterations: int) -> None:
    print(
        f"\nThe same {len(seeds)} scenarios (17 cargoes, 3 pairs, 4 vessels) with freight on the pairs. "
        "Means over the feasible arms, in USD.\n"
    )
    print("| Freight a tonne | `gain` | `like_for_like_gain` | Arms where that moved | Largest move |")
    print("|---" * 5 + "|")
    unpaid: list[CoaArm] = []
    for freight in FREIGHTS:
        arms = []
        for seed in seeds:
            data = generate_tramp(cargoes=17, pairs=3, vessels=4, seed=seed)
            data["inventory_pairs"] = [
                pair | {"freight_per_unit": freight} for pair in data["inventory_pairs"]
            ]
            arms += compare(parse_scenario(data), Options(iterations=iterations)).coa
        unpaid = unpaid or arms
        both = [
            (arm, first) for arm, first in zip(arms, unpaid, strict=True) if arm.feasible and first.feasible
        ]
        moves = [abs(arm.like_for_like_gain - first.like_for_like_gain) for arm, first in both]
        print(
            f"| {freight} | {mean(arm.gain for arm, _ in both):,.0f} "
            f"| {mean(arm.like_for_like_gain for arm, _ in both):,.0f} "
            f"| {sum(move > 1 for move in moves)} of {len(moves)} | {max(moves):,.0f} |",
            flush=True,
        )


def draw(plotted: dict[Size, Loss], path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    def means(x: Callable[[Size], float], wanted: Callable[[Size], bool]) -> tuple[list[float], list[float]]:
        groups = defaultdict(list)
        for size in sorted(filter(wanted, plotted), key=x):
            groups[x(size)].append(plotted[size].percent)
        return list(groups), [mean(group) for group in groups.values()]

    figure = Figure(figsize=(11, 3.4), layout="constrained")
    by_tasks, by_fleet, by_share = figure.subplots(1, 3, sharey=True)
    for axes, field, title in (
        (by_tasks, "tasks", "By number of tasks"),
        (by_fleet, "vessels", "By size of fleet"),
    ):
        for value in sorted({getattr(size, field) for size in plotted}):
            line = means(
                lambda size: size.pairs, lambda size, field=field, value=value: getattr(size, field) == value
            )
            axes.plot(*line, marker="o", label=f"{value} {field}")
        axes.set(title=title, xlabel="Inventory pairs", xticks=sorted({size.pairs for size in plotted}))
        axes.legend(frameon=False, loc="upper left", ncols=3, fontsize="small")
    by_share.plot(*means(lambda size: size.pairs / size.tasks, lambda _: True), "o")
    by_share.set(title="By the pairs' share of the tasks", xlabel="Pairs / tasks")
    by_tasks.set(
        ylabel="Profit lost under MOLCO 20%, like for like (%)", ylim=(0, 1.25 * by_tasks.get_ylim()[1])
    )
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.3)
    path.parent.mkdir(parents=True, exist_ok=True)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "laycan"}):
        figure.savefig(path, metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--plot", type=Path, help="where to draw the figures; a full run defaults to docs/images/study.svg"
    )
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    arguments = parser.parse_args()
    plotted = (
        print_table(SIZES[:4], range(1, 2), 300) if arguments.quick else print_table(SIZES, range(1, 5), 8000)
    )
    print_trends(plotted)
    print_freight_effect(*((range(1, 2), 300) if arguments.quick else (range(1, 9), 8000)))
    if arguments.plot or not arguments.quick:
        draw(plotted, arguments.plot or Path("docs/images/study.svg"))


if __name__ == "__main__":
    main()
