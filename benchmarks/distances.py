"""Estimated sea distances against LINERLIB's (Brouer et al., 2014), beside searoute's own function.

Both are given the positions that the ports' codes have in our list. LINERLIB states its own error as 5%.
The way ports are joined to the lanes was chosen with this table in view. A full run takes about a minute.
"""

import argparse
import csv
import math
import os
import random
import tempfile
import time
import warnings
from itertools import combinations
from pathlib import Path

import numpy as np
import searoute

from laycan.solver.geography import Position, locate, sea_distances_nm, sea_path
from laycan.solver.geography.land import land_crossed_nm, land_share
from laycan.solver.geography.port_list import location, main_ports
from laycan.solver.geography.sphere import apart_nm, to_vectors
from laycan.solver.model.scenario import Port

Pair = tuple[Position, Position]
BANDS = {
    "All": (0, math.inf),
    "Under 300 nm": (0, 300),
    "300 to 1,000 nm": (300, 1000),
    "Over 1,000 nm": (1000, math.inf),
}
CANALS = ("panama", "suez")


def references(data: Path) -> tuple[dict[Pair, float], dict[Pair, float]]:
    """The shortest distance of each pair; and, where that is by a canal, the shortest by none."""
    shortest: dict[Pair, float] = {}
    round_the_capes: dict[Pair, float] = {}
    with (data / "sea-distances" / "dist_dense.csv").open() as file:
        rows = [row for row in list(csv.reader(file, delimiter="\t"))[1:] if row[0] < row[1]]
    positions = {code: locate(Port(id=code)) for code in {code for row in rows for code in row[:2]}}
    for origin, destination, miles, _, *canals in rows:
        if (a := positions[origin]) and (b := positions[destination]) and float(miles) > 0:
            for table in (shortest,) if "1" in canals else (shortest, round_the_capes):
                table[a, b] = min(table.get((a, b), math.inf), float(miles))
    return shortest, {pair: miles for pair, miles in round_the_capes.items() if miles > shortest[pair]}


def by_searoute(pairs: list[Pair], avoid: tuple[str, ...] = ()) -> list[float]:
    """Where it finds no route, as from Balboa with the canal closed, it warns and gives 0."""
    warnings.filterwarnings("ignore", "No path found")
    routes = (
        searoute.searoute(list(a[::-1]), list(b[::-1]), units="naut", restrictions=["northwest", *avoid])
        for a, b in pairs
    )
    return [route.properties["length"] for route in routes]


def errors(estimates: list[float], pairs: list[Pair], reference: dict[Pair, float]) -> str:
    percent = 100 * np.abs(np.array(estimates) / [reference[pair] for pair in pairs] - 1)
    return f"{np.median(percent):.1f}% / {np.percentile(percent, 90):.1f}%"


def accuracy_row(name: str, reference: dict[Pair, float], sampled: int, avoid: tuple[str, ...] = ()) -> str:
    pairs = sorted(reference)
    sample = random.Random(1).sample(pairs, min(sampled, len(pairs)))
    figures = [
        errors(sea_distances_nm(pairs, avoid), pairs, reference),
        errors(sea_distances_nm(sample, avoid), sample, reference),
        errors(by_searoute(sample, avoid), sample, reference),
    ]
    target = "1.4% / 7%" if name == "All" else ""
    return f"| {name} | {len(pairs):,} | {' | '.join(figures)} | {target} |"


def speed_table(ports: list[Position], sampled: int) -> str:
    pairs = list(combinations(ports, 2))
    sample = random.Random(1).sample(pairs, sampled)
    sea_distances_nm([((57.0, 3.0), (0.0, -30.0))])
    by_searoute(sample[:1])
    seconds = []
    for work in (
        lambda: sea_distances_nm(pairs),
        lambda: sea_distances_nm(pairs),
        lambda: by_searoute(sample),
    ):
        started = time.process_time()
        work()
        seconds.append(time.process_time() - started)
    first, again, theirs = seconds[0], seconds[1], seconds[2] * len(pairs) / sampled
    return (
        f"| Ports | Pairs | Laycan | Laycan, cached | searoute, scaled from {sampled} pairs | Ratio |\n"
        f"{'|---' * 6}|\n"
        f"| {len(ports)} | {len(pairs):,} | {first:.2f} s | {again:.2f} s "
        f"| {theirs:.0f} s | {theirs / first:.0f}x |"
    )


def coast_table(sampled: int) -> str:
    """Between random sea ports, each with one of its 60 nearest: land on the way, and needless detours."""
    listed = [ports[0].position for code, ports in main_ports().items() if location(code)]
    ports = [position for position in listed if 0 < land_share(position, 4) < 1]
    points, rng = to_vectors(ports), random.Random(1)
    origins = rng.sample(range(len(ports)), sampled)
    pairs = [(ports[a], ports[rng.choice(np.argsort(-points @ points[a])[1:61])]) for a in origins]
    land, detours = [], []
    for pair, miles in zip(pairs, sea_distances_nm(pairs), strict=True):
        line = to_vectors(sea_path(*pair) or pair)
        land.append(land_crossed_nm(line[:-1], line[1:], 400)[1].max())
        if apart_nm(*pair) > 300 and land_crossed_nm(*to_vectors(pair), 400)[0] < 6:
            detours.append(miles / apart_nm(*pair))
    ratio = f"{np.median(detours):.2f} / {max(detours):.2f} ({len(detours)} pairs)" if detours else "none"
    return (
        "| Passages | Cross over 10 nm of land | Most | Over a clear great circle, median / most |\n"
        f"{'|---' * 4}|\n| {sampled} | {sum(miles > 10 for miles in land)} | {max(land):.0f} nm | {ratio} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    arguments = parser.parse_args()
    if not (arguments.data / "sea-distances").is_dir():
        parser.error(f"there is no sea-distances folder in {arguments.data}; give --data")
    shortest, round_the_capes = references(arguments.data)
    sampled, port_count = (10, 20) if arguments.quick else (300, 100)
    ports = random.Random(1).sample(sorted({end for pair in shortest for end in pair}), port_count)
    if arguments.quick:
        shortest, round_the_capes = (
            {p: m for p, m in t.items() if p[0] in ports} for t in (shortest, round_the_capes)
        )
    with tempfile.TemporaryDirectory() as empty_cache:
        os.environ["LAYCAN_CACHE_DIR"] = empty_cache
        print("CPU time, with the lanes already loaded:\n")
        print(speed_table(ports, sampled))
        print("\nError, as median / 90th percentile:\n")
        print(
            f"| Passages | Pairs | Laycan | Laycan, up to {sampled} pairs | searoute, same pairs | Target |"
        )
        print("|---" * 6 + "|")
        for name, (least, most) in BANDS.items():
            print(
                accuracy_row(
                    name, {p: miles for p, miles in shortest.items() if least <= miles < most}, sampled
                )
            )
        print(accuracy_row("Avoiding both canals", round_the_capes, sampled, CANALS))
        print("\nAgainst the coastline:\n")
        print(coast_table(2 * sampled))


if __name__ == "__main__":
    main()
