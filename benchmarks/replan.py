"""How soon a warm replan reaches the quality of a cold solve.

Each generated fleet is planned without its newest spot cargoes. Some days later they arrive, and one vessel
is delayed by a day. Both searches get the same remaining problem; only the warm one starts from the baseline.
"""

import argparse
import math
import random
from dataclasses import replace
from datetime import timedelta
from itertools import product
from statistics import mean
from typing import NamedTuple

from laycan import Options, parse_scenario, solve
from laycan.solver.generating import generate_tramp
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search import methods
from laycan.solver.situation import Situation

# Cargoes, vessels and pairs.
SIZES = [(40, 8, 2), (120, 24, 4), (300, 60, 6)]


class News(NamedTuple):
    days: int
    share_of_cargoes: float


# One night's part of a 90-day book, and a heavy three days.
NEWS = [News(1, 1 / 90), News(3, 0.05)]


def next_night(size: tuple[int, int, int], news: News, seed: int, seconds: float) -> Situation:
    cargoes, vessels, pairs = size
    data = generate_tramp(cargoes=cargoes, vessels=vessels, pairs=pairs, seed=seed)
    rng, as_of = random.Random(seed), parse_moment(data["start"]) + timedelta(days=news.days)
    spot = [cargo for cargo in data["cargoes"] if cargo["kind"] == "spot"]
    new = rng.sample(spot, math.ceil(news.share_of_cargoes * cargoes))
    known = data | {"cargoes": [cargo for cargo in data["cargoes"] if cargo not in new]}
    baseline = solve(parse_scenario(known), Options(time_limit_seconds=seconds, seed=seed))
    delay = {"vessel": rng.choice(data["vessels"])["id"], "at": as_of.isoformat(), "hours": 24}
    return Situation(parse_scenario(data | {"actuals": {"delays": [delay]}}), None, baseline, as_of)


def profit(situation: Situation, problem: Problem, seconds: float, seed: int) -> tuple[float, int]:
    """And the number of violations, which a delay can make unavoidable."""
    plan = situation.plan(methods.search("auto", problem, Run(time_limit=seconds, seed=seed)).draft)
    return plan.profit, len(plan.violations)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    seconds, seeds, sizes = (0.25, [1], SIZES[:1]) if parser.parse_args().quick else (2.5, range(1, 6), SIZES)
    print(
        f"| Days of news | Cargoes, vessels, pairs | Cold, {seconds:g} s | Warm, {seconds / 5:g} s "
        "| Warm against cold (target 0% or more) | Runs at or above cold | Violations, cold / warm |"
    )
    print("|---" * 7 + "|")
    for news, size in product(NEWS, sizes):
        runs = []
        for seed in seeds:
            situation = next_night(size, news, seed, seconds)
            cold = profit(situation, replace(situation.problem, warm_start=None), seconds, seed)
            runs.append((*cold, *profit(situation, situation.problem, seconds / 5, seed)))
        colds, cold_faults, warms, warm_faults = zip(*runs, strict=True)
        reached = sum(warm >= cold - 0.5 for warm, cold in zip(warms, colds, strict=True))
        print(
            f"| {news.days} | {', '.join(map(str, size))} | {mean(colds):,.0f} | {mean(warms):,.0f} "
            f"| {100 * (mean(warms) / mean(colds) - 1):+.2f}% | {reached} of {len(runs)} "
            f"| {sum(cold_faults)} / {sum(warm_faults)} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
