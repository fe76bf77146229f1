"""How time and memory grow, up to 1,000 generated cargoes, 150 vessels and 20 pairs. About 1.5 minutes.

Each size runs in a process of its own, so that the peak of memory is its own.
"""

import argparse
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from laycan import Options, parse_scenario, solve
from laycan.solver.generating import generate_tramp

FULL_SIZE = {"cargoes": 1000, "vessels": 150, "pairs": 20}
SHARES = (0.1, 0.2, 0.5, 1.0)
DAYS = 180
FIRST_ITERATIONS = 100


def measure(share: float, seconds: float) -> str:
    size = {name: round(share * count) for name, count in FULL_SIZE.items()}
    data = generate_tramp(**size, days=DAYS)
    solve(parse_scenario(generate_tramp(cargoes=1, pairs=1)), Options(iterations=1))
    iterations = FIRST_ITERATIONS
    while True:
        began = time.perf_counter()
        first = solve(parse_scenario(data), Options(iterations=iterations, time_limit_seconds=seconds))
        first_seconds = time.perf_counter() - began
        if first.feasible or first_seconds > seconds:
            break
        iterations *= 2
    began = time.perf_counter()
    plan = solve(parse_scenario(data), Options(time_limit_seconds=seconds))
    whole = time.perf_counter() - began
    assert plan.solver
    assert plan.solver.iterations is not None
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return (
        f"| {', '.join(map(str, size.values()))} | {f'{first_seconds:.2f}' if first.feasible else 'none'} "
        f"| {'yes' if plan.feasible else 'no'} | {plan.profit:,.0f} "
        f"| {plan.solver.iterations / plan.solver.seconds:,.0f} | {whole:.1f} | {peak:,.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    seconds, shares = (0.5, SHARES[:1]) if parser.parse_args().quick else (10.0, SHARES)
    print(f"{DAYS} days, one thread. Times run from the scenario's data to the checked and explained plan.\n")
    print(
        f"| Cargoes, vessels, pairs | Seconds to a feasible plan (target 10) "
        f"| Feasible at a limit of {seconds:g} s "
        "| Profit | Iterations a second | Seconds in all | Peak MB (target 2,048) |"
    )
    print("|---" * 7 + "|")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        # Compiling takes memory too, so it is done in a process that is not measured.
        pool.submit(measure, 0.01, 0.1).result()
        for share in shares:
            print(pool.submit(measure, share, seconds).result(), flush=True)


if __name__ == "__main__":
    main()
