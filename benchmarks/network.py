"""Distribution networks: the heuristics against proven optima, on the papers' cases, and at scale.

One thread throughout, compilation excluded. A full run takes about six minutes.
"""

import argparse
import resource
import sys
import time
from itertools import count
from statistics import mean
from typing import Any, NamedTuple

from laycan import Options, Plan, examples, parse_scenario, solve
from laycan.solver.generating import generate_network
from laycan.solver.questions.observer import Observer

GENETIC = ("ga", "multi-heuristic-ga")
# A cost within this share of the proven one is the optimum.
SAME = 1e-5


class Protocol(NamedTuple):
    small_cases: int
    small_days: int
    proof_seconds: float
    auto_seconds: float
    generations: int | None
    cement_seconds: float
    large: dict[str, int]
    large_seconds: tuple[float, ...]


FULL = Protocol(20, 15, 6, 2, None, 5, {"ports": 30, "vessels": 20, "products": 4, "days": 180}, (10, 55))
QUICK = Protocol(2, 12, 2, 0.2, 20, 0.3, {"ports": 8, "vessels": 4, "products": 2, "days": 40}, (0.5,))


def run(data: dict[str, Any], observer: Observer[Plan] | None = None, **options: Any) -> Plan:
    return solve(parse_scenario(data), Options(**options), observer=observer)


def cost(plan: Plan) -> float:
    return -plan.profit if plan.feasible else float("inf")


def seconds(plan: Plan) -> float:
    assert plan.solver
    return plan.solver.seconds


def table(*rows: tuple[str, ...]) -> None:
    head, *body = rows
    print(
        "\n".join(f"| {' | '.join(row)} |" for row in (head, ("---",) * len(head), *body)),
        end="\n\n",
        flush=True,
    )


class Stopwatch(Observer[Plan]):
    def __init__(self) -> None:
        self.began = time.monotonic()
        self.feasible_at: list[tuple[float, float]] = []

    def on_result(self, result: Plan) -> None:
        if result.feasible:
            self.feasible_at.append((time.monotonic() - self.began, cost(result)))


def at_scale(protocol: Protocol) -> None:
    """Runs first, so that the process's peak memory is its own."""
    hard = {"shortages": False, "port_hours": True, "berths": True, "direct": False}
    data = generate_network(**protocol.large, **hard)
    finals = []
    for limit in protocol.large_seconds:
        watch = Stopwatch()
        plan = run(data, watch, time_limit_seconds=limit)
        watch.on_result(plan)
        whole, feasible_at = time.monotonic() - watch.began, watch.feasible_at
        finals.append((f"With a limit of {limit:g} s", f"{whole:.1f} s, cost {cost(plan):,.0f}", ""))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    first = f"{feasible_at[0][0]:.1f} s, cost {feasible_at[0][1]:,.0f}" if feasible_at else "none"
    size = ", ".join(f"{number} {name}" for name, number in protocol.large.items())
    table(
        (f"Generated: {size}; hard limits, port hours, berths", "`auto`", "Target"),
        ("First feasible plan", first, "within 60 s"),
        *finals,
        ("Peak memory", f"{megabytes:.0f} MB", "under 1 GB"),
    )


def against_optima(protocol: Protocol) -> None:
    """The cases are the first seeds that `exact` proves in its time, and that need a voyage."""
    gaps: dict[str, list[float]] = {method: [] for method in ("auto", *GENETIC)}
    times: dict[str, list[float]] = {method: [] for method in gaps}
    for seed in count(1):
        data = generate_network(ports=3 + seed % 2, days=protocol.small_days, seed=seed)
        proof = run(data, method="exact", time_limit_seconds=protocol.proof_seconds)
        if not (proof.solver and proof.solver.optimal and proof.costs.sailing > 0):
            continue
        for method in gaps:
            limit = (
                {"iterations": protocol.generations}
                if method in GENETIC
                else {"time_limit_seconds": protocol.auto_seconds}
            )
            plan = run(data, method=method, seed=2, **limit)
            gaps[method].append(cost(plan) / cost(proof) - 1)
            times[method].append(seconds(plan))
        if len(gaps["auto"]) == protocol.small_cases:
            break
    rows = [
        (
            f"`{method}`",
            f"{sum(gap <= SAME for gap in found)} of {len(found)}",
            f"{100 * mean(found):.2f}%",
            f"{100 * max(found):.2f}%",
            f"{mean(times[method]):.1f} s",
            "mean gap within 1%" if method in GENETIC else "optimal on 95% within 2 s",
        )
        for method, found in gaps.items()
    ]
    title = f"Generated small cases that `exact` proves (of {seed} tried)"
    table((title, "Optimal", "Mean gap", "Worst gap", "Mean time", "Target"), *rows)


def on_cement(protocol: Protocol) -> None:
    data = examples.load("cement-30")
    plans = {method: run(data, method=method, iterations=protocol.generations) for method in GENETIC}
    plans["auto"] = run(data, time_limit_seconds=protocol.cement_seconds)
    targets = {"ga": "under 60 s", "auto": "no dearer than `ga`, in 5 s"}
    rows = [
        (f"`{m}`", f"{cost(plan):,.0f}", f"{seconds(plan):.1f} s", targets.get(m, ""))
        for m, plan in plans.items()
    ]
    table(("Cement, 30 days", "Cost (thousand IDR)", "Time", "Target"), *rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    protocol = QUICK if parser.parse_args().quick else FULL
    run(examples.load("three-ports-10"), iterations=1)
    at_scale(protocol)
    against_optima(protocol)
    on_cement(protocol)


if __name__ == "__main__":
    main()
