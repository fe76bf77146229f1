"""Seasons of nightly replans at sea: what a buffer prevents and costs, and whether the nights grow.

A generated short-sea fleet serves two inventory pairs and a spot market. Every night each vessel at sea loses
an exponential time with a mean of 1.5 hours, new cargoes are offered, and the planned cargoes whose laycan
opens within ten days are fixed. Then the scenario is rolled forward and replanned. Every buffer meets the
same market and the same draws of delay.
"""

import argparse
import time
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import combinations
from math import dist
from statistics import median
from unittest.mock import patch

from laycan import Options, Plan, parse_scenario, solve
from laycan.solver.generating.desk import speeds
from laycan.solver.generating.documents import Json, moment, stream
from laycan.solver.model.moments import parse_moment
from laycan.solver.questions.roll import roll_forward
from laycan.solver.replanning.changes import carriers

PORTS, VESSELS, HORIZON_DAYS, FIXED_DAYS_AHEAD, MEAN_DELAY_HOURS = 8, 5, 60, 10, 1.5


@dataclass
class Season:
    profit: float = 0.0
    fixed: int = 0
    missed_laycans: int = 0
    broken_limits: int = 0
    seconds: list[float] = field(default_factory=list)
    stored_bytes: list[int] = field(default_factory=list)


def fleet(seed: int, buffer_hours: float) -> Json:
    random = stream(seed, "fleet")
    at = {f"P{p}": (random.uniform(0, 2000), random.uniform(0, 2000)) for p in range(PORTS)}
    tank = {"product": "ore", "min": 0, "max": 60_000, "initial": 30_000, "handling_per_day": 15_000}
    pair = {"max_visits": 4, "rolling_visits": True, "min_quantity": 15_000, "max_quantity": 30_000}
    ship = {"capacity": 30_000, "speeds": speeds(18), "sea_fuel": "VLSFO"}
    return {
        "start": moment(0),
        "end": moment(24 * HORIZON_DAYS),
        "buffer_hours": buffer_hours,
        "fuels": [{"id": "VLSFO", "price_per_tonne": 500}],
        "ports": [{"id": port, "call_cost": 25_000, "call_hours": 4} for port in at],
        "legs": [
            {"from": a, "to": b, "distance_nm": 100 + dist(at[a], at[b])} for a, b in combinations(at, 2)
        ],
        "vessels": [{"id": f"V{v}", "open_port": f"P{v}"} | ship for v in range(VESSELS)],
        "cargoes": [cargo for night in range(-20, 0) for cargo in offers(seed, night)],
        "storages": [
            {"id": f"S{s}", "port": f"P{s}", "rate_per_day": 1000 * (-1) ** s} | tank for s in range(4)
        ],
        "inventory_pairs": [
            {"id": f"Pair{p}", "source": f"S{2 * p}", "sink": f"S{2 * p + 1}", "freight_per_unit": 8} | pair
            for p in range(2)
        ],
    }


def offers(seed: int, night: int) -> list[Json]:
    random = stream(seed, f"night {night}")
    origin, destination = random.sample(range(PORTS), 2)
    opens = 24 * (night + random.randint(22, 35))
    cargo = {
        "id": f"C{night}",
        "kind": "spot",
        "load_port": f"P{origin}",
        "discharge_port": f"P{destination}",
    }
    cargo |= {"quantity": 1000 * random.randint(22, 30), "freight_per_unit": random.uniform(7, 14)}
    cargo |= {"load_window": {"from": moment(opens), "to": moment(opens + 24 * random.randint(3, 5))}}
    return [cargo | {"load_per_day": 15_000, "discharge_per_day": 12_000, "sole_cargo": True}]


def delays(seed: int, night: int, plan: Plan) -> list[Json]:
    """Reported a minute before the replan, of the vessels that are then at sea."""
    at = parse_moment(moment(24 * night - 1 / 60))
    at_sea = {
        route.vessel
        for route in plan.routes
        for call in route.calls
        if (call.passage.departure if call.passage else parse_moment(moment(0))) < at
        and at
        < (call.passage.departure + timedelta(hours=call.passage.hours) if call.passage else call.arrival)
    }
    lost = {
        v: stream(seed, f"{v} on night {night}").expovariate(1 / MEAN_DELAY_HOURS) for v in sorted(at_sea)
    }
    return [{"vessel": vessel, "at": at.isoformat(), "hours": hours} for vessel, hours in lost.items()]


def play(seed: int, buffer_hours: float, nights: int, iterations: int) -> Season:
    season, options = Season(), Options(iterations=iterations, seed=seed)
    scenario = parse_scenario(fleet(seed, buffer_hours))
    plan, outside = solve(scenario, options), set()
    for night in range(1, nights + 1):
        began, now = time.process_time(), parse_moment(moment(24 * night))
        data = scenario.model_dump(mode="json") | {"end": moment(24 * (night + HORIZON_DAYS))}
        data.setdefault("actuals", {"delays": []})["delays"] += delays(seed, night, plan)
        for cargo in data["cargoes"]:
            is_near = parse_moment(cargo["load_window"]["from"]) < now + timedelta(days=FIXED_DAYS_AHEAD)
            if is_near and cargo["id"] in carriers(plan) and not cargo.get("fixed"):
                cargo["fixed"], season.fixed = True, season.fixed + 1
        data["cargoes"] += offers(seed, night)
        scenario = parse_scenario(data)
        plan = solve(scenario, options, baseline=plan, as_of=now)
        missed = {fault.cargo for fault in plan.violations if fault.kind == "not_carried"}
        # A spell outside a limit counts once, on the first night that finds it has begun.
        broken = {fault.storage for fault in plan.past_violations or () if fault.rule == 7}
        season.missed_laycans += len(missed)
        season.broken_limits += len(broken - outside)
        outside = broken
        scenario = scenario.model_copy(
            update={"cargoes": [c for c in scenario.cargoes if c.id not in missed]}
        )
        scenario, rest = roll_forward(scenario, plan, now - timedelta(days=1))
        season.profit, plan = season.profit + plan.profit - rest.profit, rest
        season.seconds.append(time.process_time() - began)
        season.stored_bytes.append(len(scenario.model_dump_json()) + len(plan.model_dump_json()))
    season.profit += plan.profit
    return season


# The reasons for cargoes left are not read here, and take as long as the search.
@patch("laycan.solver.questions.plan.explain", lambda _, plan: plan)
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one short season, and 140 nights")
    parser.add_argument("--iterations", type=int, default=1000)
    parser.add_argument("--seasons", type=int, default=3)
    arguments = parser.parse_args()
    seeds, nights, long_run = (1, 40, 140) if arguments.quick else (arguments.seasons, 150, 700)
    print("| Buffer, hours | Cargoes fixed | Laycans missed | Stock limits broken | Profit |")
    print("|---" * 5 + "|")
    for buffer_hours in (0, 24):
        seasons = [play(seed, buffer_hours, nights, arguments.iterations) for seed in range(1, seeds + 1)]
        names = ("fixed", "missed_laycans", "broken_limits", "profit")
        totals = " | ".join(f"{sum(getattr(season, name) for season in seasons):,.0f}" for name in names)
        print(f"| {buffer_hours} | {totals} |", flush=True)
    years = play(1, 24, long_run, arguments.iterations)
    for night in (70, long_run):
        month = slice(night - 30, night)
        seconds, size = median(years.seconds[month]), median(years.stored_bytes[month])
        print(f"The 30 nights to night {night}: median {seconds:.3f} CPU seconds, {size / 1000:.1f} kB")


if __name__ == "__main__":
    main()
