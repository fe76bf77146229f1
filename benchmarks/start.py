"""`laycan solve` as a whole process: the first time, when it compiles, and after. Under a minute."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from laycan.solver.generating import generate_tramp


def seconds_to_solve(scenario: Path, environment: dict[str, str], *options: str) -> float:
    began = time.perf_counter()
    command = [sys.executable, "-m", "laycan", "solve", str(scenario), *options]
    subprocess.run(command, env=environment, check=True, capture_output=True)
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run, on the kernels already compiled")
    quick = parser.parse_args().quick
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder, "small.json")
        scenario.write_text(json.dumps(generate_tramp(cargoes=10, vessels=4, pairs=2)))
        environment = dict(os.environ) | ({} if quick else {"LAYCAN_CACHE_DIR": str(Path(folder, "cache"))})
        print("| `laycan solve` on 10 generated cargoes, 4 vessels and 2 pairs | Seconds | Target |")
        print("|---" * 3 + "|")
        first = seconds_to_solve(scenario, environment, "--iterations", "1")
        if not quick:
            print(f"| First run, which compiles | {first:.1f} | under 40 |", flush=True)
        for label, options, target in (
            ("one iteration", ("--iterations", "1"), ""),
            ("until it has converged", (), "under 3"),
        ):
            times = [seconds_to_solve(scenario, environment, *options) for _ in range(1 if quick else 5)]
            print(
                f"| Later runs, {label} (median of {len(times)}) | {median(times):.2f} | {target} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
