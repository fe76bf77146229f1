"""Compiles every method's kernels once, so that test processes do not each do it at the same time."""

from concurrent.futures import ProcessPoolExecutor

from laycan import Options, examples, parse_scenario, solve

# Each line is a compilation of its own, the longest first.
REHEARSALS = [
    ("three-ports-10", ("auto", "ga", "multi-heuristic-ga")),
    ("atlantic", ("auto", "icgr")),
    ("dry-bulk", ("auto", "icgr")),
    ("port-codes", ("auto", "exact")),
    ("lng-programme", ("auto",)),
]


def rehearse(example, methods):
    # `auto` sets out to prove a plan for cargoes only where it has iterations to spare.
    iterations = 1 if examples.load(example).get("storages") else 200
    for method in methods:
        solve(parse_scenario(examples.load(example)), Options(method=method, iterations=iterations))


if __name__ == "__main__":
    print("Loading the search kernels, and compiling those that are new.", flush=True)
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(rehearse, *zip(*REHEARSALS, strict=True)))
