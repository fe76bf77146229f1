"""One plan for cargoes, pairs and a network: against brute force, a split fleet, the VMI files, and at scale.

One thread throughout, compilation excluded. A full run takes about ten minutes, and `--short` under two.
"""

import argparse
import copy
import json
import os
import resource
import sys
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

from benchmarks.network import run, seconds, table
from laycan import Plan, examples, parse_scenario
from laycan.solver.generating import generate_mixed
from laycan.solver.situation import Situation
from tests.support.tiny_mixed import best_by_brute_force, tiny_mixed

Json = dict[str, Any]
DATA = Path(os.environ.get("BENCHMARK_DATA", "../shared/data"))


class Protocol(NamedTuple):
    tiny_cases: int
    vmi_stride: int
    vmi_seconds: float
    desk_seconds: float
    generated_desks: int
    large: dict[str, int]
    large_seconds: float


LARGE = {"ports": 14, "vessels": 20, "products": 4, "cargoes": 150, "pairs": 0, "days": 90}
FULL = Protocol(300, 1, 10, 5, 3, LARGE, 20)
SHORT = Protocol(60, 6, 10, 5, 0, LARGE, 20)
QUICK = Protocol(2, 99, 0.2, 0.1, 0, {"ports": 4, "vessels": 3, "cargoes": 5, "days": 20}, 0.3)


def profit(plan: Plan) -> float:
    return plan.profit if plan.feasible else -float("inf")


def at_scale(protocol: Protocol) -> None:
    """Runs first, so that the process's peak memory is its own."""
    data = generate_mixed(**protocol.large)
    plan = run(data, time_limit_seconds=protocol.large_seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    size = ", ".join(f"{len(data[part])} {part}" for part in ("vessels", "storages", "cargoes"))
    table(
        (f"Generated: {size}, {protocol.large['days']} days", "`auto`", "Target"),
        ("Feasible", f"{plan.feasible}, after {seconds(plan):.1f} s", "in 20 s"),
        ("Profit, and cargoes left", f"{plan.profit:,.0f}; {len(plan.unserved)}", ""),
        ("Peak memory", f"{peak:.0f} MB", "under 2 GB"),
    )


def against_brute_force(protocol: Protocol) -> None:
    gains = []
    for seed in range(protocol.tiny_cases):
        if best := best_by_brute_force(Situation(parse_scenario(tiny_mixed(seed)))):
            gains.append(profit(run(tiny_mixed(seed), iterations=1000)) - best.profit)
    counts = (sum(abs(gain) <= 0.01 for gain in gains), sum(gain > 0.01 for gain in gains))
    table(
        ("Generated tiny mixed cases", "Equal to brute force", "Better", "Worse", "Target"),
        (str(len(gains)), *map(str, counts), str(len(gains) - sum(counts)), "worse on at most 2%"),
    )


def split(data: Json, for_network: tuple[Json, ...]) -> tuple[Json, Json]:
    """The network with some of the vessels, and the cargoes and pairs with the others."""
    paired = {pair[end] for pair in data.get("inventory_pairs", ()) for end in ("source", "sink")}
    network = data | {"cargoes": [], "inventory_pairs": [], "vessels": list(for_network)}
    network["storages"] = [storage for storage in data["storages"] if storage["id"] not in paired]
    others = [vessel | {"onboard": []} for vessel in data["vessels"] if vessel not in for_network]
    return network, data | {"vessels": others, "storages": [s for s in data["storages"] if s["id"] in paired]}


def against_a_split_fleet(protocol: Protocol) -> None:
    """Every way to split the fleet is tried, and each half gets a fifth of the time that the whole has."""
    desks = {"`tanker-desk`": examples.load("tanker-desk")}
    desks |= {f"Generated, seed {n}": generate_mixed(seed=n) for n in range(1, 1 + protocol.generated_desks)}
    rows = []
    for name, data in desks.items():
        together, fleet = profit(run(data, time_limit_seconds=protocol.desk_seconds)), data["vessels"]
        apart = max(
            sum(profit(run(half, time_limit_seconds=protocol.desk_seconds / 5)) for half in split(data, some))
            for count in range(1, len(fleet))
            for some in combinations(fleet, count)
        )
        figures = (
            (f"{apart:,.0f}", f"{together - apart:,.0f}") if apart > -float("inf") else ("none feasible", "")
        )
        rows.append((name, f"{together:,.0f}", *figures))
    table(("Profit", f"One plan, in {protocol.desk_seconds:g} s", "Best split of the fleet", "Gain"), *rows)


def with_distant_network(data: Json) -> tuple[Json, Json]:
    """The scenario with a plant, two terminals and a coaster added, 6,000 miles off; and that part alone."""
    levels = {"product": "far", "min": 0, "handling_per_day": 10_000}
    terminal = levels | {"max": 9_000, "initial": 6_000, "rate_per_day": -180}
    far = {
        "ports": [{"id": f"far-{n}", "call_cost": 5_000} for n in range(3)],
        "legs": [
            {"from": f"far-{a}", "to": f"far-{b}", "distance_nm": 300} for a, b in combinations(range(3), 2)
        ],
        "vessels": [
            {
                "id": "coaster",
                "capacity": 8_000,
                "open_port": "far-0",
                "speed_knots": 12,
                "cost_per_sailing_day": 5_000,
            }
        ],
        "storages": [
            levels | {"id": "plant", "port": "far-0", "max": 60_000, "initial": 20_000, "rate_per_day": 360},
            *(terminal | {"id": f"terminal-{n}", "port": f"far-{n}"} for n in (1, 2)),
        ],
    }
    whole = copy.deepcopy(data)
    whole["legs"] += [
        {"from": a["id"], "to": b["id"], "distance_nm": 6_000} for a in data["ports"] for b in far["ports"]
    ]
    return whole | {part: whole[part] + far[part] for part in far}, {
        "start": data["start"],
        "end": data["end"],
    } | far


def on_vmi_files(protocol: Protocol) -> None:
    """Every vessel may go everywhere. The file's part is the whole plan less the network planned alone."""
    losses = []
    for path in sorted((DATA / "vmi").glob("*.json"))[:: protocol.vmi_stride]:
        data = json.loads(path.read_text())
        whole, far = with_distant_network(data)
        alone, network = (
            profit(run(part, time_limit_seconds=protocol.vmi_seconds / 5)) for part in (data, far)
        )
        together = profit(run(whole, time_limit_seconds=protocol.vmi_seconds))
        losses.append(100 * (alone - (together - network)) / abs(alone))
    if losses:
        table(
            ("VMI files with a distant network added", "Mean loss", "Worst loss", "Target"),
            (str(len(losses)), f"{mean(losses):.2f}%", f"{max(losses):.2f}%", "at most 1%"),
        )


PARTS: dict[str, Callable[[Protocol], None]] = {
    "scale": at_scale,
    "tiny": against_brute_force,
    "split": against_a_split_fleet,
    "vmi": on_vmi_files,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--short", action="store_true", help="fewer cases, with the full time for each")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    arguments = parser.parse_args()
    run(tiny_mixed(0), iterations=1)
    for part in arguments.only:
        PARTS[part](QUICK if arguments.quick else SHORT if arguments.short else FULL)


if __name__ == "__main__":
    main()
