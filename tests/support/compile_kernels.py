"""Compiles every method's kernels once, so that test processes do not each do it at the same time."""

from concurrent.futures import ProcessPoolExecutor

from laycan import Options, parse_scenario, solve
from tests.support.scenarios import random_network, random_tramp


def run_each(methods, data):
    for method in methods:
        solve(parse_scenario(data), Options(method=method, iterations=1))


if __name__ == "__main__":
    print("Loading the search kernels, and compiling those that are new.", flush=True)
    with ProcessPoolExecutor(2) as pool:
        list(
            pool.map(
                run_each,
                (("auto", "icgr"), ("auto", "ga", "multi-heuristic-ga")),
                (random_tramp(1), random_network(1)),
            )
        )
